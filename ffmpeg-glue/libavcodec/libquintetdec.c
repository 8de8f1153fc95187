/*
 * H.266/VVC and Quintet extended format decoding through libquintet
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#include <quintet/decoder.h>

#include "libavutil/bprint.h"
#include "libavutil/motion_vector.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"
#include "libavutil/video_enc_params.h"

#include "avcodec.h"
#include "codec_internal.h"
#include "decode.h"
#include "libquintet.h"
#include "packet_internal.h"
#include "profiles.h"

/* Far more packets than the decoder ever holds. */
#define RECENT_PACKETS 256

#define MOTION_SCALE 16

typedef struct DecoderContext {
    const AVClass  *class;
    QuintetDecoder *decoder;
    AVPacket       *pkt;
    PacketList      waiting; /* Taken from libavcodec, and not yet sent. */
    /* The properties of packet n, counting from 1, are at n % RECENT_PACKETS. */
    AVPacket       *recent[RECENT_PACKETS];
    uint64_t        packet_count;
    enum AVDiscard  skip_frame;

    int           tool_stats;
    AVDictionary *params;
} DecoderContext;

static int set_option(DecoderContext *s, const char *name, const char *value)
{
    return ff_quintet_error(quintet_decoder_set_option(s->decoder, name, value));
}

static av_cold int set_options(AVCodecContext *avctx)
{
    DecoderContext *s = avctx->priv_data;
    const struct {
        const char *name;
        int         given;
        int64_t     value;
    } numbers[] = {
        { "threads",       1,                                                               avctx->thread_count },
        { "max-pixels",    avctx->max_pixels != INT_MAX,                                    avctx->max_pixels   },
        { "low-delay",     avctx->flags & AV_CODEC_FLAG_LOW_DELAY,                          1 },
        { "check-hash",    avctx->err_recognition & AV_EF_CRCCHECK,                         1 },
        { "strict",        avctx->err_recognition & AV_EF_EXPLODE,                          1 },
        { "export-motion", avctx->export_side_data & AV_CODEC_EXPORT_DATA_MVS ||
                           avctx->flags2 & AV_CODEC_FLAG2_EXPORT_MVS,                       1 },
        { "export-qp",     avctx->export_side_data & AV_CODEC_EXPORT_DATA_VIDEO_ENC_PARAMS, 1 },
        { "tool-stats",    s->tool_stats,                                                   1 },
    };
    const AVDictionaryEntry *param = NULL;
    int ret = 0;

    for (size_t i = 0; i < FF_ARRAY_ELEMS(numbers) && ret >= 0; i++) {
        char value[32];
        snprintf(value, sizeof(value), "%"PRId64, numbers[i].value);
        if (numbers[i].given)
            ret = set_option(s, numbers[i].name, value);
    }
    while (ret >= 0 && (param = av_dict_iterate(s->params, param)))
        ret = set_option(s, param->key, param->value);
    return ret;
}

/* The host may change skip_frame between any two packets. */
static int follow_skip_frame(AVCodecContext *avctx)
{
    DecoderContext *s          = avctx->priv_data;
    const enum AVDiscard level = avctx->skip_frame;

    if (level == s->skip_frame)
        return 0;
    s->skip_frame = level;
    return set_option(s, "skip", level >= AVDISCARD_ALL      ? "all"      :
                                 level >= AVDISCARD_NONKEY   ? "nonkey"   :
                                 level >= AVDISCARD_NONINTRA ? "nonintra" :
                                 level >= AVDISCARD_BIDIR    ? "bidir"    :
                                 level >= AVDISCARD_NONREF   ? "nonref"   : "none");
}

/* The context describes the pictures being output, which may differ from the one being allocated. */
static int get_buffer(AVCodecContext *avctx, AVFrame *frame, const QuintetPictureFormat *format)
{
    const enum AVPixelFormat pix_fmt = avctx->pix_fmt;
    const int width = avctx->width, height = avctx->height;
    int ret;

    /* This gives aligned strides, and room both to align the planes and to read beyond them. */
    frame->width  = FFALIGN(format->width, 2 * QUINTET_ALIGNMENT);
    frame->height = format->height + 4;
    frame->format = ff_quintet_pix_fmt(format, avctx->colorspace == AVCOL_SPC_RGB);

    avctx->pix_fmt = frame->format;
    if (!width || !height) {
        avctx->width  = format->width;
        avctx->height = format->height;
    }
    ret = ff_get_buffer(avctx, frame, AV_GET_BUFFER_FLAG_REF);
    avctx->pix_fmt = pix_fmt;
    avctx->width   = width;
    avctx->height  = height;
    return ret;
}

static QuintetStatus allocate_picture(void *avctx, QuintetBuffer *buffer)
{
    AVFrame *frame = av_frame_alloc();

    if (!frame || get_buffer(avctx, frame, &buffer->format) < 0) {
        av_frame_free(&frame);
        return QUINTET_ERROR_MEMORY;
    }
    for (int i = 0; i < 3 && frame->data[i]; i++) {
        buffer->planes[i]  = frame->data[i] + (-(uintptr_t)frame->data[i] & (QUINTET_ALIGNMENT - 1));
        buffer->strides[i] = frame->linesize[i] & ~(QUINTET_ALIGNMENT - 1);
    }
    buffer->handle = frame;
    return QUINTET_OK;
}

static void release_picture(av_unused void *avctx, void *handle)
{
    AVFrame *frame = handle;

    av_frame_free(&frame);
}

/* What the stream leaves unspecified stays as the container gave it. */
static int export_sequence(AVCodecContext *avctx, const QuintetSequence *sequence)
{
    const QuintetColour *colour = &sequence->colour;
    int ret;

    if (avctx->width != sequence->format.width || avctx->height != sequence->format.height)
        if ((ret = ff_set_dimensions(avctx, sequence->format.width, sequence->format.height)) < 0)
            return ret;

    avctx->pix_fmt      = ff_quintet_pix_fmt(&sequence->format, colour->matrix == AVCOL_SPC_RGB);
    avctx->profile      = sequence->profile;
    avctx->level        = sequence->level;
    avctx->has_b_frames = sequence->reorder_depth;

    if (colour->primaries != AVCOL_PRI_UNSPECIFIED && av_color_primaries_name(colour->primaries))
        avctx->color_primaries = colour->primaries;
    if (colour->transfer != AVCOL_TRC_UNSPECIFIED && av_color_transfer_name(colour->transfer))
        avctx->color_trc = colour->transfer;
    if (colour->matrix != AVCOL_SPC_UNSPECIFIED && av_color_space_name(colour->matrix))
        avctx->colorspace = colour->matrix;
    if (colour->full_range >= 0)
        avctx->color_range = colour->full_range ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
    if (colour->chroma_location >= 0 && av_chroma_location_name(AVCHROMA_LOC_LEFT + colour->chroma_location))
        avctx->chroma_sample_location = AVCHROMA_LOC_LEFT + colour->chroma_location;
    if (sequence->frame_rate.numerator > 0 && sequence->frame_rate.denominator > 0)
        avctx->framerate = av_make_q(sequence->frame_rate.numerator, sequence->frame_rate.denominator);
    if (sequence->sample_aspect.numerator > 0) /* an impossible ratio gets a warning, and is no error */
        ff_set_sar(avctx, av_make_q(sequence->sample_aspect.numerator, sequence->sample_aspect.denominator));
    return 0;
}

static int configure(AVCodecContext *avctx, const uint8_t *header, size_t size)
{
    DecoderContext *s = avctx->priv_data;

    return size ? ff_quintet_error(quintet_decoder_configure(s->decoder, header, size)) : 0;
}

static av_cold int decoder_init(AVCodecContext *avctx)
{
    DecoderContext *s = avctx->priv_data;
    const QuintetAllocator allocator = { sizeof(allocator), avctx, allocate_picture, release_picture };
    const QuintetSequence *sequence;
    int ret;

    s->pkt     = av_packet_alloc();
    s->decoder = quintet_decoder_create(ff_quintet_stream_format(avctx));
    if (!s->pkt || !s->decoder)
        return AVERROR(ENOMEM);
    quintet_decoder_set_log(s->decoder, ff_quintet_log, avctx);

    if ((ret = set_options(avctx)) < 0 ||
        (ret = ff_quintet_error(quintet_decoder_set_allocator(s->decoder, &allocator))) < 0 ||
        (ret = ff_quintet_error(quintet_decoder_open(s->decoder))) < 0)
        return ret;

    /* Key frames usually repeat the parameter sets, so a damaged header need not be the end. */
    ret = configure(avctx, avctx->extradata, avctx->extradata_size);
    if (ret < 0 && (ret != AVERROR_INVALIDDATA || avctx->err_recognition & AV_EF_EXPLODE))
        return ret;

    sequence = quintet_decoder_sequence(s->decoder);
    return sequence ? export_sequence(avctx, sequence) : 0;
}

static av_cold void log_tool_counts(AVCodecContext *avctx)
{
    DecoderContext *s = avctx->priv_data;
    const char *name;
    uint64_t count;
    AVBPrint line;

    av_bprint_init(&line, 0, AV_BPRINT_SIZE_UNLIMITED);
    for (size_t i = 0; quintet_decoder_tool_count(s->decoder, i, &name, &count) == QUINTET_OK; i++)
        av_bprintf(&line, " %s=%"PRIu64, name, count);
    av_log(avctx, AV_LOG_INFO, "Blocks by tool:%s\n", line.str);
    av_bprint_finalize(&line, NULL);
}

/* The option may have come through -custom-params too. */
static av_cold int counts_tools(const DecoderContext *s)
{
    const char *value;

    return quintet_decoder_get_option(s->decoder, "tool-stats", &value) == QUINTET_OK && value[0] == '1';
}

static av_cold int decoder_close(AVCodecContext *avctx)
{
    DecoderContext *s = avctx->priv_data;

    if (s->packet_count && counts_tools(s))
        log_tool_counts(avctx);
    quintet_decoder_destroy(s->decoder);
    av_packet_free(&s->pkt);
    avpriv_packet_list_free(&s->waiting);
    for (int i = 0; i < RECENT_PACKETS; i++)
        av_packet_free(&s->recent[i]);
    return 0;
}

static void decoder_flush(AVCodecContext *avctx)
{
    DecoderContext *s = avctx->priv_data;

    quintet_decoder_flush(s->decoder);
    avpriv_packet_list_free(&s->waiting);
}

static int export_motion(AVFrame *frame, const QuintetBlockMotion *blocks, size_t count)
{
    AVFrameSideData *sd = av_frame_new_side_data(frame, AV_FRAME_DATA_MOTION_VECTORS, count * sizeof(AVMotionVector));

    if (!sd)
        return AVERROR(ENOMEM);
    for (size_t i = 0; i < count; i++) {
        const QuintetBlockMotion *block = &blocks[i];
        const int x = block->area.x + block->area.width  / 2;
        const int y = block->area.y + block->area.height / 2;

        ((AVMotionVector *)sd->data)[i] = (AVMotionVector){
            .source       = block->distance > 0 ? 1 : -1,
            .w            = block->area.width,
            .h            = block->area.height,
            .src_x        = x + block->vector_x / MOTION_SCALE,
            .src_y        = y + block->vector_y / MOTION_SCALE,
            .dst_x        = x,
            .dst_y        = y,
            .motion_x     = block->vector_x,
            .motion_y     = block->vector_y,
            .motion_scale = MOTION_SCALE,
        };
    }
    return 0;
}

static int export_qp(AVFrame *frame, const QuintetBlockQp *blocks, size_t count)
{
    /* H.266 has the QP scale of H.264. */
    AVVideoEncParams *params = av_video_enc_params_create_side_data(frame, AV_VIDEO_ENC_PARAMS_H264, count);

    if (!params)
        return AVERROR(ENOMEM);
    params->qp = blocks[0].qp;
    for (size_t i = 0; i < count; i++)
        *av_video_enc_params_block(params, i) = (AVVideoBlockParams){
            .src_x    = blocks[i].area.x,
            .src_y    = blocks[i].area.y,
            .w        = blocks[i].area.width,
            .h        = blocks[i].area.height,
            .delta_qp = blocks[i].qp - params->qp,
        };
    return 0;
}

static int export_bytes(AVFrame *frame, enum AVFrameSideDataType type, const QuintetSideData *item)
{
    AVFrameSideData *sd = av_frame_new_side_data(frame, type, item->size);

    if (!sd)
        return AVERROR(ENOMEM);
    memcpy(sd->data, item->data, item->size);
    return 0;
}

static int export_side_data(AVCodecContext *avctx, AVFrame *frame, const QuintetSideData *item)
{
    AVMasteringDisplayMetadata *mastering;
    AVContentLightMetadata *light;
    int ret;

    if (!item->size)
        return 0;

    switch (item->type) {
    case QUINTET_SIDE_MASTERING_DISPLAY:
        if ((ret = ff_decode_mastering_display_new(avctx, frame, &mastering)) >= 0 && mastering)
            ff_quintet_mastering_to_av(mastering, item->data);
        return ret;
    case QUINTET_SIDE_CONTENT_LIGHT:
        if ((ret = ff_decode_content_light_new(avctx, frame, &light)) >= 0 && light) {
            light->MaxCLL  = ((const QuintetContentLight *)item->data)->max_content;
            light->MaxFALL = ((const QuintetContentLight *)item->data)->max_picture_average;
        }
        return ret;
    case QUINTET_SIDE_A53_CAPTIONS:
        avctx->properties |= FF_CODEC_PROPERTY_CLOSED_CAPTIONS;
        return export_bytes(frame, AV_FRAME_DATA_A53_CC, item);
    case QUINTET_SIDE_USER_DATA:
        return export_bytes(frame, AV_FRAME_DATA_SEI_UNREGISTERED, item);
    case QUINTET_SIDE_MOTION:
        return export_motion(frame, item->data, item->size / sizeof(QuintetBlockMotion));
    case QUINTET_SIDE_QP:
        return export_qp(frame, item->data, item->size / sizeof(QuintetBlockQp));
    default:
        return 0;
    }
}

static int export_picture(AVCodecContext *avctx, AVFrame *frame, const QuintetPicture *picture)
{
    DecoderContext *s = avctx->priv_data;
    const QuintetSequence sequence = {
        .format        = picture->format,
        .profile       = picture->profile,
        .level         = picture->level,
        .reorder_depth = picture->reorder_depth,
        .colour        = picture->colour,
        .sample_aspect = picture->sample_aspect,
        .frame_rate    = picture->frame_rate,
    };
    int ret;

    if ((ret = export_sequence(avctx, &sequence)) < 0 || (ret = av_frame_ref(frame, picture->buffer)) < 0)
        return ret;

    for (int i = 0; i < av_pix_fmt_count_planes(avctx->pix_fmt); i++) {
        frame->data[i]     = (uint8_t *)picture->planes[i];
        frame->linesize[i] = picture->strides[i];
    }
    frame->width               = avctx->width;
    frame->height              = avctx->height;
    frame->format              = avctx->pix_fmt;
    frame->color_primaries     = avctx->color_primaries;
    frame->color_trc           = avctx->color_trc;
    frame->colorspace          = avctx->colorspace;
    frame->color_range         = avctx->color_range;
    frame->chroma_location     = avctx->chroma_sample_location;
    frame->sample_aspect_ratio = avctx->sample_aspect_ratio;
    frame->pict_type           = ff_quintet_picture_type(picture->type);
    if (picture->flags & QUINTET_PICTURE_KEY)
        frame->flags |= AV_FRAME_FLAG_KEY;
    if (picture->flags & QUINTET_PICTURE_CORRUPT) {
        frame->flags              |= AV_FRAME_FLAG_CORRUPT;
        frame->decode_error_flags |= FF_DECODE_ERROR_INVALID_BITSTREAM;
    }

    if (picture->opaque && s->packet_count - picture->opaque < RECENT_PACKETS)
        ret = ff_decode_frame_props_from_pkt(avctx, frame, s->recent[picture->opaque % RECENT_PACKETS]);
    frame->pts      = picture->pts;
    frame->pkt_dts  = picture->pts;
    frame->duration = picture->duration;

    for (size_t i = 0; i < picture->side_data_count && ret >= 0; i++)
        ret = export_side_data(avctx, frame, &picture->side_data[i]);
    return ret;
}

static int send_packet(AVCodecContext *avctx, const AVPacket *pkt)
{
    DecoderContext *s = avctx->priv_data;
    const QuintetData data = {
        .struct_size = sizeof(data),
        .data        = pkt->data,
        .size        = pkt->size,
        .pts         = pkt->pts,
        .duration    = pkt->duration,
        .opaque      = s->packet_count + 1,
    };
    AVPacket **props = &s->recent[data.opaque % RECENT_PACKETS];
    size_t header_size;
    const uint8_t *header = av_packet_get_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, &header_size);
    int ret;

    if (!*props && !(*props = av_packet_alloc()))
        return AVERROR(ENOMEM);
    av_packet_unref(*props);
    s->packet_count++;

    if ((ret = av_packet_copy_props(*props, pkt)) < 0 ||
        (ret = configure(avctx, header, header_size)) < 0 ||
        (ret = follow_skip_frame(avctx)) < 0)
        return ret;
    (*props)->size = pkt->size;
    return pkt->size ? ff_quintet_error(quintet_decoder_send(s->decoder, &data)) : 0;
}

static int receive_picture(AVCodecContext *avctx, AVFrame *frame)
{
    DecoderContext *s = avctx->priv_data;
    const QuintetPicture *picture;
    QuintetStatus status;
    int ret;

    while ((status = quintet_decoder_receive(s->decoder, &picture)) == QUINTET_AGAIN) {
        ret = s->waiting.head ? avpriv_packet_list_get(&s->waiting, s->pkt) : ff_decode_get_packet(avctx, s->pkt);
        if (ret == AVERROR_EOF)
            ret = ff_quintet_error(quintet_decoder_send(s->decoder, NULL));
        else if (ret >= 0)
            ret = send_packet(avctx, s->pkt);
        av_packet_unref(s->pkt);
        if (ret < 0)
            return ret;
    }
    if (status != QUINTET_OK)
        return ff_quintet_error(status);

    ret = export_picture(avctx, frame, picture);
    quintet_picture_release(picture);
    if (ret < 0)
        av_frame_unref(frame);
    return ret;
}

static int decoder_receive_frame(AVCodecContext *avctx, AVFrame *frame)
{
    DecoderContext *s = avctx->priv_data;
    int ret = receive_picture(avctx, frame);

    if (ret >= 0 || ret == AVERROR(EAGAIN) || ret == AVERROR_EOF)
        return ret;

    /* An error about an earlier picture can come out of avcodec_send_packet(). Callers then go on to their next
     * packet, which libavcodec refuses unless this one was taken. */
    while (ff_decode_get_packet(avctx, s->pkt) >= 0) {
        if (avpriv_packet_list_put(&s->waiting, s->pkt, NULL, 0) < 0) {
            av_packet_unref(s->pkt);
            return AVERROR(ENOMEM);
        }
    }
    return ret;
}

#define OFFSET(x) offsetof(DecoderContext, x)
#define VD (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_DECODING_PARAM)
static const AVOption options[] = {
    { "tool_stats",    "On closing, log how many blocks used each coding tool.",
      OFFSET(tool_stats), AV_OPT_TYPE_BOOL, { .i64 = 0 },    0, 1, .flags = VD },
    { "custom-params", "Any options of the library, as name=value:name=value. These win over all others.",
      OFFSET(params),     AV_OPT_TYPE_DICT, { .str = NULL }, 0, 0, .flags = VD },
    { NULL },
};

static const AVClass decoder_class = {
    .class_name = "Quintet decoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

#define QUINTET_DECODER(short_name, description, codec_id)                                \
const FFCodec ff_ ## short_name ## _decoder = {                                           \
    .p.name         = #short_name,                                                        \
    CODEC_LONG_NAME(description),                                                         \
    .p.type         = AVMEDIA_TYPE_VIDEO,                                                 \
    .p.id           = codec_id,                                                           \
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_OTHER_THREADS, \
    .p.profiles     = NULL_IF_CONFIG_SMALL(ff_vvc_profiles),                              \
    .p.priv_class   = &decoder_class,                                                     \
    .p.wrapper_name = "libquintet",                                                       \
    .priv_data_size = sizeof(DecoderContext),                                             \
    .init           = decoder_init,                                                       \
    FF_CODEC_RECEIVE_FRAME_CB(decoder_receive_frame),                                     \
    .flush          = decoder_flush,                                                      \
    .close          = decoder_close,                                                      \
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_AUTO_THREADS |             \
                      FF_CODEC_CAP_SETS_FRAME_PROPS,                                      \
};

QUINTET_DECODER(custom,     "Quintet H.266 / VVC",     AV_CODEC_ID_VVC)
QUINTET_DECODER(custom_ext, "Quintet extended format", AV_CODEC_ID_CUSTOM_EXT)
