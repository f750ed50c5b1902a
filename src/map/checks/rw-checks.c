/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-checks.h"

#include "edits/rw-edits.h"
#include "geometry/rw-geometry.h"
#include "rw-snap.h"

#define SHOOT_M 5.0 /* a gap or a stub shorter than this is hardly meant */
#define DUPLICATE_M 1.0
#define SPIKE_TURN (150 * RW_DEGREE)
#define SMALL_LOOP_M 30.0

const char *const rw_fault_names[] = { "undershoot", "overshoot",     "crossing", "duplicate",
                                       "spike",      "self-crossing", "island",   NULL };

typedef struct {
  const RwMap *map;
  const RwRoad *road;
  GPtrArray *others; /* those near it */
  GArray *findings;
} Check;

static void
report (const Check *check, RwFault fault, gint64 other, RwPoint at, RwPoint target)
{
  RwFinding finding = { fault, check->road->id, other, at, target };
  g_array_append_val (check->findings, finding);
}

static gboolean
is_loose (const RwMap *map, const RwRoad *road, int end)
{
  RwPoint tip = rw_line_end (road->line, end);
  int uses = 0;

  for (int i = 0; i < road->line->n; i++)
    uses += rw_same (road->line->p[i], tip) && (i == 0 || !rw_same (road->line->p[i - 1], tip));
  return uses == 1 && !rw_is_junction (map, tip);
}

/* Where two lines meet, other than in a vertex of both. With @a == @b, where one meets itself. */
static RwLine *
find_crossings (const RwLine *a, const RwLine *b)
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

static gboolean
is_near_loose_end (const RwMap *map, const RwRoad *road, RwPoint point)
{
  double station = rw_line_nearest (road->line, point).station;
  return (station < SHOOT_M && is_loose (map, road, 0)) ||
         (station > rw_line_length (road->line) - SHOOT_M && is_loose (map, road, 1));
}

static gboolean
may_meet (const Check *check, const RwRoad *other)
{
  return other->id != check->road->id && !rw_map_is_off_ground (check->map, other) &&
         !rw_map_is_off_ground (check->map, check->road);
}

static gboolean
check_overshoot (const Check *check, int end)
{
  const RwLine *line = check->road->line;
  double length = rw_line_length (line), stub = MIN (SHOOT_M, length);
  g_autoptr (RwLine) tail =
      end ? rw_line_cut (line, length - stub, length) : rw_line_cut (line, 0, stub);
  RwPoint tip = rw_line_end (line, end);

  for (guint i = 0; i < check->others->len; i++) {
    const RwRoad *other = check->others->pdata[i];
    if (!may_meet (check, other))
      continue;
    g_autoptr (RwLine) meetings = find_crossings (tail, other->line);
    for (int k = 0; k < tail->n; k++)
      if (rw_line_find (other->line, tail->p[k]) >= 0)
        rw_line_add (meetings, tail->p[k]);
    if (meetings->n && rw_distance (meetings->p[0], tip) > RW_ON_ROAD_M) {
      report (check, RW_FAULT_OVERSHOOT, other->id, tip, meetings->p[0]);
      return TRUE;
    }
  }
  return FALSE;
}

static void
check_undershoot (const Check *check, int end)
{
  RwPoint tip = rw_line_end (check->road->line, end);
  RwSnap best = { 0 };

  for (guint i = 0; i < check->others->len; i++) {
    const RwRoad *other = check->others->pdata[i];
    RwSnap snap = rw_snap_to_road (other, tip, SHOOT_M, DUPLICATE_M);
    gboolean at_its_end = snap.vertex == 0 || snap.vertex == other->line->n - 1;
    if (other->id == check->road->id || !snap.road || (!at_its_end && !may_meet (check, other)))
      continue;
    if (!best.road || rw_distance (snap.point, tip) < rw_distance (best.point, tip))
      best = snap;
  }

  /* Two loose ends that face each other are one gap. */
  gboolean mutual =
      best.road && best.road < check->road->id && best.vertex >= 0 &&
      is_near_loose_end (check->map, rw_map_get_road (check->map, best.road), best.point);
  if (best.road && !mutual)
    report (check, RW_FAULT_UNDERSHOOT, best.road, tip, best.point);
}

static gboolean
lies_along (const RwRoad *road, const RwRoad *other)
{
  RwBox around = rw_box_grow (other->bounds, DUPLICATE_M);
  return rw_box_contains (around, road->line->p[0]) &&
         rw_box_contains (around, rw_line_last (road->line)) &&
         rw_line_length (road->line) > 2 * DUPLICATE_M &&
         rw_line_deviation (road->line, other->line, 2 * DUPLICATE_M) <= DUPLICATE_M;
}

static void
check_pair (const Check *check, const RwRoad *other)
{
  const RwRoad *road = check->road;
  gboolean inside = lies_along (road, other), around = lies_along (other, road);

  if (inside && (!around || road->id > other->id)) {
    RwPoint middle = rw_line_at (road->line, rw_line_length (road->line) / 2);
    report (check, RW_FAULT_DUPLICATE, other->id, middle, middle);
  }
  if (inside || around || road->id < other->id)
    return;

  g_autoptr (RwLine) crossings = find_crossings (road->line, other->line);
  for (int k = 0; k < crossings->n; k++)
    if (!is_near_loose_end (check->map, road, crossings->p[k]) &&
        !is_near_loose_end (check->map, other, crossings->p[k]))
      report (check, RW_FAULT_CROSSING, other->id, crossings->p[k], crossings->p[k]);
}

static void
check_shape (const Check *check)
{
  g_autoptr (RwLine) line = rw_line_new ();

  rw_line_append (line, check->road->line);
  for (int i = 1; i + 1 < line->n; i++)
    if (rw_dot (rw_towards (line->p[i - 1], line->p[i]), rw_towards (line->p[i], line->p[i + 1])) <
        cos (SPIKE_TURN))
      report (check, RW_FAULT_SPIKE, 0, line->p[i], line->p[i]);
  if (line->n < 4 || rw_map_is_off_ground (check->map, check->road) ||
      !rw_line_crosses_itself (line))
    return;

  g_autoptr (RwLine) crossings = find_crossings (line, line);
  for (int k = 0; k < crossings->n; k++)
    report (check, RW_FAULT_SELF_CROSSING, 0, crossings->p[k], crossings->p[k]);
}

/* The roads joined to @road, or NULL if they are too long to be an island. */
static GPtrArray *
find_island (const RwMap *map, RwRoad *road)
{
  g_autoptr (GPtrArray) island = rw_roads_new ();
  double length = rw_line_length (road->line);

  g_ptr_array_add (island, rw_road_ref (road));
  for (guint i = 0; i < island->len; i++) {
    const RwLine *line = ((const RwRoad *) island->pdata[i])->line;
    for (int k = 0; k < line->n; k++) {
      if (length >= RW_CHECK_REACH_M)
        return NULL;
      g_autoptr (GPtrArray) joined = rw_map_get_roads_at (map, line->p[k]);
      for (guint j = 0; j < joined->len; j++)
        if (!g_ptr_array_find (island, joined->pdata[j], NULL)) {
          g_ptr_array_add (island, rw_road_ref (joined->pdata[j]));
          length += rw_line_length (((const RwRoad *) joined->pdata[j])->line);
        }
    }
  }
  return length < RW_CHECK_REACH_M ? g_steal_pointer (&island) : NULL;
}

static void
check_island (const Check *check)
{
  g_autoptr (GPtrArray) island =
      find_island (check->map, rw_map_get_road (check->map, check->road->id));
  int all = 0;

  for (RwStatus status = 0; status < RW_STATUS_REMOVED; status++)
    all += rw_map_count (check->map, status);
  if (!island || (int) island->len == all)
    return;
  for (guint i = 1; i < island->len; i++)
    if (((const RwRoad *) island->pdata[i])->id < check->road->id)
      return;

  RwPoint middle = rw_line_at (check->road->line, rw_line_length (check->road->line) / 2);
  report (check, RW_FAULT_ISLAND, 0, middle, middle);
}

void
rw_check_road (const RwMap *map, const RwRoad *road, GArray *findings)
{
  g_autoptr (GPtrArray) others = rw_map_get_roads (map, rw_box_grow (road->bounds, SHOOT_M));
  Check check = { map, road, others, findings };
  guint before = findings->len;

  for (int end = 0; end < 2; end++)
    if (is_loose (map, road, end) && !check_overshoot (&check, end))
      check_undershoot (&check, end);
  for (guint i = 0; i < others->len; i++)
    if (may_meet (&check, others->pdata[i]))
      check_pair (&check, others->pdata[i]);
  check_shape (&check);

  /* Mending another fault may join it, which is better than deleting it. */
  if (findings->len == before)
    check_island (&check);
}

char *
rw_finding_get_key (const RwFinding *finding)
{
  return g_strdup_printf ("intended/%s/%ld/%ld", rw_fault_names[finding->fault],
                          lround (finding->at.x), lround (finding->at.y));
}

static void
fix_overshoot (const RwFinding *finding, RwMap *map)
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

/* A small loop is a slip of the hand, and goes. A large one gets a junction. */
static void
fix_self_crossing (const RwFinding *finding, RwMap *map)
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

static void
fix_duplicate (const RwFinding *finding, RwMap *map)
{
  g_autoptr (RwRoad) road = rw_road_ref (rw_map_get_road (map, finding->road));

  /* The roads that met the copy now meet the one that stays. */
  rw_edit_delete_road (map, road->id);
  for (int i = 0; i < road->line->n; i++) {
    RwSnap snap = rw_snap_to_road (rw_map_get_road (map, finding->other), road->line->p[i],
                                   2 * DUPLICATE_M, 0);
    g_autoptr (GPtrArray) meeting = rw_map_get_roads_at (map, road->line->p[i]);
    if (snap.road && meeting->len) {
      rw_edit_move_vertex (map, road->line->p[i], snap.point);
      rw_edit_make_junction (map, snap.point);
    }
  }
}

void
rw_finding_fix (const RwFinding *finding, RwMap *map)
{
  RwRoad *road = rw_map_get_road (map, finding->road);
  g_autoptr (GPtrArray) island = finding->fault == RW_FAULT_ISLAND ? find_island (map, road) : NULL;

  switch (finding->fault) {
  case RW_FAULT_UNDERSHOOT:
    rw_edit_move_vertex (map, finding->at, finding->target);
    rw_edit_make_junction (map, finding->target);
    break;
  case RW_FAULT_OVERSHOOT:
    fix_overshoot (finding, map);
    break;
  case RW_FAULT_CROSSING:
    rw_edit_make_junction (map, finding->at);
    break;
  case RW_FAULT_DUPLICATE:
    fix_duplicate (finding, map);
    break;
  case RW_FAULT_SPIKE:
    rw_edit_delete_vertex (map, road->id, rw_line_find (road->line, finding->at));
    break;
  case RW_FAULT_SELF_CROSSING:
    fix_self_crossing (finding, map);
    break;
  default:
    for (guint i = 0; island && i < island->len; i++)
      rw_edit_delete_road (map, ((const RwRoad *) island->pdata[i])->id);
  }
}
