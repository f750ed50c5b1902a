/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The 3-D snake's photometric observations. Each frame is resampled into a strip along the curve,
 * level across it, so that all show the road at one scale. The template is their mean profile, so
 * it has the road's own verges and markings. */
#pragma once

#include "rw-space-curve.h"
#include "snake/rw-photometry.h"

typedef struct {
  double step;  /* metres between samples across */
  double width; /* of the road, metres */
  double blur;  /* σ, metres */
} RwStripScale;

/* The road's width in metres as @view shows it along @curve, from its two edges. */
double rw_strips_measure_width (const RwView *view, const RwSpaceCurve *curve, double pixel);

/* How well the other views' strips agree with the first's: a mean correlation. */
double rw_strips_agreement (const RwView *views, int n, const RwSpaceCurve *curve,
                            RwStripScale scale);

/* An RwShift for each vertex in each view, view by view. With @steep, large residuals are taken for
 * blunders. */
RwShift *rw_strips_observe (const RwView *views, int n, const RwSpaceCurve *curve,
                            RwStripScale scale, gboolean steep);
