/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tracing tools on grey levels, as their papers have them. */
#include "appearance/rw-grey.h"
#include "lines/rw-tidy.h"
#include "rw-trace-variant.h"
#include "snake/rw-grey-snake.h"
#include "snake/rw-spline.h"
#include "wire/rw-wire.h"

#define SPACING_M 2.0
#define SAME_ROAD_M 15.0 /* a track that starts this near to the last one carries it on */
#define BEND_REACH_M 60.0
#define PLACE_SPACING_M 30.0 /* between the places that give an old road's look */

static RwLine *
find_leg (RwTraceJob *job, RwPoint from, RwPoint to)
{
  double ends[2];

  rw_grey_profile (&job->grey, RW_GREY_SMOOTH, rw_mix (from, to, 0.5), rw_towards (from, to),
                   rw_distance (from, to), 2, ends);
  double level = (ends[0] + ends[1]) / 2;
  g_autoptr (RwLine) path = rw_wire_find (&job->grey, rw_wire_model_grey, &level, from, to);
  g_autoptr (RwLine) even = rw_line_resample (path, SPACING_M);
  return rw_line_smooth (even, 4);
}

static RwLine *
track (RwTraceJob *job, double *seeded)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&job->tracer->lock);
  g_autoptr (RwLine) line = rw_line_copy (job->seeds);
  RwPoint from = line->p[line->n - 2], *to = &line->p[line->n - 1];
  RwTracer *tracer = job->tracer;

  /* The paper keeps all profiles. Among those of many roads, one fits any roof or lawn. */
  if (tracer->remembered && rw_line_nearest (tracer->remembered, from).distance > SAME_ROAD_M)
    rw_profile_memory_forget (tracer->memory);
  job->trace->width = rw_profiles_estimate_width (&job->grey, job->request->road_class, &from, to);
  *seeded = rw_line_length (line);

  RwTraceGrowth growth = { .request = job->request, .head = line, .seeded = *seeded };
  RwTrackLimits limits = rw_trace_growth_get_limits (&growth);
  RwParticle start = { .at = *to, .heading = rw_heading (rw_sub (*to, from)) };
  g_autoptr (RwObserver) observer =
      rw_profile_observer_new (tracer->memory, &job->grey, from, *to, job->trace->width);
  g_autoptr (RwLine) tail = rw_track (observer, start, &limits, &job->trace->stop);
  rw_line_append (line, tail);
  rw_line_free (tracer->remembered);
  tracer->remembered = rw_line_copy (line);

  g_autoptr (RwLine) even = rw_line_resample (line, SPACING_M);
  return rw_line_smooth (even, 3);
}

static RwLine *
start_snake (RwTraceJob *job)
{
  return job->request->refit ? rw_line_copy (job->seeds)
                             : rw_spline_interpolate_taut (job->seeds, BEND_REACH_M, SPACING_M);
}

static RwSnake
fit_snake (RwTraceJob *job, RwSnakeProblem *problem)
{
  g_autoptr (RwLine) places = job->request->refit
                                  ? rw_line_resample (problem->initial, PLACE_SPACING_M)
                                  : rw_line_copy (job->seeds);

  problem->rough_initial = job->request->refit;
  return rw_snake_fit_grey (&job->grey, problem, places);
}

static RwLine *
draw (RwTraceJob *job, const RwLine *line, RwPins pins)
{
  return rw_tidy (line);
}

static void
describe (RwTraceJob *job)
{
  if (job->trace->width == 0)
    job->trace->width = rw_grey_measure_width (&job->grey, job->trace->line);
}

const RwTraceVariant rw_trace_on_grey = { .find_leg = find_leg,
                                          .track = track,
                                          .start_snake = start_snake,
                                          .fit_snake = fit_snake,
                                          .draw = draw,
                                          .describe = describe };
