/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steger's lines: sub-pixel ridges from the Hessian of a smoothed plane, linked by hysteresis. */
#pragma once

#include "grids/rw-plane.h"

typedef struct {
  double sigma;     /* cells; at least a line's width over 2√3 */
  int polarity;     /* 1 for bright lines, -1 for dark ones */
  double low, high; /* σ² times the second derivative: about half a line's contrast */
} RwStegerOptions;

/* The lines of a one-channel plane, with a vertex in each cell that they cross. */
GPtrArray *rw_steger_find (const RwPlane *plane, const RwStegerOptions *options);
