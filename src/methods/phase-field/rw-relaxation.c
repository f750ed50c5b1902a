/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-relaxation.h"

#include "numerics/rw-vectorised.h"
#include "rw-phase-field-private.h"

#include <string.h>

#define SETTLED_SLOPE 0.05
#define OVER_RELAXATION 1.4
#define LONGEST_MOVE 0.6F

enum {
  RUN = 32,  /* cells of a row that share a flag */
  LANES = 8, /* the stencil's rows are padded with zeros to a multiple of this */
  HALVINGS = 4
};

typedef float Lanes __attribute__ ((vector_size (LANES * sizeof (float)), aligned (4), may_alias));

struct RwRelaxation {
  RwPhaseField *field; /* its `work` is kept equal to the stencil applied to φ */
  int reach, side, pitch;
  float *stencil; /* the gradient and non-local terms, in space */
  int runs;       /* in a row */
  guint8 *stirred;
};

static inline int
wrap (int i, int size)
{
  return i < 0 ? i + size : i >= size ? i - size : i;
}

/* The stencil is the Laplacian of (δ - β Ψ), since the symbol is k² (1 - β Ψ̂). */
static double
smoothing (const RwPhasePrior *prior, int x, int y)
{
  return (x == 0 && y == 0) - prior->beta * rw_phase_interaction (hypot (x, y) / prior->range);
}

RwRelaxation *
rw_relaxation_new (RwPhaseField *field)
{
  const RwPhasePrior *prior = &field->prior;
  RwRelaxation *self = g_new (RwRelaxation, 1);
  int reach = prior->beta > 0 ? (int) (2 * prior->range) + 1 : 1, side = 2 * reach + 1,
      pitch = (side + LANES - 1) / LANES * LANES, runs = (field->width + RUN - 1) / RUN;
  gsize flags = (gsize) runs * field->height;

  *self = (RwRelaxation){ .field = field,
                          .reach = reach,
                          .side = side,
                          .pitch = pitch,
                          .stencil = g_new0 (float, (gsize) side *pitch),
                          .runs = runs,
                          .stirred = g_new (guint8, flags) };
  for (int y = -reach; y <= reach; y++)
    for (int x = -reach; x <= reach; x++)
      self->stencil[(y + reach) * pitch + x + reach] =
          (float) (4 * smoothing (prior, x, y) - smoothing (prior, x - 1, y) -
                   smoothing (prior, x + 1, y) - smoothing (prior, x, y - 1) -
                   smoothing (prior, x, y + 1));
  memset (self->stirred, TRUE, flags);
  rw_phase_field_apply_symbol (field, field->phi);
  return self;
}

void
rw_relaxation_free (RwRelaxation *self)
{
  g_free (self->stencil);
  g_free (self->stirred);
  g_free (self);
}

G_ALWAYS_INLINE static inline void
spread (RwRelaxation *self, int x, int y, float change)
{
  int width = self->field->width, height = self->field->height, side = self->side,
      left = x - self->reach;

  for (int j = 0; j < side; j++) {
    int row = wrap (y - self->reach + j, height);
    float *restrict work = self->field->work + (gsize) row * width;
    const float *restrict weights = self->stencil + (gsize) j * self->pitch;
    guint8 *stirred = self->stirred + (gsize) row * self->runs;

    if (left >= 0 && left + self->pitch <= width) {
      for (int k = 0; k < self->pitch; k += LANES)
        *(Lanes *) (work + left + k) += change * *(const Lanes *) (weights + k);
      for (int run = left / RUN; run <= (left + side - 1) / RUN; run++)
        stirred[run] = TRUE;
    } else {
      for (int k = 0; k < side; k++) {
        work[wrap (left + k, width)] += change * weights[k];
        stirred[wrap (left + k, width) / RUN] = TRUE;
      }
    }
  }
}

/* In one cell the energy is a quartic. This is a Newton step on it, shortened until it descends. */
G_ALWAYS_INLINE static inline gboolean
relax_cell (RwRelaxation *self, int x, int y, float slope)
{
  RwPhaseField *field = self->field;
  gsize i = (gsize) y * field->width + x;
  float lambda = (float) field->prior.lambda, alpha = (float) field->prior.alpha, p = field->phi[i];
  float curvature = self->stencil[self->reach * self->pitch + self->reach] + field->pull[i] +
                    lambda * (3 * p * p - 1) - 2 * alpha * p,
        skew = lambda * p - alpha / 3;
  float change =
      CLAMP (-(float) OVER_RELAXATION * slope / fmaxf (curvature, 1), -LONGEST_MOVE, LONGEST_MOVE);

  for (int attempt = 0; attempt < HALVINGS; attempt++, change /= 2)
    if (change * (slope + change * (curvature / 2 + change * (skew + change * lambda / 4))) < 0) {
      field->phi[i] += change;
      spread (self, x, y, change);
      return TRUE;
    }
  return FALSE;
}

G_ALWAYS_INLINE static inline float
get_slope (const RwPhaseField *field, float lambda, float alpha, gsize i)
{
  return field->work[i] +
         rw_phase_local_slope (lambda, alpha, field->pull[i], field->force[i], field->phi[i]);
}

RW_VECTORISED static gboolean
sweep (RwRelaxation *self)
{
  const RwPhaseField *field = self->field;
  float lambda = (float) field->prior.lambda, alpha = (float) field->prior.alpha,
        settled = (float) SETTLED_SLOPE;
  guint8 *stirred = self->stirred;
  gboolean moved = FALSE;

  for (int y = 0; y < field->height; y++)
    for (int first = 0; first < field->width; first += RUN, stirred++) {
      if (!*stirred)
        continue;
      *stirred = FALSE;

      gsize row = (gsize) y * field->width;
      int end = MIN (first + RUN, field->width), unsettled = 0;
      for (gsize i = row + first; i < row + end; i++) /* in vectors, as most runs have none */
        unsettled += fabsf (get_slope (field, lambda, alpha, i)) > settled;
      for (int x = first; unsettled && x < end; x++) {
        float slope = get_slope (field, lambda, alpha, row + x);
        if (fabsf (slope) > settled)
          moved |= relax_cell (self, x, y, slope);
      }
    }
  return moved;
}

gboolean
rw_relaxation_sweep (RwRelaxation *self)
{
  return sweep (self);
}
