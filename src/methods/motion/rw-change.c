/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-change.h"

#include "grids/rw-filter.h"

#define LEAST_CHANGE 1.0 /* grey levels, as in section 4.1 */
#define MEDIANS 6.0      /* four standard deviations */
#define STEEP 8.0F

enum {
  SAMPLES = 3000
};

RwPlane *
rw_change_steepness (const RwPlane *grey)
{
  g_autoptr (RwPlane) size = rw_plane_new (grey->grid, 1);
  int width = grey->grid.width;

  for (int y = 1; y < grey->grid.height - 1; y++) {
    const float *in = rw_plane_at (grey, 0, y);
    float *out = rw_plane_at (size, 0, y);
    for (int x = 1; x < width - 1; x++) {
      float dx = in[x + 1] - in[x - 1], dy = in[x - width] - in[x + width];
      out[x] = 0.5F * sqrtf (dx * dx + dy * dy);
    }
  }
  return rw_plane_blur (size, 0.8, 2);
}

RwGate
rw_change_gate (const RwPlane *before, const RwPlane *after, const RwPlane *steepness)
{
  g_autofree double *flat = g_new0 (double, 2 * (gsize) SAMPLES);
  double *steep = flat + SAMPLES;
  gsize cells = rw_grid_cells (&before->grid);
  int n_flat = 0, n_steep = 0;

  for (gsize k = 0; k < SAMPLES; k++) {
    gsize i = (gsize) (fmod ((double) k * 0.6180339887498949, 1) * (double) cells);
    float change = fabsf (after->data[i] - before->data[i]);
    if (isnan (change + steepness->data[i]))
      continue;
    if (steepness->data[i] < STEEP)
      flat[n_flat++] = change;
    else
      steep[n_steep++] = change / steepness->data[i];
  }

  double noise = n_flat ? rw_quantile (flat, n_flat, 0.5) : 0;
  double slip = n_steep ? rw_quantile (steep, n_steep, 0.5) : 0;
  return (RwGate){
    (float) fmax (LEAST_CHANGE, MEDIANS * noise),
    (float) (MEDIANS * sqrt (fmax (0, rw_square (slip) - rw_square (noise / (1.5 * STEEP)))))
  };
}
