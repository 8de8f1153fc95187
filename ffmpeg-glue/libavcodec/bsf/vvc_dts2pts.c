/*
 * Derive the pts of H.266/VVC packets from their picture order counts
 *
 * A raw stream has no timestamps. FFmpeg counts out a dts for each packet,
 * starting the reorder depth before zero. This filter plays a decoder that
 * shows one picture for each packet beyond that depth, at the packet's dts.
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#include "libavutil/fifo.h"

#include "avcodec.h"
#include "bsf.h"
#include "bsf_internal.h"

typedef struct Picture {
    AVPacket *pkt;
    int64_t   order; /* rises in output order, across sequences too */
} Picture;

#define MAX_WAITING 17

typedef struct Dts2PtsContext {
    AVCodecParserContext *parser;
    AVCodecContext       *parser_avctx;
    AVFifo  *packets;              /* AVPacket pointers, in coding order */
    Picture  waiting[MAX_WAITING]; /* those without a pts yet */
    int      nb_waiting;
    int64_t  sequence_start;       /* the order of POC 0 */
    int64_t  highest_order;
    int64_t  clock;
    int64_t  duration;
} Dts2PtsContext;

static av_cold int dts2pts_init(AVBSFContext *ctx)
{
    Dts2PtsContext *s = ctx->priv_data;

    s->parser       = av_parser_init(AV_CODEC_ID_VVC);
    s->parser_avctx = avcodec_alloc_context3(NULL);
    s->packets      = av_fifo_alloc2(MAX_WAITING, sizeof(AVPacket *), AV_FIFO_FLAG_AUTO_GROW);
    if (!s->parser || !s->parser_avctx || !s->packets)
        return AVERROR(ENOMEM);
    s->parser->flags |= PARSER_FLAG_COMPLETE_FRAMES;
    return avcodec_parameters_to_context(s->parser_avctx, ctx->par_in);
}

static int64_t output_order(Dts2PtsContext *s, const AVPacket *pkt)
{
    uint8_t *data;
    int size;

    av_parser_parse2(s->parser, s->parser_avctx, &data, &size, pkt->data, pkt->size,
                     AV_NOPTS_VALUE, AV_NOPTS_VALUE, -1);
    if (!size)
        return s->highest_order;

    /* A key picture follows all earlier ones, so a lower count means that the counting restarted. */
    if (s->parser->key_frame == 1 && s->sequence_start + s->parser->output_picture_number <= s->highest_order)
        s->sequence_start += 1LL << 32;
    s->highest_order = FFMAX(s->highest_order, s->sequence_start + s->parser->output_picture_number);
    return s->sequence_start + s->parser->output_picture_number;
}

static void show_first(Dts2PtsContext *s)
{
    Picture *first = s->waiting;

    for (int i = 1; i < s->nb_waiting; i++)
        if (s->waiting[i].order < first->order)
            first = &s->waiting[i];
    first->pkt->pts = s->clock;
    *first          = s->waiting[--s->nb_waiting];
}

static int take_packet(AVBSFContext *ctx)
{
    Dts2PtsContext *s = ctx->priv_data;
    AVPacket *pkt;
    int ret = ff_bsf_get_packet(ctx, &pkt);

    if (ret == AVERROR_EOF && s->nb_waiting) {
        s->clock = av_sat_add64(s->clock, s->duration);
        show_first(s);
        return 0;
    }
    if (ret < 0)
        return ret;

    if (pkt->dts == AV_NOPTS_VALUE) {
        av_log(ctx, AV_LOG_ERROR, "A packet has no dts\n");
        ret = AVERROR(EINVAL);
    }
    if (ret < 0 || (ret = av_fifo_write(s->packets, &pkt, 1)) < 0) {
        av_packet_free(&pkt);
        return ret;
    }
    pkt->pts    = AV_NOPTS_VALUE;
    s->clock    = pkt->dts;
    s->duration = FFMAX(pkt->duration, 1);
    s->waiting[s->nb_waiting++] = (Picture){ pkt, output_order(s, pkt) };
    if (s->nb_waiting > av_clip(ctx->par_in->video_delay, 0, MAX_WAITING - 1))
        show_first(s);
    return 0;
}

static int dts2pts_filter(AVBSFContext *ctx, AVPacket *out)
{
    Dts2PtsContext *s = ctx->priv_data;
    AVPacket *pkt;

    while (av_fifo_peek(s->packets, &pkt, 1, 0) < 0 || pkt->pts == AV_NOPTS_VALUE) {
        const int ret = take_packet(ctx);
        if (ret < 0)
            return ret;
    }
    av_fifo_drain2(s->packets, 1);
    av_packet_move_ref(out, pkt);
    av_packet_free(&pkt);
    return 0;
}

static void dts2pts_flush(AVBSFContext *ctx)
{
    Dts2PtsContext *s = ctx->priv_data;
    AVPacket *pkt;

    while (s->packets && av_fifo_read(s->packets, &pkt, 1) >= 0)
        av_packet_free(&pkt);
    s->nb_waiting = 0;
}

static av_cold void dts2pts_close(AVBSFContext *ctx)
{
    Dts2PtsContext *s = ctx->priv_data;

    dts2pts_flush(ctx);
    av_fifo_freep2(&s->packets);
    avcodec_free_context(&s->parser_avctx);
    av_parser_close(s->parser);
}

const FFBitStreamFilter ff_vvc_dts2pts_bsf = {
    .p.name         = "vvc_dts2pts",
    .p.codec_ids    = (const enum AVCodecID[]){ AV_CODEC_ID_VVC, AV_CODEC_ID_NONE },
    .priv_data_size = sizeof(Dts2PtsContext),
    .init           = dts2pts_init,
    .filter         = dts2pts_filter,
    .flush          = dts2pts_flush,
    .close          = dts2pts_close,
};
