/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The motion at each cell of a stabilised video (Pless and Jurgens, sections 3 and 4): the tensor
 * of its derivatives, summed over time, and what follows from that. Its memory does not depend on
 * the number of frames. */
#pragma once

#include "grids/rw-plane.h"

/* The channels of a flow plane. */
enum {
  RW_FLOW_SCORE,
  RW_FLOW_X, /* cells from one frame of a pair to the other; y is upwards */
  RW_FLOW_Y,
  RW_FLOW_CONSISTENCY,
  RW_FLOW_SPECIFICITY,
  RW_FLOW_COUNT, /* of the pairs in which the cell changed */
  RW_FLOW_CHANNELS
};

typedef struct RwTensorField RwTensorField;

/* @reference is the smooth frame that the others are aligned to. */
RwTensorField *rw_tensor_field_new (const RwPlane *reference);
void rw_tensor_field_free (RwTensorField *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTensorField, rw_tensor_field_free)

/* Adds @n pairs of smooth, aligned frames, on all processors. NaN is no data. */
void rw_tensor_field_add (RwTensorField *self, RwPlane *const *before, RwPlane *const *after,
                          int n);

/* The flow plane, with or without smoothing along the motion. */
RwPlane *rw_tensor_field_get_flow (const RwTensorField *self, gboolean smoothed);

/* The score that best parts traffic from clutter; 0 if nothing has changed. */
double rw_flow_choose_threshold (const RwPlane *flow);
