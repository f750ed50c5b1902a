/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-motion.h"

#include "motion/rw-movers.h"
#include "rw-flight.h"
#include "rw-overview.h"

#include <glib/gi18n.h>

#define VEHICLE_WIDTH_M 1.5 /* at half its contrast */
#define PROBE_BLUR_PX 2.3   /* the same width for a point, after the probe's blur */
#define BLUR_A_WIDTH 0.45
/* The flow equation holds while a vehicle moves about as far as the blur. */
#define BLUR_A_SHIFT 0.7
#define PROBING_SHARE 0.1

enum {
  PROBE_PIXELS = 9 << 20,
  LONGEST_GAP = 32,
  MOST_LAG = 4, /* frames that are kept between the two of a pair; others are skipped */
};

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

static gboolean
measure_movers (const Triple *triple, RwMovers *movers)
{
  g_auto (Triple) alike = { 0 };

  for (int i = 0; i < 3; i++)
    alike.frames[i] = rw_plane_cut (triple->frames[i], triple->frames[1]->grid, NAN);
  return rw_movers_measure (movers, alike.frames);
}

/* Doubles the gap until traffic shows. If none does, it tries again further on. The shift is for
 * one frame. Takes @first. */
static gboolean
find_movers (RwFlight *flight, RwPlane *first, RwMovers *movers, const RwProgress *progress,
             GError **error)
{
  g_auto (Triple) triple = { { first } };
  RwPlane **frames = triple.frames;
  int gap = 1, tried = 0, aligned = 0, n = rw_flight_read (flight, 1, 1, &frames[1], error);

  while (n > 0 && (n = rw_flight_read (flight, gap, 1, &frames[2], error)) > 0) {
    gboolean whole = frames[0] && frames[1] && frames[2];
    if (whole && measure_movers (&triple, movers)) {
      movers->shift /= gap;
      return TRUE;
    }
    if (!rw_flight_report (flight, progress, error))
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
      n = rw_flight_read (flight, 1, 1, &frames[1], error);
  }
  return n == 0 &&
         rw_fail (error, RW_ERROR_INPUT, "%s: %s", flight->path,
                  !tried     ? _ ("there are fewer than three frames, which show no motion")
                  : !aligned ? _ ("the frames do not align with each other; each must show most of "
                                  "the ground of the one before")
                             : _ ("nothing moves in this scene, so it shows no roads"));
}

static gboolean
probe (RwMotion *self, const char *path, RwMovers *movers, const RwProgress *progress,
       GError **error)
{
  g_auto (RwFlight) flight = { 0 };
  if (!rw_flight_open (&flight, path, error))
    return FALSE;

  self->first = rw_plane_ref (rw_video_get_first (flight.video));
  int factor = (int) ceil (sqrt ((double) rw_grid_cells (&self->first->grid) / PROBE_PIXELS));
  RwPlane *first = rw_flight_start (&flight, factor, 1, error);
  return first && find_movers (&flight, first, movers, progress, error);
}

typedef struct {
  RwMotion *motion;
  RwFlight flight;
  RwTensorField *field;
  int stride, lag; /* each frame that is read is summed with the one @lag reads before it */
} Analysis;

static void
analysis_clear (Analysis *self)
{
  g_clear_pointer (&self->field, rw_tensor_field_free);
  rw_flight_clear (&self->flight);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Analysis, analysis_clear)

static gboolean
paint_mosaic (Analysis *self, GError **error)
{
  RwMotion *motion = self->motion;
  if (!self->flight.has_grown || !self->flight.is_at_last)
    return TRUE;

  g_autoptr (RwPlane) colour = rw_video_read_colour (self->flight.video, error);
  if (!motion->mosaic)
    motion->mosaic = rw_plane_cut (motion->first, motion->first->grid, 0);
  if (colour)
    rw_overview_paint (&motion->mosaic, colour, &self->flight.pose);
  return colour != NULL;
}

/* Sums the clip that is open. @first is its first frame if that has been read, or NULL. Returns how
 * many frames aligned, or -1 on an error. */
static int
accumulate (Analysis *self, RwPlane *first, RwProgress progress, GError **error)
{
  RwPlane *recent[MOST_LAG + RW_FLIGHT_BATCH] = { NULL }, *before[RW_FLIGHT_BATCH],
                             *after[RW_FLIGHT_BATCH];
  int n = 0, lag = self->lag, frames = first != NULL, aligned = frames;
  gboolean done = TRUE;

  recent[lag - 1] = first ? rw_plane_ref (first) : NULL;
  do {
    int pairs = 0;
    n = rw_flight_report (&self->flight, &progress, error)
            ? rw_flight_read (&self->flight, self->stride, RW_FLIGHT_BATCH, recent + lag, error)
            : -1;
    for (int i = 0; i < n; i++) {
      before[pairs] = recent[i];
      after[pairs] = recent[i + lag];
      pairs += recent[i] && recent[i + lag];
      frames++;
      aligned += recent[i + lag] != NULL;
    }
    rw_tensor_field_add (self->field, before, after, pairs);
    for (int i = 0; i < n; i++)
      rw_plane_unref (recent[i]);
    memmove (recent, recent + MAX (n, 0), lag * sizeof (RwPlane *));
    done = n >= 0 && paint_mosaic (self, error);
  } while (done && n == RW_FLIGHT_BATCH);

  for (int i = 0; i < lag; i++)
    rw_plane_unref (recent[i]);
  if (aligned > 0) {
    self->motion->frames += frames;
    self->motion->dropped += frames - aligned;
  }
  return done ? aligned : -1;
}

/* A clip that overlaps nothing yet may do so once the others are in, so it is put back. */
static gboolean
add_clips (Analysis *self, const char *const *paths, const RwProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();
  double all = g_strv_length ((char **) paths);

  for (int i = 1; paths[i]; i++)
    g_ptr_array_add (waiting, (gpointer) paths[i]);
  for (guint refused = 0; refused < waiting->len;) {
    double from = 1 - waiting->len / all;
    const char *path = g_ptr_array_steal_index (waiting, 0);
    int aligned =
        rw_flight_open (&self->flight, path, error)
            ? accumulate (self, NULL, rw_progress_part (progress, from, from + 1 / all), error)
            : -1;

    if (aligned < 0)
      return FALSE;
    refused = aligned ? 0 : refused + 1;
    if (!aligned)
      g_ptr_array_add (waiting, (gpointer) path);
  }
  return waiting->len == 0 ||
         rw_fail (error, RW_ERROR_INPUT, _ ("%s: it shows too little of the ground that %s shows"),
                  (const char *) waiting->pdata[0], paths[0]);
}

static void
conclude (const Analysis *self)
{
  RwMotion *motion = self->motion;
  g_autoptr (RwPlane) painted = motion->mosaic;

  motion->flow = rw_tensor_field_get_flow (self->field, TRUE);
  motion->threshold = rw_flow_choose_threshold (motion->flow);
  motion->gap = self->stride * self->lag;
  motion->mosaic =
      painted ? rw_plane_cut (
                    painted,
                    rw_grid_covering (rw_grid_bounds (&motion->flow->grid), painted->grid.step), 0)
              : rw_plane_ref (motion->first);
}

RwMotion *
rw_motion_analyse (const char *const *paths, const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (paths && paths[0], NULL);

  g_autoptr (RwMotion) self = g_atomic_rc_box_new0 (RwMotion);
  RwProgress probing = rw_progress_part (progress, 0, PROBING_SHARE),
             rest = rw_progress_part (progress, PROBING_SHARE, 1);
  RwMovers movers = { 1, 1 };

  if (!probe (self, paths[0], &movers, &probing, error))
    return NULL;

  double blur = fmax (1, fmax (BLUR_A_WIDTH * movers.width, BLUR_A_SHIFT * movers.shift));
  int gap = (int) CLAMP (round (blur / movers.shift), 1, LONGEST_GAP);
  int stride = (gap + MOST_LAG - 1) / MOST_LAG, factor = (int) (blur + 0.2);
  g_debug ("motion: vehicles %.2f px wide at %.2f px a frame; blur %.2f px", movers.width,
           movers.shift, blur);
  self->metre =
      sqrt (fmax (1, rw_square (movers.width) - rw_square (PROBE_BLUR_PX))) / VEHICLE_WIDTH_M;

  g_auto (Analysis) analysis = { .motion = self, .stride = stride, .lag = gap / stride };
  g_autoptr (RwPlane) first = rw_flight_open (&analysis.flight, paths[0], error)
                                  ? rw_flight_start (&analysis.flight, factor, blur / factor, error)
                                  : NULL;
  if (!first)
    return NULL;
  analysis.field = rw_tensor_field_new (analysis.flight.panorama);
  if (accumulate (&analysis, first,
                  rw_progress_part (&rest, 0, 1.0 / g_strv_length ((char **) paths)), error) < 0 ||
      !add_clips (&analysis, paths, &rest, error))
    return NULL;
  conclude (&analysis);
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
  rw_plane_unref (self->mosaic);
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
