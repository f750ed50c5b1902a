/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a model over a window, forwards and, for training, backwards. One thread uses a network. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-conv.h"
#include "rw-filters.h"

typedef struct RwNetwork RwNetwork;

/* For windows of this many pixels; both are multiples of RW_MODEL_STRIDE. @filters must outlive
 * the network, which can go backwards if they are for training. */
RwNetwork *rw_network_new (const RwFilters *filters, int width, int height);
void rw_network_free (RwNetwork *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwNetwork, rw_network_free)

/* The logits for @colour (rw-colour.h), on cells of twice its step. They belong to @self.
 * @detail is NULL, or has the same grid, and says by how much the luma of each quarter of a pixel
 * differs from the pixel's, row by row. */
const RwTensor *rw_network_forward (RwNetwork *self, const RwPlane *colour, const RwPlane *detail);
/* Where the caller puts the loss's gradient in the logits before going backwards. */
RwTensor *rw_network_get_logit_gradient (RwNetwork *self);
/* Adds the loss's gradient in the weights to @gradient. */
void rw_network_backward (RwNetwork *self, float *gradient);
