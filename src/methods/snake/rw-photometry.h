/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The snake's photometric observations (Gruen and Li, section 2.1). */
#pragma once

#include "rw-template.h"

/* All the samples across the curve at one station share their B-splines, so their equations are
 * summed into one: "move this far to the left", with this weight. */
typedef struct {
  double shift, weight;
  double squares, samples; /* vᵀPv, and how many samples count, for σ₀ */
} RwShift;

/* How far a weight falls with its residuals. */
typedef enum {
  RW_WEIGHTS_FLAT,
  RW_WEIGHTS_GENTLE, /* which leaves a large pull-in range */
  RW_WEIGHTS_STEEP,  /* which rejects what hides the road */
} RwWeights;

/* Lowers the weight of each of @n shifts as its residual variance exceeds the typical one, which is
 * their median plus @least. Returns that. The snakes in one image and in several frames share this.
 */
double rw_shifts_reweigh (RwShift *shifts, int n, double least, RwWeights weights);

/* One for each vertex of @curve, with image and template blurred by @blur metres. With @steep,
 * large residuals are taken for blunders. */
RwShift *rw_photometry_observe (RwProbe *image, const RwTemplate *template, const RwLine *curve,
                                double blur, gboolean steep);
