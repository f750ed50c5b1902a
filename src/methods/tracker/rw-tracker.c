/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tracker.h"

#include "numerics/rw-random.h"

#include <string.h>

#define STEP_GROWTH 1.25
#define LOOP_REACH_M 4.0
#define SHORTEST_LOOP_M 40.0
#define REPORT_EVERY_M 60.0

enum {
  MATCHES_TO_SPEED_UP = 3,
  SEED = 2005
};

typedef struct {
  RwObserver *observer;
  RwRandom random;
  int n;
  RwParticle *particles, *before;
  double *weights;
  RwLine *estimates; /* one for each step */
  RwLine *places;    /* n for each step */
  GArray *parents;   /* n for each step */
} Filter;

static void
filter_clear (Filter *self)
{
  g_free (self->particles);
  g_free (self->before);
  g_free (self->weights);
  rw_line_free (self->estimates);
  rw_line_free (self->places);
  g_array_unref (self->parents);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Filter, filter_clear)

static Filter
filter_new (RwObserver *observer, RwParticle start)
{
  int n = observer->particles;
  Filter self = { .observer = observer,
                  .random = rw_random_new (SEED, 0),
                  .n = n,
                  .particles = g_new (RwParticle, n),
                  .before = g_new (RwParticle, n),
                  .weights = g_new0 (double, n),
                  .estimates = rw_line_new (),
                  .places = rw_line_new (),
                  .parents = g_array_new (FALSE, FALSE, sizeof (int)) };

  for (int i = 0; i < n; i++) {
    double across = observer->start_spread * rw_random_range (&self.random, -1, 1);
    self.particles[i] = start;
    self.particles[i].at = rw_step (start.at, rw_left (rw_direction (start.heading)), across);
    self.particles[i].heading += observer->start_turn * rw_random_normal (&self.random);
    self.weights[i] = 1.0 / n;
  }
  return self;
}

/* Equation 8, with its missing fourth row: θ′ carries over. */
static RwParticle
predict (Filter *self, RwParticle p, double step)
{
  const RwObserver *o = self->observer;
  double noise = sqrt (step);

  p.bend = p.bend * exp (-step / o->bend_memory) +
           noise * o->bend_noise * rw_random_normal (&self->random);
  p.heading += noise * o->heading_noise * rw_random_normal (&self->random);
  p.at = rw_step (p.at, rw_direction (p.heading + step * p.bend / 2), step);
  p.heading += step * p.bend;
  return p;
}

/* Steps 1 and 2 of section 4.3. The draws are evenly spaced, which loses fewer particles. */
static void
advance (Filter *self, double step)
{
  double draw = rw_random_range (&self->random, 0, 1), cumulative = self->weights[0];
  int parent = 0;

  memcpy (self->before, self->particles, self->n * sizeof *self->before);
  for (int i = 0; i < self->n; i++) {
    while (parent < self->n - 1 && cumulative < (i + draw) / self->n)
      cumulative += self->weights[++parent];
    self->particles[i] = predict (self, self->before[parent], step);
    rw_line_add (self->places, self->particles[i].at);
    g_array_append_val (self->parents, parent);
  }
}

/* Step 3, and equation 10. */
static RwMatch
measure (Filter *self)
{
  RwMatch match = self->observer->observe (self->observer, self->particles, self->n, self->weights);
  RwPoint origin = self->particles[0].at, estimate = origin;
  double total = 0;

  for (int i = 0; i < self->n; i++) {
    self->weights[i] = match < RW_MATCH_REJECTED ? self->weights[i] + 1e-300 : 1;
    total += self->weights[i];
  }
  for (int i = 0; i < self->n; i++) {
    self->weights[i] /= total;
    estimate = rw_step (estimate, rw_sub (self->particles[i].at, origin), self->weights[i]);
  }
  rw_line_add (self->estimates, estimate);
  return match;
}

static int
likeliest (const Filter *self)
{
  int best = 0;
  for (int i = 1; i < self->n; i++)
    best = self->weights[i] > self->weights[best] ? i : best;
  return best;
}

/* The first @steps steps, through the ancestors of @particle of the last of them. */
static RwLine *
read_line (const Filter *self, RwPoint start, int steps, int particle)
{
  RwLine *line = rw_line_new ();

  for (int k = steps - 1; k >= 0; k--) {
    rw_line_add (line, self->observer->by_ancestry ? self->places->p[k * self->n + particle]
                                                   : self->estimates->p[k]);
    particle = g_array_index (self->parents, int, k * self->n + particle);
  }
  rw_line_add (line, start);
  rw_line_reverse (line);
  return line;
}

static gboolean
meets_itself (const RwLine *estimates)
{
  double back = 0;

  for (int k = estimates->n - 2; k > 0; k--) {
    back += rw_distance (estimates->p[k], estimates->p[k + 1]);
    if (back > SHORTEST_LOOP_M && rw_segment_distance (estimates->p[k - 1], estimates->p[k],
                                                       rw_line_last (estimates)) < LOOP_REACH_M)
      return TRUE;
  }
  return FALSE;
}

RwLine *
rw_track (RwObserver *observer, RwParticle start, const RwTrackLimits *limits, RwStop *stop)
{
  g_return_val_if_fail (observer && limits && stop, NULL);

  g_auto (Filter) filter = filter_new (observer, start);
  double step = observer->step, length = 0, gap = 0, reported = 0;
  int good_steps = 0, good_particle = 0, latest_particle = 0, streak = 0;

  for (*stop = RW_STOP_LENGTH; length < limits->longest && *stop == RW_STOP_LENGTH;) {
    advance (&filter, step);
    RwMatch match = measure (&filter);
    length += step;
    gap += step;

    if (match == RW_MATCH_NO_DATA && gap <= observer->edge_gap && filter.estimates->n > 1) {
      good_steps = filter.estimates->n - 1;
      good_particle = latest_particle;
    }
    latest_particle = likeliest (&filter);
    if (match != RW_MATCH_GOOD) {
      if (match == RW_MATCH_NO_DATA)
        *stop = RW_STOP_EDGE;
      else if (match == RW_MATCH_LOST || gap > observer->longest_gap)
        *stop = RW_STOP_LOST;
      step = fmin (observer->step * STEP_GROWTH, observer->longest_step); /* section 4.4: jump */
      streak = 0;
      continue;
    }

    /* Section 4.6: a run of matches lengthens the step. */
    step = ++streak >= MATCHES_TO_SPEED_UP ? fmin (step * STEP_GROWTH, observer->longest_step)
                                           : observer->step;
    gap = 0;
    good_steps = filter.estimates->n;
    good_particle = latest_particle;
    if (meets_itself (filter.estimates))
      *stop = RW_STOP_LOOP;
    if (limits->grow && length - reported > REPORT_EVERY_M) {
      g_autoptr (RwLine) so_far = read_line (&filter, start.at, good_steps, good_particle);
      reported = length;
      if (!limits->grow (so_far, limits->grow_data))
        *stop = RW_STOP_JOINED;
    }
  }
  return read_line (&filter, start.at, good_steps, good_particle);
}
