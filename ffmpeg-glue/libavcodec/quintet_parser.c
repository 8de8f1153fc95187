/*
 * Parser for the Quintet extended format
 *
 * The byte stream is that of H.266 with the start code 00 00 02. In raw files
 * and MPEG-TS, every access unit begins with an access unit delimiter.
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#include "parser.h"
#include "quintet_stream.h"

static int find_next_access_unit(ParseContext *pc, const uint8_t *buf, int size)
{
    for (int i = 0; i < size; i++) {
        pc->state64 = pc->state64 << 8 | buf[i];
        if (!ff_quintet_is_delimiter(pc->state64))
            continue;
        if (pc->frame_start_found) {
            const int zero_byte = !(pc->state64 >> 8 * QUINTET_DELIMITER_SIZE & 0xFF);

            pc->frame_start_found = 0;
            pc->state64           = UINT64_MAX;
            return i + 1 - QUINTET_DELIMITER_SIZE - zero_byte;
        }
        pc->frame_start_found = 1;
    }
    return END_NOT_FOUND;
}

/* @return aud_irap_or_gdr_flag, or -1 without a delimiter: then the container knows */
static int is_key(const uint8_t *buf, int size)
{
    uint64_t state = UINT64_MAX;

    for (int i = 0; i + 1 < size && i <= QUINTET_DELIMITER_SIZE; i++) {
        state = state << 8 | buf[i];
        if (ff_quintet_is_delimiter(state))
            return buf[i + 1] >> 7;
    }
    return -1;
}

static int parse(AVCodecParserContext *s, av_unused AVCodecContext *avctx,
                 const uint8_t **out, int *out_size, const uint8_t *buf, int size)
{
    ParseContext *pc = s->priv_data;
    int next = size;

    if (!(s->flags & PARSER_FLAG_COMPLETE_FRAMES)) {
        next = find_next_access_unit(pc, buf, size);
        if (ff_combine_frame(pc, next, &buf, &size) < 0) {
            *out      = NULL;
            *out_size = 0;
            return size;
        }
    }
    s->key_frame = is_key(buf, size);
    s->pict_type = s->key_frame == 1 ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE;
    *out         = buf;
    *out_size    = size;
    return next;
}

static av_cold int init(AVCodecParserContext *s)
{
    ParseContext *pc = s->priv_data;

    pc->state64 = UINT64_MAX;
    return 0;
}

const AVCodecParser ff_custom_ext_parser = {
    .codec_ids      = { AV_CODEC_ID_CUSTOM_EXT },
    .priv_data_size = sizeof(ParseContext),
    .parser_init    = init,
    .parser_parse   = parse,
    .parser_close   = ff_parse_close,
};
