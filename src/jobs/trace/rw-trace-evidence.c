/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tracing tools on road evidence. */
#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "lines/rw-centre.h"
#include "lines/rw-fair.h"
#include "lines/rw-realign.h"
#include "rw-trace-variant.h"
#include "tracker/rw-follow.h"
#include "wire/rw-leg.h"

static void
prepare (RwTraceJob *job)
{
  float weights[RW_N_WAY_KINDS];
  g_autoptr (RwScene) given = job->scene;

  rw_seeds_weigh_kinds (&job->evidence, job->seeds, weights);
  job->scene = rw_scene_new_seeking (given, weights);
  rw_probe_clear (&job->evidence);
  job->evidence = rw_probe_new (rw_scene_get_evidence (job->scene));
}

static RwLine *
find_leg (RwTraceJob *job, RwPoint from, RwPoint to)
{
  RwSeed first = rw_seed_at (&job->evidence, from), last = rw_seed_at (&job->evidence, to);
  RwLine *leg = rw_leg_find (&job->evidence, &first, &last);

  rw_leg_bend (leg, &first, &last);
  return leg;
}

/* Through the first @n seeds. */
static RwLine *
find_legs (RwTraceJob *job, int n)
{
  RwLine *line = rw_line_new ();

  for (int i = 1; i < n; i++) {
    g_autoptr (RwLine) leg = find_leg (job, job->seeds->p[i - 1], job->seeds->p[i]);
    rw_line_append (line, leg);
  }
  return line;
}

static void
append_run (RwTraceJob *job, RwLine *line, const RwLine *run, const RwSeed *from)
{
  if (run->n < 2)
    return;

  g_autoptr (RwLine) smooth = rw_ridge_fit (&job->evidence, run, RW_PIN_START);
  rw_leg_bend (smooth, from, NULL);
  rw_line_append (line, smooth);
}

static RwLine *
track (RwTraceJob *job, double *seeded)
{
  const RwLine *seeds = job->seeds;
  RwLine *line = find_legs (job, seeds->n - 1);
  RwSeed from = rw_seed_at (&job->evidence, seeds->p[seeds->n - 2]),
         to = rw_seed_at (&job->evidence, rw_line_last (seeds));
  g_autoptr (RwLine) leg = rw_leg_find (&job->evidence, &from, &to);
  gboolean is_sure = rw_leg_is_sure (&job->evidence, leg, &from, &to);

  if (!is_sure) {
    g_autoptr (RwLine) chord = rw_line_new_from (seeds->p + seeds->n - 2, 2);
    from.crest = from.click;
    to.crest = to.click;
    rw_line_free (leg);
    leg = rw_line_resample (chord, RW_MODEL_CELL_M);
  }

  g_autoptr (RwLine) run = rw_line_copy (leg);

  *seeded = rw_line_length (line) + rw_line_length (leg);
  RwTraceGrowth growth = { .request = job->request, .head = line, .seeded = *seeded };
  RwTrackLimits limits = rw_trace_growth_get_limits (&growth);
  rw_follow (&job->evidence, run, &limits, &job->trace->stop);

  /* The line passes through the last seed only if it ends there, or the operator means it to. */
  if (run->n <= leg->n || !is_sure || rw_seed_is_deliberate (&to)) {
    g_autoptr (RwLine) tail = rw_line_new_from (run->p + leg->n - 1, MAX (run->n - leg->n + 1, 0));
    rw_leg_bend (leg, &from, &to);
    rw_line_append (line, leg);
    append_run (job, line, tail, &to);
  } else {
    append_run (job, line, run, &from);
  }
  return line;
}

static RwLine *
start_snake (RwTraceJob *job)
{
  return job->request->refit ? rw_realign_line (&job->evidence, job->seeds, job->request->anchors)
                             : find_legs (job, job->seeds->n);
}

static RwSnake
fit_snake (RwTraceJob *job, RwSnakeProblem *problem)
{
  problem->template = rw_template_for_evidence ();
  return rw_snake_fit (&job->evidence, problem);
}

static RwLine *
draw (RwTraceJob *job, const RwLine *line, RwPins pins)
{
  g_autoptr (RwLine) centred = rw_centre_between_edges (&job->finest_grey, line, pins);
  return rw_fair_line (centred, pins);
}

static void
describe (RwTraceJob *job)
{
  job->trace->width = rw_grey_measure_width (&job->finest_grey, job->trace->line);
  if (rw_scene_get_appearance (job->scene)->has_kinds)
    job->trace->way = rw_ridge_find_kind (&job->evidence, job->trace->line);
  job->trace->confidence = rw_ridge_support (&job->evidence, job->trace->line);
}

const RwTraceVariant rw_trace_on_evidence = { .prepare = prepare,
                                              .find_leg = find_leg,
                                              .track = track,
                                              .start_snake = start_snake,
                                              .fit_snake = fit_snake,
                                              .draw = draw,
                                              .describe = describe };
