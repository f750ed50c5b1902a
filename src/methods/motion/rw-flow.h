/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The motion at each cell of a stabilised video (Pless and Jurgens, sections 3 and 4): the tensor
 * of its derivatives, summed over time, and what follows from that. Its memory does not depend on
 * the number of frames. */
#pragma once

#include "rw-panorama.h"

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

/* It covers @panorama as that grows, and must not outlive it. */
RwTensorField *rw_tensor_field_new (const RwPanorama *panorama);
void rw_tensor_field_free (RwTensorField *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTensorField, rw_tensor_field_free)

/* Adds @n pairs of smooth, aligned frames that the panorama has seen, on all processors. NaN is no
 * data. */
void rw_tensor_field_add (RwTensorField *self, RwPlane *const *before, RwPlane *const *after,
                          int n);

/* The flow plane, with or without smoothing along the motion. Scores and counts are scaled up as if
 * every cell had been in view for as long as the one that was longest. */
RwPlane *rw_tensor_field_get_flow (const RwTensorField *self, gboolean smoothed);

/* The score that best parts traffic from clutter; 0 if nothing has changed. */
double rw_flow_choose_threshold (const RwPlane *flow);
