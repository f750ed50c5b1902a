/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-optimiser.h"

#include "numerics/rw-blas.h"
#include "rw-parallel.h"

#include <math.h>
#include <string.h>

#define MOMENTUM 0.92F
#define VARIANCE_MEMORY 0.99F
#define WEIGHT_DECAY 0.03 /* for each unit of rate */
#define ADAM_RATE 0.2     /* relative to the matrices' rate */

struct RwOptimiser {
  RwModel *model;
  float *momentum, *variance;
  int steps;
  /* during a step */
  float *const *gradients;
  int n_gradients;
  double rate;
};

RwOptimiser *
rw_optimiser_new (RwModel *model)
{
  RwOptimiser *self = g_new0 (RwOptimiser, 1);
  self->model = model;
  self->momentum = g_new0 (float, model->n_weights);
  self->variance = g_new0 (float, model->n_weights);
  return self;
}

void
rw_optimiser_free (RwOptimiser *self)
{
  g_free (self->momentum);
  g_free (self->variance);
  g_free (self);
}

GBytes *
rw_optimiser_save (const RwOptimiser *self)
{
  GByteArray *bytes = g_byte_array_new ();
  const float *parts[] = { self->model->weights, self->momentum, self->variance };

  for (gsize k = 0; k < G_N_ELEMENTS (parts); k++)
    g_byte_array_append (bytes, (const guint8 *) parts[k], self->model->n_weights * sizeof (float));
  return g_byte_array_free_to_bytes (bytes);
}

gboolean
rw_optimiser_restore (RwOptimiser *self, GBytes *state, int steps)
{
  float *parts[] = { self->model->weights, self->momentum, self->variance };
  gsize size = self->model->n_weights * sizeof (float);

  if (g_bytes_get_size (state) != G_N_ELEMENTS (parts) * size)
    return FALSE;
  for (gsize k = 0; k < G_N_ELEMENTS (parts); k++)
    memcpy (parts[k], g_bytes_get_region (state, 1, k * size, size), size);
  self->steps = steps;
  return TRUE;
}

/* Brings the singular values of a tall matrix near to 1, by a quintic Newton-Schulz iteration. */
static void
orthogonalise (float *x, int rows, int columns)
{
  gsize size = (gsize) rows * columns, square = (gsize) columns * columns;
  g_autofree float *gram = g_new (float, square);
  g_autofree float *factor = g_new (float, square);
  g_autofree float *before = g_new (float, size);
  double norm = 1e-30;

  for (gsize i = 0; i < size; i++)
    norm += (double) x[i] * x[i];
  float scale = (float) (1 / sqrt (norm));
  for (gsize i = 0; i < size; i++)
    x[i] *= scale;
  for (int round = 0; round < 5; round++) {
    rw_blas_multiply (columns, columns, rows, 1, x, TRUE, x, FALSE, 0, gram);
    memcpy (factor, gram, square * sizeof (float));
    rw_blas_multiply (columns, columns, columns, 2.0315F, gram, FALSE, gram, FALSE, -4.775F,
                      factor);
    memcpy (before, x, size * sizeof (float));
    rw_blas_multiply (rows, columns, columns, 1, before, FALSE, factor, FALSE, 3.4445F, x);
  }
}

static void
step_layer (int index, gpointer data)
{
  RwOptimiser *self = data;
  const RwModelLayer *layer = &self->model->layers[index];
  if (!rw_model_layer_side (layer))
    return;

  gsize matrix = rw_model_layer_bias (layer) - layer->first, size = matrix + layer->outputs;
  gboolean hidden = index < self->model->n_layers - 1;
  float *weights = self->model->weights + layer->first;
  float *momentum = self->momentum + layer->first, *variance = self->variance + layer->first;
  g_autofree float *g = g_new0 (float, size);

  for (int k = 0; k < self->n_gradients; k++)
    for (gsize i = 0; i < size; i++)
      g[i] += self->gradients[k][layer->first + i];
  for (gsize i = 0; i < size; i++)
    momentum[i] += (1 - MOMENTUM) * (g[i] - momentum[i]);

  float adam = (float) (self->rate * ADAM_RATE * sqrt (1 - pow (VARIANCE_MEMORY, self->steps)) /
                        (1 - pow (MOMENTUM, self->steps)));
  for (gsize i = hidden ? matrix : 0; i < size; i++) {
    variance[i] += (1 - VARIANCE_MEMORY) * (g[i] * g[i] - variance[i]);
    weights[i] -= adam * momentum[i] / (sqrtf (variance[i]) + 1e-10F);
  }
  if (!hidden)
    return;

  float keep = (float) (1 - self->rate * WEIGHT_DECAY), rate = (float) self->rate;
  for (gsize i = 0; i < matrix; i++)
    g[i] += MOMENTUM * (momentum[i] - g[i]); /* Nesterov */
  orthogonalise (g, rw_model_layer_rows (layer), layer->outputs);
  for (gsize i = 0; i < matrix; i++)
    weights[i] = keep * weights[i] - rate * g[i];
}

void
rw_optimiser_step (RwOptimiser *self, float *const *gradients, int n, double rate)
{
  self->steps++;
  self->gradients = gradients;
  self->n_gradients = n;
  self->rate = rate;
  rw_parallel_for (self->model->n_layers, step_layer, self);
}
