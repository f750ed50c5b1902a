/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-filters.h"

#include "rw-parallel.h"
#include "rw-winograd.h"

#include <string.h>

static void
store (const RwFilters *self, int index, const float *weights, int inputs, int outputs,
       float **filter)
{
  int side = rw_model_layer_side (&self->model->layers[index]);
  gboolean winograd = rw_filters_use_winograd (self, index);
  gsize size = (gsize) (winograd ? RW_WINOGRAD_POINTS : side * side) * inputs * outputs;

  if (!*filter)
    *filter = g_aligned_alloc (size, sizeof (float), 64);
  if (winograd)
    rw_winograd_kernels (0)->prepare (weights, inputs, outputs, *filter);
  else
    memcpy (*filter, weights, size * sizeof (float));
}

static void
update_layer (int index, gpointer data)
{
  RwFilters *self = data;
  const RwModelLayer *layer = &self->model->layers[index];
  const float *weights = self->model->weights + layer->first;
  int taps = rw_model_layer_side (layer) * rw_model_layer_side (layer), from = layer->inputs,
      to = layer->outputs;

  if (taps == 0)
    return;
  store (self, index, weights, from, to, &self->forwards[index]);
  if (!self->for_training || index == 0)
    return;

  /* The way back is a convolution with the taps turned half a turn and the channels swapped. */
  g_autofree float *turned = g_new (float, (gsize) taps *from *to);
  for (int tap = 0; tap < taps; tap++)
    for (int o = 0; o < to; o++)
      for (int i = 0; i < from; i++)
        turned[((taps - 1 - tap) * to + o) * from + i] = weights[(tap * from + i) * to + o];
  store (self, index, turned, to, from, &self->backwards[index]);
}

void
rw_filters_update (RwFilters *self)
{
  rw_parallel_for (self->model->n_layers, update_layer, self);
}

RwFilters *
rw_filters_new (const RwModel *model, gboolean for_training)
{
  g_return_val_if_fail (model != NULL, NULL);

  RwFilters *self = g_new0 (RwFilters, 1);
  self->model = model;
  self->for_training = for_training;
  for (int i = 0; i < model->n_layers; i++)
    update_layer (i, self);
  return self;
}

void
rw_filters_free (RwFilters *self)
{
  for (int i = 0; i < RW_MODEL_MOST_LAYERS; i++) {
    g_aligned_free (self->forwards[i]);
    g_aligned_free (self->backwards[i]);
  }
  g_free (self);
}
