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

/* One for each vertex of @curve, with image and template blurred by @blur metres. With @steep,
 * large residuals are taken for blunders. */
RwShift *rw_photometry_observe (RwProbe *image, const RwTemplate *template, const RwLine *curve,
                                double blur, gboolean steep);
