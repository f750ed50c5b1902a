/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-join.h"

#include "checks/rw-topology.h"
#include "rw-edits.h"
#include "rw-lead.h"
#include "rw-relocate.h"

#define JUNCTION_REACH_M 3.0
#define VERTEX_REACH_M 0.5
#define HOOK_M 7.0
#define HOOK_TURN (40 * RW_DEGREE)
#define OVERLAP_M 20.0
#define SHORTEST_M 1.0

gboolean
rw_join_is_possible (const RwMap *map, const RwRoad *road, const RwRoad *other, RwPoint point)
{
  g_return_val_if_fail (map && road && other, FALSE);

  gboolean is_end =
      rw_same (point, other->line->p[0]) || rw_same (point, rw_line_last (other->line));
  return (is_end ? rw_schema_ends_meet : rw_schema_is_one_level) (rw_map_get_schema (map), road,
                                                                  other, point);
}

static double
get_reach (const RwMap *map, const RwRoad *road, int vertex)
{
  if (rw_is_junction (map, road->line->p[vertex]))
    return JUNCTION_REACH_M;
  /* Beside a loose end, a junction would leave a stub. */
  return vertex == 0 || vertex == road->line->n - 1 ? RW_SHOOT_M + VERTEX_REACH_M : VERTEX_REACH_M;
}

RwPoint
rw_join_choose_place (const RwMap *map, const RwLine *line, int end, const RwRoad *other)
{
  g_return_val_if_fail (map && line && other, rw_point (0, 0));

  RwPlace nearest = rw_line_nearest (other->line, rw_line_end (line, end));
  double reach = RW_SLANT * nearest.distance, most = 0;
  RwPoint meeting;
  if (!rw_lead_find_crossing (line, end, other->line, fmin (reach, rw_line_length (line) / 2),
                              &meeting) &&
      !rw_lead_find_ahead (line, end, other->line, reach, &meeting))
    meeting = nearest.point;

  RwPoint place = meeting;
  for (int i = 0; i < other->line->n; i++) {
    double distance = rw_distance (other->line->p[i], meeting);
    double pull = distance < 2 * RW_SHOOT_M ? get_reach (map, other, i) - distance : 0;
    if (pull > most && !rw_same (other->line->p[i], rw_line_end (line, !end))) {
      most = pull;
      place = other->line->p[i];
    }
  }
  return place;
}

gboolean
rw_join_find_continued (const RwMap *map, const RwRoad *road, int end, RwPoint *place)
{
  g_return_val_if_fail (map && road && place, FALSE);

  RwPoint start = rw_line_end (road->line, end),
          onwards = rw_scale (rw_line_outward (road->line, end, HOOK_M), -1);
  g_autoptr (GPtrArray) others = rw_map_get_roads (map, rw_box_around (start, JUNCTION_REACH_M));
  double reach = fmin (OVERLAP_M, rw_line_length (road->line) / 2);

  for (guint i = 0; i < 2 * others->len; i++) {
    const RwRoad *other = others->pdata[i / 2];
    int other_end = (int) i % 2;
    RwPoint tip = rw_line_end (other->line, other_end);
    if (rw_distance (tip, start) <= reach &&
        rw_line_nearest (road->line, tip).distance <= JUNCTION_REACH_M &&
        rw_line_nearest (other->line, start).distance <= JUNCTION_REACH_M &&
        rw_dot (rw_line_outward (other->line, other_end, HOOK_M), onwards) > cos (HOOK_TURN) &&
        rw_end_is_loose (map, other, other_end) && rw_join_is_possible (map, road, other, tip)) {
      *place = tip;
      return TRUE;
    }
  }
  return FALSE;
}

void
rw_join_unhook (RwLine *line, int end, const RwLine *other)
{
  g_return_if_fail (line && other);

  if (line->n < 3)
    return;

  g_autoptr (RwLine) rest = rw_line_new_from (line->p + !end, line->n - 1);
  RwPoint corner = rw_line_end (rest, end), tip = rw_line_end (line, end), meeting;
  if (rw_distance (corner, tip) < HOOK_M && rw_line_length (rest) > 2 * HOOK_M &&
      rw_dot (rw_line_outward (rest, end, HOOK_M), rw_towards (corner, tip)) < cos (HOOK_TURN) &&
      rw_lead_find_ahead (rest, end, other, 2 * HOOK_M, &meeting))
    line->p[end ? line->n - 1 : 0] = meeting;
}

gboolean
rw_join_end (RwMap *map, gint64 id, int end, RwPoint place, RwStatus status)
{
  g_return_val_if_fail (map && rw_map_get_road (map, id), FALSE);

  const RwRoad *road = rw_map_get_road (map, id);
  g_autoptr (RwLine) junctions = rw_road_get_junctions (map, road);
  g_autoptr (RwLine) line = rw_line_copy (road->line);
  int vertex = rw_line_find (line, place);

  for (int i = end ? vertex + 1 : 0; vertex >= 0 && i < (end ? line->n : vertex); i++)
    if (rw_line_find (junctions, line->p[i]) >= 0)
      return FALSE;
  rw_lead_end (line, end, place, (RwLead){ .fixed = junctions, .turn = RW_GENTLE_TURN });
  if (rw_line_length (line) < SHORTEST_M)
    return FALSE;
  if (rw_distance (rw_line_end (road->line, end), place) <= RW_NEAR_MISS_M)
    status = MIN (status, RW_STATUS_EDITED);
  if (!rw_line_equal (line, road->line))
    rw_map_put_road (map, rw_road_move (road, g_steal_pointer (&line), status));
  rw_edit_make_junction (map, place);
  return TRUE;
}

void
rw_join_through (RwMap *map, gint64 id, RwPoint place)
{
  g_return_if_fail (map && rw_map_get_road (map, id));

  const RwRoad *road = rw_map_get_road (map, id);
  g_autoptr (RwLine) junctions = rw_road_get_junctions (map, road);
  RwLine *line = rw_line_copy (road->line);

  rw_lead_through (line, place, (RwLead){ .fixed = junctions });
  rw_map_put_road (map, rw_road_move (road, line, RW_STATUS_MOVED));
}
