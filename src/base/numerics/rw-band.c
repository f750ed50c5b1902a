/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-band.h"

#include "rw-blas.h"

#include <string.h>

/* Matrices are in LAPACK's lower band storage: entry (i, j), i ≥ j, is at [j * span + i - j]. */
struct RwBand {
  int n, span;
  double *matrix; /* the normal matrix, then its Cholesky factor */
  double *right;
  double *inverse; /* the band of the inverse, once needed */
};

RwBand *
rw_band_new (int n, int span)
{
  RwBand *self = g_new (RwBand, 1);
  *self = (RwBand){ .n = n,
                    .span = span,
                    .matrix = g_new0 (double, (gsize) n *span),
                    .right = g_new0 (double, n),
                    .inverse = NULL };
  return self;
}

void
rw_band_free (RwBand *self)
{
  g_free (self->matrix);
  g_free (self->right);
  g_free (self->inverse);
  g_free (self);
}

void
rw_band_observe (RwBand *self, int first, const double *row, double value, double weight)
{
  for (int j = 0; j < self->span; j++) {
    self->right[first + j] += weight * row[j] * value;
    for (int i = j; i < self->span; i++)
      self->matrix[(first + j) * self->span + i - j] += weight * row[i] * row[j];
  }
}

gboolean
rw_band_solve (RwBand *self, double *solution)
{
  memcpy (solution, self->right, self->n * sizeof *solution);
  return rw_blas_solve_band (self->n, self->span, self->matrix, solution);
}

static double
inverse_at (const RwBand *self, int i, int j)
{
  return self->inverse[MIN (i, j) * self->span + ABS (i - j)];
}

/* Takahashi's recurrence gives the band of the inverse from the factor, in linear time. */
static void
invert (RwBand *self)
{
  self->inverse = g_new0 (double, (gsize) self->n * self->span);
  for (int j = self->n - 1; j >= 0; j--) {
    const double *column = self->matrix + j * self->span;
    int last = MIN (j + self->span, self->n) - 1;
    for (int i = last; i >= j; i--) {
      double sum = i == j ? 1 / column[0] : 0;
      for (int k = j + 1; k <= last; k++)
        sum -= column[k - j] * inverse_at (self, k, i);
      self->inverse[j * self->span + i - j] = sum / column[0];
    }
  }
}

double
rw_band_cofactor (RwBand *self, int first, const double *row)
{
  double sum = 0;

  if (!self->inverse)
    invert (self);
  for (int i = 0; i < self->span; i++)
    for (int j = 0; j < self->span; j++)
      sum += row[i] * row[j] * inverse_at (self, first + i, first + j);
  return sum;
}
