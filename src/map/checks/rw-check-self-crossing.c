/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line on the ground crosses itself. */
#include "edits/rw-edits.h"
#include "geometry/rw-geometry.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

#define SMALL_LOOP_M 30.0

static void
find (const RwInspection *self)
{
  g_autoptr (RwLine) line = rw_line_new ();

  rw_line_append (line, self->road->line);
  if (line->n < 4 || rw_map_is_off_ground (self->map, self->road) || !rw_line_crosses_itself (line))
    return;

  g_autoptr (RwLine) crossings = rw_lines_find_crossings (line, line);
  for (int k = 0; k < crossings->n; k++)
    rw_inspection_report (self, (RwFinding){ .fault = RW_FAULT_SELF_CROSSING,
                                             .at = crossings->p[k],
                                             .target = crossings->p[k] });
}

/* A small loop is a slip of the hand, and goes. A large one gets a junction. */
static void
fix (const RwFinding *finding, RwMap *map)
{
  const RwRoad *road = rw_map_get_road (map, finding->road);
  RwLine *line = rw_line_copy (road->line);
  int first = -1, last = -1;
  gboolean joined = FALSE;

  for (int i = 1; i < line->n; i++)
    if (rw_segment_distance (line->p[i - 1], line->p[i], finding->at) <= RW_ON_ROAD_M) {
      rw_line_insert (line, i, finding->at);
      last = i++;
      first = first < 0 ? last : first;
    }
  for (int i = first + 1; i < last; i++)
    joined |= rw_is_junction (map, line->p[i]);
  if (first >= 0 && !joined &&
      rw_line_length (&(RwLine){ line->p + first, last - first + 1, 0 }) < SMALL_LOOP_M)
    while (last-- > first)
      rw_line_remove (line, first + 1);
  rw_map_put_road (map, rw_road_reshape (road, line, RW_STATUS_EDITED));
}

static gboolean
mend (const RwFinding *finding, RwMap *map)
{
  if (rw_map_get_road (map, finding->road)->status != RW_STATUS_ADDED)
    return FALSE;
  fix (finding, map);
  return TRUE;
}

const RwCheck rw_check_self_crossing = {
  .label = N_ ("Self-crossing"),
  .explanation = N_ ("The line crosses itself."),
  .fix_label = N_ ("Untangle"),
  .warning = N_ ("It would make a line cross itself."),
  .find = find,
  .fix = fix,
  .mend = mend,
};
