/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A model's weights in the form that the kernels take. Any number of networks, on any threads,
 * may share them. */
#pragma once

#include "rw-model.h"

typedef struct {
  const RwModel *model;
  gboolean for_training;
  float *forwards[RW_MODEL_MOST_LAYERS];
  float *backwards[RW_MODEL_MOST_LAYERS]; /* only for training */
} RwFilters;

/* @model must outlive them. */
RwFilters *rw_filters_new (const RwModel *model, gboolean for_training);
/* Call this when the model's weights have changed, while no network runs. */
void rw_filters_update (RwFilters *self);
void rw_filters_free (RwFilters *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFilters, rw_filters_free)

/* Format 1 keeps to the direct kernels, so that it gives the very numbers that it always gave. */
static inline gboolean
rw_filters_use_winograd (const RwFilters *self, int layer)
{
  return self->model->format >= 2 && self->model->layers[layer].op == RW_OP_CONV;
}
