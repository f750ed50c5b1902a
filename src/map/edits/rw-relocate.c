/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-relocate.h"

#include "rw-lead.h"

#define APART_M 0.2 /* two junctions never come nearer than this, as they would become one */
#define HEADING_M 5.0
#define FOLLOWING_TURN (50 * RW_DEGREE) /* a street takes over a piece of its continuation */

typedef struct {
  RwMap *map;
  const RwRelocation *moves;
  guint n;
  double slack;
  RwLine *from, *to; /* where each junction is, and where it will be */
} Relocation;

/* The roads at one junction. */
typedef struct {
  RwPoint point;
  GPtrArray *through; /* the new lines of the moving roads that pass through it */
  GPtrArray *ending;  /* those of the ones that end in it, turned so that they start there */
  GPtrArray *arms;    /* the lines that run out from it along the roads that stay */
} Junction;

RwLine *
rw_road_get_junctions (const RwMap *map, const RwRoad *road)
{
  g_return_val_if_fail (map && road, NULL);

  const RwLine *line = road->line;
  RwLine *junctions = rw_line_new ();
  for (int i = 0; i < line->n; i++) {
    g_autoptr (GPtrArray) roads = rw_map_get_roads_at (map, line->p[i]);
    gboolean is_repeated =
        i > 0 && rw_line_find (line, line->p[i]) < i && !rw_same (line->p[i - 1], line->p[i]);
    if ((roads->len > 1 || is_repeated) && rw_line_find (junctions, line->p[i]) < 0)
      rw_line_add (junctions, line->p[i]);
  }
  return junctions;
}

static const RwLine *
get_new_line (const Relocation *self, gint64 road)
{
  for (guint i = 0; i < self->n; i++)
    if (self->moves[i].road == road)
      return self->moves[i].line;
  return NULL;
}

static RwLine *
new_reversed (const RwPoint *points, int n)
{
  RwLine *line = rw_line_new_from (points, n);

  rw_line_reverse (line);
  return line;
}

/* Whether @point is a vertex of @line other than an end or a repeat of one. */
static gboolean
is_inside (const RwLine *line, RwPoint point)
{
  int first = 0, last = line->n - 1;

  while (first < last && rw_same (line->p[first], point))
    first++;
  while (last > first && rw_same (line->p[last], point))
    last--;
  for (int i = first; i <= last; i++)
    if (rw_same (line->p[i], point))
      return TRUE;
  return FALSE;
}

static void
add_road (Junction *self, const RwLine *line, const RwLine *moved)
{
  if (moved && is_inside (line, self->point))
    g_ptr_array_add (self->through, rw_line_copy (moved));
  for (int end = 0; moved && end < 2; end++)
    if (rw_same (rw_line_end (line, end), self->point))
      g_ptr_array_add (self->ending,
                       end ? new_reversed (moved->p, moved->n) : rw_line_copy (moved));
  for (int i = 0; !moved && i < line->n; i++) {
    if (!rw_same (line->p[i], self->point))
      continue;
    if (i > 0 && !rw_same (line->p[i - 1], self->point))
      g_ptr_array_add (self->arms, new_reversed (line->p, i + 1));
    if (i + 1 < line->n && !rw_same (line->p[i + 1], self->point))
      g_ptr_array_add (self->arms, rw_line_new_from (line->p + i, line->n - i));
  }
}

/* Where the new lines alone would have the junction. */
static RwPoint
find_proposed (const Junction *self)
{
  const RwLine *street = self->through->len ? self->through->pdata[0] : NULL;

  if (self->ending->len) {
    RwPoint tip = ((const RwLine *) self->ending->pdata[0])->p[0];
    RwPlace place = street ? rw_line_nearest (street, tip) : (RwPlace){ 0 };
    return place.distance > RW_ON_ROAD_M ? place.point : tip;
  }

  /* Projecting onto two lines in turn ends where they cross. */
  RwPoint point = rw_line_nearest (street, self->point).point;
  for (int round = 0; self->through->len > 1 && round < 50; round++)
    point = rw_line_nearest (street, rw_line_nearest (self->through->pdata[1], point).point).point;
  return point;
}

/* The one street that the moving roads form here, and along which the junction is therefore free
 * to slide; or NULL. It runs on for @reach beyond an end. */
static RwLine *
find_rail (const Junction *self, double reach)
{
  if (2 * self->through->len + self->ending->len > 2)
    return NULL;
  if (self->through->len)
    return rw_line_copy (self->through->pdata[0]);

  const RwLine *first = self->ending->pdata[0];
  RwPoint outward = rw_line_outward (first, 0, HEADING_M);
  if (self->ending->len == 2 &&
      -rw_dot (outward, rw_line_outward (self->ending->pdata[1], 0, HEADING_M)) <
          cos (FOLLOWING_TURN))
    return NULL;

  /* Not so far that the road would be left with no length. */
  RwLine *rail = rw_line_cut (first, 0, fmin (reach, rw_line_length (first) / 2));
  rw_line_insert (rail, 0, rw_step (first->p[0], outward, reach));
  return rail;
}

/* An arm that the rail crosses has the first say, then one that would have to be extended. */
static gboolean
slide (const Junction *self, const RwLine *rail, double reach, RwPoint *place)
{
  RwPoint proposed = *place, meeting;
  double least = INFINITY;

  for (int ahead = 0; ahead < 2 && isinf (least); ahead++)
    for (guint i = 0; i < self->arms->len; i++)
      if ((ahead ? rw_lead_find_ahead : rw_lead_find_crossing) (self->arms->pdata[i], 0, rail,
                                                                reach, &meeting) &&
          rw_distance (meeting, proposed) < least) {
        least = rw_distance (meeting, proposed);
        *place = meeting;
      }
  return isfinite (least);
}

static RwPoint
place_junction (const Relocation *self, RwPoint point)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads_at (self->map, point);
  g_autoptr (GPtrArray) through = rw_lines_new ();
  g_autoptr (GPtrArray) ending = rw_lines_new ();
  g_autoptr (GPtrArray) arms = rw_lines_new ();
  Junction junction = { .point = point, .through = through, .ending = ending, .arms = arms };

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    add_road (&junction, road->line, get_new_line (self, road->id));
  }

  RwPoint place = find_proposed (&junction);
  double distance = rw_distance (place, point), reach = RW_SLANT * distance;
  if (!arms->len)
    return place;
  if (distance <= self->slack)
    return point;

  g_autoptr (RwLine) rail = find_rail (&junction, reach);
  if (rail && rw_line_nearest (rail, point).distance <= self->slack)
    return point;
  if (rail)
    slide (&junction, rail, reach, &place);
  return place;
}

static void
place_junctions (Relocation *self, const RwRelocation *move)
{
  g_autoptr (RwLine) junctions =
      rw_road_get_junctions (self->map, rw_map_get_road (self->map, move->road));

  for (int i = 0; i < junctions->n; i++) {
    RwPoint point = junctions->p[i];
    if (rw_line_find (self->from, point) >= 0)
      continue;

    RwPoint place = place_junction (self, point);
    for (int k = 0; k < self->to->n && !rw_same (place, point); k++)
      if (rw_distance (self->to->p[k], place) < APART_M)
        place = rw_step (self->to->p[k], rw_towards (self->from->p[k], point), APART_M);
    rw_line_add (self->from, point);
    rw_line_add (self->to, place);
  }
}

/* Takes @line. */
static void
put_line (RwMap *map, const RwRoad *road, RwLine *line, RwStatus status)
{
  if (rw_line_length (line) > 0 && !rw_line_equal (line, road->line))
    rw_map_put_road (map, rw_road_move (road, line, status));
  else
    rw_line_free (line);
}

/* A stub that the street would pass over altogether comes along as it is. */
static gboolean
is_overrun (const RwLine *line, const RwLine *junctions, RwPoint from, RwPoint to)
{
  double station = rw_line_nearest (line, to).station;

  if (junctions->n > 1 || is_inside (line, from) || rw_same (line->p[0], rw_line_last (line)))
    return FALSE;
  return rw_same (line->p[0], from) ? station > rw_line_length (line) - APART_M : station < APART_M;
}

static void
lead_road (RwLine *line, RwPoint from, RwPoint to, RwLead lead)
{
  int vertex = 1;

  while (vertex < line->n - 1 && !rw_same (line->p[vertex], from))
    vertex++;
  if (vertex < line->n - 1)
    rw_lead_vertex (line, vertex, to, lead);
  for (int end = 0; end < 2; end++)
    if (rw_same (rw_line_end (line, end), from))
      rw_lead_end (line, end, to, lead);
}

static void
bring_road (const Relocation *self, const RwRoad *road, int junction, double turn)
{
  RwPoint from = self->from->p[junction], to = self->to->p[junction];
  g_autoptr (RwLine) fixed = rw_road_get_junctions (self->map, road);
  RwLine *line = rw_line_new ();
  RwPlace place = rw_line_nearest (road->line, to);

  for (int i = 0; i < junction; i++) /* the moving roads do not have these yet */
    if (rw_line_find (road->line, self->to->p[i]) >= 0)
      rw_line_add (fixed, self->to->p[i]);
  if (place.distance <= RW_ON_ROAD_M &&
      (is_inside (road->line, from) || rw_same (road->line->p[0], rw_line_last (road->line)))) {
    rw_line_free (line);
    line = rw_line_copy (road->line);
    if (rw_line_find (line, to) < 0)
      rw_line_insert (line, place.segment + 1, to);
    put_line (self->map, road, line, RW_STATUS_EDITED);
    return;
  }

  rw_line_append (line, road->line);
  if (is_overrun (line, fixed, from, to)) {
    int vertex = rw_line_find (line, from);
    rw_line_translate (line, rw_sub (to, from));
    line->p[vertex] = to;
  } else {
    lead_road (line, from, to, (RwLead){ .fixed = fixed, .turn = turn });
  }
  put_line (self->map, road, line, RW_STATUS_MOVED);
}

static void
bring_others (const Relocation *self, int junction)
{
  RwPoint from = self->from->p[junction], to = self->to->p[junction];
  g_autoptr (GPtrArray) roads = rw_map_get_roads_at (self->map, from);
  double turn = RW_GENTLE_TURN;

  for (guint i = roads->len; i-- > 0;) {
    const RwRoad *road = roads->pdata[i];
    if (get_new_line (self, road->id))
      g_ptr_array_remove_index (roads, i);
    else if (rw_line_nearest (road->line, to).distance <= RW_ON_ROAD_M)
      turn = FOLLOWING_TURN;
  }
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    bring_road (self, road, junction, turn);
    if (rw_line_find (rw_map_get_road (self->map, road->id)->line, from) >= 0)
      turn = 0; /* a second road that way would lie on this one */
  }
}

static void
lay (const Relocation *self, const RwRelocation *move)
{
  const RwRoad *road = rw_map_get_road (self->map, move->road);
  RwLine *line = rw_line_copy (move->line);

  for (int end = 0; end < 2; end++) {
    int junction = rw_line_find (self->from, rw_line_end (road->line, end));
    if (junction >= 0)
      rw_lead_end (line, end, self->to->p[junction], (RwLead){ .turn = RW_GENTLE_TURN });
  }
  for (int i = 0; i < self->from->n; i++)
    if (is_inside (road->line, self->from->p[i]))
      rw_lead_through (line, self->to->p[i], (RwLead){ .fixed = self->to });
  put_line (self->map, road, line, RW_STATUS_MOVED);
}

void
rw_relocate (RwMap *map, const RwRelocation *moves, guint n, double slack)
{
  g_return_if_fail (map && (moves || n == 0));

  g_autoptr (RwLine) from = rw_line_new ();
  g_autoptr (RwLine) to = rw_line_new ();
  Relocation self = {
    .map = map, .moves = moves, .n = n, .slack = fmax (slack, RW_ON_ROAD_M), .from = from, .to = to
  };

  for (guint i = 0; i < n; i++)
    place_junctions (&self, &moves[i]);
  for (int i = 0; i < from->n; i++)
    if (!rw_same (from->p[i], to->p[i]))
      bring_others (&self, i);
  for (guint i = 0; i < n; i++)
    lay (&self, &moves[i]);
}
