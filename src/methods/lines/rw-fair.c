/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-fair-private.h"

#include "rw-tidy.h"

/* What one more element must save, in squared metres of misfit times metres of line. */
#define STRAIGHT_COST 60.0
#define ARC_COST 130.0
#define WORST_RMS_M 1.0

#define HOOK_M 30.0 /* an element at an end costs more the shorter it is than this */
#define LONGEST_ELEMENT_M 1000.0
#define STRAIGHT_CHORD 0.9 /* the least share of an element's length that its chord has */
#define ARC_CHORD 0.6      /* about half a turn */
#define PIN_WEIGHT 1e4
#define KNOT_REACH_M 3.0

#define SMALLEST_RADIUS_M 5.0
#define LARGEST_RADIUS_M 50.0
#define ROUND_SHARE 0.07 /* RMS misfit over radius; a square has 0.11 */
#define ROUND_RMS_M 1.5

enum {
  KNOT_EVERY = 2,      /* points */
  SHORTEST_ELEMENT = 4 /* steps from point to point */
};

/* The best drawing of the line up to some point ends with this element. */
typedef struct {
  int first, last;
  RwArc curve;
  double cost; /* of the whole drawing */
} Element;

typedef struct {
  const RwLine *points;
  const double *trust;
  RwPins pins;
  double spacing;
  Element *best; /* for each point */
} Search;

static double
get_weight (const Search *self, int i)
{
  gboolean pinned = (i == 0 && self->pins & RW_PIN_START) ||
                    (i == self->points->n - 1 && self->pins & RW_PIN_END);
  return pinned ? PIN_WEIGHT : self->spacing * (self->trust ? self->trust[i] : 1);
}

/* Tries every element that starts at point @first. */
static void
try_elements (Search *self, int first)
{
  const RwPoint *p = self->points->p;
  int end = self->points->n - 1;
  RwMoments moments = { .origin = p[first] };
  double straight_cost = STRAIGHT_COST, arc_cost = ARC_COST, worst = rw_square (WORST_RMS_M);

  rw_moments_add (&moments, p[first], get_weight (self, first));
  for (int last = first + 1; last <= end; last++) {
    rw_moments_add (&moments, p[last], get_weight (self, last));
    if (last < end &&
        (last % KNOT_EVERY || last - first < SHORTEST_ELEMENT || end - last < SHORTEST_ELEMENT))
      continue;

    /* The shortest elements are always allowed, so that every line has a drawing. */
    gboolean is_short = last - first < 2 * SHORTEST_ELEMENT + KNOT_EVERY;
    double length = (last - first) * self->spacing,
           chord = rw_distance (p[first], p[last]) / length;
    double before = self->best[first].cost;
    const RwArc curves[] = { rw_arc_fit_straight (&moments), rw_arc_fit_circle (&moments) };
    const gboolean allowed[] = { is_short ||
                                     (chord > STRAIGHT_CHORD && curves[0].misfit < worst * length),
                                 chord > ARC_CHORD && curves[1].misfit < worst * length };

    if ((first == 0) != (last == end))
      before += straight_cost * fmax (0, 1 - length / HOOK_M);
    for (int k = 0; k < 2; k++) {
      double cost = before + curves[k].misfit + (k ? arc_cost : straight_cost);
      if (allowed[k] && cost < self->best[last].cost)
        self->best[last] =
            (Element){ .first = first, .last = last, .curve = curves[k], .cost = cost };
    }
    if (length > LONGEST_ELEMENT_M ||
        (!is_short && (chord < ARC_CHORD || curves[1].misfit > 4 * worst * length)))
      break;
  }
}

/* The elements that describe the points most briefly, by dynamic programming. */
static GArray *
find_elements (const RwLine *points, const double *trust, RwPins pins)
{
  g_autofree Element *best = g_new0 (Element, points->n);
  Search search = { .points = points,
                    .trust = trust,
                    .pins = pins,
                    .spacing = fmax (rw_line_length (points) / (points->n - 1), 1e-6),
                    .best = best };
  GArray *elements = g_array_new (FALSE, FALSE, sizeof (Element));

  for (int i = 1; i < points->n; i++)
    best[i].cost = INFINITY;
  for (int i = 0; i < points->n - 1; i++)
    if (isfinite (best[i].cost))
      try_elements (&search, i);
  for (int i = points->n - 1; i > 0; i = best[i].first)
    g_array_prepend_val (elements, best[i]);
  return elements;
}

/* The longer of two elements gives way less. */
static RwPoint
find_knot (const Element *a, const Element *b, RwPoint near)
{
  double share = (double) (a->last - a->first) / (b->last - a->first);

  return rw_arcs_meet ((const RwArc[]){ a->curve, b->curve },
                       (const double[]){ 2 * share, 2 * (1 - share) }, 2, near, KNOT_REACH_M);
}

static RwPoint
get_point (const RwLine *points, double index)
{
  int below = MIN ((int) index, points->n - 2);
  return rw_mix (points->p[below], points->p[below + 1], index - below);
}

RwLine *
rw_fair_points (const RwLine *points, const double *trust, RwPins pins, GArray *sources)
{
  g_autoptr (GArray) found = find_elements (points, trust, pins);
  const Element *elements = &g_array_index (found, Element, 0);
  RwLine *line = rw_line_new ();

  rw_line_add (line, pins & RW_PIN_START ? points->p[0]
                                         : rw_arc_project (&elements[0].curve, points->p[0]));
  g_array_append_vals (sources, &(double){ 0 }, 1);
  for (guint i = 0; i < found->len; i++) {
    const Element *element = &elements[i];
    RwPoint near = points->p[element->last];
    RwPoint to = i + 1 < found->len  ? find_knot (element, element + 1, near)
                 : pins & RW_PIN_END ? near
                                     : rw_arc_project (&element->curve, near);
    int before = line->n;

    if (element->curve.a != 0)
      rw_line_add_arc (line,
                       rw_arc_project (&element->curve,
                                       get_point (points, (element->first + element->last) / 2.0)),
                       to);
    if (line->n == before)
      rw_line_add (line, to);
    for (int k = 1; k <= line->n - before; k++) {
      double source =
          element->first + (double) (element->last - element->first) * k / (line->n - before);
      g_array_append_val (sources, source);
    }
  }
  return line;
}

gboolean
rw_fair_find_circle (const RwLine *points, RwArc *circle)
{
  RwMoments moments = { .origin = points->p[0] };

  for (int i = 0; i < points->n; i++)
    rw_moments_add (&moments, points->p[i], 1);
  *circle = rw_arc_fit_circle (&moments);

  double radius = rw_arc_get_radius (circle), turns = rw_line_length (points) / (2 * G_PI * radius);
  return radius > SMALLEST_RADIUS_M && radius < LARGEST_RADIUS_M && fabs (turns - 1) < 0.15 &&
         sqrt (circle->misfit / points->n) < fmin (ROUND_SHARE * radius, ROUND_RMS_M);
}

RwLine *
rw_fair_follow_circle (const RwLine *points, const RwArc *circle, RwPoint from, RwPoint to)
{
  RwLine *line = rw_line_new_from (&from, 1);
  int arcs = rw_line_length (points) > G_PI * rw_arc_get_radius (circle) ? 2 : 1;
  double each = (points->n - 1.0) / arcs;

  for (int k = 1; k <= arcs; k++)
    rw_line_add_arc (line, rw_arc_project (circle, get_point (points, (k - 0.5) * each)),
                     k == arcs ? to : rw_arc_project (circle, get_point (points, k * each)));
  if (line->n < 2)
    rw_line_add (line, to);
  return line;
}

RwLine *
rw_fair_line (const RwLine *line, RwPins pins)
{
  g_return_val_if_fail (line && line->n >= 2, NULL);

  g_autoptr (RwLine) plain = rw_tidy_tangles (line);
  g_autoptr (RwLine) points = rw_line_resample (plain, RW_FAIR_SPACING_M);
  g_autoptr (GArray) sources = g_array_new (FALSE, FALSE, sizeof (double));
  RwPoint start = line->p[0];
  gboolean closed = rw_same (start, rw_line_last (line));
  RwArc circle;

  if (closed && rw_fair_find_circle (points, &circle)) {
    start = pins ? start : rw_arc_project (&circle, start);
    return rw_fair_follow_circle (points, &circle, start, start);
  }

  g_autoptr (RwLine) fair = rw_fair_points (points, NULL, closed ? RW_PIN_BOTH : pins, sources);
  return closed && fair->n < 4 ? rw_tidy (line) : rw_tidy_tangles (fair);
}
