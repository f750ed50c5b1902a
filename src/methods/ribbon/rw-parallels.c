/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-ribbon-roads.h"

#define BESIDE_M 22.0  /* between axes */
#define SIDEWALK_M 6.0 /* between the edges of a road and of what belongs to it */
#define NARROWER 0.75
#define PARALLEL (15 * RW_DEGREE)
#define MOSTLY 0.7

enum {
  EVERY = 4 /* vertices */
};

/* Sidewalks and cycle tracks lie close beside a wider road. Furrows, rows of vines, rails and roofs
 * come three or more abreast, which roads do not; two abreast may be the carriageways of one. */
static gboolean
is_parallel_object (const GPtrArray *roads, const RwBox *bounds, guint own)
{
  const RwRibbonRoad *road = roads->pdata[own];
  int count = 0, n = 0;

  for (int i = 0; i < road->line->n; i += EVERY, n++) {
    RwPoint at = road->line->p[i], along = rw_line_tangent (road->line, i, EVERY);
    int abreast = 0;

    for (guint k = 0; k < roads->len; k++) {
      const RwRibbonRoad *other = roads->pdata[k];
      if (k == own || !rw_box_contains (bounds[k], at))
        continue;

      RwPlace place = rw_line_nearest (other->line, at);
      if (place.distance > BESIDE_M ||
          fabs (rw_dot (rw_sub (place.point, at), along)) > place.distance / 2 ||
          fabs (rw_cross (along, rw_line_tangent (other->line, place.segment, EVERY))) >
              sin (PARALLEL))
        continue;
      gboolean is_host = other->is_mapped || road->width < NARROWER * other->width;
      if (is_host && place.distance < (road->width + other->width) / 2 + SIDEWALK_M)
        abreast += 2;
      else if (other->polarity == road->polarity && other->width > NARROWER * road->width)
        abreast++;
    }
    count += abreast >= 2;
  }
  return count > MOSTLY * n;
}

void
rw_ribbon_drop_parallels (GPtrArray *roads)
{
  g_return_if_fail (roads);

  g_autofree RwBox *bounds = g_new0 (RwBox, roads->len + 1);
  g_autofree gboolean *dropped = g_new0 (gboolean, roads->len + 1);

  for (guint i = 0; i < roads->len; i++)
    bounds[i] = rw_box_grow (rw_line_bounds (((RwRibbonRoad *) roads->pdata[i])->line), BESIDE_M);
  for (guint i = 0; i < roads->len; i++)
    dropped[i] =
        !((RwRibbonRoad *) roads->pdata[i])->is_mapped && is_parallel_object (roads, bounds, i);
  for (guint i = roads->len; i-- > 0;)
    if (dropped[i])
      g_ptr_array_remove_index (roads, i);
}
