/*
 * Framing of the Quintet extended format
 */

#ifndef AVCODEC_QUINTET_STREAM_H
#define AVCODEC_QUINTET_STREAM_H

#include <stdint.h>

#include "vvc.h"

/* The start code and the NAL unit header. */
#define QUINTET_DELIMITER_SIZE 5

/** Whether the latest bytes, the last of them lowest, open an access unit delimiter. */
static inline int ff_quintet_is_delimiter(uint64_t bytes)
{
    return (bytes & UINT64_C(0xFFFFFFFFF8)) == (0x00000200 << 8 | VVC_AUD_NUT << 3);
}

#endif /* AVCODEC_QUINTET_STREAM_H */
