/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-phase-prior.h"

#include <math.h>

#define PAPER_WIDTH 12.0
#define PAPER_ALPHA 0.0905
#define PAPER_LAMBDA 3.0
#define WIDTH_OVER_RANGE 1.2 /* past the inflection of Ψ, so that the bar is a minimum */

enum {
  QUADRATURE = 200
};

double
rw_phase_interaction (double distance)
{
  return distance < 2 ? 0.5 * (2 - distance + sin (G_PI * distance) / G_PI) : 0;
}

/* Ψ summed along a straight edge that is @gap away. */
static double
edge_interaction (double gap, double range)
{
  double sum = 0, step = 2 * range / QUADRATURE;
  for (int i = 0; i < QUADRATURE; i++)
    sum += 2 * step * rw_phase_interaction (hypot (gap, (i + 0.5) * step) / range);
  return sum;
}

/* φ jumps by 2 at each edge. Equation 2 gives the area's cost, and equation 3 the
 * edges' repulsion. */
double
rw_phase_prior_bar_energy (const RwPhasePrior *self, double width)
{
  return 4 * self->alpha * width / 3 +
         4 * self->beta *
             (edge_interaction (width, self->range) - edge_interaction (0, self->range));
}

gboolean
rw_phase_prior_is_stable (const RwPhasePrior *self)
{
  if (!(self->alpha >= 0 && self->alpha < self->lambda))
    return FALSE;
  for (int j = 1; j <= QUADRATURE / 2; j++) {
    double k = G_PI * j / (QUADRATURE / 2.0), step = 2 * self->range / QUADRATURE, spectrum = 0;
    for (int i = 0; i < QUADRATURE; i++) {
      double r = (i + 0.5) * step;
      spectrum += 2 * G_PI * r * step * rw_phase_interaction (r / self->range) * j0 (k * r);
    }
    if (k * k * (1 - self->beta * spectrum) + 2 * (self->lambda - self->alpha) <= 0)
      return FALSE;
  }
  return TRUE;
}

RwPhasePrior
rw_phase_prior_for_width (double width)
{
  RwPhasePrior self = { .weight = 1, .lambda = PAPER_LAMBDA, .range = width / WIDTH_OVER_RANGE };
  double nudge = 0.01 * width;
  double slope = (edge_interaction (width + nudge, self.range) -
                  edge_interaction (width - nudge, self.range)) /
                 (2 * nudge);

  /* A bar's area costs as much, against its edges, as in the paper; less if that is unstable. */
  self.alpha = PAPER_ALPHA * PAPER_WIDTH / width;
  do {
    self.beta = -self.alpha / (3 * slope);
  } while (!rw_phase_prior_is_stable (&self) && (self.alpha *= 0.9) > 1e-6);
  return self;
}
