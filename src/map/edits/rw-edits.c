/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-edits.h"

#include "fields/rw-values.h"
#include "rw-relocate.h"

#define JUNCTION_TAKES_VERTEX_M 2.0 /* in a reshaped road, rather than stand beside it */

gboolean
rw_is_junction (const RwMap *map, RwPoint point)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads_at (map, point);
  return roads->len > 1;
}

/* Takes @line. */
static void
put_line (RwMap *map, const RwRoad *road, RwLine *line, RwStatus status)
{
  if (line->n < 2 || rw_line_length (line) == 0)
    rw_edit_delete_road (map, road->id);
  else if (!rw_line_equal (line, road->line))
    rw_map_put_road (map, rw_road_move (road, g_steal_pointer (&line), status));
  rw_line_free (line);
}

void
rw_edit_insert_vertex (RwMap *map, gint64 id, int segment, RwPoint point)
{
  const RwRoad *road = rw_map_get_road (map, id);
  RwLine *line = rw_line_copy (road->line);
  gboolean on_it =
      rw_segment_distance (line->p[segment], line->p[segment + 1], point) <= RW_ON_ROAD_M;

  if (!rw_same (point, line->p[segment]) && !rw_same (point, line->p[segment + 1]))
    rw_line_insert (line, segment + 1, point);
  put_line (map, road, line, on_it ? RW_STATUS_EDITED : RW_STATUS_MOVED);
}

void
rw_edit_make_junction (RwMap *map, RwPoint point)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, rw_box_around (point, RW_ON_ROAD_M));

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    RwPlace place = rw_line_nearest (road->line, point);
    if (place.distance <= RW_ON_ROAD_M && rw_line_find (road->line, point) < 0)
      rw_edit_insert_vertex (map, road->id, place.segment, point);
  }
}

gint64
rw_edit_add_road (RwMap *map, RwRoad *road)
{
  for (int i = 0; i < road->line->n; i++)
    rw_edit_make_junction (map, road->line->p[i]);
  return rw_map_put_road (map, road);
}

static void
drag_vertex (RwMap *map, RwPoint from, RwPoint to, RwStatus status)
{
  if (rw_same (from, to))
    return;

  g_autoptr (GPtrArray) roads = rw_map_get_roads_at (map, from);

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];

    RwLine *line = rw_line_new ();
    for (int k = 0; k < road->line->n; k++)
      rw_line_add_distinct (line, rw_same (road->line->p[k], from) ? to : road->line->p[k]);
    put_line (map, road, line, status);
  }
  rw_edit_make_junction (map, to);
}

void
rw_edit_move_vertex (RwMap *map, RwPoint from, RwPoint to)
{
  drag_vertex (map, from, to, RW_STATUS_MOVED);
}

void
rw_edit_close_near_miss (RwMap *map, RwPoint from, RwPoint to)
{
  drag_vertex (map, from, to, RW_STATUS_EDITED);
}

void
rw_edit_delete_vertex (RwMap *map, gint64 id, int index)
{
  const RwRoad *road = rw_map_get_road (map, id);
  RwLine *line = rw_line_copy (road->line);

  rw_line_remove (line, index);
  if (line->n >= 2 && rw_line_length (line) > 0) /* every vertex keeps its own Z and M */
    rw_map_put_road (map, rw_road_reshape (road, line, RW_STATUS_MOVED));
  else
    put_line (map, road, line, RW_STATUS_MOVED);
}

void
rw_edit_delete_road (RwMap *map, gint64 id)
{
  const RwRoad *road = rw_map_get_road (map, id);

  if (road->status == RW_STATUS_ADDED)
    rw_map_drop (map, RW_ITEM_ROAD, id);
  else
    rw_map_put_road (map, rw_road_copy (road, RW_STATUS_REMOVED));
}

gint64
rw_edit_split (RwMap *map, gint64 id, RwPoint point)
{
  g_autoptr (RwRoad) road = rw_road_ref (rw_map_get_road (map, id));
  const RwLine *line = road->line;
  RwPlace place = rw_line_nearest (line, point);

  if (place.station <= RW_ON_ROAD_M || place.station >= rw_line_length (line) - RW_ON_ROAD_M)
    return 0;
  if (place.distance > RW_ON_ROAD_M)
    point = place.point;

  RwLine *head = rw_line_new_from (line->p, place.segment + 1), *tail = rw_line_new ();
  rw_line_add_distinct (head, point);
  rw_line_add (tail, point);
  for (int i = place.segment + 1; i < line->n; i++)
    rw_line_add_distinct (tail, line->p[i]);

  RwRoad *first = rw_road_reshape (road, head, RW_STATUS_EDITED),
         *second = rw_road_reshape (road, tail, RW_STATUS_EDITED);
  second->id = 0;
  rw_values_split (rw_map_get_schema (map), first, second);
  rw_map_put_road (map, first);
  return rw_map_put_road (map, second);
}

gboolean
rw_edit_reverse (RwMap *map, gint64 id, GError **error)
{
  g_return_val_if_fail (map && rw_map_get_road (map, id), FALSE);

  RwRoad *reversed = rw_values_reverse (rw_map_get_schema (map), rw_map_get_road (map, id), error);
  return reversed && rw_map_put_road (map, reversed);
}

void
rw_edit_set_value (RwMap *map, gint64 id, int field, const char *value)
{
  const RwRoad *road = rw_map_get_road (map, id);
  if (g_strcmp0 (rw_road_get_value (road, field), value) == 0)
    return;

  RwRoad *next = rw_road_copy (road, RW_STATUS_EDITED);
  rw_values_set (next, field, g_strdup (value));
  rw_map_put_road (map, next);
}

void
rw_edit_set_width (RwMap *map, gint64 id, double width)
{
  const RwRoad *road = rw_map_get_road (map, id);
  if (road->width == width)
    return;

  RwRoad *next = rw_road_copy (road, RW_STATUS_EDITED);
  next->width = width;
  rw_map_put_road (map, next);
}

/* The vertex of @line that stands for an inner junction at @point, made if need be. It is never
 * one of @taken, so that two junctions do not become one. */
static int
vertex_for (RwLine *line, RwPoint point, const RwLine *taken)
{
  RwPlace place = rw_line_nearest (line, point);
  int nearer = place.segment + (place.t > 0.5);
  gboolean is_free =
      nearer > 0 && nearer < line->n - 1 && rw_line_find (taken, line->p[nearer]) < 0;

  if (is_free && rw_distance (line->p[nearer], place.point) < JUNCTION_TAKES_VERTEX_M)
    return nearer;
  rw_line_insert (
      line, place.segment + 1,
      rw_mix (line->p[place.segment], line->p[place.segment + 1], CLAMP (place.t, 0.01, 0.99)));
  return place.segment + 1;
}

void
rw_edit_reshape (RwMap *map, gint64 id, const RwLine *line, gboolean move_junctions)
{
  g_return_if_fail (map && rw_map_get_road (map, id) && line && line->n >= 2);

  if (move_junctions) {
    rw_relocate (map, &(RwRelocation){ id, line }, 1, 0);
    return;
  }

  const RwRoad *road = rw_map_get_road (map, id);
  g_autoptr (RwLine) junctions = rw_road_get_junctions (map, road);
  RwLine *result = rw_line_copy (line);
  for (int i = 0, last = road->line->n - 1; i <= last; i++) {
    RwPoint point = road->line->p[i];
    if (rw_line_find (junctions, point) < 0)
      continue;
    int vertex = i == 0 ? 0 : i == last ? result->n - 1 : vertex_for (result, point, junctions);
    result->p[vertex] = point;
  }
  put_line (map, road, result, RW_STATUS_MOVED);
}

static gboolean
is_on_old_road (const RwMap *map, RwPoint point)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads_at (map, point);

  for (guint i = 0; i < roads->len; i++)
    if (((const RwRoad *) roads->pdata[i])->status != RW_STATUS_ADDED)
      return TRUE;
  return FALSE;
}

void
rw_edit_shift_all (RwMap *map, RwPoint by)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  g_autoptr (GPtrArray) shifted = rw_roads_new ();

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *before = roads->pdata[i];
    RwRoad *road = rw_road_copy (before, RW_STATUS_MOVED);
    for (int k = 0; k < road->line->n; k++)
      if (before->status != RW_STATUS_ADDED || is_on_old_road (map, before->line->p[k]))
        road->line->p[k] = rw_add (before->line->p[k], by);
    g_clear_pointer (&road->native, rw_line_free);
    road->bounds = rw_line_bounds (road->line);
    g_ptr_array_add (shifted, road);
  }
  for (guint i = 0; i < shifted->len; i++)
    rw_map_put_road (map, rw_road_ref (shifted->pdata[i]));
}
