/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "grids/rw-filter.h"
#include "snake/rw-grey-snake.h"
#include "snake/rw-spline.h"
#include "support.h"

static const Drawing PLAIN = {
  .width = 400, .height = 160, .road_width = 7, .ground = 0.35, .road = 0.7, .noise = 0.05
};

/* From seeds that are up to 1.5 m off the axis. */
static RwSnake
fit (const Drawing *drawing, const RwLine *axis, gboolean plain_weights)
{
  g_autoptr (RwMosaic) grey = draw_grey_road (drawing, axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  g_autoptr (RwLine) seeds = rw_line_new ();

  for (int i = 0; i < 8; i++)
    rw_line_add (seeds, rw_add (rw_line_at (axis, 25 + 54 * i), rw_point (0, 1.5 * cos (2 * i))));
  g_autoptr (RwLine) initial = rw_spline_interpolate (seeds, 2);
  return rw_snake_fit_grey (
      &probe,
      &(RwSnakeProblem){ .initial = initial, .seeds = seeds, .plain_weights = plain_weights },
      seeds);
}

/* From four seeds that are all 3 m off the axis. Returns the RMS from it, and writes the spline's.
 */
static double
fit_from_aside (const Drawing *drawing, const RwLine *axis, double *spline)
{
  g_autoptr (RwMosaic) grey = draw_grey_road (drawing, axis);
  g_auto (RwProbe) probe = rw_probe_new (grey);
  g_autoptr (RwLine) seeds = rw_line_new ();

  for (int i = 0; i < 4; i++)
    rw_line_add (seeds, rw_add (rw_line_at (axis, 30 + 120 * i), rw_point (0, 3)));

  g_autoptr (RwLine) initial = rw_spline_interpolate_taut (seeds, 60, 2);
  g_auto (RwSnake) snake =
      rw_snake_fit_grey (&probe, &(RwSnakeProblem){ .initial = initial, .seeds = seeds }, seeds);
  *spline = rms_from (initial, axis);
  return rms_from (snake.line, axis);
}

static void
test_a_road_pulls_the_curve_in_and_bare_ground_does_not (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 12, 300);
  Drawing bare = PLAIN;
  double spline;

  g_assert_cmpfloat (fit_from_aside (&PLAIN, axis, &spline), <, 0.5);
  g_assert_cmpfloat (spline, >, 3);
  bare.road = bare.ground;
  bare.noise = 0.1;
  g_assert_cmpfloat_with_epsilon (fit_from_aside (&bare, axis, &spline), spline, 0.05);
}

static void
test_basis_agrees_with_finite_differences (void)
{
  for (int k = 1; k < 30; k++) {
    RwBasis basis = rw_spline_basis (4, k * 0.13), ahead = rw_spline_basis (4, k * 0.13 + 1e-6);
    double sum = 0;
    for (int i = 0; i < RW_SPLINE_ORDER; i++) {
      sum += basis.n[0][i];
      for (int order = 1; order <= 2; order++)
        g_assert_cmpfloat_with_epsilon (
            basis.n[order][i], (ahead.n[order - 1][i] - basis.n[order - 1][i]) / 1e-6, 1e-4);
    }
    g_assert_cmpfloat_with_epsilon (sum, 1, 1e-12);
  }
}

static void
test_finds_the_axis_of_bright_and_dark_roads (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 25, 260);

  for (int dark = 0; dark < 2; dark++) {
    Drawing drawing = PLAIN;
    drawing.road = dark ? 0.1 : 0.7;
    g_auto (RwSnake) snake = fit (&drawing, axis, FALSE);
    g_test_message ("RMS %.3f px, sigma0 %.2f", rms_from (snake.line, axis), snake.sigma0);
    g_assert_cmpfloat (rms_from (snake.line, axis), <, 0.3);
  }
}

static void
test_robust_weights_pass_trees_and_roofs (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 25, 260);
  Drawing drawing = PLAIN;

  drawing.trees = &(RwLine){ (RwPoint[]){ rw_add (axis->p[48], rw_point (0, 4)), axis->p[100],
                                          rw_add (axis->p[175], rw_point (0, -4)) },
                             3, 0 };
  drawing.tree_radius = 7;
  drawing.roofs = &(RwLine){ (RwPoint[]){ rw_add (axis->p[125], rw_point (0, 9)) }, 1, 0 };
  drawing.roof_side = 10;
  g_auto (RwSnake) robust = fit (&drawing, axis, FALSE);
  g_auto (RwSnake) plain = fit (&drawing, axis, TRUE);
  g_test_message ("RMS %.3f px; with plain weights %.3f", rms_from (robust.line, axis),
                  rms_from (plain.line, axis));
  g_assert_cmpfloat (rms_from (robust.line, axis), <, 0.3);
  g_assert_cmpfloat (robust.sigma0, <, 0.9 * plain.sigma0);

  double hidden = robust.precision[rw_line_nearest (robust.line, axis->p[100]).segment];
  g_assert_cmpfloat (hidden, >, 1.3 * rw_quantile (robust.precision, robust.line->n, 0.5));
}

static void
test_sigma0_grows_with_noise (void)
{
  g_autoptr (RwLine) axis = wave (-10, 410, 80, 25, 260);
  Drawing noisy = PLAIN;

  noisy.noise = 2 * PLAIN.noise;
  g_auto (RwSnake) quiet = fit (&PLAIN, axis, TRUE);
  g_auto (RwSnake) loud = fit (&noisy, axis, TRUE);
  g_assert_cmpfloat (loud.sigma0, >, 1.4 * quiet.sigma0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/snake/basis-agrees-with-finite-differences",
                   test_basis_agrees_with_finite_differences);
  g_test_add_func ("/snake/finds-the-axis-of-bright-and-dark-roads",
                   test_finds_the_axis_of_bright_and_dark_roads);
  g_test_add_func ("/snake/robust-weights-pass-trees-and-roofs",
                   test_robust_weights_pass_trees_and_roofs);
  g_test_add_func ("/snake/sigma0-grows-with-noise", test_sigma0_grows_with_noise);
  g_test_add_func ("/snake/a-road-pulls-the-curve-in-and-bare-ground-does-not",
                   test_a_road_pulls_the_curve_in_and_bare_ground_does_not);
  return g_test_run ();
}
