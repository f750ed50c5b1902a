#include "rw-confidence.h"

#include "rw-point.h"

#define SUREST 0.99

static double
probability (double logit)
{
  return fmin (rw_sigmoid (logit), SUREST);
}

double
rw_confidence_of_novelty (const RwNovelty *self)
{
  return probability (-7 + 10 * self->support + 0.7 * self->joined_ends);
}

double
rw_confidence_of_displacement (const RwDisplacement *self)
{
  return probability (-2 + 6 * self->support / self->length);
}

double
rw_confidence_of_absence (const RwAbsence *self)
{
  return probability (-6 - self->log_support + 2 * self->plain_share - 2 * self->through);
}
