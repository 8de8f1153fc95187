/*
 * Framing of the Quintet extended format
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#ifndef AVCODEC_QUINTET_STREAM_H
#define AVCODEC_QUINTET_STREAM_H

#include <stdint.h>

#include "libavcodec/vvc.h"

/* The start code and the NAL unit header. */
#define QUINTET_DELIMITER_SIZE 5

/** Whether the latest bytes, the last of them lowest, open an access unit delimiter. */
static inline int ff_quintet_is_delimiter(uint64_t bytes)
{
    return (bytes & UINT64_C(0xFFFFFFFFF8)) == (0x00000200 << 8 | VVC_AUD_NUT << 3);
}

/** @return the size of the first run of SPS and PPS units, which begins at *start; 0 if there is none */
static inline int ff_quintet_find_parameter_sets(const uint8_t *data, int size, int *start)
{
    *start = -1;
    for (int i = 0; i + 4 < size; i++) {
        int type;

        if (data[i] || data[i + 1] || data[i + 2] != 2)
            continue;
        type = data[i + 4] >> 3;
        if (*start < 0 && type == VVC_SPS_NUT)
            *start = i;
        else if (*start >= 0 && type != VVC_SPS_NUT && type != VVC_PPS_NUT)
            return i - !data[i - 1] - *start;
    }
    return *start < 0 ? 0 : size - *start;
}

#endif /* AVCODEC_QUINTET_STREAM_H */
