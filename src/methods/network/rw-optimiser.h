/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns gradients into steps: momentum with orthogonalised updates (Muon) for the hidden layers'
 * matrices, and Adam for the biases and the last layer. The network has no normalising layers,
 * and orthogonal steps keep it trainable without them. */
#pragma once

#include "rw-model.h"

typedef struct RwOptimiser RwOptimiser;

/* Steps change @model, which must outlive the optimiser. */
RwOptimiser *rw_optimiser_new (RwModel *model);
void rw_optimiser_free (RwOptimiser *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOptimiser, rw_optimiser_free)

/* Steps along the sum of @n gradients, added in order. @rate is a matrix step's spectral norm. */
void rw_optimiser_step (RwOptimiser *self, float *const *gradients, int n, double rate);

/* The model's weights and the optimiser's own memory, exactly, in this machine's byte order. */
GBytes *rw_optimiser_save (const RwOptimiser *self);
/* Goes back to a @state that was saved after @steps. FALSE if it is of another model. */
gboolean rw_optimiser_restore (RwOptimiser *self, GBytes *state, int steps);
