/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two roads on one level cross without a shared vertex. */
#include "edits/rw-edits.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

static void
find (const RwInspection *self)
{
  const RwRoad *road = self->road;

  for (guint i = 0; i < self->others->len; i++) {
    const RwRoad *other = self->others->pdata[i];
    if (road->id < other->id || rw_road_lies_along (road, other) ||
        rw_road_lies_along (other, road))
      continue;

    g_autoptr (RwLine) crossings = rw_lines_find_crossings (road->line, other->line);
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

const RwCheck rw_check_crossing = {
  .label = N_ ("Crossing"),
  .explanation = N_ ("These roads cross without a junction. If one is a bridge, that is intended."),
  .fix_label = N_ ("Make a Junction"),
  .find = find,
  .fix = fix,
};
