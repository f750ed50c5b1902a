/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A loose end stops just short of another road. */
#include "edits/rw-edits.h"
#include "edits/rw-join.h"
#include "edits/rw-lead.h"
#include "rw-checks.h"
#include "rw-snap.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

static void
check_end (const RwInspection *self, RwPoint tip)
{
  RwSnap best = { 0 };

  for (guint i = 0; i < self->others->len; i++) {
    const RwRoad *other = self->others->pdata[i];
    RwSnap snap = rw_snap_to_road (other, tip, RW_SHOOT_M, RW_DUPLICATE_M);
    gboolean at_its_end = snap.vertex == 0 || snap.vertex == other->line->n - 1;
    if (!snap.road ||
        !(at_its_end ? rw_schema_ends_meet (rw_map_get_schema (self->map), self->road, other, tip)
                     : rw_roads_may_meet (self->map, self->road, other, tip)))
      continue;
    if (!best.road || rw_distance (snap.point, tip) < rw_distance (best.point, tip))
      best = snap;
  }

  /* Two loose ends that face each other are one gap. */
  gboolean mutual =
      best.road && best.road < self->road->id && best.vertex >= 0 &&
      rw_is_near_loose_end (self->map, rw_map_get_road (self->map, best.road), best.point);
  if (best.road && !mutual)
    rw_inspection_report (self, (RwFinding){ .fault = RW_FAULT_UNDERSHOOT,
                                             .other = best.road,
                                             .at = tip,
                                             .target = best.point });
}

static void
find (const RwInspection *self)
{
  RwPoint meeting;

  for (int end = 0; end < 2; end++)
    if (rw_end_is_loose (self->map, self->road, end) &&
        !rw_end_find_overshot (self->map, self->road, end, self->others, &meeting))
      check_end (self, rw_line_end (self->road->line, end));
}

static void
fix (const RwFinding *finding, RwMap *map)
{
  rw_edit_move_vertex (map, finding->at, finding->target);
  rw_edit_make_junction (map, finding->target);
}

/* An old end keeps its course: it is extended if it heads for the new road, which otherwise comes
 * to it. */
static gboolean
join_to_new (RwMap *map, const RwFinding *finding, const RwRoad *road, int end, const RwRoad *added)
{
  int added_end = !rw_same (added->line->p[0], finding->target);
  RwPoint ahead;

  if (rw_same (rw_line_end (added->line, added_end), finding->target) &&
      rw_end_is_loose (map, added, added_end))
    return rw_join_end (map, added->id, added_end, finding->at, RW_STATUS_MOVED);
  if (rw_distance (finding->at, finding->target) > RW_DUPLICATE_M &&
      rw_lead_find_ahead (road->line, end, added->line, RW_SLANT * RW_SHOOT_M, &ahead))
    return rw_join_end (map, road->id, end, ahead, RW_STATUS_EDITED);
  rw_join_through (map, added->id, finding->at);
  return TRUE;
}

/* An old road is joined to another old one only if it heads for it. */
static gboolean
mend (const RwFinding *finding, RwMap *map)
{
  const RwRoad *road = rw_map_get_road (map, finding->road),
               *other = rw_map_get_road (map, finding->other);
  int end = !rw_same (road->line->p[0], finding->at);
  RwPoint ahead;

  if (road->status != RW_STATUS_ADDED && other->status == RW_STATUS_ADDED)
    return join_to_new (map, finding, road, end, other);
  if (road->status != RW_STATUS_ADDED &&
      rw_distance (finding->at, finding->target) > RW_DUPLICATE_M &&
      !rw_lead_find_ahead (road->line, end, other->line, RW_SLANT * RW_SHOOT_M, &ahead))
    return FALSE;
  return rw_join_end (map, road->id, end, rw_join_choose_place (map, road->line, end, other),
                      RW_STATUS_MOVED);
}

const RwCheck rw_check_undershoot = {
  .label = N_ ("Undershoot"),
  .explanation = N_ ("This end stops just short of another road."),
  .fix_label = N_ ("Join"),
  .warning = N_ ("It would leave an end just short of another road."),
  .find = find,
  .fix = fix,
  .mend = mend,
};
