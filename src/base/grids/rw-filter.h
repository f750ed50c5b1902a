/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filters on planes and on series of numbers. Sizes count cells. */
#pragma once

#include "rw-plane.h"

/* A Gaussian cut off at @radius cells, on every channel. The edge is repeated outwards. */
RwPlane *rw_plane_blur (const RwPlane *self, double sigma, int radius);
/* The variance in a square of 2 @radius + 1 cells around each cell of a one-channel plane. */
RwPlane *rw_plane_variance (const RwPlane *self, int radius);

void rw_sort_values (double *values, int n);
/* The value below which @share of @values lie. It leaves them in another order. */
double rw_quantile (double *values, int n, double share);
/* Pearson's coefficient; 0 where either series is constant. */
double rw_correlation (const double *a, const double *b, int n);
/* Where the parabola through three values at -1, 0 and 1 peaks, within half a step of 0. */
double rw_peak_offset (double before, double at, double after);
