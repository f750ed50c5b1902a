/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-snap.h"

RwSnap
rw_snap_to_road (const RwRoad *road, RwPoint point, double reach, double vertex_reach)
{
  const RwLine *line = road->line;
  RwPlace place = rw_line_nearest (line, point);
  int vertex = rw_line_find (line, place.point);

  if (place.distance > MAX (reach, vertex_reach))
    return (RwSnap){ 0, point, -1, -1 };
  for (int i = 0; i < line->n; i++)
    if (rw_distance (line->p[i], point) < vertex_reach) {
      vertex_reach = rw_distance (line->p[i], point);
      vertex = i;
    }
  if (vertex >= 0)
    return (RwSnap){ road->id, line->p[vertex], vertex, MIN (vertex, line->n - 2) };
  return place.distance <= reach ? (RwSnap){ road->id, place.point, -1, place.segment }
                                 : (RwSnap){ 0, point, -1, -1 };
}

RwSnap
rw_snap (const RwMap *map, RwPoint point, double reach, double vertex_reach, const RwPoint *ignored)
{
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (map, rw_box_around (point, MAX (reach, vertex_reach)));
  RwSnap best = { 0, point, -1, -1 };
  double best_rank = INFINITY;

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (ignored && rw_line_find (road->line, *ignored) >= 0)
      continue;
    RwSnap snap = rw_snap_to_road (road, point, reach, vertex_reach);
    double distance = rw_distance (snap.point, point);
    double rank = distance + (snap.vertex >= 0 && distance < vertex_reach ? 0 : vertex_reach);
    if (snap.road && rank < best_rank) {
      best = snap;
      best_rank = rank;
    }
  }
  return best;
}
