/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two roads on one level cross without a shared vertex. */
#include "edits/rw-edits.h"
#include "edits/rw-lead.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

#define NEAR_MISS_M 0.5

static void
find (const RwInspection *self)
{
  const RwRoad *road = self->road;

  for (guint i = 0; i < self->others->len; i++) {
    const RwRoad *other = self->others->pdata[i];
    if (road->id < other->id)
      continue;

    g_autoptr (RwLine) crossings = rw_lines_find_crossings (road->line, other->line);
    if (crossings->n == 0 || rw_road_lies_along (road, other) || rw_road_lies_along (other, road))
      continue;
    for (int k = 0; k < crossings->n; k++) {
      RwPoint at = crossings->p[k];
      if (rw_roads_may_meet (self->map, road, other, at) &&
          !rw_is_near_loose_end (self->map, road, at) &&
          !rw_is_near_loose_end (self->map, other, at))
        rw_inspection_report (
            self,
            (RwFinding){ .fault = RW_FAULT_CROSSING, .other = other->id, .at = at, .target = at });
    }
  }
}

static void
fix (const RwFinding *finding, RwMap *map)
{
  rw_edit_make_junction (map, finding->at);
}

static RwPoint
get_heading (const RwRoad *road, RwPoint point)
{
  int segment = rw_line_nearest (road->line, point).segment;
  return rw_towards (road->line->p[segment], road->line->p[segment + 1]);
}

/* A new road joins what it crosses. Two old roads that never met are not for us to join, unless one
 * all but ends on the other, as in a layer that was never noded. */
static gboolean
mend (const RwFinding *finding, RwMap *map)
{
  const RwRoad *road = rw_map_get_road (map, finding->road),
               *other = rw_map_get_road (map, finding->other);

  for (int i = 0; i < 4; i++) {
    const RwLine *line = (i / 2 ? other : road)->line;
    RwPoint tip = rw_line_end (line, i % 2);
    if (rw_distance (tip, finding->at) <= NEAR_MISS_M && rw_line_length (line) > 3 * NEAR_MISS_M &&
        rw_line_find ((i / 2 ? road : other)->line, tip) < 0) {
      rw_edit_close_near_miss (map, tip, finding->at);
      fix (finding, map);
      return TRUE;
    }
  }
  if ((road->status != RW_STATUS_ADDED && other->status != RW_STATUS_ADDED) ||
      fabs (rw_cross (get_heading (road, finding->at), get_heading (other, finding->at))) <
          sin (RW_CLEAR_ANGLE))
    return FALSE;
  fix (finding, map);
  return TRUE;
}

const RwCheck rw_check_crossing = {
  .label = N_ ("Crossing"),
  .explanation = N_ ("These roads cross without a junction. If one is a bridge, that is intended."),
  .fix_label = N_ ("Make a Junction"),
  .warning = N_ ("It would leave two roads crossing without a junction."),
  .find = find,
  .fix = fix,
  .mend = mend,
};
