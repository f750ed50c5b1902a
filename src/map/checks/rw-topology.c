/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-topology.h"

#include "edits/rw-edits.h"

#define CLIP_M 3.0

enum {
  LEAST_CLIPPED_ENDS = 3
};

gboolean
rw_end_is_loose (const RwMap *map, const RwRoad *road, int end)
{
  RwPoint tip = rw_line_end (road->line, end);
  int uses = 0;

  for (int i = 0; i < road->line->n; i++)
    uses += rw_same (road->line->p[i], tip) && (i == 0 || !rw_same (road->line->p[i - 1], tip));
  return uses == 1 && !rw_is_junction (map, tip);
}

gboolean
rw_is_near_loose_end (const RwMap *map, const RwRoad *road, RwPoint point)
{
  double station = rw_line_nearest (road->line, point).station;
  return (station < RW_SHOOT_M && rw_end_is_loose (map, road, 0)) ||
         (station > rw_line_length (road->line) - RW_SHOOT_M && rw_end_is_loose (map, road, 1));
}

RwLine *
rw_lines_find_crossings (const RwLine *a, const RwLine *b)
{
  RwLine *crossings = rw_line_new ();
  RwBox bounds = rw_line_bounds (b);

  for (int i = 1; i < a->n; i++)
    for (int k = a == b ? i + 2 : 1;
         k < b->n && rw_box_overlaps (bounds, rw_box_spanning (a->p[i - 1], a->p[i])); k++) {
      RwPoint p = a->p[i - 1], q = a->p[i], r = b->p[k - 1], s = b->p[k];
      double t;
      if (rw_same (p, r) || rw_same (p, s) || rw_same (q, r) || rw_same (q, s) ||
          !rw_segments_cross (p, q, r, s, &t))
        continue;
      if (crossings->n == 0 ||
          rw_distance (rw_line_last (crossings), rw_mix (p, q, t)) > RW_ON_ROAD_M)
        rw_line_add (crossings, rw_mix (p, q, t));
    }
  return crossings;
}

gboolean
rw_road_lies_along (const RwRoad *road, const RwRoad *other)
{
  RwBox around = rw_box_grow (other->bounds, RW_DUPLICATE_M);
  return rw_box_contains (around, road->line->p[0]) &&
         rw_box_contains (around, rw_line_last (road->line)) &&
         rw_line_nearest (other->line, road->line->p[0]).distance <= RW_DUPLICATE_M &&
         rw_line_nearest (other->line, rw_line_last (road->line)).distance <= RW_DUPLICATE_M &&
         rw_line_length (road->line) > 2 * RW_DUPLICATE_M &&
         rw_line_deviation (road->line, other->line, 2 * RW_DUPLICATE_M) <= RW_DUPLICATE_M;
}

gboolean
rw_roads_may_meet (const RwMap *map, const RwRoad *a, const RwRoad *b, RwPoint point)
{
  return rw_schema_is_one_level (rw_map_get_schema (map), a, b, point);
}

const RwRoad *
rw_end_find_overshot (const RwMap *map, const RwRoad *road, int end, const GPtrArray *others,
                      RwPoint *meeting)
{
  const RwLine *line = road->line;
  double length = rw_line_length (line), stub = MIN (RW_SHOOT_M, length);
  g_autoptr (RwLine) tail =
      end ? rw_line_cut (line, length - stub, length) : rw_line_cut (line, 0, stub);

  for (guint i = 0; i < others->len; i++) {
    const RwRoad *other = others->pdata[i];
    if (other->id == road->id)
      continue;
    g_autoptr (RwLine) meetings = rw_lines_find_crossings (tail, other->line);
    for (int k = 0; k < tail->n; k++)
      if (rw_line_find (other->line, tail->p[k]) >= 0)
        rw_line_add (meetings, tail->p[k]);
    if (meetings->n && rw_distance (meetings->p[0], rw_line_end (line, end)) > RW_ON_ROAD_M &&
        rw_roads_may_meet (map, road, other, meetings->p[0])) {
      *meeting = meetings->p[0];
      return other;
    }
  }
  return NULL;
}

GPtrArray *
rw_road_find_island (const RwMap *map, const RwRoad *road, double longest)
{
  g_autoptr (GPtrArray) island = rw_roads_new ();
  double length = rw_line_length (road->line);

  g_ptr_array_add (island, rw_road_ref (rw_map_get_road (map, road->id)));
  for (guint i = 0; i < island->len; i++) {
    const RwLine *line = ((const RwRoad *) island->pdata[i])->line;
    for (int k = 0; k < line->n; k++) {
      if (length >= longest)
        return NULL;
      g_autoptr (GPtrArray) joined = rw_map_get_roads_at (map, line->p[k]);
      for (guint j = 0; j < joined->len; j++)
        if (!g_ptr_array_find (island, joined->pdata[j], NULL)) {
          g_ptr_array_add (island, rw_road_ref (joined->pdata[j]));
          length += rw_line_length (((const RwRoad *) joined->pdata[j])->line);
        }
    }
  }
  return length < longest ? g_steal_pointer (&island) : NULL;
}

/* Whether several roads end on this @side of the map's bounds. */
static gboolean
is_clipped_at (const RwMap *map, RwBox side)
{
  RwBox band = rw_box_grow (side, CLIP_M);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, band);
  int ends = 0;

  for (guint i = 0; i < 2 * roads->len; i++) {
    const RwRoad *road = roads->pdata[i / 2];
    ends += rw_box_contains (band, rw_line_end (road->line, (int) i % 2)) &&
            rw_end_is_loose (map, road, (int) i % 2);
  }
  return ends >= LEAST_CLIPPED_ENDS;
}

RwBox
rw_map_find_clip (const RwMap *map)
{
  g_return_val_if_fail (map != NULL, RW_BOX_ALL);

  g_autoptr (GPtrArray) roads = rw_map_collect (map, RW_ITEM_ROAD, RW_BOX_ALL);
  RwBox box = rw_roads_get_bounds (roads);
  if (roads->len == 0)
    return RW_BOX_ALL;
  return (RwBox){
    .x0 = is_clipped_at (map, (RwBox){ box.x0, box.y0, box.x0, box.y1 }) ? box.x0 : -INFINITY,
    .y0 = is_clipped_at (map, (RwBox){ box.x0, box.y0, box.x1, box.y0 }) ? box.y0 : -INFINITY,
    .x1 = is_clipped_at (map, (RwBox){ box.x1, box.y0, box.x1, box.y1 }) ? box.x1 : INFINITY,
    .y1 = is_clipped_at (map, (RwBox){ box.x0, box.y1, box.x1, box.y1 }) ? box.y1 : INFINITY
  };
}

RwPoint
rw_road_get_middle (const RwRoad *road)
{
  return rw_line_at (road->line, rw_line_length (road->line) / 2);
}
