/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-conflate.h"

#include "rw-edits.h"
#include "rw-join.h"
#include "rw-lead.h"
#include "rw-snap.h"

#define MAPPED_M 7.0       /* a line this near to a road is that road */
#define VERTEX_REACH_M 2.0 /* a junction takes an existing vertex this near */
#define SAMPLE_M 1.0
#define ALONG_REACH_M 4.0
#define ALONG_LENGTH_M 20.0
#define SLACK_M 0.5 /* a junction this near to a suggested line is on it */
#define END_REACH_M 7.0

void
rw_conflate_bring_end (RwLine *line, int end, RwPoint target)
{
  if (!end)
    rw_line_reverse (line);
  double moved = rw_distance (rw_line_last (line), target);
  while (line->n > 2 && rw_distance (line->p[line->n - 2], target) < moved)
    line->n--;
  line->p[line->n - 1] = target;
  if (!end)
    rw_line_reverse (line);
}

static void
attract_loose_ends (RwMap *map, gint64 id, double reach)
{
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (map, rw_box_grow (rw_map_get_road (map, id)->bounds, reach));

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *other = roads->pdata[i];
    for (int end = 0; end < 2 && other->id != id && other->status == RW_STATUS_ADDED; end++) {
      RwPoint loose = rw_line_end (other->line, end);
      RwSnap snap =
          rw_snap_to_road (rw_map_get_road (map, id), loose, reach, MIN (reach, VERTEX_REACH_M));
      if (!snap.road || rw_is_junction (map, loose) ||
          rw_line_find (other->line, snap.point) >= 0) {
        if (snap.road && rw_same (snap.point, loose))
          rw_edit_make_junction (map, loose);
        continue;
      }
      rw_edit_move_vertex (map, loose, snap.point);
    }
  }
}

static gboolean
may_join (const RwMap *map, const RwRoad *road, RwSnap snap)
{
  return snap.road && rw_join_is_possible (map, road, rw_map_get_road (map, snap.road), snap.point);
}

gint64
rw_conflate_add (RwMap *map, RwRoad *road, double reach)
{
  g_autoptr (RwRoad) loose = road;
  RwLine *line = rw_line_copy (road->line);

  for (int end = 0; end < 2; end++) {
    RwPoint point = rw_line_end (line, end);
    RwSnap snap = rw_snap (map, point, reach, MIN (reach, VERTEX_REACH_M), NULL);
    if (may_join (map, loose, snap) && !rw_same (snap.point, point) &&
        !rw_same (snap.point, rw_line_end (line, !end)))
      rw_conflate_bring_end (line, end, snap.point);
  }

  gint64 id = rw_edit_add_road (map, rw_road_reshape (loose, line, loose->status));
  attract_loose_ends (map, id, reach);
  return id;
}

static void
close_gap (RwMap *map, const RwRoad *road, RwPoint end, RwSnap snap)
{
  if (!may_join (map, road, snap))
    return;

  g_autoptr (GPtrArray) roads = rw_map_get_roads_at (map, end);
  for (guint i = 0; i < roads->len; i++)
    if (rw_line_length (((const RwRoad *) roads->pdata[i])->line) < 3 * RW_NEAR_MISS_M)
      return; /* it may be what spans the gap, and would vanish */
  rw_edit_close_near_miss (map, end, snap.point);
  rw_edit_make_junction (map, snap.point);
}

static void
close_near_miss (RwMap *map, gint64 id, int end)
{
  RwPoint tip = rw_line_end (rw_map_get_road (map, id)->line, end);
  close_gap (map, rw_map_get_road (map, id), tip,
             rw_snap (map, tip, RW_NEAR_MISS_M, RW_NEAR_MISS_M, &tip));
}

void
rw_conflate_close_near_misses (RwMap *map)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);

  for (guint i = 0; i < 2 * roads->len; i++)
    close_near_miss (map, ((const RwRoad *) roads->pdata[i / 2])->id, (int) i % 2);
}

/* Joins to road @id the ends that nearly meet it, but would no longer if it lay along @line. */
static void
join_left_behind (RwMap *map, gint64 id, const RwLine *line)
{
  g_autoptr (GPtrArray) near =
      rw_map_get_roads (map, rw_box_grow (rw_map_get_road (map, id)->bounds, RW_NEAR_MISS_M));

  for (guint i = 0; i < 2 * near->len; i++) {
    const RwRoad *road = rw_map_get_road (map, id),
                 *other = rw_map_get_road (map, ((const RwRoad *) near->pdata[i / 2])->id);
    RwPoint tip = rw_line_end (other->line, (int) i % 2);

    if (rw_line_find (road->line, tip) < 0 && rw_line_nearest (line, tip).distance > RW_NEAR_MISS_M)
      close_gap (map, other, tip, rw_snap_to_road (road, tip, RW_NEAR_MISS_M, RW_NEAR_MISS_M));
  }
}

/* All roads that the moves would change, as they would be. */
static GPtrArray *
foresee (RwMap *map, const RwRelocation *moves, guint n)
{
  GPtrArray *roads = rw_roads_new ();

  rw_map_begin_trial (map);
  rw_relocate (map, moves, n, SLACK_M);
  const GPtrArray *changes = rw_map_get_pending (map);
  for (guint i = 0; i < changes->len; i++)
    g_ptr_array_add (roads, rw_road_ref (((const RwChange *) changes->pdata[i])->after));
  rw_map_end_trial (map, FALSE);
  return roads;
}

void
rw_conflate_move (RwMap *map, const RwRelocation *moves, guint n)
{
  g_return_if_fail (map && (moves || n == 0));

  for (guint i = 0; i < 2 * n; i++) {
    const RwRelocation *move = &moves[i / 2];
    int end = (int) i % 2;
    if (rw_distance (rw_line_end (rw_map_get_road (map, move->road)->line, end),
                     rw_line_end (move->line, end)) > RW_NEAR_MISS_M)
      close_near_miss (map, move->road, end);
  }

  g_autoptr (GPtrArray) changed = foresee (map, moves, n); /* also those that only bend with them */
  for (guint i = 0; i < changed->len; i++) {
    const RwRoad *road = changed->pdata[i];
    join_left_behind (map, road->id, road->line);
  }
  rw_relocate (map, moves, n, SLACK_M);
}

static void
find_crossings (const RwLine *line, const RwLine *other, RwLine *crossings)
{
  for (int i = 1; i < line->n; i++)
    for (int k = 1; k < other->n; k++) {
      RwPoint a = line->p[i - 1], b = line->p[i], c = other->p[k - 1], d = other->p[k];
      double t;
      if (rw_segments_cross (a, b, c, d, &t) &&
          fabs (rw_cross (rw_towards (a, b), rw_towards (c, d))) > sin (RW_CLEAR_ANGLE))
        rw_line_add (crossings, rw_mix (a, b, t));
    }
}

void
rw_conflate_crossings (RwMap *map, gint64 id)
{
  g_autoptr (RwRoad) road = rw_road_ref (rw_map_get_road (map, id));
  g_autoptr (GPtrArray) others = rw_map_get_roads (map, road->bounds);
  g_autoptr (RwLine) crossings = rw_line_new ();

  for (guint i = 0; i < others->len; i++) {
    const RwRoad *other = others->pdata[i];
    int known = crossings->n;
    if (other->id != id)
      find_crossings (road->line, other->line, crossings);
    for (int k = crossings->n; k-- > known;)
      if (!rw_schema_is_one_level (rw_map_get_schema (map), road, other, crossings->p[k]))
        rw_line_remove (crossings, k);
  }
  for (int i = 0; i < crossings->n; i++) {
    RwSnap near = rw_snap_to_road (rw_map_get_road (map, id), crossings->p[i], 0, VERTEX_REACH_M);
    if (near.vertex >= 0 && rw_is_junction (map, near.point))
      continue;
    if (near.vertex >= 0)
      rw_edit_move_vertex (map, near.point, crossings->p[i]);
    rw_edit_make_junction (map, crossings->p[i]);
  }
}

typedef struct {
  RwPlace place;
  gboolean alongside;
} Neighbour;

/* For each vertex of @dense, the nearest road within @reach. */
static Neighbour *
find_neighbours (const RwLine *dense, const GPtrArray *roads, double reach)
{
  Neighbour *found = g_new0 (Neighbour, dense->n);
  RwBox bounds = rw_box_grow (rw_line_bounds (dense), reach);

  for (int i = 0; i < dense->n; i++)
    found[i].place.distance = INFINITY;
  for (guint k = 0; k < roads->len; k++) {
    const RwRoad *road = roads->pdata[k];
    for (int i = 0; i < dense->n && rw_box_overlaps (bounds, road->bounds); i++) {
      if (!rw_box_contains (rw_box_grow (road->bounds, reach), dense->p[i]))
        continue;
      RwPlace place = rw_line_nearest (road->line, dense->p[i]);
      RwPoint way = rw_towards (road->line->p[place.segment], road->line->p[place.segment + 1]);
      if (place.distance > reach)
        continue;
      found[i].alongside |=
          fabs (rw_cross (way, rw_line_tangent (dense, i, 3))) < sin (RW_CLEAR_ANGLE);
      if (place.distance < found[i].place.distance)
        found[i].place = place;
    }
  }
  return found;
}

/* From vertex @i, in direction @way, for as long as the line closes in on the road. */
static int
approach (const Neighbour *near, int n, int i, int way)
{
  while (i + way >= 0 && i + way < n &&
         near[i + way].place.distance < near[i].place.distance - 0.1 * SAMPLE_M)
    i += way;
  return i;
}

GPtrArray *
rw_conflate_uncovered (const RwLine *line, const GPtrArray *roads, double reach, double shortest)
{
  g_autoptr (RwLine) dense = rw_line_resample (line, SAMPLE_M);
  g_autofree Neighbour *near = find_neighbours (dense, roads, reach);
  GPtrArray *pieces = rw_lines_new ();
  double step = rw_line_length (line) / (dense->n - 1);

  for (int first = 0, last; first < dense->n; first = last + 1) {
    last = first;
    if (isfinite (near[first].place.distance))
      continue;
    while (last + 1 < dense->n && !isfinite (near[last + 1].place.distance))
      last++;

    int from = approach (near, dense->n, first, -1), to = approach (near, dense->n, last, 1);
    if ((to - from) * step < shortest || from == to)
      continue;
    RwLine *piece = rw_line_cut (line, from * step, to * step);
    if (from < first)
      rw_conflate_bring_end (piece, 0, near[from].place.point);
    if (to > last)
      rw_conflate_bring_end (piece, 1, near[to].place.point);
    g_ptr_array_add (pieces, piece);
  }
  return pieces;
}

/* The vertex at which the line begins to run along a road, or -1. *@first is the earliest that
 * counts. */
static int
find_run (const Neighbour *near, int n, int *first)
{
  /* A line that starts along a road is retracing it on purpose, until it leaves. */
  while (*first < n && near[*first].alongside)
    ++*first;
  for (int i = *first, run = 0; i < n; i++) {
    run = near[i].alongside && near[i].place.distance < ALONG_REACH_M ? run + 1 : 0;
    if (run * SAMPLE_M >= ALONG_LENGTH_M)
      return i - run + 1;
  }
  return -1;
}

gboolean
rw_conflate_runs_along (const RwLine *line, const GPtrArray *roads, double skip)
{
  g_autoptr (RwLine) dense = rw_line_resample (line, SAMPLE_M);
  g_autofree Neighbour *near = find_neighbours (dense, roads, END_REACH_M);
  int first = (int) ceil (skip / SAMPLE_M) + 1;

  return find_run (near, dense->n, &first) >= 0;
}

gboolean
rw_conflate_end_on_road (RwLine **line, const GPtrArray *roads, double skip)
{
  g_autoptr (RwLine) dense = rw_line_resample (*line, SAMPLE_M);
  g_autofree Neighbour *near = find_neighbours (dense, roads, END_REACH_M);
  double step = rw_line_length (*line) / (dense->n - 1);
  int first = (int) ceil (skip / SAMPLE_M) + 1, meeting = find_run (near, dense->n, &first);

  if (meeting < 0 && first < dense->n && isfinite (near[dense->n - 1].place.distance))
    meeting = dense->n - 1;
  if (meeting < 0)
    return FALSE;

  /* Back to where it reached the road, before it turned onto it or ran past it. */
  int entry = meeting;
  while (entry > first && near[entry - 1].place.distance < END_REACH_M &&
         (meeting - entry) * step < ALONG_LENGTH_M)
    entry--;
  entry = approach (near, dense->n, entry, 1);

  RwLine *cut = rw_line_cut (*line, 0, entry * step);
  rw_conflate_bring_end (cut, 1, near[entry].place.point);
  rw_line_free (*line);
  *line = cut;
  return TRUE;
}

double
rw_conflate_add_unmapped (RwMap *map, const GPtrArray *roads)
{
  g_autoptr (GPtrArray) lacking = rw_roads_new ();
  double metres = 0;

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_autoptr (GPtrArray) near = rw_map_get_roads (map, rw_box_grow (road->bounds, MAPPED_M));
    g_autoptr (GPtrArray) pieces =
        rw_conflate_uncovered (road->line, near, MAPPED_M, near->len ? MAPPED_M : 0);
    for (guint k = 0; k < pieces->len; k++) {
      metres += rw_line_length (pieces->pdata[k]);
      g_ptr_array_add (lacking,
                       rw_road_reshape (road, rw_line_copy (pieces->pdata[k]), RW_STATUS_ADDED));
    }
  }
  for (guint i = 0; i < lacking->len; i++)
    rw_edit_add_road (map, rw_road_ref (lacking->pdata[i]));
  return metres;
}
