/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-follow.h"

#include "appearance/rw-ridge.h"
#include "rw-evidence-observer.h"

#define HEADING_BASE_M 15.0
#define SUPPORT_BASE_M 60.0
#define CORNER_REACH_M 9.0 /* before and beyond the place where a run has stopped */
#define ARM_FROM_M 6.0
#define ARM_TO_M 24.0
#define STEP_M 3.0
#define SURE_ARM 0.2
#define RIVAL_SHARE 0.4 /* a second arm as strong as this makes a junction of a corner */
#define OWN_TRACK_M 8.0

enum {
  SHARPEST_DEGREES = 130,
  STEP_DEGREES = 10,
  RIVAL_DEGREES = 70,
  MOST_CORNERS = 30
};

typedef struct {
  RwPoint corner;
  double heading, strength;
} Arm;

static double
arm_strength (RwProbe *evidence, RwPoint corner, double heading)
{
  double sum = 0;
  int n = 0;

  for (; ARM_FROM_M + n * STEP_M <= ARM_TO_M; n++) {
    float cell[RW_EVIDENCE_CHANNELS];
    rw_probe_read (evidence, rw_step (corner, rw_direction (heading), ARM_FROM_M + n * STEP_M),
                   cell);
    sum += sqrt (rw_evidence_along (cell, heading));
  }
  return rw_square (sum / n);
}

/* The best way on from near @tip, leaving out those that run much like @other. */
static Arm
best_arm (RwProbe *evidence, RwParticle tip, const Arm *other)
{
  int reach = (int) (CORNER_REACH_M / STEP_M);
  Arm best = { 0 };

  for (int k = -reach; k <= reach; k++)
    for (int turn = -SHARPEST_DEGREES; turn <= SHARPEST_DEGREES; turn += STEP_DEGREES) {
      Arm arm = { rw_step (tip.at, rw_direction (tip.heading), k * STEP_M),
                  tip.heading + turn * RW_DEGREE };
      if (other && fabs (arm.heading - other->heading) < RIVAL_DEGREES * RW_DEGREE)
        continue;
      arm.strength = arm_strength (evidence, arm.corner, arm.heading);
      best = arm.strength > best.strength ? arm : best;
    }
  return best;
}

static RwParticle
tip_of (const RwLine *line)
{
  return (RwParticle){ rw_line_last (line), rw_heading (rw_line_outward (line, 1, HEADING_BASE_M)),
                       0 };
}

/* Goes round a corner if just one road leads on. Between two, the operator is to choose. */
static gboolean
turn_corner (RwProbe *evidence, RwLine *line, RwParticle *start)
{
  RwParticle tip = tip_of (line);
  Arm arm = best_arm (evidence, tip, NULL);
  RwPoint ahead = rw_direction (arm.heading);

  if (arm.strength < SURE_ARM ||
      best_arm (evidence, tip, &arm).strength > RIVAL_SHARE * arm.strength ||
      rw_line_nearest (line, rw_step (arm.corner, ahead, ARM_TO_M)).distance < OWN_TRACK_M)
    return FALSE;
  while (line->n > 2 && rw_distance (rw_line_last (line), tip.at) < CORNER_REACH_M &&
         rw_dot (rw_sub (rw_line_last (line), arm.corner), rw_direction (tip.heading)) > 0)
    line->n--;
  *start = (RwParticle){ rw_step (arm.corner, ahead, ARM_TO_M / 2), arm.heading, 0 };
  rw_line_add_distinct (line, arm.corner);
  rw_line_add (line, start->at);
  return TRUE;
}

typedef struct {
  const RwTrackLimits *limits;
  const RwLine *head;
} Growth;

static gboolean
on_growth (const RwLine *run, gpointer data)
{
  const Growth *growth = data;
  g_autoptr (RwLine) line = rw_line_copy (growth->head);

  rw_line_append (line, run);
  return !growth->limits->grow || growth->limits->grow (line, growth->limits->grow_data);
}

void
rw_follow (RwProbe *evidence, RwLine *line, const RwTrackLimits *limits, RwStop *stop)
{
  g_return_if_fail (evidence && line && limits && stop);

  Growth growth = { limits, line };
  RwParticle start = tip_of (line);
  double length = rw_line_length (line), longest = length + limits->longest;
  g_autoptr (RwLine) last = rw_line_cut (line, fmax (0, length - SUPPORT_BASE_M), length);
  double support = rw_ridge_support (evidence, last);

  for (int corners = 0;; corners++) {
    g_autoptr (RwObserver) observer = rw_evidence_observer_new (evidence, support);
    g_autoptr (RwLine) run =
        rw_track (observer, start,
                  &(RwTrackLimits){ longest - rw_line_length (line), on_growth, &growth }, stop);
    rw_line_append (line, run);
    gboolean stuck = (corners > 0 && run->n == 1) || corners == MOST_CORNERS;
    if (*stop != RW_STOP_LOST || stuck || !turn_corner (evidence, line, &start))
      return;
  }
}
