/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-grey-snake.h"

#include "rw-approximation.h"

/* The paper's seeds are coarse, and may be corrected by this much. But seeds that stand close
 * together are an operator's corrections, and are taken as they are. */
#define COARSEST_SEED_M 4.0
#define CLOSE_M 25.0
#define APART_M 55.0
#define UNIT_NOISE 0.5 /* of the contrast */

static RwLine *
correct_seeds (const RwLine *seeds, const RwLine *axis)
{
  RwLine *corrected = rw_line_copy (seeds);

  for (int i = 0; i < seeds->n; i++) {
    RwPlace place = rw_line_nearest (axis, seeds->p[i]);
    double apart = fmin (i > 0 ? rw_distance (seeds->p[i - 1], seeds->p[i]) : INFINITY,
                         i + 1 < seeds->n ? rw_distance (seeds->p[i], seeds->p[i + 1]) : INFINITY),
           most = COARSEST_SEED_M * CLAMP ((apart - CLOSE_M) / (APART_M - CLOSE_M), 0, 1);

    corrected->p[i] =
        rw_step (seeds->p[i], rw_towards (seeds->p[i], place.point), fmin (place.distance, most));
  }
  return corrected;
}

RwSnake
rw_snake_fit_grey (RwProbe *grey, const RwSnakeProblem *problem, const RwLine *places)
{
  g_return_val_if_fail (grey && problem && places, (RwSnake){ 0 });

  g_autoptr (RwLine) path = rw_approximate (grey, problem, places);
  g_autoptr (RwLine) axis = rw_line_copy (path);
  RwSnakeProblem refined = *problem;

  refined.template = rw_template_from_grey (grey, path);
  if (refined.template.contrast == 0)
    return rw_snake_fit (grey, &refined);
  for (int i = 0; i < axis->n; i++)
    axis->p[i] =
        rw_step (path->p[i], rw_left (rw_line_tangent (path, i, 2)), refined.template.offset);

  g_autoptr (RwLine) seeds = correct_seeds (problem->seeds, axis);
  refined.initial = axis;
  refined.seeds = seeds;

  /* The template's noise follows the image, and σ₀ is to compare images. */
  RwSnake snake = rw_snake_fit (grey, &refined);
  snake.sigma0 *= refined.template.noise / UNIT_NOISE;
  return snake;
}
