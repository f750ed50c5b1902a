/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-space-curve.h"

#define NUDGE_M 0.05

enum {
  MOST_STEPS = 20000,
  BISECTIONS = 30
};

void
rw_space_curve_clear (RwSpaceCurve *self)
{
  g_clear_pointer (&self->plan, rw_line_free);
  g_clear_pointer (&self->z, g_free);
}

/* The vertex between @first and @last that is furthest from their chord, if beyond @tolerance. */
static int
find_furthest (const RwSpaceCurve *self, int first, int last, double tolerance)
{
  const RwPoint *p = self->plan->p;
  int furthest = 0;

  for (int i = first + 1; i < last; i++) {
    double t = rw_segment_parameter (p[first], p[last], p[i]);
    double distance = hypot (rw_distance (p[i], rw_mix (p[first], p[last], t)),
                             self->z[i] - self->z[first] - t * (self->z[last] - self->z[first]));
    if (distance > tolerance) {
      tolerance = distance;
      furthest = i;
    }
  }
  return furthest;
}

/* Douglas-Peucker. GEOS's ignores heights. */
RwSpaceCurve
rw_space_curve_simplify (const RwSpaceCurve *self, double tolerance, GArray **kept)
{
  g_autoptr (GArray) indices = g_array_new (FALSE, FALSE, sizeof (int));

  g_array_append_vals (indices, (int[]){ 0, self->plan->n - 1 }, 2);
  for (guint k = 1; k < indices->len;) {
    int furthest = find_furthest (self, g_array_index (indices, int, k - 1),
                                  g_array_index (indices, int, k), tolerance);
    if (furthest)
      g_array_insert_val (indices, k, furthest);
    else
      k++;
  }

  RwSpaceCurve result = { rw_line_new (), g_new0 (double, indices->len) };
  for (guint k = 0; k < indices->len; k++) {
    rw_line_add (result.plan, self->plan->p[g_array_index (indices, int, k)]);
    result.z[k] = self->z[g_array_index (indices, int, k)];
  }
  if (kept)
    *kept = g_steal_pointer (&indices);
  return result;
}

double
rw_terrain_height (RwProbe *terrain, RwPoint at)
{
  float cell[RW_TERRAIN_CHANNELS] = { 0 };

  if (rw_box_contains (rw_mosaic_get_layout (terrain->mosaic)->bounds, at))
    rw_probe_read (terrain, at, cell);
  return cell[RW_TERRAIN_VALID] > 0.45 ? (double) cell[RW_TERRAIN_HEIGHT] / cell[RW_TERRAIN_VALID]
                                       : NAN;
}

static double
clearance (RwProbe *terrain, const RwCamera *camera, RwPoint pixel, double z)
{
  return z - rw_terrain_height (terrain, camera->locate (camera, pixel, z));
}

/* It walks down the ray. The paper's iteration on the height fails on slopes that face away. */
RwSpot
rw_terrain_intersect (RwProbe *terrain, double lowest, double highest, const RwCamera *camera,
                      RwPoint pixel)
{
  double spread = rw_distance (camera->locate (camera, pixel, lowest),
                               camera->locate (camera, pixel, lowest + 1));
  double step = fmax ((highest - lowest) / MOST_STEPS,
                      rw_mosaic_get_layout (terrain->mosaic)->step / 2 / fmax (spread, 0.5));
  gboolean above = FALSE;

  for (int k = -1; highest - (k - 1) * step >= lowest; k++) {
    double z = highest - k * step, gap = clearance (terrain, camera, pixel, z);
    if (above && gap <= 0) {
      for (int i = 1; i <= BISECTIONS; i++)
        if (!(clearance (terrain, camera, pixel, z + ldexp (step, -i)) > 0))
          z += ldexp (step, -i);
      return (RwSpot){ camera->locate (camera, pixel, z), z };
    }
    above = gap > 0;
  }
  return (RwSpot){ { NAN, NAN }, NAN };
}

gboolean
rw_camera_differentiate (const RwCamera *camera, RwSpot spot, RwPoint partials[3])
{
  RwPoint pixel = camera->project (camera, spot);

  for (int k = 0; k < 3; k++) {
    RwSpot moved = { rw_step (spot.at, rw_point (k == 0, k == 1), NUDGE_M),
                     spot.z + NUDGE_M * (k == 2) };
    partials[k] = rw_scale (rw_sub (camera->project (camera, moved), pixel), 1 / NUDGE_M);
  }
  return isfinite (partials[0].x + partials[1].x + partials[2].x);
}

double
rw_camera_ground_pixel (const RwCamera *camera, RwSpot spot)
{
  RwPoint partials[3];
  return rw_camera_differentiate (camera, spot, partials)
             ? 1 / sqrt (fabs (rw_cross (partials[0], partials[1])))
             : NAN;
}
