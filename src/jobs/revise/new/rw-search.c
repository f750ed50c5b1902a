/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-search.h"

#include "geometry/rw-geometry.h"

#define ON_ROAD_M 0.01
#define AHEAD_M 12.0

GPtrArray *
rw_search_get_carriageways (const RwSearch *self)
{
  GPtrArray *roads = g_ptr_array_new ();

  for (guint i = 0; i < self->roads->len; i++)
    if (((const RwRoad *) self->roads->pdata[i])->way != RW_WAY_PATH)
      g_ptr_array_add (roads, self->roads->pdata[i]);
  return roads;
}

const RwRoad *
rw_search_find_road_at (const RwSearch *self, RwPoint point)
{
  for (guint i = 0; i < self->roads->len; i++) {
    const RwRoad *road = self->roads->pdata[i];
    if (rw_box_contains (rw_box_grow (road->bounds, ON_ROAD_M), point) &&
        rw_line_nearest (road->line, point).distance < ON_ROAD_M)
      return road;
  }
  return NULL;
}

gboolean
rw_search_leads_on (const RwSearch *self, const RwLine *line, int end)
{
  RwPoint tip = rw_line_end (line, end), out = rw_line_outward (line, end, AHEAD_M),
          ahead = rw_step (tip, out, AHEAD_M);

  return rw_search_find_road_at (self, tip) || !rw_box_contains (self->window, ahead) ||
         rw_sighting_support_at (&self->view->evidence, RW_WAY_UNKNOWN, ahead, out) < 0;
}

void
rw_search_keep (RwSearch *self, const RwSuggestion *addition, GPtrArray *suggestions)
{
  g_autoptr (GPtrArray) pieces = rw_line_clip (addition->line, self->block);
  RwRoad *road = rw_road_new (rw_line_copy (addition->line), RW_ORIGIN_REVISE);

  for (guint k = 0; k < pieces->len; k++) {
    RwSuggestion *piece = rw_suggestion_copy (addition);

    rw_line_free (piece->line);
    piece->line = rw_line_copy (pieces->pdata[k]);
    for (int end = 0; end < 2; end++) {
      const RwRoad *joined = rw_search_find_road_at (self, rw_line_end (piece->line, end));
      piece->joins[end] = joined ? joined->id : 0;
    }
    g_ptr_array_add (suggestions, piece);
  }
  road->way = addition->way;
  road->bounds = rw_line_bounds (road->line);
  g_ptr_array_add (self->roads, road);
}
