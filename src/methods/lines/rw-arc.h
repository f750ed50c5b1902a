/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Straight lines and circles, fitted to points by least squares across the curve. */
#pragma once

#include "geometry/rw-line.h"

/* Sums over weighted points, from which either fit takes constant time. Zero it, and set the origin
 * near the points. */
typedef struct {
  RwPoint origin;
  double weight, sums[3], products[3][3]; /* of x, y and x² + y² */
} RwMoments;

void rw_moments_add (RwMoments *self, RwPoint point, double weight);

/* The points p at which a |q|² + b · q + c is 0, for q = p - origin. A straight has a = 0. Near the
 * curve, that value is the distance from it. */
typedef struct {
  RwPoint origin, b;
  double a, c;
  double misfit; /* the weighted sum of the squared distances of the points that it was fitted to */
} RwArc;

RwArc rw_arc_fit_straight (const RwMoments *moments);
/* By Taubin's method, which stays sound as the circle flattens. */
RwArc rw_arc_fit_circle (const RwMoments *moments);
RwArc rw_arc_new_straight (RwPoint from, RwPoint to);

/* Infinite for a straight. */
double rw_arc_get_radius (const RwArc *self);
/* The point of the curve that is nearest to @point. */
RwPoint rw_arc_project (const RwArc *self, RwPoint point);
/* Where @n curves meet best, each with a weight of about 1 or more, at most @reach from @near.
 * Curves that run alike do not fix such a point along them, and there it stays level with @near. */
RwPoint rw_arcs_meet (const RwArc *arcs, const double *weights, int n, RwPoint near, double reach);

/* Carries @line on to @to, along the circle that passes @middle halfway, with few vertices. */
void rw_line_add_arc (RwLine *line, RwPoint middle, RwPoint to);
