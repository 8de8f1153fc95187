// The encoder: create, set options, open, send pictures and receive packets, drain, destroy.
#ifndef QUINTET_ENCODER_H
#define QUINTET_ENCODER_H

#include "quintet/common.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct QuintetEncoder QuintetEncoder;

// What holds for all pictures of a stream. Filled by the caller.
typedef struct QuintetVideo {
  size_t struct_size;
  // H.266 cannot crop a subsampled picture to an odd size: the last row or column is repeated, with a warning.
  QuintetPictureFormat format;
  QuintetRational frame_rate;     // The nominal rate. Zero: unknown, taken as 25.
  QuintetRational time_base;      // Seconds for one unit of the timestamps. Zero: one picture at the nominal rate.
  QuintetRational sample_aspect;  // Zero: unspecified.
  const QuintetColour* colour;    // Null: unspecified.
  // Mastering display and content light, written with every key picture. A picture's own replace them from then on.
  const QuintetSideData* side_data;
  size_t side_data_count;
} QuintetVideo;

// Flags of QuintetSource.
enum {
  QUINTET_SOURCE_FORCE_KEY = 1 << 0,  // Code this picture as a key picture.
};

// A picture to encode, in the format of the video. Filled by the caller, and copied by the call that takes it.
typedef struct QuintetSource {
  size_t struct_size;
  const void* planes[3];  // Any alignment.
  ptrdiff_t strides[3];   // In bytes; may be negative.
  int64_t pts;            // Rises from picture to picture.
  int64_t duration;       // Zero: unknown.
  uint64_t opaque;        // Comes back in the picture's packet.
  uint32_t flags;
  const QuintetSideData* side_data;
  size_t side_data_count;
} QuintetSource;

// Flags of QuintetPacket.
enum {
  QUINTET_PACKET_KEY = 1 << 0,         // Decoding can start here. With `repeat-headers` it holds the parameter sets.
  QUINTET_PACKET_DISPOSABLE = 1 << 1,  // No other picture refers to this one.
};

// One coded picture: a whole access unit, for H.266 in the byte stream format of Annex B. Filled by the library.
typedef struct QuintetPacket {
  const uint8_t* data;
  size_t size;
  int64_t pts;  // The next three are the source's.
  int64_t duration;
  uint64_t opaque;
  int64_t dts;  // Rises from packet to packet, and is never above pts.
  uint32_t flags;
  QuintetPictureType type;
  int32_t temporal_layer;
  float qp;                   // The mean over the picture.
  uint64_t squared_error[3];  // Of each plane against the source, with the option `psnr`; otherwise zero.
  // What a decoder gives for this picture, with the option `recon`; otherwise the planes are null.
  QuintetPictureFormat reconstruction_format;
  const void* reconstruction_planes[3];
  ptrdiff_t reconstruction_strides[3];  // In bytes.
} QuintetPacket;

// Facts about an open encoder. Filled by the library.
typedef struct QuintetStreamInfo {
  // For a container's global header: what a decoder needs before the first packet. For H.266, SPS and PPS as Annex B.
  const uint8_t* headers;
  size_t headers_size;
  QuintetPictureFormat format;  // As it will be decoded.
  int32_t profile;              // general_profile_idc
  int32_t level;                // general_level_idc
  int32_t reorder_depth;        // The most pictures that precede any picture in coding order and follow it in display.
  int32_t delay;                // The most pictures that are sent before the first packet can be received, less one.
} QuintetStreamInfo;

// Row `index` of the option table, or null beyond the last or if memory is short. The rows last as long as the library
// is loaded.
QUINTET_API const QuintetOption* quintet_encoder_option(size_t index);

// Null if memory is short or the format is unknown.
QUINTET_API QuintetEncoder* quintet_encoder_create(QuintetStreamFormat format);

// Allowed in any state, and with null. Pictures in flight are dropped without being coded to their end.
QUINTET_API void quintet_encoder_destroy(QuintetEncoder* encoder);

// In any state; the former callback no longer runs once this returns. Without one the library prints nothing.
QUINTET_API void quintet_encoder_set_log(QuintetEncoder* encoder, QuintetLogCallback callback, void* context);

// The text of the latest error, or an empty one. Valid until the next call on this encoder.
QUINTET_API const char* quintet_encoder_error(const QuintetEncoder* encoder);

// Before opening. Whatever the order of the calls, `preset` is applied first, then `tune`, then all others; of two
// values for one name the later counts. As in x265, `bitrate` and `vbv-maxrate` are in kbit/s and `vbv-bufsize` is in
// kbit; they may have a fraction.
QUINTET_API QuintetStatus quintet_encoder_set_option(QuintetEncoder* encoder, const char* name, const char* value);

// Sets each option of "name=value:name=value". A name alone means "1"; a backslash takes the next character literally.
// If one is refused, none is set.
QUINTET_API QuintetStatus quintet_encoder_set_options(QuintetEncoder* encoder, const char* options);

// The value in force, after preset and tune. The text is valid until the next call on this encoder.
QUINTET_API QuintetStatus quintet_encoder_get_option(QuintetEncoder* encoder, const char* name, const char** value);

// Checks the options against each other and the video, and starts the workers. After an error the encoder is as before.
QUINTET_API QuintetStatus quintet_encoder_open(QuintetEncoder* encoder, const QuintetVideo* video);

// Null unless the encoder is open; then valid until it is destroyed.
QUINTET_API const QuintetStreamInfo* quintet_encoder_stream_info(const QuintetEncoder* encoder);

// Takes one picture, or answers QUINTET_AGAIN if a packet has to be received first. That never happens directly after
// a receive has answered QUINTET_AGAIN. Null ends the input and starts draining; it is always taken, also repeatedly.
//
// After QUINTET_ERROR_ARGUMENT, or QUINTET_ERROR_ORDER for a call out of turn, the encoder is as before. Any other
// error of a send or a receive ends the stream: the packets received so far are right, no more come, and all that is
// left to do is to destroy the encoder.
QUINTET_API QuintetStatus quintet_encoder_send(QuintetEncoder* encoder, const QuintetSource* source);

// Gives the next packet in coding order. Answers QUINTET_AGAIN if the encoder has room for more input, and otherwise
// waits for the workers. While draining it waits for each packet, and answers QUINTET_END after the last.
// Errors are as for a send.
QUINTET_API QuintetStatus quintet_encoder_receive(QuintetEncoder* encoder, const QuintetPacket** packet);

// Gives a received packet back: from any thread, at any time, also after its encoder is destroyed. Null is allowed.
QUINTET_API void quintet_packet_release(const QuintetPacket* packet);

#ifdef __cplusplus
}
#endif

#endif  // QUINTET_ENCODER_H
