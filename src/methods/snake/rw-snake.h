/* SPDX-License-Identifier: GPL-3.0-or-later */
/* LSB-snakes in one image (Gruen and Li, section 2): a cubic B-spline, adjusted by least squares
 * to photometric, seed and smoothness observations, with robust weights. */
#pragma once

#include "rw-template.h"

typedef struct {
  const RwLine *initial; /* the first approximation, of some length */
  const RwLine *seeds;   /* points that the curve passes near, from its start to its end */
  const RwLine *anchors; /* points that it passes through, such as junctions; may be NULL */
  RwTemplate template;
  gboolean rough_initial; /* its bends are a path's wiggles, and are not to be kept */
  gboolean plain_weights; /* no blunder detection, for comparison */
} RwSnakeProblem;

typedef struct {
  RwLine *line;      /* dense */
  double *precision; /* σ across the road at each vertex, metres */
  double sigma0;     /* of unit weight: near 1 where the road looks as the template expects */
} RwSnake;

void rw_snake_clear (RwSnake *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwSnake, rw_snake_clear)

RwSnake rw_snake_fit (RwProbe *image, const RwSnakeProblem *problem);
