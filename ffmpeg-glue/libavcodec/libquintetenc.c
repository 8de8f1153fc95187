/*
 * H.266/VVC and Quintet extended format encoding through libquintet
 *
 * Copyright (c) 2026 The Quintet authors
 * SPDX-License-Identifier: BSD-2-Clause
 */

#include <float.h>
#include <string.h>

#include <quintet/encoder.h>

#include "libavutil/avstring.h"
#include "libavutil/imgutils.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "avcodec.h"
#include "codec_internal.h"
#include "encode.h"
#include "internal.h"
#include "libquintet.h"
#include "packet_internal.h"

#define MAX_LIBRARY_OPTIONS 256

/* AVRegionOfInterest.qoffset is a share of the whole QP range. */
#define QP_RANGE(bit_depth) (63 + 6 * ((bit_depth) - 8))

/* What AV_CODEC_FLAG_COPY_OPAQUE carries from a frame to its packet. */
typedef struct FrameOpaque {
    int          in_use;
    void        *opaque;
    AVBufferRef *opaque_ref;
} FrameOpaque;

/* Side data in the library's form, with the storage that it points to. */
typedef struct SideDataList {
    QuintetSideData        *items;
    int                     count;
    QuintetMasteringDisplay mastering;
    QuintetContentLight     light;
    QuintetRegion          *regions;
} SideDataList;

typedef struct EncoderContext {
    const AVClass  *class;
    QuintetEncoder *encoder;
    AVFrame        *frame;
    FrameOpaque    *opaques;
    int             nb_opaques;
    int64_t         next_pts;

    float         crf;
    int           qp;
    int           sc_threshold;
    int           a53_cc;
    int           udu_sei;
    AVDictionary *params;
    char         *library_values[MAX_LIBRARY_OPTIONS]; /* by row of the library's option table */
} EncoderContext;

static int set_option(EncoderContext *s, const char *name, const char *value)
{
    return ff_quintet_error(quintet_encoder_set_option(s->encoder, name, value));
}

static int set_number(EncoderContext *s, const char *name, double number)
{
    char value[32], *comma;

    /* The host's locale may have a decimal comma. */
    snprintf(value, sizeof(value), "%.10g", number);
    if ((comma = strchr(value, ',')))
        *comma = '.';
    return set_option(s, name, value);
}

/* FFmpeg's generic options first, so that the library's own names win. */
static av_cold int set_options(AVCodecContext *avctx)
{
    EncoderContext *s = avctx->priv_data;
    const int pass    = !!(avctx->flags & AV_CODEC_FLAG_PASS1) + 2 * !!(avctx->flags & AV_CODEC_FLAG_PASS2);
    const int quality = s->crf >= 0 || s->qp != INT_MIN;
    const int global_header = avctx->flags & AV_CODEC_FLAG_GLOBAL_HEADER;
    const struct {
        const char *name;
        int         given;
        double      value;
    } numbers[] = {
        { "threads",     1,                             avctx->thread_count            },
        { "crf",         s->crf >= 0,                   s->crf                         },
        { "qp",          s->qp != INT_MIN,              s->qp                          },
        { "bitrate",     avctx->bit_rate && !quality,   avctx->bit_rate       / 1000.0 },
        { "vbv-maxrate", avctx->rc_max_rate != 0,       avctx->rc_max_rate    / 1000.0 },
        { "vbv-bufsize", avctx->rc_buffer_size != 0,    avctx->rc_buffer_size / 1000.0 },
        { "vbv-init",    avctx->rc_buffer_size > 0 && avctx->rc_initial_buffer_occupancy > 0,
          avctx->rc_initial_buffer_occupancy / (double)FFMAX(avctx->rc_buffer_size, 1) },
        { "qpmin",       avctx->qmin >= 0,              avctx->qmin                    },
        { "qpmax",       avctx->qmax >= 0,              avctx->qmax                    },
        { "pass",        pass != 0,                     pass                           },
        { "keyint",      avctx->gop_size >= 0,          FFMAX(avctx->gop_size, 1)      },
        { "min-keyint",  avctx->keyint_min >= 0,        avctx->keyint_min              },
        { "scenecut",    s->sc_threshold >= 0,          s->sc_threshold                },
        { "bframes",     avctx->max_b_frames >= 0,      avctx->max_b_frames            },
        { "ref",         avctx->refs >= 0,              avctx->refs                    },
        { "aud",         global_header,                 0                              },
        { "repeat-headers", global_header,              0                              },
        { "open-gop",    !(avctx->flags & AV_CODEC_FLAG_CLOSED_GOP),    1              },
        { "psnr",        !!(avctx->flags & AV_CODEC_FLAG_PSNR),         1              },
        { "recon",       !!(avctx->flags & AV_CODEC_FLAG_RECON_FRAME),  1              },
    };
    const AVDictionaryEntry *param = NULL;
    int ret = 0;

    if (avctx->bit_rate && quality)
        av_log(avctx, AV_LOG_WARNING, "The bit rate is ignored, since -crf or -qp is given\n");

    for (size_t i = 0; i < FF_ARRAY_ELEMS(numbers) && ret >= 0; i++) {
        if (numbers[i].given)
            ret = set_number(s, numbers[i].name, numbers[i].value);
    }
    for (int i = 0; i < MAX_LIBRARY_OPTIONS && ret >= 0; i++)
        if (s->library_values[i])
            ret = set_option(s, quintet_encoder_option(i)->name, s->library_values[i]);
    while (ret >= 0 && (param = av_dict_iterate(s->params, param)))
        ret = set_option(s, param->key, param->value);
    return ret;
}

static int convert_regions(AVCodecContext *avctx, SideDataList *list, const AVFrameSideData *sd, QuintetSideData *item)
{
    const int qp_range = QP_RANGE(av_pix_fmt_desc_get(avctx->pix_fmt)->comp[0].depth);
    const size_t step  = sd->size >= sizeof(AVRegionOfInterest) ? ((const AVRegionOfInterest *)sd->data)->self_size : 0;
    size_t count;

    if (step < sizeof(AVRegionOfInterest) || sd->size % step) {
        av_log(avctx, AV_LOG_ERROR, "Invalid AVRegionOfInterest.self_size\n");
        return AVERROR(EINVAL);
    }
    count = sd->size / step;
    if (!(list->regions = av_calloc(count, sizeof(*list->regions))))
        return AVERROR(ENOMEM);

    for (size_t i = 0; i < count; i++) {
        const AVRegionOfInterest *roi = (const AVRegionOfInterest *)(sd->data + i * step);
        const int left = av_clip(roi->left, 0, avctx->width);
        const int top  = av_clip(roi->top,  0, avctx->height);

        if (!roi->qoffset.den) {
            av_log(avctx, AV_LOG_ERROR, "AVRegionOfInterest.qoffset.den must not be zero\n");
            return AVERROR(EINVAL);
        }
        list->regions[i] = (QuintetRegion){
            .area      = { left, top, av_clip(roi->right,  left, avctx->width)  - left,
                                      av_clip(roi->bottom, top,  avctx->height) - top },
            .qp_offset = av_clipd(av_q2d(roi->qoffset), -1, 1) * qp_range,
        };
    }
    *item = (QuintetSideData){ QUINTET_SIDE_REGIONS, list->regions, count * sizeof(*list->regions) };
    return 0;
}

/* The caller frees the list, also after an error. */
static int convert_side_data(AVCodecContext *avctx, SideDataList *list, AVFrameSideData *const *side_data, int count)
{
    EncoderContext *s = avctx->priv_data;

    if (count && !(list->items = av_calloc(count, sizeof(*list->items))))
        return AVERROR(ENOMEM);

    for (int i = 0; i < count; i++) {
        const AVFrameSideData *sd = side_data[i];
        QuintetSideData *item     = &list->items[list->count];

        if (sd->type == AV_FRAME_DATA_MASTERING_DISPLAY_METADATA) {
            ff_quintet_mastering_from_av(&list->mastering, (const AVMasteringDisplayMetadata *)sd->data);
            *item = (QuintetSideData){ QUINTET_SIDE_MASTERING_DISPLAY, &list->mastering, sizeof(list->mastering) };
        } else if (sd->type == AV_FRAME_DATA_CONTENT_LIGHT_LEVEL) {
            const AVContentLightMetadata *light = (const AVContentLightMetadata *)sd->data;
            list->light = (QuintetContentLight){ FFMIN(light->MaxCLL, UINT16_MAX), FFMIN(light->MaxFALL, UINT16_MAX) };
            *item = (QuintetSideData){ QUINTET_SIDE_CONTENT_LIGHT, &list->light, sizeof(list->light) };
        } else if (sd->type == AV_FRAME_DATA_A53_CC && s->a53_cc && sd->size) {
            *item = (QuintetSideData){ QUINTET_SIDE_A53_CAPTIONS, sd->data, sd->size };
        } else if (sd->type == AV_FRAME_DATA_SEI_UNREGISTERED && s->udu_sei) {
            *item = (QuintetSideData){ QUINTET_SIDE_USER_DATA, sd->data, sd->size };
        } else if (sd->type == AV_FRAME_DATA_REGIONS_OF_INTEREST && !list->regions) {
            const int ret = convert_regions(avctx, list, sd, item);
            if (ret < 0)
                return ret;
        } else {
            continue;
        }
        list->count++;
    }
    return 0;
}

static void free_side_data(SideDataList *list)
{
    av_freep(&list->items);
    av_freep(&list->regions);
}

static av_cold QuintetColour colour_of(const AVCodecContext *avctx, const AVPixFmtDescriptor *desc)
{
    const int rgb  = desc->flags & AV_PIX_FMT_FLAG_RGB;
    const int jpeg = av_strstart(desc->name, "yuvj", NULL);

    return (QuintetColour){
        .primaries       = avctx->color_primaries,
        .transfer        = avctx->color_trc,
        .matrix          = rgb ? AVCOL_SPC_RGB :
                           avctx->colorspace == AVCOL_SPC_RGB ? AVCOL_SPC_UNSPECIFIED : avctx->colorspace,
        .full_range      = avctx->color_range != AVCOL_RANGE_UNSPECIFIED ? avctx->color_range == AVCOL_RANGE_JPEG :
                           rgb || jpeg ? 1 : -1,
        .chroma_location = desc->log2_chroma_h ? (int)avctx->chroma_sample_location - AVCHROMA_LOC_LEFT : -1,
    };
}

static av_cold int open_encoder(AVCodecContext *avctx)
{
    EncoderContext *s              = avctx->priv_data;
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(avctx->pix_fmt);
    const QuintetColour colour     = colour_of(avctx, desc);
    QuintetVideo video = {
        .struct_size      = sizeof(video),
        .format.width     = avctx->width,
        .format.height    = avctx->height,
        .format.chroma    = desc->nb_components == 1 ? QUINTET_CHROMA_400 :
                            desc->log2_chroma_h      ? QUINTET_CHROMA_420 :
                            desc->log2_chroma_w      ? QUINTET_CHROMA_422 : QUINTET_CHROMA_444,
        .format.bit_depth = desc->comp[0].depth,
        .time_base        = { avctx->time_base.num, avctx->time_base.den },
        .colour           = &colour,
    };
    SideDataList list = { 0 };
    int ret;

    if (avctx->framerate.num > 0 && avctx->framerate.den > 0)
        video.frame_rate = (QuintetRational){ avctx->framerate.num, avctx->framerate.den };
    else if (avctx->time_base.den < 1000LL * avctx->time_base.num) /* coarse enough to count pictures */
        video.frame_rate = (QuintetRational){ avctx->time_base.den, avctx->time_base.num };
    if (avctx->sample_aspect_ratio.num > 0)
        av_reduce(&video.sample_aspect.numerator, &video.sample_aspect.denominator,
                  avctx->sample_aspect_ratio.num, avctx->sample_aspect_ratio.den, UINT16_MAX);

    ret = convert_side_data(avctx, &list, avctx->decoded_side_data, avctx->nb_decoded_side_data);
    if (ret >= 0) {
        video.side_data       = list.items;
        video.side_data_count = list.count;
        ret = ff_quintet_error(quintet_encoder_open(s->encoder, &video));
    }
    free_side_data(&list);
    return ret;
}

static av_cold int export_stream_info(AVCodecContext *avctx)
{
    EncoderContext *s             = avctx->priv_data;
    const QuintetStreamInfo *info = quintet_encoder_stream_info(s->encoder);
    AVCPBProperties *cpb          = ff_encode_add_cpb_side_data(avctx);

    if (!cpb)
        return AVERROR(ENOMEM);
    cpb->avg_bitrate = avctx->bit_rate;
    cpb->max_bitrate = avctx->rc_max_rate;
    cpb->buffer_size = avctx->rc_buffer_size;

    avctx->profile      = info->profile;
    avctx->level        = info->level;
    avctx->has_b_frames = info->reorder_depth;
    avctx->delay        = info->delay;

    if (avctx->flags & AV_CODEC_FLAG_GLOBAL_HEADER) {
        if (!(avctx->extradata = av_mallocz(info->headers_size + AV_INPUT_BUFFER_PADDING_SIZE)))
            return AVERROR(ENOMEM);
        memcpy(avctx->extradata, info->headers, info->headers_size);
        avctx->extradata_size = info->headers_size;
    }
    return 0;
}

static av_cold int encoder_init(AVCodecContext *avctx)
{
    EncoderContext *s = avctx->priv_data;
    int ret;

    s->frame   = av_frame_alloc();
    s->encoder = quintet_encoder_create(ff_quintet_stream_format(avctx));
    if (!s->frame || !s->encoder)
        return AVERROR(ENOMEM);
    quintet_encoder_set_log(s->encoder, ff_quintet_log, avctx);

    if ((ret = set_options(avctx)) < 0 || (ret = open_encoder(avctx)) < 0)
        return ret;
    return export_stream_info(avctx);
}

static av_cold int encoder_close(AVCodecContext *avctx)
{
    EncoderContext *s = avctx->priv_data;

    quintet_encoder_destroy(s->encoder);
    av_frame_free(&s->frame);
    for (int i = 0; i < s->nb_opaques; i++)
        av_buffer_unref(&s->opaques[i].opaque_ref);
    av_freep(&s->opaques);
    return 0;
}

/* @return the index in s->opaques, or an error */
static int keep_opaque(EncoderContext *s, AVFrame *frame)
{
    int i = 0;

    while (i < s->nb_opaques && s->opaques[i].in_use)
        i++;
    if (i == s->nb_opaques) {
        FrameOpaque *grown = av_realloc_array(s->opaques, i + 1, sizeof(*grown));
        if (!grown)
            return AVERROR(ENOMEM);
        s->opaques = grown;
        s->nb_opaques++;
    }
    s->opaques[i]     = (FrameOpaque){ 1, frame->opaque, frame->opaque_ref };
    frame->opaque_ref = NULL;
    return i;
}

static int send_frame(AVCodecContext *avctx, AVFrame *frame)
{
    EncoderContext *s = avctx->priv_data;
    QuintetSource source = {
        .struct_size = sizeof(source),
        .planes      = { frame->data[0],     frame->data[1],     frame->data[2]     },
        .strides     = { frame->linesize[0], frame->linesize[1], frame->linesize[2] },
        .pts         = frame->pts != AV_NOPTS_VALUE ? frame->pts : s->next_pts,
        .duration    = frame->duration,
        .flags       = frame->pict_type == AV_PICTURE_TYPE_I ? QUINTET_SOURCE_FORCE_KEY : 0,
    };
    SideDataList list = { 0 };
    int ret;

    if (frame->width != avctx->width || frame->height != avctx->height || frame->format != avctx->pix_fmt) {
        av_log(avctx, AV_LOG_ERROR, "The frame size or format changed, but the stream is %dx%d %s\n",
               avctx->width, avctx->height, av_get_pix_fmt_name(avctx->pix_fmt));
        return AVERROR(EINVAL);
    }
    if ((ret = keep_opaque(s, frame)) < 0)
        return ret;
    source.opaque = ret;
    s->next_pts   = av_sat_add64(source.pts, FFMAX(frame->duration, 1));

    ret = convert_side_data(avctx, &list, frame->side_data, frame->nb_side_data);
    if (ret >= 0) {
        source.side_data       = list.items;
        source.side_data_count = list.count;
        ret = ff_quintet_error(quintet_encoder_send(s->encoder, &source));
    }
    free_side_data(&list);
    return ret;
}

static int export_reconstruction(AVCodecContext *avctx, const QuintetPacket *packet)
{
    AVFrame *frame           = avctx->internal->recon_frame;
    const uint8_t *planes[4] = { 0 };
    int strides[4]           = { 0 };
    int ret;

    av_frame_unref(frame);
    frame->format = avctx->pix_fmt;
    frame->width  = packet->reconstruction_format.width;
    frame->height = packet->reconstruction_format.height;
    frame->pts    = packet->pts;
    if ((ret = av_frame_get_buffer(frame, 0)) < 0)
        return ret;

    for (int i = 0; i < 3; i++) {
        planes[i]  = packet->reconstruction_planes[i];
        strides[i] = packet->reconstruction_strides[i];
    }
    av_image_copy(frame->data, frame->linesize, planes, strides, frame->format, frame->width, frame->height);
    return 0;
}

static int export_packet(AVCodecContext *avctx, AVPacket *pkt, const QuintetPacket *packet)
{
    EncoderContext *s = avctx->priv_data;
    FrameOpaque *kept = &s->opaques[packet->opaque];
    const int planes  = avctx->flags & AV_CODEC_FLAG_PSNR ? av_pix_fmt_count_planes(avctx->pix_fmt) : 0;
    int64_t errors[3];
    int ret;

    if ((ret = ff_get_encode_buffer(avctx, pkt, packet->size, 0)) < 0)
        return ret;
    memcpy(pkt->data, packet->data, packet->size);
    pkt->pts      = packet->pts;
    pkt->dts      = packet->dts;
    pkt->duration = packet->duration;
    if (packet->flags & QUINTET_PACKET_KEY)
        pkt->flags |= AV_PKT_FLAG_KEY;
    if (packet->flags & QUINTET_PACKET_DISPOSABLE)
        pkt->flags |= AV_PKT_FLAG_DISPOSABLE;

    if (avctx->flags & AV_CODEC_FLAG_COPY_OPAQUE) {
        pkt->opaque = kept->opaque;
        FFSWAP(AVBufferRef *, pkt->opaque_ref, kept->opaque_ref);
    }
    av_buffer_unref(&kept->opaque_ref);
    kept->in_use = 0;

    for (int i = 0; i < planes; i++) {
        errors[i]        = packet->squared_error[i];
        avctx->error[i] += packet->squared_error[i];
    }
    ret = ff_side_data_set_encoder_stats(pkt, lrintf(FFMAX(packet->qp, 0) * FF_QP2LAMBDA), errors, planes,
                                         ff_quintet_picture_type(packet->type));
    if (ret >= 0 && avctx->flags & AV_CODEC_FLAG_RECON_FRAME && packet->reconstruction_planes[0])
        ret = export_reconstruction(avctx, packet);
    return ret;
}

static int encoder_receive_packet(AVCodecContext *avctx, AVPacket *pkt)
{
    EncoderContext *s = avctx->priv_data;
    const QuintetPacket *packet;
    QuintetStatus status;
    int ret;

    while ((status = quintet_encoder_receive(s->encoder, &packet)) == QUINTET_AGAIN) {
        ret = ff_encode_get_frame(avctx, s->frame);
        if (ret == AVERROR_EOF)
            ret = ff_quintet_error(quintet_encoder_send(s->encoder, NULL));
        else if (ret >= 0)
            ret = send_frame(avctx, s->frame);
        av_frame_unref(s->frame);
        if (ret < 0)
            return ret;
    }
    if (status != QUINTET_OK)
        return ff_quintet_error(status);

    ret = export_packet(avctx, pkt, packet);
    quintet_packet_release(packet);
    return ret;
}

#define OFFSET(x) offsetof(EncoderContext, x)
#define VE (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
static const AVOption wrapper_options[] = {
    { "crf",           "Constant quality, on x265's scale; lower is better. The default mode, at 28.",
      OFFSET(crf),          AV_OPT_TYPE_FLOAT, { .dbl = -1 },      -1,      FLT_MAX, .flags = VE },
    { "qp",            "Constant quantiser, instead of rate control.",
      OFFSET(qp),           AV_OPT_TYPE_INT,   { .i64 = INT_MIN }, INT_MIN, INT_MAX, .flags = VE },
    { "sc_threshold",  "How readily scene cuts get key frames; 0 turns them off.",
      OFFSET(sc_threshold), AV_OPT_TYPE_INT,   { .i64 = -1 },      -1,      INT_MAX, .flags = VE },
    { "a53cc",         "Write the frames' A/53 closed captions.",
      OFFSET(a53_cc),       AV_OPT_TYPE_BOOL,  { .i64 = 1 },       0,       1,       .flags = VE },
    { "udu_sei",       "Write the frames' unregistered user data.",
      OFFSET(udu_sei),      AV_OPT_TYPE_BOOL,  { .i64 = 1 },       0,       1,       .flags = VE },
    { "custom-params", "Any options of the library, as name=value:name=value. These win over all others.",
      OFFSET(params),       AV_OPT_TYPE_DICT,  { .str = NULL },    0,       0,       .flags = VE },
};

/* Library options that stand above, or whose names mean something else on FFmpeg's command line. */
#define NOT_OFFERED "crf,qp,threads,pass,psnr,recon,hash,bitrate,format,level,profile"

static AVOption options[FF_ARRAY_ELEMS(wrapper_options) + MAX_LIBRARY_OPTIONS + 1];

/* The options come from the library that is loaded, so that they always match it. */
static av_cold __attribute__((constructor)) void list_options(void)
{
    static char help[MAX_LIBRARY_OPTIONS][512];
    AVOption *next = options + FF_ARRAY_ELEMS(wrapper_options);
    const QuintetOption *row;

    memcpy(options, wrapper_options, sizeof(wrapper_options));
    for (int i = 0; i < MAX_LIBRARY_OPTIONS && (row = quintet_encoder_option(i)); i++) {
        if (av_match_name(row->name, NOT_OFFERED))
            continue;
        snprintf(help[i], sizeof(help[i]), "%s (%s%s%s)", row->help, row->values,
                 *row->default_value ? "; default " : "", row->default_value);
        *next++ = (AVOption){ row->name, help[i], OFFSET(library_values) + i * sizeof(char *),
                              AV_OPT_TYPE_STRING, .flags = VE };
    }
}

static const AVClass encoder_class = {
    .class_name = "Quintet encoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

/* Negative values leave the choice to the library. */
static const FFCodecDefault defaults[] = {
    { "b",          "0"     },
    { "g",          "-1"    },
    { "keyint_min", "-1"    },
    { "bf",         "-1"    },
    { "refs",       "-1"    },
    { "qmin",       "-1"    },
    { "qmax",       "-1"    },
    { "threads",    "0"     },
    { "flags",      "+cgop" },
    { NULL },
};

static const enum AVPixelFormat pix_fmts[] = {
    AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUVJ420P, AV_PIX_FMT_YUV420P10,
    AV_PIX_FMT_YUV422P, AV_PIX_FMT_YUVJ422P, AV_PIX_FMT_YUV422P10,
    AV_PIX_FMT_YUV444P, AV_PIX_FMT_YUVJ444P, AV_PIX_FMT_YUV444P10,
    AV_PIX_FMT_GBRP,    AV_PIX_FMT_GBRP10,
    AV_PIX_FMT_GRAY8,   AV_PIX_FMT_GRAY10,
    AV_PIX_FMT_NONE,
};

#define QUINTET_ENCODER(short_name, description, codec_id)                                \
const FFCodec ff_ ## short_name ## _encoder = {                                           \
    .p.name         = #short_name,                                                        \
    CODEC_LONG_NAME(description),                                                         \
    .p.type         = AVMEDIA_TYPE_VIDEO,                                                 \
    .p.id           = codec_id,                                                           \
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_OTHER_THREADS | \
                      AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE |                             \
                      AV_CODEC_CAP_ENCODER_RECON_FRAME,                                   \
    .p.pix_fmts     = pix_fmts,                                                           \
    .p.priv_class   = &encoder_class,                                                     \
    .p.wrapper_name = "libquintet",                                                       \
    .color_ranges   = AVCOL_RANGE_MPEG | AVCOL_RANGE_JPEG,                                \
    .priv_data_size = sizeof(EncoderContext),                                             \
    .defaults       = defaults,                                                           \
    .init           = encoder_init,                                                       \
    FF_CODEC_RECEIVE_PACKET_CB(encoder_receive_packet),                                   \
    .close          = encoder_close,                                                      \
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_AUTO_THREADS,              \
};

QUINTET_ENCODER(custom,     "Quintet H.266 / VVC",     AV_CODEC_ID_VVC)
QUINTET_ENCODER(custom_ext, "Quintet extended format", AV_CODEC_ID_CUSTOM_EXT)
