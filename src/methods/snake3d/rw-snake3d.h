/* SPDX-License-Identifier: GPL-3.0-or-later */
/* LSB-snakes in several frames (Gruen and Li, section 3): one cubic B-spline in X, Y and Z,
 * adjusted to all of them at once. */
#pragma once

#include "rw-error.h"
#include "rw-space-curve.h"

typedef struct {
  const RwView *views;
  int n_views;
  const RwLine *seeds; /* pixels of the first view */
  RwProbe *terrain;
  double lowest, highest; /* of the terrain */
  gboolean plain_weights; /* no blunder detection, for comparison */
} RwSnake3dProblem;

typedef struct {
  RwSpaceCurve curve; /* dense */
  /* For each vertex: */
  double *across, *height; /* σ in metres */
  double *ground;          /* the terrain's height; NaN where it has none */
  gboolean *fixed;         /* whether the frames fix its height; if not, it leans on the terrain */

  double sigma0;
  double width, pixel; /* metres */
  int views_used;
} RwSnake3d;

void rw_snake3d_free (RwSnake3d *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSnake3d, rw_snake3d_free)

RwSnake3d *rw_snake3d_fit (const RwSnake3dProblem *problem, GError **error);
/* The share of the vertices whose height the frames fix. */
double rw_snake3d_get_fixed_share (const RwSnake3d *self);
