/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-spline.h"

#include "numerics/rw-band.h"

#define FAIRING 1e-4 /* only enough to fix the control points between sparse observations */
#define CORNER (90 * RW_DEGREE) /* half of this is still rounded in full */

RwBasis
rw_spline_basis (int spans, double parameter)
{
  int span = CLAMP ((int) parameter, 0, spans - 1);
  double t = parameter - span, s = 1 - t;

  return (RwBasis){ span,
                    {
                        { s * s * s / 6, (4 - 6 * t * t + 3 * t * t * t) / 6,
                          (4 - 6 * s * s + 3 * s * s * s) / 6, t * t * t / 6 },
                        { -s * s / 2, t * (1.5 * t - 2), s * (2 - 1.5 * s), t * t / 2 },
                        { s, 3 * t - 2, 3 * s - 2, t },
                    } };
}

RwPoint
rw_spline_evaluate (const RwLine *control, const RwBasis *basis, int derivative)
{
  RwPoint sum = { 0, 0 };
  for (int k = 0; k < RW_SPLINE_ORDER; k++)
    sum = rw_step (sum, control->p[basis->first + k], basis->n[derivative][k]);
  return sum;
}

/* Least squares through @points, each at its share of their polygon's length. */
static RwLine *
fit_points (const RwLine *points, int spans)
{
  int n = spans + RW_SPLINE_ORDER - 1;
  double length = fmax (rw_line_length (points), 1e-9);
  g_autofree double *solution = g_new0 (double, 2 * (gsize) n);
  RwLine *control = rw_line_new ();

  for (int axis = 0; axis < 2; axis++) {
    g_autoptr (RwBand) band = rw_band_new (n, RW_SPLINE_ORDER);
    double station = 0;

    for (int i = 0; i < points->n; i++) {
      RwPoint p = rw_sub (points->p[i], points->p[0]);
      station += i ? rw_distance (points->p[i - 1], points->p[i]) : 0;
      RwBasis basis = rw_spline_basis (spans, spans * station / length);
      rw_band_observe (band, basis.first, basis.n[0], axis ? p.y : p.x, 1);
    }
    for (int knot = 0; knot <= spans; knot++) {
      RwBasis basis = rw_spline_basis (spans, knot);
      rw_band_observe (band, basis.first, basis.n[2], 0, FAIRING);
    }
    rw_band_solve (band, solution + axis * n);
  }
  for (int i = 0; i < n; i++)
    rw_line_add (control, rw_add (points->p[0], rw_point (solution[i], solution[n + i])));
  return control;
}

RwLine *
rw_spline_fit (const RwLine *line, int spans)
{
  g_autoptr (RwLine) dense =
      rw_line_resample (line, rw_line_length (line) / (RW_SPLINE_ORDER * spans));
  return fit_points (dense, spans);
}

RwLine *
rw_spline_interpolate (const RwLine *points, double step)
{
  int spans = RW_SPLINE_ORDER * points->n, pieces = 1 + (int) (rw_line_length (points) / step);
  g_autoptr (RwLine) control = fit_points (points, spans);
  RwLine *line = rw_line_new ();

  rw_line_add (line, points->p[0]);
  for (int i = 1; i < pieces; i++) {
    RwBasis basis = rw_spline_basis (spans, (double) spans * i / pieces);
    rw_line_add (line, rw_spline_evaluate (control, &basis, 0));
  }
  rw_line_add (line, rw_line_last (points));
  return line;
}

/* How the curve leaves @at for @to, if it came from @from. It heads between the two legs, and
 * nearer to the shorter, as a circle through the three points does. A sharp turn is left a corner.
 */
static RwPoint
find_way (RwPoint from, RwPoint at, RwPoint to, double reach)
{
  RwPoint in = rw_towards (from, at), out = rw_towards (at, to);
  double before = rw_distance (from, at), after = rw_distance (at, to),
         turn = acos (CLAMP (rw_dot (in, out), -1, 1)),
         rounding = before > 0 ? CLAMP (2 - 2 * turn / CORNER, 0, 1) : 0;

  return rw_scale (
      rw_mix (out, in, rounding * fmin (after / (before + after), 0.5) * fmin (1, reach / after)),
      after);
}

/* A cubic for each leg. */
RwLine *
rw_spline_interpolate_taut (const RwLine *points, double reach, double step)
{
  RwLine *line = rw_line_new_from (points->p, 1);
  const RwPoint *p = points->p;

  for (int i = 1; i < points->n; i++) {
    RwPoint out = find_way (p[MAX (i - 2, 0)], p[i - 1], p[i], reach),
            back = find_way (p[MIN (i + 1, points->n - 1)], p[i], p[i - 1], reach);
    int pieces = 1 + (int) (rw_distance (p[i - 1], p[i]) / step);

    for (int k = 1; k < pieces; k++)
      rw_line_add (line,
                   rw_hermite (p[i - 1], out, p[i], rw_scale (back, -1), (double) k / pieces));
    rw_line_add (line, p[i]);
  }
  return line;
}
