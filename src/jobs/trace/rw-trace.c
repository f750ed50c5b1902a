/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-trace.h"

#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "edits/rw-conflate.h"
#include "geometry/rw-geometry.h"
#include "lines/rw-realign.h"
#include "lines/rw-tidy.h"
#include "snake/rw-spline.h"
#include "tracker/rw-follow.h"
#include "tracker/rw-profiles.h"
#include "wire/rw-leg.h"
#include "wire/rw-wire.h"

#include <glib/gi18n.h>

#define SAME_PLACE_M 0.5
#define LONGEST_REQUEST_M 100000.0
#define HEADING_BASE_M 15.0
#define JUNCTION_MOUTH_M 5.0
#define EDGE_SLACK_M 3.0 /* a click on the very edge of the imagery counts as on it */

struct RwTracer {
  GMutex lock;
  RwProfileMemory *memory;
};

typedef struct {
  const RwTraceRequest *request;
  RwLine *seeds; /* without repeats */
  RwProbe grey, evidence;
  RwTrace *trace;
} Job;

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
check_seeds (Job *job, GError **error)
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

/* A smooth, dense line from exactly @from to exactly @to. */
static RwLine *
wire_leg (Job *job, RwPoint from, RwPoint to)
{
  if (!job->request->classic) {
    RwSeed first = rw_seed_at (&job->evidence, from), last = rw_seed_at (&job->evidence, to);
    RwLine *leg = rw_leg_find (&job->evidence, &first, &last);
    rw_leg_bend (leg, &first, &last);
    return leg;
  }

  double ends[2];
  rw_grey_profile (&job->grey, RW_GREY_SMOOTH, rw_mix (from, to, 0.5), rw_towards (from, to),
                   rw_distance (from, to), 2, ends);
  double level = (ends[0] + ends[1]) / 2;
  g_autoptr (RwLine) path = rw_wire_find (&job->grey, rw_wire_model_grey, &level, from, to);
  g_autoptr (RwLine) even = rw_line_resample (path, 2);
  return rw_line_smooth (even, 4);
}

static RwLine *
wire_through (Job *job, const RwLine *seeds, gboolean tidy)
{
  RwLine *line = rw_line_new ();

  for (int i = 1; i < seeds->n; i++) {
    g_autoptr (RwLine) leg = wire_leg (job, seeds->p[i - 1], seeds->p[i]);
    g_autoptr (RwLine) plain = tidy ? rw_tidy (leg) : rw_line_copy (leg);
    rw_line_append (line, plain);
  }
  return line;
}

typedef struct {
  const RwTraceRequest *request;
  const RwLine *head; /* what comes before the line that grows */
  double skip;
} Growth;

static gboolean
on_growth (const RwLine *tail, gpointer data)
{
  const Growth *growth = data;
  const RwTraceRequest *request = growth->request;
  g_autoptr (RwLine) line = rw_line_copy (growth->head);

  rw_line_append (line, tail);
  if (request->grow && !request->grow (line, request->grow_data))
    return FALSE;
  return !request->roads || !rw_conflate_runs_along (line, request->roads, growth->skip);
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

static void
append_run (Job *job, RwLine *line, const RwLine *run, const RwSeed *from)
{
  if (run->n < 2)
    return;

  g_autoptr (RwLine) smooth = rw_ridge_fit (&job->evidence, run, RW_PIN_START);
  rw_leg_bend (smooth, from, NULL);
  rw_line_append (line, smooth);
}

/* These two return a smooth, dense line, and write the length of the part between the seeds. */
static RwLine *
track_profiles (RwTracer *self, Job *job, double *seeded)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autoptr (RwLine) line = rw_line_copy (job->seeds);
  RwPoint from = line->p[line->n - 2], *to = &line->p[line->n - 1];

  job->trace->width = rw_profiles_estimate_width (&job->grey, &from, to);
  *seeded = rw_line_length (line);

  Growth growth = { job->request, line, *seeded };
  g_autoptr (RwObserver) observer =
      rw_profile_observer_new (self->memory, &job->grey, from, *to, job->trace->width);
  g_autoptr (RwLine) tail =
      rw_track (observer, (RwParticle){ *to, rw_heading (rw_sub (*to, from)), 0 },
                &(RwTrackLimits){ RW_TRACE_LONGEST_RUN_M, on_growth, &growth }, &job->trace->stop);
  rw_line_append (line, tail);

  g_autoptr (RwLine) even = rw_line_resample (line, 2);
  return rw_line_smooth (even, 3);
}

static RwLine *
track_evidence (Job *job, double *seeded)
{
  const RwLine *seeds = job->seeds;
  RwLine *line = wire_through (job, &(RwLine){ seeds->p, seeds->n - 1, 0 }, FALSE);
  RwSeed from = rw_seed_at (&job->evidence, seeds->p[seeds->n - 2]),
         to = rw_seed_at (&job->evidence, rw_line_last (seeds));
  g_autoptr (RwLine) leg = rw_leg_find (&job->evidence, &from, &to);
  g_autoptr (RwLine) run = rw_line_copy (leg);

  *seeded = rw_line_length (line) + rw_line_length (leg);
  Growth growth = { job->request, line, *seeded };
  rw_follow (&job->evidence, run, &(RwTrackLimits){ RW_TRACE_LONGEST_RUN_M, on_growth, &growth },
             &job->trace->stop);

  /* The line passes through the last seed only if it ends there, or the operator means it to. */
  if (run->n <= leg->n || rw_seed_is_deliberate (&to)) {
    RwLine tail = { run->p + leg->n - 1, run->n - leg->n + 1, 0 };
    rw_leg_bend (leg, &from, &to);
    rw_line_append (line, leg);
    append_run (job, line, &tail, &to);
  } else {
    append_run (job, line, run, &from);
  }
  return line;
}

static RwLine *
track (RwTracer *self, Job *job)
{
  double seeded;
  g_autoptr (RwLine) smooth =
      job->request->classic ? track_profiles (self, job, &seeded) : track_evidence (job, &seeded);
  RwLine *tidy = rw_tidy (smooth);

  if (job->request->roads && join_road (&tidy, job->request->roads, seeded))
    job->trace->stop = RW_STOP_JOINED;
  return tidy;
}

/* Tidies each stretch between anchors, which become vertices. */
static RwLine *
tidy_through (const RwLine *curve, const RwLine *anchors)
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
      g_autoptr (RwLine) stretch = rw_tidy (&(RwLine){ line->p + first, i - first + 1, 0 });
      rw_line_append (tidy, stretch);
      first = i;
    }
  return tidy;
}

static RwLine *
snake_start (Job *job)
{
  const RwTraceRequest *request = job->request;

  if (request->refit)
    return request->classic ? rw_line_copy (job->seeds)
                            : rw_realign_line (&job->evidence, job->seeds, request->anchors);
  return request->classic ? rw_spline_interpolate (job->seeds, 2)
                          : wire_through (job, job->seeds, FALSE);
}

static RwLine *
snake (Job *job)
{
  const RwTraceRequest *request = job->request;
  g_autoptr (RwLine) initial = snake_start (job);
  g_autoptr (RwLine) spaced = rw_line_resample (initial, 30);
  RwSnakeProblem problem = { .initial = initial,
                             .seeds = job->seeds,
                             .anchors = request->anchors,
                             .rough_initial = request->refit && request->classic };
  RwLine ends = { (RwPoint[]){ initial->p[0], rw_line_last (initial) }, 2, 2 };

  if (request->refit)
    problem.seeds = &ends;
  problem.template =
      request->classic
          ? rw_template_from_grey (&job->grey, request->refit ? spaced : job->seeds, initial)
          : rw_template_for_evidence ();
  job->trace->snake = rw_snake_fit (request->classic ? &job->grey : &job->evidence, &problem);
  return tidy_through (job->trace->snake.line, request->anchors);
}

RwTrace *
rw_tracer_trace (RwTracer *self, RwScene *scene, const RwTraceRequest *request, GError **error)
{
  g_autoptr (RwTrace) trace = g_new0 (RwTrace, 1);
  g_autoptr (RwLine) seeds = rw_line_new ();
  Job job = { request, seeds, rw_probe_new (rw_scene_get_grey (scene)),
              rw_probe_new (rw_scene_get_evidence (scene)), trace };
  gboolean done = check_seeds (&job, error);

  if (done) {
    trace->line = request->tool == RW_ORIGIN_TRACK   ? track (self, &job)
                  : request->tool == RW_ORIGIN_SNAKE ? snake (&job)
                                                     : wire_through (&job, seeds, TRUE);
    if (trace->width == 0)
      trace->width = rw_grey_measure_width (&job.grey, trace->line);
    if (!request->classic)
      trace->confidence = rw_ridge_support (&job.evidence, trace->line);
    done = rw_probe_check (&job.grey, error) && rw_probe_check (&job.evidence, error);
  }
  rw_probe_clear (&job.grey);
  rw_probe_clear (&job.evidence);
  return done ? g_steal_pointer (&trace) : NULL;
}
