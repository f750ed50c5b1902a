/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-arc.h"

#define PULL 0.02                      /* to the first guess, beside a curve's weight of 1 */
#define SAG_M 0.25                     /* between an arc and its chords */
#define SHARPEST_STEP (20 * RW_DEGREE) /* from one chord to the next */
#define TINY 1e-12

enum {
  X,
  Y,
  Z,
  NEWTON_STEPS = 6
};

void
rw_moments_add (RwMoments *self, RwPoint point, double weight)
{
  RwPoint q = rw_sub (point, self->origin);
  const double v[] = { q.x, q.y, rw_dot (q, q) };

  self->weight += weight;
  for (int i = X; i <= Z; i++) {
    self->sums[i] += weight * v[i];
    for (int j = i; j <= Z; j++)
      self->products[i][j] += weight * v[i] * v[j];
  }
}

/* For @i ≤ @j. */
static double
covariance (const RwMoments *self, int i, int j)
{
  return (self->products[i][j] - self->sums[i] * self->sums[j] / self->weight) / self->weight;
}

static RwPoint
get_mean (const RwMoments *self)
{
  return rw_point (self->sums[X] / self->weight, self->sums[Y] / self->weight);
}

RwArc
rw_arc_fit_straight (const RwMoments *moments)
{
  double xx = covariance (moments, X, X), xy = covariance (moments, X, Y),
         yy = covariance (moments, Y, Y);
  double least = (xx + yy) / 2 - sqrt (rw_square ((xx - yy) / 2) + xy * xy);
  RwPoint normal = xx > yy ? rw_point (xy, least - xx) : rw_point (least - yy, xy);

  return (RwArc){ .origin = rw_add (moments->origin, get_mean (moments)),
                  .b = rw_towards (rw_point (0, 0), normal),
                  .misfit = moments->weight * fmax (least, 0) };
}

/* About the points' mean, the circle is the least eigenvector of the covariances of x, y and
 * z = (x² + y²) / 2s, where s² is the mean of x² + y². Its eigenvalue is the mean squared distance.
 */
RwArc
rw_arc_fit_circle (const RwMoments *moments)
{
  RwPoint mean = get_mean (moments);
  double xx = covariance (moments, X, X), xy = covariance (moments, X, Y),
         yy = covariance (moments, Y, Y), s = sqrt (fmax (xx + yy, TINY));
  double raw_xz = covariance (moments, X, Z), raw_yz = covariance (moments, Y, Z);
  double xz = (raw_xz - 2 * (mean.x * xx + mean.y * xy)) / (2 * s),
         yz = (raw_yz - 2 * (mean.x * xy + mean.y * yy)) / (2 * s),
         zz = (covariance (moments, Z, Z) - 2 * (mean.x * raw_xz + mean.y * raw_yz)) / (4 * s * s) -
              (mean.x * xz + mean.y * yz) / s;

  /* From 0, Newton's method rises to the least root of the characteristic polynomial. */
  double trace = xx + yy + zz, minors = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz,
         determinant =
             xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  double least = 0;
  for (int i = 0; i < NEWTON_STEPS; i++) {
    double slope = minors - least * (2 * trace - 3 * least);
    if (slope > TINY)
      least += (determinant - least * (minors - least * (trace - least))) / slope;
  }

  RwPoint b = rw_point (xy * yz - xz * (yy - least), xz * xy - yz * (xx - least));
  double z = (xx - least) * (yy - least) - xy * xy, size = sqrt (rw_dot (b, b) + z * z);
  if (size < TINY * rw_square (trace) || !(size > 0))
    return rw_arc_fit_straight (moments);
  return (RwArc){ .origin = rw_add (moments->origin, mean),
                  .b = rw_scale (b, 1 / size),
                  .a = z / size / (2 * s),
                  .c = -z / size * s / 2,
                  .misfit = moments->weight * fmax (least, 0) };
}

RwArc
rw_arc_new_straight (RwPoint from, RwPoint to)
{
  return (RwArc){ .origin = from, .b = rw_left (rw_towards (from, to)) };
}

double
rw_arc_get_radius (const RwArc *self)
{
  return self->a == 0 ? INFINITY : 0.5 / fabs (self->a);
}

/* The signed distance of @point, along the unit vector that it writes to @normal. */
static double
measure (const RwArc *self, RwPoint point, RwPoint *normal)
{
  RwPoint q = rw_sub (point, self->origin), gradient = rw_step (self->b, q, 2 * self->a);
  double value = self->a * rw_dot (q, q) + rw_dot (self->b, q) + self->c;

  *normal = rw_towards (rw_point (0, 0), gradient);
  return 2 * value / (1 + rw_norm (gradient));
}

RwPoint
rw_arc_project (const RwArc *self, RwPoint point)
{
  RwPoint normal;
  double distance = measure (self, point, &normal);

  return rw_step (point, normal, -distance);
}

RwPoint
rw_arcs_meet (const RwArc *arcs, const double *weights, int n, RwPoint near, double reach)
{
  RwPoint point = near;

  for (int round = 0; round < 2; round++) {
    double xx = PULL, xy = 0, yy = PULL;
    RwPoint right = rw_scale (rw_sub (near, point), PULL), normal;

    for (int i = 0; i < n; i++) {
      double distance = measure (&arcs[i], point, &normal);
      xx += weights[i] * normal.x * normal.x;
      xy += weights[i] * normal.x * normal.y;
      yy += weights[i] * normal.y * normal.y;
      right = rw_step (right, normal, -weights[i] * distance);
    }
    point = rw_step (point, rw_point (yy * right.x - xy * right.y, xx * right.y - xy * right.x),
                     1 / (xx * yy - xy * xy));
  }
  return rw_mix (near, point, fmin (1, reach / (rw_distance (near, point) + TINY)));
}

void
rw_line_add_arc (RwLine *line, RwPoint middle, RwPoint to)
{
  RwPoint from = rw_line_last (line);
  double chord = rw_distance (from, to),
         rise = rw_cross (rw_towards (from, to), rw_sub (middle, from));

  if (fabs (rise) > SAG_M && chord > 0) {
    /* The arc leaves its chord at the angle `half`, and turns through twice that. */
    double half = 2 * atan (2 * rise / chord), radius = chord / 2 / fabs (sin (half));
    double step = fmin (SHARPEST_STEP, sqrt (8 * SAG_M / radius));
    int pieces = (int) ceil (2 * fabs (half) / step);

    for (int k = 1; k < pieces; k++) {
      double turned = half * k / pieces;
      rw_line_add (line,
                   rw_step (from, rw_direction (rw_heading (rw_sub (to, from)) + half - turned),
                            2 * radius * fabs (sin (turned))));
    }
  }
  rw_line_add_distinct (line, to);
}
