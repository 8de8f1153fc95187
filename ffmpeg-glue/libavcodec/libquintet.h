/*
 * What the Quintet encoder and decoder wrappers share
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#ifndef AVCODEC_LIBQUINTET_H
#define AVCODEC_LIBQUINTET_H

#include <quintet/common.h>

#include "libavutil/mastering_display_metadata.h"
#include "libavutil/pixfmt.h"

#include "avcodec.h"

/** A QuintetLogCallback whose context is an AVCodecContext. */
void ff_quintet_log(void *avctx, QuintetLogLevel level, const char *message);

/** @return 0 for QUINTET_OK, otherwise the matching AVERROR code */
int ff_quintet_error(QuintetStatus status);

QuintetStreamFormat ff_quintet_stream_format(const AVCodecContext *avctx);

enum AVPictureType ff_quintet_picture_type(QuintetPictureType type);

/** @return AV_PIX_FMT_NONE if FFmpeg has no such format */
enum AVPixelFormat ff_quintet_pix_fmt(const QuintetPictureFormat *format, int rgb);

void ff_quintet_mastering_to_av(AVMasteringDisplayMetadata *dst, const QuintetMasteringDisplay *src);
void ff_quintet_mastering_from_av(QuintetMasteringDisplay *dst, const AVMasteringDisplayMetadata *src);

#endif /* AVCODEC_LIBQUINTET_H */
