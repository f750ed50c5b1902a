/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-camera.h"

#define WIDEST_R2 30.0 /* 80° off the axis */

/* Of the distorted radius. Near 0 the polynomial folds the world back in. */
#define LEAST_SLOPE 0.1
#define EXACT 1e-12

enum {
  MOST_ITERATIONS = 200
};

typedef struct {
  RwCamera base;
  RwLens lens;
  RwSpot position;
  RwRotation rotation;
  double widest_r2;
} Frame;

RwRotation
rw_rotation_from_angles (double omega, double phi, double kappa)
{
  double so = sin (omega), co = cos (omega), sp = sin (phi), cp = cos (phi), sk = sin (kappa),
         ck = cos (kappa);

  return (RwRotation){ {
      { cp * ck, co * sk + so * sp * ck, so * sk - co * sp * ck },
      { cp * sk, so * sp * sk - co * ck, -so * ck - co * sp * sk },
      { -sp, so * cp, -co * cp },
  } };
}

RwRotation
rw_rotation_from_axis (const double axis[3])
{
  double angle = fmax (hypot (hypot (axis[0], axis[1]), axis[2]), 1e-300);
  RwRotation rotation;

  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      rotation.m[i][j] =
          (1 - cos (angle)) * (axis[i] / angle) * (axis[j] / angle) +
          (i == j ? cos (angle)
                  : (j == (i + 1) % 3 ? -1 : 1) * sin (angle) * axis[3 - i - j] / angle);
  return rotation;
}

static RwPoint
distort (const RwLens *lens, RwPoint p)
{
  double r2 = rw_dot (p, p), radial = 1 + r2 * (lens->k1 + r2 * (lens->k2 + r2 * lens->k3));

  return rw_point (p.x * radial + 2 * lens->p1 * p.x * p.y + lens->p2 * (r2 + 2 * p.x * p.x),
                   p.y * radial + 2 * lens->p2 * p.x * p.y + lens->p1 * (r2 + 2 * p.y * p.y));
}

/* The collinearity equations: Gruen and Li, equation 3-2. */
static RwPoint
project (const RwCamera *base, RwSpot spot)
{
  const Frame *self = (const Frame *) base;
  RwPoint d = rw_sub (spot.at, self->position.at);
  double v[3];

  for (int i = 0; i < 3; i++)
    v[i] = self->rotation.m[i][0] * d.x + self->rotation.m[i][1] * d.y +
           self->rotation.m[i][2] * (spot.z - self->position.z);
  RwPoint p = rw_point (v[0] / v[2], v[1] / v[2]);
  if (!(v[2] > 0 && rw_dot (p, p) < self->widest_r2))
    return rw_point (NAN, NAN);
  p = distort (&self->lens, p);
  return rw_add (self->lens.centre, rw_point (self->lens.focal.x * p.x, self->lens.focal.y * p.y));
}

static RwPoint
locate (const RwCamera *base, RwPoint pixel, double z)
{
  const Frame *self = (const Frame *) base;
  RwPoint seen = rw_point ((pixel.x - self->lens.centre.x) / self->lens.focal.x,
                           (pixel.y - self->lens.centre.y) / self->lens.focal.y),
          p = seen, misfit = { 1, 1 };
  double ray[3];

  for (int i = 0; i < MOST_ITERATIONS && rw_norm (misfit) > EXACT; i++) {
    misfit = rw_sub (seen, distort (&self->lens, p));
    p = rw_step (p, misfit, 0.8);
  }
  for (int j = 0; j < 3; j++)
    ray[j] = self->rotation.m[0][j] * p.x + self->rotation.m[1][j] * p.y + self->rotation.m[2][j];

  double reach = (z - self->position.z) / ray[2];
  return reach > 0 && rw_norm (misfit) < 1e-6 && rw_dot (p, p) < self->widest_r2
             ? rw_step (self->position.at, rw_point (ray[0], ray[1]), reach)
             : rw_point (NAN, NAN);
}

static void
frame_free (RwCamera *self)
{
  g_free (self);
}

RwCamera *
rw_camera_new_frame (const RwLens *lens, RwSpot position, RwRotation rotation)
{
  Frame *self = g_new (Frame, 1);
  double r2 = 0;

  while (r2 < WIDEST_R2 &&
         1 + r2 * (3 * lens->k1 + r2 * (5 * lens->k2 + r2 * 7 * lens->k3)) > LEAST_SLOPE)
    r2 += 0.01;
  *self = (Frame){ .base = { project, locate, frame_free },
                   .lens = *lens,
                   .position = position,
                   .rotation = rotation,
                   .widest_r2 = r2 };
  return &self->base;
}
