/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-decoder.h"

#include "grids/rw-colour.h"
#include "raster/rw-photo.h"
#include "rw-parallel.h"

#include <glib/gi18n.h>
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>

#define LEAST_SHARE 0.9 /* of the stated duration, below which a file was cut short */

/* From the stored frame to what a player shows. The mirroring comes first. */
typedef struct {
  gboolean mirrors_x, mirrors_y, swaps_axes;
} Turn;

struct RwDecoder {
  char *path;
  AVFormatContext *file;
  AVStream *stream;
  AVCodecContext *codec;
  AVPacket *packet;
  AVFrame *frame;
  AVFrame *taken; /* the last that was asked for in grey, or else the first */
  struct SwsContext *converter;
  int width, height; /* with square pixels, before it is turned */
  Turn turn;
  int decoded;
  gint64 packets;
  double first_time, last_time; /* in seconds */
};

static gboolean
fail (const RwDecoder *self, const char *what, int code, GError **error)
{
  char reason[AV_ERROR_MAX_STRING_SIZE] = "";

  av_strerror (code, reason, sizeof reason);
  return rw_fail (error, RW_ERROR_INPUT, "%s: %s (%s)", self->path, what, reason);
}

static gboolean
check_stated_sizes (const RwDecoder *self, GError **error)
{
  for (guint i = 0; i < self->file->nb_streams; i++) {
    const AVCodecParameters *stated = self->file->streams[i]->codecpar;
    if (!rw_size_limit_check (RW_VIDEO_LIMIT, stated->width, stated->height, self->path, error))
      return FALSE;
  }
  return TRUE;
}

static Turn
find_turn (const AVStream *stream)
{
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 102)
  const AVPacketSideData *data =
      av_packet_side_data_get (stream->codecpar->coded_side_data,
                               stream->codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  gconstpointer bytes = data ? data->data : NULL;
#else
  gconstpointer bytes = av_stream_get_side_data (stream, AV_PKT_DATA_DISPLAYMATRIX, NULL);
#endif
  const gint32 *m = bytes; /* x' = m[0] x + m[3] y, and y' = m[1] x + m[4] y */

  if (!m)
    return (Turn){ 0 };
  if (llabs (m[0]) >= llabs (m[1]))
    return (Turn){ .mirrors_x = m[0] < 0, .mirrors_y = m[4] < 0 };
  return (Turn){ .mirrors_x = m[1] < 0, .mirrors_y = m[3] < 0, .swaps_axes = TRUE };
}

static gboolean
start (RwDecoder *self, GError **error)
{
  g_autofree char *address = g_strconcat ("file:", self->path, NULL);
  AVDictionary *options = NULL;
  const AVCodec *codec = NULL;

  /* A playlist must not send an offline program to the network. */
  av_dict_set (&options, "protocol_whitelist", "file", 0);
  int code = avformat_open_input (&self->file, address, NULL, &options);
  av_dict_free (&options);
  /* Finding out more decodes frames, so a size in the header is checked first. */
  if (code >= 0 && !check_stated_sizes (self, error))
    return FALSE;
  if (code < 0 || (code = avformat_find_stream_info (self->file, NULL)) < 0)
    return fail (self, _ ("not a video, or one that was cut short"), code, error);
  if (!check_stated_sizes (self, error))
    return FALSE;
  if ((code = av_find_best_stream (self->file, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0)) < 0)
    return fail (self, _ ("the file has no video that can be read"), code, error);

  self->stream = self->file->streams[code];
  self->turn = find_turn (self->stream);
  self->codec = avcodec_alloc_context3 (codec);
  self->codec->thread_count = rw_parallel_threads ();
  if ((code = avcodec_parameters_to_context (self->codec, self->stream->codecpar)) < 0 ||
      (code = avcodec_open2 (self->codec, codec, NULL)) < 0)
    return fail (self, _ ("the file has no video that can be read"), code, error);
  return TRUE;
}

RwDecoder *
rw_decoder_open (const char *path, GError **error)
{
  RwDecoder *self = g_new0 (RwDecoder, 1);

  av_log_set_level (AV_LOG_QUIET);
  self->path = g_strdup (path);
  self->packet = av_packet_alloc ();
  self->frame = av_frame_alloc ();
  self->taken = av_frame_alloc ();
  self->first_time = INFINITY;
  self->last_time = -INFINITY;
  if (!start (self, error))
    g_clear_pointer (&self, rw_decoder_free);
  return self;
}

void
rw_decoder_free (RwDecoder *self)
{
  sws_freeContext (self->converter);
  av_frame_free (&self->frame);
  av_frame_free (&self->taken);
  av_packet_free (&self->packet);
  avcodec_free_context (&self->codec);
  avformat_close_input (&self->file);
  g_free (self->path);
  g_free (self);
}

/* Some containers state the time of the end, and others the length. Where it could be either, this
 * is the shorter. */
static double
get_stated_seconds (const RwDecoder *self)
{
  double duration = (double) self->file->duration / AV_TIME_BASE;
  double start = (double) self->file->start_time / AV_TIME_BASE;

  return start > 0 && start < duration ? duration - start : duration;
}

int
rw_decoder_count (const RwDecoder *self)
{
  double by_time = get_stated_seconds (self) * av_q2d (self->stream->avg_frame_rate);
  double count = self->stream->nb_frames > 0 ? (double) self->stream->nb_frames : by_time;
  return count > 0 && count < G_MAXINT ? (int) count : 0;
}

/* By the count of frames where the file has one. Its duration may be that of a longer sound. */
static gboolean
was_cut_short (const RwDecoder *self)
{
  double seconds = self->last_time - self->first_time;

  if (self->stream->nb_frames > 0)
    return self->packets < self->stream->nb_frames &&
           seconds < 0.99 * (double) self->stream->duration * av_q2d (self->stream->time_base);
  return self->file->nb_streams == 1 && self->last_time > self->first_time &&
         seconds < LEAST_SHARE * get_stated_seconds (self);
}

/* Gives the codec the stream's next packet, or tells it of the end. */
static int
feed (RwDecoder *self)
{
  int code;

  while ((code = av_read_frame (self->file, self->packet)) >= 0 &&
         self->packet->stream_index != self->stream->index)
    av_packet_unref (self->packet);
  if (code == AVERROR_EOF)
    return was_cut_short (self) ? AVERROR_INVALIDDATA : avcodec_send_packet (self->codec, NULL);
  if (code < 0)
    return code;

  gint64 time = self->packet->pts != AV_NOPTS_VALUE ? self->packet->pts : self->packet->dts;
  self->packets++;
  if (time != AV_NOPTS_VALUE) {
    double unit = av_q2d (self->stream->time_base);
    self->first_time = fmin (self->first_time, (double) time * unit);
    self->last_time =
        fmax (self->last_time, ((double) time + (double) self->packet->duration) * unit);
  }
  code = self->packet->flags & AV_PKT_FLAG_CORRUPT
             ? AVERROR_INVALIDDATA
             : avcodec_send_packet (self->codec, self->packet);
  av_packet_unref (self->packet);
  return code;
}

/* The first frame settles it. A player makes oblong pixels square by changing the width. */
static gboolean
settle_size (RwDecoder *self, GError **error)
{
  AVRational aspect = av_guess_sample_aspect_ratio (self->file, self->stream, self->frame);
  double width = self->frame->width * (aspect.num > 0 && aspect.den > 0 ? av_q2d (aspect) : 1);

  self->width = (int) CLAMP (round (width), 1, G_MAXINT);
  self->height = self->frame->height;
  return rw_size_limit_check (RW_VIDEO_LIMIT, self->width, self->height, self->path, error);
}

gboolean
rw_decoder_advance (RwDecoder *self, gboolean *ended, GError **error)
{
  int code;

  while ((code = avcodec_receive_frame (self->codec, self->frame)) == AVERROR (EAGAIN))
    if ((code = feed (self)) < 0)
      break;
  *ended = code == AVERROR_EOF;
  if (code < 0 && !*ended)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: the video is damaged or cut short after frame %d"), self->path,
                    self->decoded);
  if (!*ended && !sws_isSupportedInput (self->frame->format))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: its pixel format cannot be read"), self->path);
  if (!*ended && !rw_size_limit_check (RW_VIDEO_LIMIT, self->frame->width, self->frame->height,
                                       self->path, error))
    return FALSE;
  return *ended || self->decoded++ > 0 || settle_size (self, error);
}

/* Returns the rows, *@stride bytes apart; free them with av_free. */
static guint8 *
convert (RwDecoder *self, enum AVPixelFormat format, int *stride)
{
  const AVFrame *frame = self->taken->format == AV_PIX_FMT_NONE ? self->frame : self->taken;
  guint8 *planes[4] = { NULL };
  int strides[4] = { 0 };

  self->converter =
      sws_getCachedContext (self->converter, frame->width, frame->height, frame->format,
                            self->width, self->height, format, SWS_BILINEAR, NULL, NULL, NULL);
  if (!self->converter ||
      av_image_alloc (planes, strides, self->width, self->height, format, 64) < 0)
    g_error ("%s: no memory for a frame", self->path);
  sws_scale (self->converter, (const guint8 *const *) frame->data, frame->linesize, 0,
             frame->height, planes, strides);
  *stride = strides[0];
  return planes[0];
}

static RwGrid
get_shown_grid (const RwDecoder *self)
{
  return (RwGrid){ .step = 1,
                   .width = self->turn.swaps_axes ? self->height : self->width,
                   .height = self->turn.swaps_axes ? self->width : self->height };
}

/* The stored pixels, of @size bytes each, that make row @y of what is shown: the first of them, and
 * the step to the next in *@step. */
static const guint8 *
find_shown_row (const RwDecoder *self, const guint8 *rows, gssize stride, gssize size, int y,
                gssize *step)
{
  Turn turn = self->turn;
  gssize across = turn.mirrors_x ? -size : size, down = turn.mirrors_y ? -stride : stride;

  *step = turn.swaps_axes ? down : across;
  return rows + (turn.mirrors_x ? (self->width - 1) * size : 0) +
         (turn.mirrors_y ? (self->height - 1) * stride : 0) + y * (turn.swaps_axes ? across : down);
}

RwFrame *
rw_decoder_get_grey (RwDecoder *self)
{
  av_frame_unref (self->taken);
  if (av_frame_ref (self->taken, self->frame) < 0)
    g_error ("%s: no memory for a frame", self->path);

  const AVPixFmtDescriptor *format = av_pix_fmt_desc_get (self->frame->format);
  gboolean has_luma =
      (format->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PLANAR)) == AV_PIX_FMT_FLAG_PLANAR &&
      format->comp[0].depth == 8 && self->frame->width == self->width &&
      self->frame->height == self->height;
  int stride = self->frame->linesize[0];
  guint8 *converted = has_luma ? NULL : convert (self, AV_PIX_FMT_GRAY8, &stride);
  RwGrid shown = get_shown_grid (self);
  RwFrame *frame = rw_frame_new (shown.width, shown.height);

  for (int y = 0; y < shown.height; y++) {
    gssize step;
    const guint8 *from =
        find_shown_row (self, has_luma ? self->frame->data[0] : converted, stride, 1, y, &step);
    guint8 *to = frame->grey + (gsize) y * shown.width;

    if (step == 1)
      memcpy (to, from, shown.width);
    for (int x = 0; step != 1 && x < shown.width; x++)
      to[x] = from[x * step];
  }
  av_free (converted);
  return frame;
}

RwPlane *
rw_decoder_get_colour (RwDecoder *self)
{
  int stride;
  guint8 *rows = convert (self, AV_PIX_FMT_RGBA, &stride);
  RwPlane *colour = rw_plane_new (get_shown_grid (self), RW_COLOUR_CHANNELS);

  for (int y = 0; y < colour->grid.height; y++) {
    gssize step;
    const guint8 *from = find_shown_row (self, rows, stride, RW_COLOUR_CHANNELS, y, &step);
    for (int x = 0; x < colour->grid.width; x++)
      for (int c = 0; c < RW_COLOUR_CHANNELS; c++)
        rw_plane_at (colour, x, y)[c] = (float) from[x * step + c] / 255;
  }
  av_free (rows);
  return colour;
}
