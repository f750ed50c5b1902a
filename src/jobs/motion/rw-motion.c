/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-motion.h"

#include "grids/rw-filter.h"
#include "motion/rw-movers.h"
#include "motion/rw-stabiliser.h"
#include "rw-parallel.h"
#include "video/rw-video.h"

#include <glib/gi18n.h>

#define VEHICLE_WIDTH_M 1.5 /* at half its contrast */
#define PROBE_BLUR_PX 2.3   /* the same width for a point, after the probe's blur */
#define BLUR_A_WIDTH 0.45
/* The flow equation holds while a vehicle moves about as far as the blur. */
#define BLUR_A_SHIFT 0.7
#define PROBING_SHARE 0.1

enum {
  SMALLEST_SIDE = 96,
  PROBE_PIXELS = 9 << 20,
  LONGEST_GAP = 32,
  MOST_LAG = 4, /* frames that are kept between the two of a pair; others are skipped */
  BATCH = 8
};

/* Frames as the method sees them: reduced, blurred and aligned to the first. */
typedef struct {
  RwVideo *video;
  int factor;
  double blur; /* cells */
  RwPlane *reference;
  RwStabiliser *stabiliser;
  RwPose pose;
  int read;
} Stream;

static void
stream_clear (Stream *self)
{
  g_clear_pointer (&self->video, rw_video_free);
  g_clear_pointer (&self->stabiliser, rw_stabiliser_free);
  rw_plane_unref (self->reference);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Stream, stream_clear)

static RwPlane *
prepare (const Stream *self, const RwFrame *frame)
{
  g_autoptr (RwPlane) reduced = rw_frame_reduce (frame, self->factor);
  return rw_plane_blur (reduced, self->blur, (int) ceil (2.5 * self->blur));
}

static gboolean
stream_start (Stream *self, int factor, double blur, GError **error)
{
  g_autoptr (RwFrame) first = NULL;

  if (!rw_video_read (self->video, 0, &first, error))
    return FALSE;
  self->factor = factor;
  self->blur = blur;
  self->reference = prepare (self, first);
  self->stabiliser = rw_stabiliser_new (self->reference);
  self->pose = RW_POSE_SAME;
  self->read = 1;
  return TRUE;
}

typedef struct {
  const Stream *stream;
  RwFrame *frames[BATCH];
  RwPose poses[BATCH];
  RwPlane **aligned;
} Batch;

static void
align_frame (int index, gpointer data)
{
  Batch *batch = data;
  g_autoptr (RwPlane) plane = prepare (batch->stream, batch->frames[index]);

  batch->poses[index] = batch->stream->pose;
  batch->aligned[index] =
      rw_stabiliser_align (batch->stream->stabiliser, plane, &batch->poses[index]);
}

/* Reads up to @wanted frames, @stride apart. One that does not align is NULL. Returns how many, or
 * -1 on an error. */
static int
stream_read (Stream *self, int stride, int wanted, RwPlane **aligned, GError **error)
{
  Batch batch = { .stream = self, .aligned = aligned };
  gboolean read = TRUE;
  int n = 0;

  while (n < wanted && (read = rw_video_read (self->video, stride - 1, &batch.frames[n], error)) &&
         batch.frames[n])
    n++;
  if (read)
    rw_parallel_for (n, align_frame, &batch);
  for (int i = 0; i < n; i++) {
    if (read && aligned[i])
      self->pose = batch.poses[i];
    rw_frame_free (batch.frames[i]);
  }
  self->read += n * stride;
  return read ? n : -1;
}

static gboolean
report (const Stream *self, const RwProgress *progress, GError **error)
{
  int count = rw_video_count (self->video);
  return rw_progress_report (progress, fmin (1, self->read / (count ? count : self->read + 500.0)),
                             error);
}

typedef struct {
  RwPlane *frames[3];
} Triple;

static void
triple_clear (Triple *self)
{
  for (int i = 0; i < 3; i++)
    g_clear_pointer (&self->frames[i], rw_plane_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Triple, triple_clear)

/* Doubles the gap until traffic shows. If none does, it tries again further on. The shift is for
 * one frame. */
static gboolean
find_movers (Stream *stream, const char *path, RwMovers *movers, const RwProgress *progress,
             GError **error)
{
  g_auto (Triple) triple = { { rw_plane_ref (stream->reference) } };
  RwPlane **frames = triple.frames;
  int gap = 1, tried = 0, aligned = 0, n = stream_read (stream, 1, 1, &frames[1], error);

  while (n > 0 && (n = stream_read (stream, gap, 1, &frames[2], error)) > 0) {
    gboolean whole = frames[0] && frames[1] && frames[2];
    if (whole && rw_movers_measure (movers, frames)) {
      movers->shift /= gap;
      return TRUE;
    }
    if (!report (stream, progress, error))
      return FALSE;
    tried++;
    aligned += whole;

    gboolean again = gap == LONGEST_GAP || !frames[0] || !frames[2];
    g_clear_pointer (&frames[1], rw_plane_unref);
    if (again)
      g_clear_pointer (&frames[0], rw_plane_unref);
    frames[!again] = g_steal_pointer (&frames[2]);
    gap = again ? 1 : 2 * gap;
    if (again)
      n = stream_read (stream, 1, 1, &frames[1], error);
  }
  return n == 0 &&
         rw_fail (error, RW_ERROR_INPUT, "%s: %s", path,
                  !tried     ? _ ("there are fewer than three frames, which show no motion")
                  : !aligned ? _ ("the frames do not align with the first; the camera must stay "
                                  "over one place")
                             : _ ("nothing moves in this scene, so it shows no roads"));
}

static gboolean
probe (RwMotion *self, const char *path, RwMovers *movers, const RwProgress *progress,
       GError **error)
{
  g_auto (Stream) stream = { rw_video_open (path, error) };
  if (!stream.video)
    return FALSE;

  self->first = rw_plane_ref (rw_video_get_first (stream.video));
  if (MIN (self->first->grid.width, self->first->grid.height) < SMALLEST_SIDE)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the frames are under %d pixels on a side"), path,
                    SMALLEST_SIDE);
  int factor = (int) ceil (sqrt ((double) rw_grid_cells (&self->first->grid) / PROBE_PIXELS));
  return stream_start (&stream, factor, 1, error) &&
         find_movers (&stream, path, movers, progress, error);
}

/* Sums each frame with the one @lag reads before it. */
static gboolean
accumulate (RwMotion *self, Stream *stream, int stride, int lag, const RwProgress *progress,
            GError **error)
{
  g_autoptr (RwTensorField) field = rw_tensor_field_new (stream->reference);
  RwPlane *recent[MOST_LAG + BATCH] = { NULL }, *before[BATCH], *after[BATCH];
  int n = 0;

  recent[lag - 1] = rw_plane_ref (stream->reference);
  self->frames = 1;
  do {
    int pairs = 0;
    n = report (stream, progress, error) ? stream_read (stream, stride, BATCH, recent + lag, error)
                                         : -1;
    for (int i = 0; i < n; i++) {
      before[pairs] = recent[i];
      after[pairs] = recent[i + lag];
      pairs += recent[i] && recent[i + lag];
      self->frames++;
      self->dropped += !recent[i + lag];
    }
    rw_tensor_field_add (field, before, after, pairs);
    for (int i = 0; i < n; i++)
      rw_plane_unref (recent[i]);
    memmove (recent, recent + MAX (n, 0), lag * sizeof *recent);
  } while (n == BATCH);

  for (int i = 0; i < lag; i++)
    rw_plane_unref (recent[i]);
  self->flow = n >= 0 ? rw_tensor_field_get_flow (field, TRUE) : NULL;
  return n >= 0;
}

RwMotion *
rw_motion_analyse (const char *path, const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (path, NULL);

  g_autoptr (RwMotion) self = g_atomic_rc_box_new0 (RwMotion);
  RwProgress probing = rw_progress_part (progress, 0, PROBING_SHARE),
             rest = rw_progress_part (progress, PROBING_SHARE, 1);
  RwMovers movers = { 1, 1 };

  if (!probe (self, path, &movers, &probing, error))
    return NULL;

  double blur = fmax (1, fmax (BLUR_A_WIDTH * movers.width, BLUR_A_SHIFT * movers.shift));
  int gap = (int) CLAMP (round (blur / movers.shift), 1, LONGEST_GAP);
  int stride = (gap + MOST_LAG - 1) / MOST_LAG, lag = gap / stride, factor = (int) (blur + 0.2);
  g_debug ("motion: vehicles %.2f px wide at %.2f px a frame; blur %.2f px", movers.width,
           movers.shift, blur);

  g_auto (Stream) stream = { rw_video_open (path, error) };
  if (!stream.video || !stream_start (&stream, factor, blur / factor, error) ||
      !accumulate (self, &stream, stride, lag, &rest, error))
    return NULL;
  self->gap = stride * lag;
  self->metre =
      sqrt (fmax (1, rw_square (movers.width) - rw_square (PROBE_BLUR_PX))) / VEHICLE_WIDTH_M;
  self->threshold = rw_flow_choose_threshold (self->flow);
  return g_steal_pointer (&self);
}

RwMotion *
rw_motion_ref (RwMotion *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
motion_clear (gpointer data)
{
  RwMotion *self = data;
  rw_plane_unref (self->first);
  rw_plane_unref (self->flow);
}

void
rw_motion_unref (RwMotion *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, motion_clear);
}

GPtrArray *
rw_motion_find_carriageways (const RwMotion *self, double strictness)
{
  g_return_val_if_fail (self, NULL);

  GPtrArray *found =
      self->threshold > 0
          ? rw_carriageways_follow (self->flow, strictness * self->threshold, self->metre)
          : rw_carriageways_new ();

  rw_carriageways_connect (found, self->metre);
  return found;
}

RwPlane *
rw_motion_get_region (const RwMotion *self, double strictness)
{
  g_return_val_if_fail (self, NULL);

  RwPlane *region = rw_plane_channel (self->flow, RW_FLOW_SCORE);

  for (gsize i = 0; i < rw_grid_cells (&region->grid); i++)
    region->data[i] -= (float) (strictness * self->threshold);
  return region;
}
