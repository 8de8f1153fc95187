// The C API as it was released. This compiles and links only while all of it holds; docs/building.md says how to add.
#include <quintet/quintet.h>

#include "checks.h"

// common.h

ENUM(QuintetStatus);
CONSTANT(QUINTET_OK, 0);
CONSTANT(QUINTET_AGAIN, 1);
CONSTANT(QUINTET_END, 2);
CONSTANT(QUINTET_ERROR_ARGUMENT, -1);
CONSTANT(QUINTET_ERROR_STREAM, -2);
CONSTANT(QUINTET_ERROR_UNSUPPORTED, -3);
CONSTANT(QUINTET_ERROR_LIMIT, -4);
CONSTANT(QUINTET_ERROR_ORDER, -5);
CONSTANT(QUINTET_ERROR_SYSTEM, -6);
CONSTANT(QUINTET_ERROR_MEMORY, -7);
CONSTANT(QUINTET_ERROR_INTERNAL, -8);

ENUM(QuintetLogLevel);
CONSTANT(QUINTET_LOG_ERROR, 0);
CONSTANT(QUINTET_LOG_WARNING, 1);
CONSTANT(QUINTET_LOG_INFO, 2);
CONSTANT(QUINTET_LOG_DEBUG, 3);

ENUM(QuintetStreamFormat);
CONSTANT(QUINTET_FORMAT_H266, 0);
CONSTANT(QUINTET_FORMAT_EXTENDED, 1);

ENUM(QuintetChroma);
CONSTANT(QUINTET_CHROMA_400, 0);
CONSTANT(QUINTET_CHROMA_420, 1);
CONSTANT(QUINTET_CHROMA_422, 2);
CONSTANT(QUINTET_CHROMA_444, 3);

ENUM(QuintetPictureType);
CONSTANT(QUINTET_PICTURE_I, 1);
CONSTANT(QUINTET_PICTURE_P, 2);
CONSTANT(QUINTET_PICTURE_B, 3);

ENUM(QuintetSideDataType);
CONSTANT(QUINTET_SIDE_MASTERING_DISPLAY, 1);
CONSTANT(QUINTET_SIDE_CONTENT_LIGHT, 2);
CONSTANT(QUINTET_SIDE_A53_CAPTIONS, 3);
CONSTANT(QUINTET_SIDE_USER_DATA, 4);
CONSTANT(QUINTET_SIDE_REGIONS, 5);
CONSTANT(QUINTET_SIDE_MOTION, 6);
CONSTANT(QUINTET_SIDE_QP, 7);

CONSTANT(QUINTET_NO_TIME, INT64_MIN);
constexpr QuintetColour kUnspecified = QUINTET_COLOUR_UNSPECIFIED;
static_assert(kUnspecified.primaries == 2 && kUnspecified.transfer == 2 && kUnspecified.matrix == 2 &&
                  kUnspecified.full_range == -1 && kUnspecified.chroma_location == -1,
              "QUINTET_COLOUR_UNSPECIFIED has changed");
TYPE(QuintetLogCallback, void (*)(void*, QuintetLogLevel, const char*));

OPEN_STRUCT(QuintetOption, MEMBER(name, const char*), MEMBER(values, const char*), MEMBER(default_value, const char*),
            MEMBER(help, const char*));
FIXED_STRUCT(QuintetRational, MEMBER(numerator, int32_t), MEMBER(denominator, int32_t));
FIXED_STRUCT(QuintetPictureFormat, MEMBER(width, int32_t), MEMBER(height, int32_t), MEMBER(chroma, QuintetChroma),
             MEMBER(bit_depth, int32_t));
FIXED_STRUCT(QuintetColour, MEMBER(primaries, int32_t), MEMBER(transfer, int32_t), MEMBER(matrix, int32_t),
             MEMBER(full_range, int32_t), MEMBER(chroma_location, int32_t));
FIXED_STRUCT(QuintetSideData, MEMBER(type, QuintetSideDataType), MEMBER(data, const void*), MEMBER(size, size_t));
FIXED_STRUCT(QuintetMasteringDisplay, MEMBER(primaries, uint16_t[3][2]), MEMBER(white_point, uint16_t[2]),
             MEMBER(max_luminance, uint32_t), MEMBER(min_luminance, uint32_t));
FIXED_STRUCT(QuintetContentLight, MEMBER(max_content, uint16_t), MEMBER(max_picture_average, uint16_t));
FIXED_STRUCT(QuintetArea, MEMBER(x, int32_t), MEMBER(y, int32_t), MEMBER(width, int32_t), MEMBER(height, int32_t));
FIXED_STRUCT(QuintetRegion, MEMBER(area, QuintetArea), MEMBER(qp_offset, float));
FIXED_STRUCT(QuintetBlockMotion, MEMBER(area, QuintetArea), MEMBER(vector_x, int32_t), MEMBER(vector_y, int32_t),
             MEMBER(distance, int32_t));
FIXED_STRUCT(QuintetBlockQp, MEMBER(area, QuintetArea), MEMBER(qp, int32_t));

FUNCTION(quintet_version, const char*());
FUNCTION(quintet_status_text, const char*(QuintetStatus));

// decoder.h

CONSTANT(QUINTET_PICTURE_KEY, 1 << 0);
CONSTANT(QUINTET_PICTURE_CORRUPT, 1 << 1);

CONSTANT(QUINTET_ALIGNMENT, 64);

OPEN_STRUCT(QuintetData, MEMBER(struct_size, size_t), MEMBER(data, const uint8_t*), MEMBER(size, size_t),
            MEMBER(pts, int64_t), MEMBER(duration, int64_t), MEMBER(opaque, uint64_t));
OPEN_STRUCT(QuintetPicture, MEMBER(format, QuintetPictureFormat), MEMBER(planes, const void* [3]),
            MEMBER(strides, ptrdiff_t[3]), MEMBER(buffer, void*), MEMBER(pts, int64_t), MEMBER(duration, int64_t),
            MEMBER(opaque, uint64_t), MEMBER(flags, uint32_t), MEMBER(type, QuintetPictureType),
            MEMBER(order_count, int32_t), MEMBER(profile, int32_t), MEMBER(level, int32_t),
            MEMBER(reorder_depth, int32_t), MEMBER(colour, QuintetColour), MEMBER(sample_aspect, QuintetRational),
            MEMBER(frame_rate, QuintetRational), MEMBER(side_data, const QuintetSideData*),
            MEMBER(side_data_count, size_t));
OPEN_STRUCT(QuintetSequence, MEMBER(format, QuintetPictureFormat), MEMBER(profile, int32_t), MEMBER(level, int32_t),
            MEMBER(reorder_depth, int32_t), MEMBER(colour, QuintetColour), MEMBER(sample_aspect, QuintetRational),
            MEMBER(frame_rate, QuintetRational));
OPEN_STRUCT(QuintetBuffer, MEMBER(format, QuintetPictureFormat), MEMBER(planes, void* [3]),
            MEMBER(strides, ptrdiff_t[3]), MEMBER(handle, void*));
OPEN_STRUCT(QuintetAllocator, MEMBER(struct_size, size_t), MEMBER(context, void*),
            MEMBER(allocate, QuintetStatus (*)(void*, QuintetBuffer*)), MEMBER(release, void (*)(void*, void*)));

FUNCTION(quintet_decoder_option, const QuintetOption*(size_t));
FUNCTION(quintet_decoder_create, QuintetDecoder*(QuintetStreamFormat));
FUNCTION(quintet_decoder_destroy, void(QuintetDecoder*));
FUNCTION(quintet_decoder_set_log, void(QuintetDecoder*, QuintetLogCallback, void*));
FUNCTION(quintet_decoder_error, const char*(const QuintetDecoder*));
FUNCTION(quintet_decoder_set_option, QuintetStatus(QuintetDecoder*, const char*, const char*));
FUNCTION(quintet_decoder_set_options, QuintetStatus(QuintetDecoder*, const char*));
FUNCTION(quintet_decoder_get_option, QuintetStatus(QuintetDecoder*, const char*, const char**));
FUNCTION(quintet_decoder_set_allocator, QuintetStatus(QuintetDecoder*, const QuintetAllocator*));
FUNCTION(quintet_decoder_open, QuintetStatus(QuintetDecoder*));
FUNCTION(quintet_decoder_configure, QuintetStatus(QuintetDecoder*, const uint8_t*, size_t));
FUNCTION(quintet_decoder_sequence, const QuintetSequence*(QuintetDecoder*));
FUNCTION(quintet_decoder_send, QuintetStatus(QuintetDecoder*, const QuintetData*));
FUNCTION(quintet_decoder_receive, QuintetStatus(QuintetDecoder*, const QuintetPicture**));
FUNCTION(quintet_decoder_flush, QuintetStatus(QuintetDecoder*));
FUNCTION(quintet_decoder_tool_count, QuintetStatus(QuintetDecoder*, size_t, const char**, uint64_t*));
FUNCTION(quintet_picture_release, void(const QuintetPicture*));

// encoder.h

CONSTANT(QUINTET_SOURCE_FORCE_KEY, 1 << 0);

CONSTANT(QUINTET_PACKET_KEY, 1 << 0);
CONSTANT(QUINTET_PACKET_DISPOSABLE, 1 << 1);

OPEN_STRUCT(QuintetVideo, MEMBER(struct_size, size_t), MEMBER(format, QuintetPictureFormat),
            MEMBER(frame_rate, QuintetRational), MEMBER(time_base, QuintetRational),
            MEMBER(sample_aspect, QuintetRational), MEMBER(colour, const QuintetColour*),
            MEMBER(side_data, const QuintetSideData*), MEMBER(side_data_count, size_t));
OPEN_STRUCT(QuintetSource, MEMBER(struct_size, size_t), MEMBER(planes, const void* [3]), MEMBER(strides, ptrdiff_t[3]),
            MEMBER(pts, int64_t), MEMBER(duration, int64_t), MEMBER(opaque, uint64_t), MEMBER(flags, uint32_t),
            MEMBER(side_data, const QuintetSideData*), MEMBER(side_data_count, size_t));
OPEN_STRUCT(QuintetPacket, MEMBER(data, const uint8_t*), MEMBER(size, size_t), MEMBER(pts, int64_t),
            MEMBER(duration, int64_t), MEMBER(opaque, uint64_t), MEMBER(dts, int64_t), MEMBER(flags, uint32_t),
            MEMBER(type, QuintetPictureType), MEMBER(temporal_layer, int32_t), MEMBER(qp, float),
            MEMBER(squared_error, uint64_t[3]), MEMBER(reconstruction_format, QuintetPictureFormat),
            MEMBER(reconstruction_planes, const void* [3]), MEMBER(reconstruction_strides, ptrdiff_t[3]));
OPEN_STRUCT(QuintetStreamInfo, MEMBER(headers, const uint8_t*), MEMBER(headers_size, size_t),
            MEMBER(format, QuintetPictureFormat), MEMBER(profile, int32_t), MEMBER(level, int32_t),
            MEMBER(reorder_depth, int32_t), MEMBER(delay, int32_t));

FUNCTION(quintet_encoder_option, const QuintetOption*(size_t));
FUNCTION(quintet_encoder_create, QuintetEncoder*(QuintetStreamFormat));
FUNCTION(quintet_encoder_destroy, void(QuintetEncoder*));
FUNCTION(quintet_encoder_set_log, void(QuintetEncoder*, QuintetLogCallback, void*));
FUNCTION(quintet_encoder_error, const char*(const QuintetEncoder*));
FUNCTION(quintet_encoder_set_option, QuintetStatus(QuintetEncoder*, const char*, const char*));
FUNCTION(quintet_encoder_set_options, QuintetStatus(QuintetEncoder*, const char*));
FUNCTION(quintet_encoder_get_option, QuintetStatus(QuintetEncoder*, const char*, const char**));
FUNCTION(quintet_encoder_open, QuintetStatus(QuintetEncoder*, const QuintetVideo*));
FUNCTION(quintet_encoder_stream_info, const QuintetStreamInfo*(const QuintetEncoder*));
FUNCTION(quintet_encoder_send, QuintetStatus(QuintetEncoder*, const QuintetSource*));
FUNCTION(quintet_encoder_receive, QuintetStatus(QuintetEncoder*, const QuintetPacket**));
FUNCTION(quintet_packet_release, void(const QuintetPacket*));

int main() {}
