/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-trace.h"

#include "appearance/rw-evidence.h"
#include "edits/rw-conflate.h"
#include "geometry/rw-geometry.h"
#include "grids/rw-colour.h"
#include "rw-trace-variant.h"
#include "wire/rw-wire.h"

#include <glib/gi18n.h>

#define SAME_PLACE_M 0.5
#define LONGEST_REQUEST_M 100000.0
#define HEADING_BASE_M 15.0
#define JUNCTION_MOUTH_M 5.0
#define EDGE_SLACK_M 3.0 /* a click on the very edge of the imagery counts as on it */

static const RwTraceVariant *const VARIANTS[RW_N_IMAGE_MODELS] = {
  [RW_IMAGE_MODEL_EVIDENCE] = &rw_trace_on_evidence,
  [RW_IMAGE_MODEL_GREY] = &rw_trace_on_grey,
};

RwTracer *
rw_tracer_new (void)
{
  RwTracer *self = g_atomic_rc_box_new0 (RwTracer);
  g_mutex_init (&self->lock);
  self->memory = rw_profile_memory_new ();
  return self;
}

RwTracer *
rw_tracer_ref (RwTracer *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
tracer_clear (gpointer data)
{
  RwTracer *self = data;
  g_mutex_clear (&self->lock);
  rw_profile_memory_free (self->memory);
  rw_line_free (self->remembered);
}

void
rw_tracer_unref (RwTracer *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, tracer_clear);
}

void
rw_trace_free (RwTrace *self)
{
  if (!self)
    return;
  rw_line_free (self->line);
  rw_snake_clear (&self->snake);
  g_free (self);
}

const char *
rw_stop_name (RwStop stop)
{
  static const char *const names[] = { "lost", "edge", "loop", "length", "joined" };
  return names[stop];
}

static gboolean
is_on_imagery (RwProbe *grey, RwPoint point)
{
  for (int k = -1; k < 8; k++) {
    float cell[RW_GREY_CHANNELS];
    rw_probe_read (grey, rw_step (point, rw_direction (k * G_PI / 4), k < 0 ? 0 : EDGE_SLACK_M),
                   cell);
    if (cell[RW_GREY_VALID] > 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean
check_seeds (RwTraceJob *job, GError **error)
{
  const RwLine *given = job->request->seeds;
  RwBox bounds = rw_box_grow (rw_mosaic_get_layout (job->grey.mosaic)->bounds, EDGE_SLACK_M);
  double longest = RW_WIRE_LONGEST * RW_MODEL_CELL_M;
  gboolean any_inside = FALSE;

  if (given->n > RW_TRACE_MOST_SEEDS)
    return rw_fail (error, RW_ERROR_INPUT, _ ("There are %d seeds; the limit is %d."), given->n,
                    RW_TRACE_MOST_SEEDS);
  for (int i = 0; i < given->n; i++) {
    RwPoint seed = given->p[i];
    gboolean inside = rw_box_contains (bounds, seed),
             seen = inside && is_on_imagery (&job->grey, seed);

    any_inside |= seen;
    if (!rw_probe_check (&job->grey, error))
      return FALSE;
    if (!seen && !job->request->refit)
      return rw_fail (error, RW_ERROR_INPUT,
                      inside ? _ ("Seed %d is where the imagery has no data.")
                             : _ ("Seed %d is outside the imagery."),
                      i + 1);
    if (i > 0 && rw_distance (given->p[i - 1], seed) > longest)
      return rw_fail (error, RW_ERROR_INPUT, _ ("Seeds %d and %d are more than %g km apart."), i,
                      i + 1, longest / 1000);
    if (i == 0 || rw_distance (rw_line_last (job->seeds), seed) >= SAME_PLACE_M)
      rw_line_add (job->seeds, seed);
    else if (i == given->n - 1 && job->seeds->n > 1)
      job->seeds->p[job->seeds->n - 1] = seed;
  }
  if (job->seeds->n < 2)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("Two seeds at different places are needed."));
  if (rw_line_length (job->seeds) > LONGEST_REQUEST_M)
    return rw_fail (error, RW_ERROR_INPUT, _ ("The line is more than %g km long."),
                    LONGEST_REQUEST_M / 1000);
  return any_inside ||
         rw_fail (error, RW_ERROR_INPUT, "%s", _ ("This road is outside the imagery."));
}

static RwLine *
wire (RwTraceJob *job, const RwTraceVariant *variant)
{
  RwLine *line = rw_line_new ();

  for (int i = 1; i < job->seeds->n; i++) {
    g_autoptr (RwLine) leg = variant->find_leg (job, job->seeds->p[i - 1], job->seeds->p[i]);
    g_autoptr (RwLine) plain = variant->draw (job, leg, RW_PIN_BOTH);
    rw_line_append (line, plain);
  }
  return line;
}

static gboolean
on_growth (const RwLine *tail, gpointer data)
{
  const RwTraceGrowth *growth = data;
  const RwTraceRequest *request = growth->request;
  g_autoptr (RwLine) line = rw_line_copy (growth->head);

  rw_line_append (line, tail);
  if (request->grow && !request->grow (line, request->grow_data))
    return FALSE;
  return !request->roads || !rw_conflate_runs_along (line, request->roads, growth->seeded);
}

RwTrackLimits
rw_trace_growth_get_limits (RwTraceGrowth *growth)
{
  return (
      RwTrackLimits){ .longest = RW_TRACE_LONGEST_RUN_M, .grow = on_growth, .grow_data = growth };
}

/* A road loses its edges where it flares into a junction, so a track may stop just short of one. */
static gboolean
join_road (RwLine **line, const GPtrArray *roads, double skip)
{
  if (rw_conflate_end_on_road (line, roads, skip))
    return TRUE;
  if (rw_line_length (*line) < skip + JUNCTION_MOUTH_M)
    return FALSE;

  g_autoptr (RwLine) longer = rw_line_copy (*line);
  rw_line_add (longer, rw_step (rw_line_last (longer), rw_line_outward (longer, 1, HEADING_BASE_M),
                                JUNCTION_MOUTH_M));
  if (!rw_conflate_end_on_road (&longer, roads, skip))
    return FALSE;
  rw_line_free (*line);
  *line = rw_line_simplify (longer, SAME_PLACE_M / 10);
  return TRUE;
}

static RwLine *
track (RwTraceJob *job, const RwTraceVariant *variant)
{
  double seeded;
  g_autoptr (RwLine) smooth = variant->track (job, &seeded);
  gboolean ends_on_seed = rw_same (rw_line_last (smooth), rw_line_last (job->seeds));
  RwLine *tidy = variant->draw (job, smooth, ends_on_seed ? RW_PIN_BOTH : RW_PIN_START);

  if (job->request->roads && join_road (&tidy, job->request->roads, seeded))
    job->trace->stop = RW_STOP_JOINED;
  return tidy;
}

/* Draws each stretch between anchors, which become vertices. */
static RwLine *
draw_through (RwTraceJob *job, const RwTraceVariant *variant, const RwLine *curve,
              const RwLine *anchors)
{
  g_autoptr (RwLine) line = rw_line_copy (curve);
  RwLine *tidy = rw_line_new ();
  int first = 0;

  for (int i = 0; anchors && i < anchors->n; i++) {
    RwPlace place = rw_line_nearest (line, anchors->p[i]);
    int vertex = place.segment + (place.t > 0.5);
    if (rw_distance (rw_line_last (line), anchors->p[i]) < SAME_PLACE_M)
      line->p[line->n - 1] = anchors->p[i];
    if (rw_distance (line->p[0], anchors->p[i]) < SAME_PLACE_M)
      line->p[0] = anchors->p[i];
    if (rw_line_find (line, anchors->p[i]) < 0)
      line->p[vertex] = anchors->p[i];
  }
  for (int i = 1; i < line->n; i++)
    if (i == line->n - 1 || (anchors && rw_line_find (anchors, line->p[i]) >= 0)) {
      g_autoptr (RwLine) dense = rw_line_new_from (line->p + first, i - first + 1);
      g_autoptr (RwLine) stretch = variant->draw (job, dense, RW_PIN_BOTH);
      rw_line_append (tidy, stretch);
      first = i;
    }
  return tidy;
}

static RwLine *
snake (RwTraceJob *job, const RwTraceVariant *variant)
{
  const RwTraceRequest *request = job->request;
  g_autoptr (RwLine) initial = variant->start_snake (job);
  g_autoptr (RwLine) ends =
      rw_line_new_from ((RwPoint[]){ initial->p[0], rw_line_last (initial) }, 2);
  RwSnakeProblem problem = { .initial = initial,
                             .seeds = request->refit ? ends : job->seeds,
                             .anchors = request->anchors };

  job->trace->snake = variant->fit_snake (job, &problem);
  return draw_through (job, variant, job->trace->snake.line, request->anchors);
}

RwTrace *
rw_tracer_trace (RwTracer *self, RwScene *scene, const RwTraceRequest *request, GError **error)
{
  g_return_val_if_fail (self && scene && request && request->seeds, NULL);

  const RwTraceVariant *variant = VARIANTS[rw_scene_get_image_model (scene)];
  g_autoptr (RwTrace) trace = g_new0 (RwTrace, 1);
  g_autoptr (RwLine) seeds = rw_line_new ();
  RwTraceJob job = { .tracer = self,
                     .request = request,
                     .seeds = seeds,
                     .scene = rw_scene_ref (scene),
                     .grey = rw_probe_new (rw_scene_get_grey (scene)),
                     .finest_grey = rw_probe_new (rw_scene_get_finest_grey (scene)),
                     .evidence = rw_probe_new (rw_scene_get_evidence (scene)),
                     .trace = trace };
  gboolean done = check_seeds (&job, error);

  trace->way = RW_WAY_UNKNOWN;
  if (done) {
    if (variant->prepare)
      variant->prepare (&job);
    trace->line = request->tool == RW_ORIGIN_TRACK   ? track (&job, variant)
                  : request->tool == RW_ORIGIN_SNAKE ? snake (&job, variant)
                                                     : wire (&job, variant);
    variant->describe (&job);
    done = rw_probe_check (&job.grey, error) && rw_probe_check (&job.finest_grey, error) &&
           rw_probe_check (&job.evidence, error);
  }
  rw_probe_clear (&job.grey);
  rw_probe_clear (&job.finest_grey);
  rw_probe_clear (&job.evidence);
  rw_scene_unref (job.scene);
  return done ? g_steal_pointer (&trace) : NULL;
}
