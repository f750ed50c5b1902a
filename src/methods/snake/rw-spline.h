/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Uniform cubic B-splines in the plane (Gruen and Li, equation 2-5). The parameter runs from 0 to
 * the number of spans. */
#pragma once

#include "geometry/rw-line.h"

enum {
  RW_SPLINE_ORDER = 4
};

/* The B-splines that are not zero at some parameter: N and its two derivatives. */
typedef struct {
  int first; /* the first control point that they weigh */
  double n[3][RW_SPLINE_ORDER];
} RwBasis;

/* A spline is its control polygon. */
static inline int
rw_spline_spans (const RwLine *control)
{
  return control->n - (RW_SPLINE_ORDER - 1);
}

RwBasis rw_spline_basis (int spans, double parameter);
/* The point, or its first or second @derivative in the parameter. */
RwPoint rw_spline_evaluate (const RwLine *control, const RwBasis *basis, int derivative);
/* The spline of @spans equal spans that is nearest to @line. */
RwLine *rw_spline_fit (const RwLine *line, int spans);
/* A smooth, dense line through all of @points. */
RwLine *rw_spline_interpolate (const RwLine *points, double step);
/* The same, but drawn tight: it bends only within about @reach of each point, and so does not swing
 * out where short and long legs meet. */
RwLine *rw_spline_interpolate_taut (const RwLine *points, double reach, double step);
