/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-confidence.h"

#include "geometry/rw-point.h"

#define SUREST 0.99
#define CHANCE_COHERENCE 0.3 /* few lines across the open country have more */

static double
probability (double logit)
{
  return fmin (rw_sigmoid (logit), SUREST);
}

double
rw_confidence_of_novelty (const RwNovelty *self)
{
  return probability (-4.37 + 1.34 * self->log_odds + 0.83 * self->joined_ends);
}

double
rw_confidence_of_displacement (const RwDisplacement *self)
{
  return probability (-0.72 + 7.01 * self->gain / self->length);
}

double
rw_confidence_of_absence (const RwAbsence *self)
{
  /* The fit gives `through` twice this weight, but only because invented roads are dead ends. */
  return probability (-6.9 - 1.25 * self->log_support + 0.7 * self->plain_share -
                      1.8 * self->through - 12 * fmax (0, self->coherence - CHANCE_COHERENCE));
}
