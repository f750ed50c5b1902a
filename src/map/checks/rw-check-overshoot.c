/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A loose end runs just past another road. */
#include "edits/rw-edits.h"
#include "edits/rw-join.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

static void
find (const RwInspection *self)
{
  for (int end = 0; end < 2; end++) {
    RwFinding finding = { .fault = RW_FAULT_OVERSHOOT, .at = rw_line_end (self->road->line, end) };
    const RwRoad *other =
        rw_end_is_loose (self->map, self->road, end)
            ? rw_end_find_overshot (self->map, self->road, end, self->others, &finding.target)
            : NULL;
    if (other) {
      finding.other = other->id;
      rw_inspection_report (self, finding);
    }
  }
}

static void
fix (const RwFinding *finding, RwMap *map)
{
  rw_edit_make_junction (map, finding->target);

  const RwRoad *road = rw_map_get_road (map, finding->road);
  int vertex = rw_line_find (road->line, finding->target), n = road->line->n;
  gboolean at_start = rw_same (road->line->p[0], finding->at);
  if (vertex < 0)
    return;
  if (vertex == (at_start ? n - 1 : 0))
    rw_edit_delete_road (map, road->id);
  else
    rw_map_put_road (
        map, rw_road_reshape (road,
                              at_start ? rw_line_new_from (road->line->p + vertex, n - vertex)
                                       : rw_line_new_from (road->line->p, vertex + 1),
                              RW_STATUS_EDITED));
}

static gboolean
mend (const RwFinding *finding, RwMap *map)
{
  const RwRoad *road = rw_map_get_road (map, finding->road);
  gboolean is_joined_by_new = rw_map_get_road (map, finding->other)->status == RW_STATUS_ADDED;

  return rw_join_end (map, road->id, !rw_same (road->line->p[0], finding->at), finding->target,
                      is_joined_by_new ? RW_STATUS_EDITED : RW_STATUS_MOVED);
}

const RwCheck rw_check_overshoot = {
  .label = N_ ("Overshoot"),
  .explanation = N_ ("This end runs just past another road."),
  .fix_label = N_ ("Trim"),
  .warning = N_ ("It would leave an end that runs just past another road."),
  .find = find,
  .fix = fix,
  .mend = mend,
};
