/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A short network is joined to no other. */
#include "edits/rw-edits.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

#define AT_EDGE_M 20.0

static gboolean
is_at_edge (RwBox box, RwPoint point)
{
  return rw_box_contains (rw_box_grow (box, AT_EDGE_M), point) &&
         !rw_box_contains (rw_box_grow (box, -AT_EDGE_M), point);
}

/* Then it may well be joined to others out there. */
static gboolean
leaves_sheet (const RwMap *map, const GPtrArray *island)
{
  RwEdges edges = rw_map_get_edges (map);

  for (guint i = 0; i < 2 * island->len; i++) {
    const RwRoad *road = island->pdata[i / 2];
    RwPoint tip = rw_line_end (road->line, (int) i % 2);
    if ((is_at_edge (edges.layer, tip) || is_at_edge (edges.imagery, tip)) &&
        rw_end_is_loose (map, road, (int) i % 2))
      return TRUE;
  }
  return FALSE;
}

static void
find (const RwInspection *self)
{
  /* Mending another fault may join it, which is better than deleting it. */
  g_autoptr (GPtrArray) island =
      self->findings->len ? NULL : rw_road_find_island (self->map, self->road, RW_CHECK_REACH_M);

  if (!island || (int) island->len == rw_map_count_standing (self->map) ||
      leaves_sheet (self->map, island))
    return;
  for (guint i = 1; i < island->len; i++)
    if (((const RwRoad *) island->pdata[i])->id < self->road->id)
      return;

  RwPoint at = rw_road_get_middle (self->road);
  rw_inspection_report (self, (RwFinding){ .fault = RW_FAULT_ISLAND, .at = at, .target = at });
}

static void
fix (const RwFinding *finding, RwMap *map)
{
  g_autoptr (GPtrArray) island =
      rw_road_find_island (map, rw_map_get_road (map, finding->road), RW_CHECK_REACH_M);

  for (guint i = 0; island && i < island->len; i++)
    rw_edit_delete_road (map, ((const RwRoad *) island->pdata[i])->id);
}

const RwCheck rw_check_island = {
  .label = N_ ("Island"),
  .explanation = N_ ("This short piece is joined to no other road."),
  .fix_label = N_ ("Delete It"),
  .is_whole_road = TRUE,
  .warning = N_ ("It would leave a short piece that is joined to no other road."),
  .find = find,
  .fix = fix,
};
