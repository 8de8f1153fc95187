// What the encoder's and the decoder's API share: statuses, logging, options, formats and side data.
//
// Compatibility. Later releases only add: functions, options, enumerators, flags, and members at the end of structs.
//  - A struct that the caller fills starts with `struct_size`. Zero the struct and set that member to its sizeof; zero
//    is the default of every other member, and the library takes members beyond `struct_size` as zero.
//  - A struct that the library fills is handed out by pointer. Do not copy or allocate one.
//  - Structs that are embedded in others or used in arrays never change. A new kind of data gets a new side data type.
//  - Expect enumerators and flags that you do not know, and ignore them.
//
// Threads. One handle takes one call at a time, from any thread. Handles share nothing.
#ifndef QUINTET_COMMON_H
#define QUINTET_COMMON_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define QUINTET_API __attribute__((visibility("default")))
#else
#define QUINTET_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

// The release of the library in use, as "major.minor.patch".
QUINTET_API const char* quintet_version(void);

// Errors are negative. Each is logged, and its text is kept by the handle. After any of them the handle can be
// destroyed without a leak. A call that creates, sets, gets or opens and fails has changed nothing, and can be
// repeated. The send and receive functions say what follows their errors.
typedef enum QuintetStatus {
  QUINTET_OK = 0,
  QUINTET_AGAIN = 1,               // From a send: receive first, then send the same again. From a receive: send more.
  QUINTET_END = 2,                 // Draining is complete.
  QUINTET_ERROR_ARGUMENT = -1,     // A parameter, option or picture is not acceptable.
  QUINTET_ERROR_STREAM = -2,       // The stream breaks the rules of its format.
  QUINTET_ERROR_UNSUPPORTED = -3,  // Legal, but outside what this release implements.
  QUINTET_ERROR_LIMIT = -4,        // Legal, but beyond a limit that an option can raise.
  QUINTET_ERROR_ORDER = -5,        // The call is not allowed in the handle's present state.
  QUINTET_ERROR_SYSTEM = -6,       // A file or thread could not be had.
  QUINTET_ERROR_MEMORY = -7,       // An allocation failed.
  QUINTET_ERROR_INTERNAL = -8,     // A fault in the library.
} QuintetStatus;

// A few words on any status; never null.
QUINTET_API const char* quintet_status_text(QuintetStatus status);

typedef enum QuintetLogLevel {
  QUINTET_LOG_ERROR = 0,
  QUINTET_LOG_WARNING = 1,
  QUINTET_LOG_INFO = 2,
  QUINTET_LOG_DEBUG = 3,
} QuintetLogLevel;

// Gets one line without its line end. Runs on any thread, for each handle one at a time, and must not call the library.
typedef void (*QuintetLogCallback)(void* context, QuintetLogLevel level, const char* message);

typedef enum QuintetStreamFormat {
  QUINTET_FORMAT_H266 = 0,  // Conforming H.266.
  // H.266 with Quintet's extensions. Only Quintet reads it. The stream carries a version, and a decoder that meets a
  // newer one than it knows answers QUINTET_ERROR_UNSUPPORTED.
  QUINTET_FORMAT_EXTENDED = 1,
} QuintetStreamFormat;

// One row of an option table. All values are text; a switch is "0" or "1".
typedef struct QuintetOption {
  const char* name;
  const char* values;         // What is allowed, for people: "0..63", "off|qp|deadzone", "a file name".
  const char* default_value;  // Empty where the preset or other options decide.
  const char* help;           // One sentence.
} QuintetOption;

typedef struct QuintetRational {
  int32_t numerator;
  int32_t denominator;
} QuintetRational;

// Stands for an unknown timestamp.
#define QUINTET_NO_TIME INT64_MIN

// The values of chroma_format_idc.
typedef enum QuintetChroma {
  QUINTET_CHROMA_400 = 0,
  QUINTET_CHROMA_420 = 1,
  QUINTET_CHROMA_422 = 2,
  QUINTET_CHROMA_444 = 3,
} QuintetChroma;

// Samples of 8 bits are uint8_t; deeper ones are the low bits of uint16_t in the machine's byte order.
// The planes are Y, Cb, Cr, or G, B, R in 4:4:4 with matrix 0. Subsampled planes round their size up.
typedef struct QuintetPictureFormat {
  int32_t width;
  int32_t height;
  QuintetChroma chroma;
  int32_t bit_depth;
} QuintetPictureFormat;

// Code points of ITU-T H.273.
typedef struct QuintetColour {
  int32_t primaries;        // 2: unspecified
  int32_t transfer;         // 2: unspecified
  int32_t matrix;           // 2: unspecified, 0: GBR
  int32_t full_range;       // 0: limited, 1: full, -1: unspecified
  int32_t chroma_location;  // Chroma420SampleLocType 0..5, -1: unspecified
} QuintetColour;

#define QUINTET_COLOUR_UNSPECIFIED \
  { 2, 2, 2, -1, -1 }

typedef enum QuintetPictureType {
  QUINTET_PICTURE_I = 1,
  QUINTET_PICTURE_P = 2,
  QUINTET_PICTURE_B = 3,
} QuintetPictureType;

// Each type names what `data` points to, and who takes or gives it.
typedef enum QuintetSideDataType {
  QUINTET_SIDE_MASTERING_DISPLAY = 1,  // One QuintetMasteringDisplay. Both ways.
  QUINTET_SIDE_CONTENT_LIGHT = 2,      // One QuintetContentLight. Both ways.
  QUINTET_SIDE_A53_CAPTIONS = 3,       // ATSC A/53 cc_data: three bytes for each of up to 31 entries. Both ways.
  QUINTET_SIDE_USER_DATA = 4,          // A UUID of 16 bytes, then any bytes. May occur several times. Both ways.
  QUINTET_SIDE_REGIONS = 5,            // An array of QuintetRegion. To the encoder.
  QUINTET_SIDE_MOTION = 6,             // An array of QuintetBlockMotion. From the decoder, with `export-motion`.
  QUINTET_SIDE_QP = 7,                 // An array of QuintetBlockQp. From the decoder, with `export-qp`.
} QuintetSideDataType;

typedef struct QuintetSideData {
  QuintetSideDataType type;
  const void* data;
  size_t size;  // In bytes.
} QuintetSideData;

// SMPTE ST 2086, in the order and units of the SEI message.
typedef struct QuintetMasteringDisplay {
  uint16_t primaries[3][2];  // x and y of green, blue and red, in units of 0.00002
  uint16_t white_point[2];
  uint32_t max_luminance;  // In units of 0.0001 cd/m^2
  uint32_t min_luminance;
} QuintetMasteringDisplay;

// CTA-861.3, in cd/m^2.
typedef struct QuintetContentLight {
  uint16_t max_content;
  uint16_t max_picture_average;
} QuintetContentLight;

// In luma samples, from the top left corner of the visible picture.
typedef struct QuintetArea {
  int32_t x;
  int32_t y;
  int32_t width;
  int32_t height;
} QuintetArea;

// A region of interest. It is cut to the picture; where regions overlap, the first one counts.
typedef struct QuintetRegion {
  QuintetArea area;
  float qp_offset;  // In QP steps; negative is better quality.
} QuintetRegion;

// One prediction of a block: a block with two has two entries.
typedef struct QuintetBlockMotion {
  QuintetArea area;
  int32_t vector_x;  // From the block to its reference, in sixteenths of a luma sample.
  int32_t vector_y;
  int32_t distance;  // Picture order count of the reference less that of this picture; 0 for block copy.
} QuintetBlockMotion;

typedef struct QuintetBlockQp {
  QuintetArea area;
  int32_t qp;  // QpY
} QuintetBlockQp;

#ifdef __cplusplus
}
#endif

#endif  // QUINTET_COMMON_H
