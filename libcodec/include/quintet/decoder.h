// The decoder: create, set options, open, send data and receive pictures, drain or flush, destroy.
#ifndef QUINTET_DECODER_H
#define QUINTET_DECODER_H

#include "quintet/common.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct QuintetDecoder QuintetDecoder;

// Coded data. Filled by the caller, and copied by the call that takes it; it needs no padding.
typedef struct QuintetData {
  size_t struct_size;
  // One or more whole access units, framed as quintet_decoder_configure() describes.
  const uint8_t* data;
  size_t size;
  int64_t pts;  // These three come back with the first picture in the data. Others get QUINTET_NO_TIME and zeros.
  int64_t duration;
  uint64_t opaque;
} QuintetData;

// Flags of QuintetPicture.
enum {
  QUINTET_PICTURE_KEY = 1 << 0,      // An intra random access point.
  QUINTET_PICTURE_CORRUPT = 1 << 1,  // Damaged or concealed, predicted from such a picture, or with a wrong hash.
};

// A decoded picture, cropped to its conformance window. Filled by the library. Later pictures may be predicted from
// the samples, so they must not be changed.
typedef struct QuintetPicture {
  QuintetPictureFormat format;
  const void* planes[3];
  ptrdiff_t strides[3];  // In bytes.
  void* buffer;          // The `handle` of the QuintetBuffer that holds the planes; null for the library's own memory.
  int64_t pts;
  int64_t duration;
  uint64_t opaque;
  uint32_t flags;
  QuintetPictureType type;  // B if any slice is, otherwise P if any slice is.
  int32_t order_count;      // PicOrderCntVal
  int32_t profile;          // general_profile_idc
  int32_t level;            // general_level_idc
  int32_t reorder_depth;    // dpb_max_num_reorder_pics of the highest sublayer
  QuintetColour colour;
  QuintetRational sample_aspect;  // Zero: unspecified.
  QuintetRational frame_rate;     // Zero: unspecified.
  // Mastering display and content light come with every picture for which they hold.
  const QuintetSideData* side_data;
  size_t side_data_count;
} QuintetPicture;

// What a sequence parameter set says, as in QuintetPicture. Filled by the library.
typedef struct QuintetSequence {
  QuintetPictureFormat format;  // Of the largest picture, cropped.
  int32_t profile;
  int32_t level;
  int32_t reorder_depth;
  QuintetColour colour;
  QuintetRational sample_aspect;
  QuintetRational frame_rate;
} QuintetSequence;

// Plane addresses and strides of a QuintetBuffer are multiples of this. As many bytes after the end of each plane's
// last row must be readable.
#define QUINTET_ALIGNMENT 64

// Memory for one picture. The library sets `format`, which includes what it crops away and any margin that it wants;
// the host sets the rest.
typedef struct QuintetBuffer {
  QuintetPictureFormat format;
  void* planes[3];       // 4:0:0 has only the first.
  ptrdiff_t strides[3];  // In bytes; positive.
  void* handle;          // The host's name for this memory; not null.
} QuintetBuffer;

// Lets the host own picture memory. Filled by the caller.
typedef struct QuintetAllocator {
  size_t struct_size;
  void* context;
  // Runs only on the caller's thread, inside the send of the data that holds the picture or a later send or receive.
  // Any status but QUINTET_OK fails that call: QUINTET_ERROR_MEMORY like any failed allocation, and others with
  // QUINTET_ERROR_ARGUMENT and the loss of that one picture.
  QuintetStatus (*allocate)(void* context, QuintetBuffer* buffer);
  // Runs on any thread, once neither the decoder nor an unreleased QuintetPicture needs the memory.
  void (*release)(void* context, void* handle);
} QuintetAllocator;

// Row `index` of the option table, or null beyond the last or if memory is short. The rows last as long as the library
// is loaded. Among the options are:
//   threads        worker threads, 0 for one on each core
//   low-delay      1: a receive waits for every picture that the data so far allows to be output
//   skip           none|nonref|bidir|nonintra|nonkey|all: pictures to leave out; may be changed while open
//   check-hash     1: compare pictures with their hash SEI messages
//   strict         1: damage and wrong hashes are errors, instead of giving pictures flagged as corrupt
//   max-pixels     the largest picture, in luma samples
//   export-motion  1: pictures carry QUINTET_SIDE_MOTION
//   export-qp      1: pictures carry QUINTET_SIDE_QP
//   tool-stats     1: count the blocks that use each coding tool
QUINTET_API const QuintetOption* quintet_decoder_option(size_t index);

// Null if memory is short or the format is unknown. A decoder reads only the format for which it was made.
QUINTET_API QuintetDecoder* quintet_decoder_create(QuintetStreamFormat format);

// Allowed in any state, and with null. Pictures in flight are dropped unfinished; received ones stay valid.
QUINTET_API void quintet_decoder_destroy(QuintetDecoder* decoder);

// In any state; the former callback no longer runs once this returns. Without one the library prints nothing.
QUINTET_API void quintet_decoder_set_log(QuintetDecoder* decoder, QuintetLogCallback callback, void* context);

// The text of the latest error, or an empty one. Valid until the next call on this decoder.
QUINTET_API const char* quintet_decoder_error(const QuintetDecoder* decoder);

// Before opening, unless the option says otherwise.
QUINTET_API QuintetStatus quintet_decoder_set_option(QuintetDecoder* decoder, const char* name, const char* value);

// Sets each option of "name=value:name=value". A name alone means "1"; a backslash takes the next character literally.
// If one is refused, none is set.
QUINTET_API QuintetStatus quintet_decoder_set_options(QuintetDecoder* decoder, const char* options);

// The value in force. The text is valid until the next call on this decoder.
QUINTET_API QuintetStatus quintet_decoder_get_option(QuintetDecoder* decoder, const char* name, const char** value);

// Before opening. The struct is copied. Without an allocator the library uses memory of its own.
QUINTET_API QuintetStatus quintet_decoder_set_allocator(QuintetDecoder* decoder, const QuintetAllocator* allocator);

// Starts the workers. After an error the decoder is as before.
QUINTET_API QuintetStatus quintet_decoder_open(QuintetDecoder* decoder);

// Takes a container's global header, at any time after opening. For H.266 that is either parameter sets as Annex B, or
// a VvcDecoderConfigurationRecord (`vvcC`, without the box's version and flags). After a record, data is NAL units with
// length prefixes; otherwise, and without this call, it is Annex B. For the extended format, the header and the data
// are what the encoder gave. After QUINTET_ERROR_MEMORY, repeat the call before sending data.
QUINTET_API QuintetStatus quintet_decoder_configure(QuintetDecoder* decoder, const uint8_t* header, size_t size);

// The latest sequence parameter set of the header or the data, so that a host need not wait for a picture; null before
// the first. Valid until the next call on this decoder.
QUINTET_API const QuintetSequence* quintet_decoder_sequence(QuintetDecoder* decoder);

// Takes all of the data, or none and answers QUINTET_AGAIN if a picture has to be received first. That never happens
// directly after a receive has answered QUINTET_AGAIN. After an error in the stream the decoder stays usable, and is
// exact again from the next key picture. Null ends the input and starts draining; it is always taken, also repeatedly.
//
// QUINTET_ERROR_MEMORY from a send or a receive drops that data and all pictures that were not received, as a flush
// does, except that draining goes on. The decoder stays usable, and starts again at the next random access point.
QUINTET_API QuintetStatus quintet_decoder_send(QuintetDecoder* decoder, const QuintetData* data);

// Gives the next picture in output order. Answers QUINTET_AGAIN if the decoder has room for more input, and otherwise
// waits for the workers. While draining it waits for each picture, and answers QUINTET_END after the last. An error
// that the workers find in the stream is reported once; call again to go on. Other errors are as for a send.
QUINTET_API QuintetStatus quintet_decoder_receive(QuintetDecoder* decoder, const QuintetPicture** picture);

// For seeking, and for going on after draining: drops all pictures that were not received, and keeps the parameter
// sets and the framing. Decoding starts again at the next random access point. Pictures in flight are not finished
// first, and no memory is needed.
QUINTET_API QuintetStatus quintet_decoder_flush(QuintetDecoder* decoder);

// With `tool-stats`: the name of tool `index`, such as "affine", and how many blocks of the pictures decoded so far
// used it. Answers QUINTET_END beyond the last tool. The name lasts as long as the library is loaded.
QUINTET_API QuintetStatus quintet_decoder_tool_count(QuintetDecoder* decoder, size_t index, const char** name,
                                                     uint64_t* count);

// Gives a received picture back: from any thread, at any time, also after its decoder is destroyed. Null is allowed.
QUINTET_API void quintet_picture_release(const QuintetPicture* picture);

#ifdef __cplusplus
}
#endif

#endif  // QUINTET_DECODER_H
