/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-evidence-observer.h"

#include "appearance/rw-evidence.h"

#define MOST_BLANK_STEPS 4 /* over ground that is plainly no road */
#define LONGEST_GAP_M 30
#define EDGE_GAP_M 15 /* evidence fades where the network sees only half of the ground */
#define START_TURN_DEGREES 15
#define HEADING_NOISE 0.02
#define BEND_NOISE 0.003
#define BEND_MEMORY_M 30
#define SHARPNESS 0.85 /* below 1, since neighbouring steps see much the same */
#define NO_ROAD 0.01   /* below this the ground is plainly something else */
#define MEMORY 0.5     /* one good step after a gap does not yet make a road */

/* The bar for a good match, on the mean probability of the weighted particles. */
#define HIGH_BAR 0.3
#define LOW_BAR 0.08
#define BAR_SHARE 0.5    /* of the support that the road has had so far */
#define BAR_RISE 0.05    /* of the way to the high bar, for each step above that */
#define CAP 0.45         /* so that at a fork, the plainer road does not draw the line aside */
#define FLOOR_SHARE 0.03 /* of the bar: a road may be where nothing is seen */

typedef struct {
  RwObserver base;
  RwProbe *evidence;
  double bar, recent;
  int blank_steps;
} Observer;

static RwMatch
observe (RwObserver *base, const RwParticle *particles, int n, double *likelihoods)
{
  Observer *self = (Observer *) base;
  double total = 0, seen = 0, valid = 0;

  for (int i = 0; i < n; i++) {
    float cell[RW_EVIDENCE_CHANNELS];
    rw_probe_read (self->evidence, particles[i].at, cell);
    double p = rw_evidence_along (cell, particles[i].heading);
    likelihoods[i] = powf ((float) (fmin (p, CAP) + FLOOR_SHARE * self->bar), (float) SHARPNESS);
    total += likelihoods[i];
    seen += likelihoods[i] * p;
    valid += cell[RW_EVIDENCE_VALID];
  }
  seen /= total;
  if (seen > HIGH_BAR)
    self->bar += BAR_RISE * (HIGH_BAR - self->bar);
  self->recent += (1 - MEMORY) * (seen - self->recent);
  self->blank_steps = seen < NO_ROAD ? self->blank_steps + 1 : 0;
  if (valid < 0.5 * n)
    return RW_MATCH_NO_DATA;
  if (self->blank_steps > MOST_BLANK_STEPS)
    return RW_MATCH_LOST;
  return MIN (seen, self->recent) > self->bar ? RW_MATCH_GOOD : RW_MATCH_WEAK;
}

static void
observer_free (RwObserver *self)
{
  g_free (self);
}

RwObserver *
rw_evidence_observer_new (RwProbe *evidence, double support)
{
  Observer *self = g_new (Observer, 1);
  double bar = CLAMP (BAR_SHARE * support, LOW_BAR, HIGH_BAR);

  *self = (Observer){.base = {
                          .observe = observe,
                          .free = observer_free,
                          .particles = 300,
                          .step = 3,
                          .longest_step = 3,
                          .longest_gap = LONGEST_GAP_M,
                          .edge_gap = EDGE_GAP_M,
                          .start_spread = 2.5,
                          .start_turn = START_TURN_DEGREES * RW_DEGREE,
                          .heading_noise = HEADING_NOISE,
                          .bend_noise = BEND_NOISE,
                          .bend_memory = BEND_MEMORY_M,
                          .by_ancestry = TRUE,
                      }, .evidence = evidence, .bar = bar, .recent = bar, .blank_steps = 0};
  return &self->base;
}
