/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-roundabout.h"

#include "lines/rw-arc.h"
#include "lines/rw-fair.h"
#include "rw-novelty.h"
#include "rw-obstacles.h"

#include <glib/gi18n.h>

#define SMALLEST_M 8.0 /* radii */
#define LARGEST_M 45.0
#define ROUNDNESS 0.1 /* the RMS distance from the circle, for its radius */
#define ON_RING_M 3.5
#define LEAST_INSIDE_M 3.0

enum {
  MOST_EDGES = 8
};

typedef struct {
  RwPoint centre;
  double radius;
} Circle;

/* The line of @network that turns most sharply left after @ring, and the end that it starts from.
 */
static const RwLine *
turn_left (const GPtrArray *network, const RwLine *ring, const RwLine *last, int *start)
{
  RwPoint tip = rw_line_last (ring), ahead = rw_line_outward (ring, 1, SMALLEST_M / 2);
  const RwLine *best = NULL;
  double sharpest = -INFINITY;

  for (guint i = 0; i < 2 * network->len; i++) {
    const RwLine *line = network->pdata[i / 2];
    if (line == last || !rw_same (rw_line_end (line, (int) i % 2), tip))
      continue;

    RwPoint away = rw_scale (rw_line_outward (line, (int) i % 2, SMALLEST_M / 2), -1);
    double turn = atan2 (rw_cross (ahead, away), rw_dot (ahead, away));
    if (turn > sharpest) {
      sharpest = turn;
      best = line;
      *start = (int) i % 2;
    }
  }
  return best;
}

/* The outline of the small mesh to the left of @line, as it runs from its end @start; or NULL. */
static RwLine *
walk_round (const GPtrArray *network, const RwLine *line, int start)
{
  g_autoptr (RwLine) ring = rw_line_new ();

  for (int edges = 0; line && edges < MOST_EDGES; edges++) {
    for (int k = 0; k < line->n; k++)
      rw_line_add_distinct (ring, line->p[start ? line->n - 1 - k : k]);
    if (ring->n < 2 || rw_line_length (ring) > 2 * G_PI * LARGEST_M)
      return NULL;
    if (rw_same (ring->p[0], rw_line_last (ring)))
      return g_steal_pointer (&ring);
    line = turn_left (network, ring, line, &start);
  }
  return NULL;
}

static gboolean
fit_circle (const RwLine *ring, Circle *circle)
{
  g_autoptr (RwLine) points = rw_line_resample (ring, 1);
  RwMoments moments = { .origin = ring->p[0] };

  for (int k = 1; k < points->n; k++)
    rw_moments_add (&moments, points->p[k], 1);

  RwArc arc = rw_arc_fit_circle (&moments);
  circle->radius = rw_arc_get_radius (&arc);
  if (!(circle->radius >= SMALLEST_M && circle->radius <= LARGEST_M))
    return FALSE;
  circle->centre = rw_step (arc.origin, arc.b, -0.5 / arc.a);
  return sqrt (arc.misfit / moments.weight) < ROUNDNESS * circle->radius;
}

static gboolean
is_mapped (const GPtrArray *roads, const RwLine *ring)
{
  g_autoptr (RwLine) points = rw_line_resample (ring, 2);
  RwBox bounds = rw_line_bounds (ring);
  int count = 0;

  for (int k = 0; k < points->n; k++)
    for (guint i = 0; i < roads->len; i++) {
      const RwRoad *road = roads->pdata[i];
      RwPlace place = rw_box_overlaps (bounds, road->bounds)
                          ? rw_line_nearest (road->line, points->p[k])
                          : (RwPlace){ .distance = INFINITY };
      if (place.distance < ON_RING_M &&
          fabs (rw_cross (
              rw_line_tangent (points, k, 1),
              rw_towards (road->line->p[place.segment], road->line->p[place.segment + 1]))) < 0.5) {
        count++;
        break;
      }
    }
  return 2 * count > points->n;
}

static int
compare_stations (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

/* Appends a removal for each stretch of @road inside @ring, which gets a vertex where they cross.
 */
static void
cut_road (const RwRoad *road, const Circle *circle, RwLine *ring, GPtrArray *parts)
{
  g_autoptr (GArray) stations = g_array_new (FALSE, FALSE, sizeof (double));
  const RwLine *line = road->line;
  double station = 0, t;

  g_array_append_val (stations, station);
  for (int i = 1; i < line->n; i++) {
    double length = rw_distance (line->p[i - 1], line->p[i]);

    for (int k = 1; k < ring->n; k++)
      if (rw_segments_cross (line->p[i - 1], line->p[i], ring->p[k - 1], ring->p[k], &t))
        g_array_append_vals (stations, (double[]){ station + t * length }, 1);
    station += length;
  }
  g_array_append_val (stations, station);
  g_array_sort (stations, compare_stations);
  for (guint i = 1; i < stations->len; i++) {
    double from = g_array_index (stations, double, i - 1), to = g_array_index (stations, double, i);
    if (to - from < RW_ON_ROAD_M ||
        rw_distance (rw_line_at (line, (from + to) / 2), circle->centre) > circle->radius - 1)
      continue;

    RwSuggestion *part = rw_suggestion_new (RW_SUGGEST_REMOVE, rw_line_cut (line, from, to), 0);
    part->road = road->id;
    g_ptr_array_add (parts, part);
    for (int end = 0; end < 2; end++) {
      RwPlace place = rw_line_nearest (ring, rw_line_end (part->line, end));
      if (place.distance < RW_ON_ROAD_M && rw_line_find (ring, rw_line_end (part->line, end)) < 0)
        rw_line_insert (ring, place.segment + 1, rw_line_end (part->line, end));
    }
  }
}

/* So that a ring's end is a junction, as the ends of other roads are. */
static void
start_at (RwLine *ring, RwPoint vertex)
{
  g_autoptr (RwLine) old = rw_line_copy (ring);
  int first = rw_line_find (ring, vertex);

  for (int k = 0; first > 0 && k < ring->n; k++)
    ring->p[k] = old->p[(first + k) % (old->n - 1)];
}

/* NULL unless an old road runs across the island, where no road shows. */
static GPtrArray *
clear_island (const RwSearch *search, const Circle *circle, RwLine *ring)
{
  g_autoptr (GArray) near = rw_surroundings_query (search->around, rw_line_bounds (ring));
  g_autoptr (GPtrArray) parts = rw_suggestions_new ();
  double deepest = 0;

  for (guint i = 0; i < near->len; i++) {
    const RwMapped *way = rw_surroundings_get (search->around, g_array_index (near, guint, i));
    if (way->kind != RW_WAY_PATH && !way->is_settled)
      cut_road (way->road, circle, ring, parts);
  }
  for (guint i = 0; i < parts->len; i++) {
    const RwLine *line = ((const RwSuggestion *) parts->pdata[i])->line;
    RwPlace place = rw_line_nearest (line, circle->centre);
    RwPoint along = rw_towards (line->p[place.segment], line->p[place.segment + 1]);

    if (circle->radius - place.distance > 2 * ON_RING_M &&
        rw_sighting_support_at (&search->view->evidence, RW_WAY_STREET, place.point, along) >
            RW_SEEN)
      return NULL;
    deepest = fmax (deepest, circle->radius - place.distance);
    start_at (ring, line->p[0]);
    start_at (ring, rw_line_last (line));
  }
  return deepest > ON_RING_M + LEAST_INSIDE_M ? g_steal_pointer (&parts) : NULL;
}

static gboolean
is_allowed (const RwSearch *search, RwLine *ring)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();

  g_ptr_array_add (lines, ring);
  g_autoptr (GPtrArray) allowed = rw_obstacles_trim (search, lines);
  return allowed->len == 1 && rw_line_equal (allowed->pdata[0], ring);
}

static void
suggest (RwSearch *search, const RwLine *traced, const Circle *circle, GPtrArray *suggestions)
{
  g_autoptr (RwSuggestion) ring =
      rw_suggestion_new (RW_SUGGEST_ADD, rw_fair_line (traced, RW_PIN_NONE), 0);
  g_autoptr (GPtrArray) parts = clear_island (search, circle, ring->line);
  g_autoptr (GPtrArray) none = g_ptr_array_new ();

  if (!parts || !is_allowed (search, ring->line) ||
      !rw_novelty_judge (search, ring, &(RwCompany){ .lines = none }))
    return;
  g_ptr_array_add (search->roads, rw_road_new (rw_line_copy (ring->line), RW_ORIGIN_REVISE));
  if (circle->centre.x < search->block.x0 || circle->centre.x >= search->block.x1 ||
      circle->centre.y < search->block.y0 || circle->centre.y >= search->block.y1)
    return;

  g_ptr_array_add (parts, rw_suggestion_ref (ring));
  RwSuggestion *whole = rw_suggestion_new_compound (parts);
  whole->confidence = ring->confidence;
  rw_suggestion_set_reason (whole, _ ("The imagery shows a roundabout where the map has none."));
  g_ptr_array_add (suggestions, whole);
}

void
rw_roundabouts_find (RwSearch *search, const GPtrArray *network, GPtrArray *suggestions)
{
  for (guint i = 0; i < 2 * network->len; i++) {
    g_autoptr (RwLine) ring = walk_round (network, network->pdata[i / 2], (int) i % 2);
    Circle circle;

    if (ring && fit_circle (ring, &circle) && !is_mapped (search->roads, ring))
      suggest (search, ring, &circle, suggestions);
  }
}
