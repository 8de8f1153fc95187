/*
 * Packets of the Quintet extended format in containers without a global header
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#ifndef AVFORMAT_QUINTET_DELIMIT_H
#define AVFORMAT_QUINTET_DELIMIT_H

#include <string.h>

#include "libavutil/mem.h"

#include "libavcodec/codec_par.h"
#include "libavcodec/packet.h"
#include "libavcodec/quintet_stream.h"

static inline int ff_quintet_starts_with_delimiter(const uint8_t *data, int size)
{
    uint64_t state = UINT64_MAX;

    /* One zero byte may come first. */
    for (int i = 0; i < size && i <= QUINTET_DELIMITER_SIZE && !data[0]; i++) {
        state = state << 8 | data[i];
        if (ff_quintet_is_delimiter(state))
            return 1;
    }
    return 0;
}

/**
 * Copy a packet so that it begins with an access unit delimiter. A key packet
 * that had none also gets the parameter sets.
 *
 * @return memory to be freed with av_free(), or NULL
 */
static inline uint8_t *ff_quintet_delimit(const AVCodecParameters *par, const AVPacket *pkt, int *size)
{
    const int key             = !!(pkt->flags & AV_PKT_FLAG_KEY);
    const uint8_t delimiter[] = { 0, 0, 0, 2, 0, VVC_AUD_NUT << 3 | 1, key << 7 | 0x28 };
    const int delimiter_size  = ff_quintet_starts_with_delimiter(pkt->data, pkt->size) ? 0 : sizeof(delimiter);
    const int header_size     = delimiter_size && key ? par->extradata_size : 0;
    const int64_t total       = (int64_t)delimiter_size + header_size + pkt->size;
    uint8_t *data             = total < INT_MAX ? av_malloc(total) : NULL;

    if (!data)
        return NULL;
    memcpy(data, delimiter, delimiter_size);
    if (header_size)
        memcpy(data + delimiter_size, par->extradata, header_size);
    memcpy(data + delimiter_size + header_size, pkt->data, pkt->size);
    *size = total;
    return data;
}

#endif /* AVFORMAT_QUINTET_DELIMIT_H */
