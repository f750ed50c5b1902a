/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A road lies along another. */
#include "edits/rw-edits.h"
#include "rw-checks.h"
#include "rw-snap.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

static void
find (const RwInspection *self)
{
  const RwRoad *road = self->road;

  for (guint i = 0; i < self->others->len; i++) {
    const RwRoad *other = self->others->pdata[i];
    if (!rw_road_lies_along (road, other) ||
        (road->id < other->id && rw_road_lies_along (other, road)))
      continue;

    RwPoint at = rw_road_get_middle (road);
    if (rw_roads_may_meet (self->map, road, other, at))
      rw_inspection_report (
          self,
          (RwFinding){ .fault = RW_FAULT_DUPLICATE, .other = other->id, .at = at, .target = at });
  }
}

static void
fix (const RwFinding *finding, RwMap *map)
{
  g_autoptr (RwRoad) road = rw_road_ref (rw_map_get_road (map, finding->road));

  /* The roads that met the copy now meet the one that stays. */
  rw_edit_delete_road (map, road->id);
  for (int i = 0; i < road->line->n; i++) {
    RwSnap snap = rw_snap_to_road (rw_map_get_road (map, finding->other), road->line->p[i],
                                   2 * RW_DUPLICATE_M, 0);
    g_autoptr (GPtrArray) meeting = rw_map_get_roads_at (map, road->line->p[i]);
    if (snap.road && meeting->len) {
      rw_edit_move_vertex (map, road->line->p[i], snap.point);
      rw_edit_make_junction (map, snap.point);
    }
  }
}

const RwCheck rw_check_duplicate = {
  .label = N_ ("Duplicate"),
  .explanation = N_ ("This road lies along another one."),
  .fix_label = N_ ("Delete the Copy"),
  .is_whole_road = TRUE,
  .warning = N_ ("It would lay one road on another."),
  .find = find,
  .fix = fix,
};
