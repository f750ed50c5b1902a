/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A short network is joined to no other. */
#include "edits/rw-edits.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

static void
find (const RwInspection *self)
{
  /* Mending another fault may join it, which is better than deleting it. */
  g_autoptr (GPtrArray) island =
      self->findings->len ? NULL : rw_road_find_island (self->map, self->road, RW_CHECK_REACH_M);
  int all = 0;

  for (RwStatus status = 0; status < RW_STATUS_REMOVED; status++)
    all += rw_map_count (self->map, status);
  if (!island || (int) island->len == all)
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
  .find = find,
  .fix = fix,
};
