/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A line doubles back at a vertex. */
#include "edits/rw-edits.h"
#include "rw-checks.h"
#include "rw-topology.h"

#include <glib/gi18n.h>

static void
find (const RwInspection *self)
{
  g_autoptr (RwLine) line = rw_line_new ();

  rw_line_append (line, self->road->line);
  for (int i = 1; i + 1 < line->n; i++)
    if (rw_dot (rw_towards (line->p[i - 1], line->p[i]), rw_towards (line->p[i], line->p[i + 1])) <
        cos (RW_SPIKE_TURN))
      rw_inspection_report (
          self, (RwFinding){ .fault = RW_FAULT_SPIKE, .at = line->p[i], .target = line->p[i] });
}

static void
fix (const RwFinding *finding, RwMap *map)
{
  const RwRoad *road = rw_map_get_road (map, finding->road);
  rw_edit_delete_vertex (map, road->id, rw_line_find (road->line, finding->at));
}

static gboolean
mend (const RwFinding *finding, RwMap *map)
{
  if (rw_is_junction (map, finding->at))
    return FALSE;
  fix (finding, map);
  return TRUE;
}

const RwCheck rw_check_spike = {
  .label = N_ ("Spike"),
  .explanation = N_ ("The line doubles back at this vertex."),
  .fix_label = N_ ("Delete the Vertex"),
  .warning = N_ ("It would make a line double back."),
  .find = find,
  .fix = fix,
  .mend = mend,
};
