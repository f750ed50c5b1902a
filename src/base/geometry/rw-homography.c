/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-homography.h"

#include "numerics/rw-band.h"

/* Of a parameter, in normalised units; beyond it, points are in line. */
#define LARGEST_COFACTOR 1e4

enum {
  PARAMETERS = 8
};

RwHomography
rw_homography_chain (RwHomography first, RwHomography second)
{
  RwHomography product = { 0 };

  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      for (int k = 0; k < 3; k++)
        product.m[i][j] += second.m[i][k] * first.m[k][j];
  return product;
}

RwHomography
rw_homography_invert (RwHomography self)
{
  RwHomography inverse;
  double determinant = 0;

  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      inverse.m[j][i] = self.m[(i + 1) % 3][(j + 1) % 3] * self.m[(i + 2) % 3][(j + 2) % 3] -
                        self.m[(i + 1) % 3][(j + 2) % 3] * self.m[(i + 2) % 3][(j + 1) % 3];
  for (int k = 0; k < 3; k++)
    determinant += self.m[0][k] * inverse.m[k][0];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      inverse.m[i][j] /= determinant;
  return inverse;
}

RwHomography
rw_homography_normalising (RwPoint centre, double unit)
{
  return (RwHomography){
    { { 1 / unit, 0, -centre.x / unit }, { 0, 1 / unit, -centre.y / unit }, { 0, 0, 1 } }
  };
}

static RwHomography
normalise (const RwPoint *points, int n)
{
  RwPoint centre = { 0, 0 };
  double spread = 1e-12;

  for (int i = 0; i < n; i++)
    centre = rw_step (centre, points[i], 1.0 / n);
  for (int i = 0; i < n; i++)
    spread += rw_distance (points[i], centre) / n;
  return rw_homography_normalising (centre, spread);
}

gboolean
rw_homography_fit (RwHomography *self, const RwPoint *from, const RwPoint *to, int n)
{
  RwHomography source = normalise (from, n), target = normalise (to, n);
  g_autoptr (RwBand) normals = rw_band_new (PARAMETERS, PARAMETERS);
  double h[PARAMETERS];

  for (int i = 0; i < n; i++) {
    RwPoint p = rw_homography_apply (&source, from[i]), q = rw_homography_apply (&target, to[i]);
    rw_band_observe (normals, 0, (double[]){ p.x, p.y, 1, 0, 0, 0, -q.x * p.x, -q.x * p.y }, q.x,
                     1);
    rw_band_observe (normals, 0, (double[]){ 0, 0, 0, p.x, p.y, 1, -q.y * p.x, -q.y * p.y }, q.y,
                     1);
  }
  if (2 * n < PARAMETERS || !rw_band_solve (normals, h))
    return FALSE;
  for (int k = 0; k < PARAMETERS; k++) {
    double row[PARAMETERS] = { 0 };
    row[k] = 1;
    if (!(rw_band_cofactor (normals, 0, row) < LARGEST_COFACTOR))
      return FALSE;
  }

  RwHomography fitted = { { { h[0], h[1], h[2] }, { h[3], h[4], h[5] }, { h[6], h[7], 1 } } };
  *self = rw_homography_chain (rw_homography_chain (source, fitted), rw_homography_invert (target));
  for (int i = 0; i < n; i++)
    if (!isfinite (rw_homography_apply (self, from[i]).x))
      return FALSE;
  return TRUE;
}
