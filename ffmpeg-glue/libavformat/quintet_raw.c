/*
 * Raw files of the Quintet extended format
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#include "avformat.h"
#include "mux.h"
#include "quintet_delimit.h"
#include "rawdec.h"

static int probe(const AVProbeData *p)
{
    return ff_quintet_starts_with_delimiter(p->buf, p->buf_size) ? AVPROBE_SCORE_EXTENSION + 2 : 0;
}

FF_DEF_RAWVIDEO_DEMUXER(custom_ext, "raw Quintet extended format", probe, "qtx", AV_CODEC_ID_CUSTOM_EXT)

static int write_packet(AVFormatContext *s, AVPacket *pkt)
{
    int size;
    uint8_t *data = ff_quintet_delimit(s->streams[0]->codecpar, pkt, &size);

    if (!data)
        return AVERROR(ENOMEM);
    avio_write(s->pb, data, size);
    av_free(data);
    return 0;
}

const FFOutputFormat ff_custom_ext_muxer = {
    .p.name           = "custom_ext",
    .p.long_name      = NULL_IF_CONFIG_SMALL("raw Quintet extended format"),
    .p.extensions     = "qtx",
    .p.video_codec    = AV_CODEC_ID_CUSTOM_EXT,
    .p.audio_codec    = AV_CODEC_ID_NONE,
    .p.subtitle_codec = AV_CODEC_ID_NONE,
    .p.flags          = AVFMT_NOTIMESTAMPS,
    .flags_internal   = FF_OFMT_FLAG_MAX_ONE_OF_EACH | FF_OFMT_FLAG_ONLY_DEFAULT_CODECS,
    .write_packet     = write_packet,
};
