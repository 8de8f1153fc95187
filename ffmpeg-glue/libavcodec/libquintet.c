/*
 * What the Quintet encoder and decoder wrappers share
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#include "libavutil/common.h"
#include "libavutil/log.h"

#include "libquintet.h"

#define CHROMATICITY_UNIT 50000
#define LUMINANCE_UNIT    10000

void ff_quintet_log(void *avctx, QuintetLogLevel level, const char *message)
{
    av_log(avctx, level == QUINTET_LOG_ERROR   ? AV_LOG_ERROR   :
                  level == QUINTET_LOG_WARNING ? AV_LOG_WARNING :
                  level == QUINTET_LOG_INFO    ? AV_LOG_INFO    : AV_LOG_DEBUG,
           "%s\n", message);
}

int ff_quintet_error(QuintetStatus status)
{
    switch (status) {
    case QUINTET_OK:                return 0;
    case QUINTET_AGAIN:             return AVERROR(EAGAIN);
    case QUINTET_END:               return AVERROR_EOF;
    case QUINTET_ERROR_ARGUMENT:    return AVERROR(EINVAL);
    case QUINTET_ERROR_STREAM:      return AVERROR_INVALIDDATA;
    case QUINTET_ERROR_UNSUPPORTED: return AVERROR_PATCHWELCOME;
    case QUINTET_ERROR_LIMIT:       return AVERROR(ERANGE);
    case QUINTET_ERROR_SYSTEM:      return AVERROR(EIO);
    case QUINTET_ERROR_MEMORY:      return AVERROR(ENOMEM);
    default:                        return AVERROR_EXTERNAL;
    }
}

QuintetStreamFormat ff_quintet_stream_format(const AVCodecContext *avctx)
{
    return avctx->codec_id == AV_CODEC_ID_VVC ? QUINTET_FORMAT_H266 : QUINTET_FORMAT_EXTENDED;
}

enum AVPictureType ff_quintet_picture_type(QuintetPictureType type)
{
    switch (type) {
    case QUINTET_PICTURE_I: return AV_PICTURE_TYPE_I;
    case QUINTET_PICTURE_P: return AV_PICTURE_TYPE_P;
    case QUINTET_PICTURE_B: return AV_PICTURE_TYPE_B;
    default:                return AV_PICTURE_TYPE_NONE;
    }
}

enum AVPixelFormat ff_quintet_pix_fmt(const QuintetPictureFormat *format, int rgb)
{
    static const enum AVPixelFormat yuv[][3] = {
        [QUINTET_CHROMA_400] = { AV_PIX_FMT_GRAY8,   AV_PIX_FMT_GRAY9,    AV_PIX_FMT_GRAY10    },
        [QUINTET_CHROMA_420] = { AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV420P9, AV_PIX_FMT_YUV420P10 },
        [QUINTET_CHROMA_422] = { AV_PIX_FMT_YUV422P, AV_PIX_FMT_YUV422P9, AV_PIX_FMT_YUV422P10 },
        [QUINTET_CHROMA_444] = { AV_PIX_FMT_YUV444P, AV_PIX_FMT_YUV444P9, AV_PIX_FMT_YUV444P10 },
    };
    static const enum AVPixelFormat gbr[] = { AV_PIX_FMT_GBRP, AV_PIX_FMT_GBRP9, AV_PIX_FMT_GBRP10 };
    const unsigned depth = format->bit_depth - 8;

    if (depth >= FF_ARRAY_ELEMS(gbr) || format->chroma >= FF_ARRAY_ELEMS(yuv))
        return AV_PIX_FMT_NONE;
    return rgb && format->chroma == QUINTET_CHROMA_444 ? gbr[depth] : yuv[format->chroma][depth];
}

/* The stream has green, blue, red where FFmpeg has red, green, blue. */
static int av_primary_index(int index)
{
    return (index + 1) % 3;
}

void ff_quintet_mastering_to_av(AVMasteringDisplayMetadata *dst, const QuintetMasteringDisplay *src)
{
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < 3; i++)
            dst->display_primaries[av_primary_index(i)][axis] = av_make_q(src->primaries[i][axis], CHROMATICITY_UNIT);
        dst->white_point[axis] = av_make_q(src->white_point[axis], CHROMATICITY_UNIT);
    }
    dst->max_luminance = av_make_q(FFMIN(src->max_luminance, INT_MAX), LUMINANCE_UNIT);
    dst->min_luminance = av_make_q(FFMIN(src->min_luminance, INT_MAX), LUMINANCE_UNIT);
    dst->has_primaries = src->white_point[0] != 0;
    dst->has_luminance = src->max_luminance  != 0;
}

static int64_t in_units(AVRational value, int unit, int64_t max)
{
    return value.den > 0 ? av_clip64(av_rescale(value.num, unit, value.den), 0, max) : 0;
}

void ff_quintet_mastering_from_av(QuintetMasteringDisplay *dst, const AVMasteringDisplayMetadata *src)
{
    *dst = (QuintetMasteringDisplay){ 0 }; /* zero stands for unknown */

    for (int axis = 0; axis < 2 && src->has_primaries; axis++) {
        for (int i = 0; i < 3; i++)
            dst->primaries[i][axis] = in_units(src->display_primaries[av_primary_index(i)][axis],
                                               CHROMATICITY_UNIT, UINT16_MAX);
        dst->white_point[axis] = in_units(src->white_point[axis], CHROMATICITY_UNIT, UINT16_MAX);
    }
    if (src->has_luminance) {
        dst->max_luminance = in_units(src->max_luminance, LUMINANCE_UNIT, UINT32_MAX);
        dst->min_luminance = in_units(src->min_luminance, LUMINANCE_UNIT, UINT32_MAX);
    }
}
