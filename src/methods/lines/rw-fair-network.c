/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-fair-private.h"

#include "rw-tidy.h"

#define ARM_FROM_M 4.0 /* an arm's direction is taken between these distances from its junction */
#define ARM_TO_M 20.0
#define STRAIGHT_ON (30 * RW_DEGREE)
#define MOUTH_M 6.0 /* within this of a junction, a traced line is bent towards the other arms */
#define MOUTH_TRUST 0.1
#define THROUGH_WEIGHT                                                                             \
  30.0 /* a street that runs through a junction gives way less than one that ends */
#define JUNCTION_REACH_M 5.0
#define NEAREST_VERTEX_M 3.0 /* to a junction */
#define LONGEST_RING_M 330.0

typedef struct Arm Arm;

typedef struct {
  RwPoint given, placed;
  gboolean is_fixed;
  GPtrArray *arms;
  GArray *curves, *weights; /* of the fitted streets that meet here */
  const RwArc *circle;      /* of its roundabout, or NULL */
} Node;

typedef struct Edge Edge;

/* One end of a line. */
struct Arm {
  Edge *edge;
  int end;
  Node *node;
  RwPoint direction; /* away from the node */
  Arm *onward;       /* the arm that its street goes on along, or NULL */
};

struct Edge {
  RwLine *points; /* evenly spaced */
  Arm arms[2];
  RwLine *inner; /* the fitted vertices between its ends */
  gboolean is_fitted, is_round;
  RwArc circle;
};

static Arm *
far_end (const Arm *arm)
{
  return &arm->edge->arms[!arm->end];
}

static void
node_free (gpointer data)
{
  g_autofree Node *node = data;

  g_ptr_array_unref (node->arms);
  g_array_unref (node->curves);
  g_array_unref (node->weights);
}

static Node *
get_node (GHashTable *nodes, RwPoint point)
{
  Node *node = g_hash_table_lookup (nodes, &point);

  if (!node) {
    node = g_new (Node, 1);
    *node = (Node){ .given = point,
                    .arms = g_ptr_array_new (),
                    .curves = g_array_new (FALSE, FALSE, sizeof (RwArc)),
                    .weights = g_array_new (FALSE, FALSE, sizeof (double)) };
    g_hash_table_insert (nodes, &node->given, node);
  }
  return node;
}

static void
add_curve (Node *node, RwArc curve, double weight)
{
  g_array_append_val (node->curves, curve);
  g_array_append_val (node->weights, weight);
}

static void
edge_init (Edge *edge, const RwLine *line, GHashTable *nodes)
{
  g_autoptr (RwLine) plain = rw_tidy_tangles (line);
  double length = rw_line_length (plain), far = fmin (ARM_TO_M, length),
         near = fmin (ARM_FROM_M, far / 5);

  edge->points = rw_line_resample (plain, RW_FAIR_SPACING_M);
  edge->inner = rw_line_new ();
  for (int end = 0; end < 2; end++) {
    Node *node = get_node (nodes, rw_line_end (line, end));
    edge->arms[end] =
        (Arm){ .edge = edge,
               .end = end,
               .node = node,
               .direction = rw_towards (rw_line_at (plain, end ? length - near : near),
                                        rw_line_at (plain, end ? length - far : far)) };
    g_ptr_array_add (node->arms, &edge->arms[end]);
  }
}

/* Adds the points of @arm's line, going away from its node. */
static void
append_points (RwLine *points, const Arm *arm)
{
  const RwLine *own = arm->edge->points;

  for (int i = points->n > 0; i < own->n; i++)
    rw_line_add (points, own->p[arm->end ? own->n - 1 - i : i]);
}

/* The next arm clockwise from @arm at its node, so that a walk keeps one block on its left. */
static Arm *
turn_left (const Arm *arm)
{
  Arm *best = NULL;
  double least = INFINITY;

  for (guint i = 0; i < arm->node->arms->len; i++) {
    Arm *other = arm->node->arms->pdata[i];
    double turn =
        fmod (rw_heading (arm->direction) - rw_heading (other->direction) + 2 * G_PI, 2 * G_PI);
    if (other != arm && turn < least) {
      least = turn;
      best = other;
    }
  }
  return best;
}

/* If the block on the left of @start is a roundabout's island, gives its lines their circle. */
static void
find_roundabout (Arm *start)
{
  g_autoptr (RwLine) ring = rw_line_new ();
  g_autoptr (GPtrArray) arms = g_ptr_array_new ();
  Arm *arm = start;
  RwArc circle;

  do {
    if (!arm || arm->edge->is_round ||
        (ring->n + arm->edge->points->n) * RW_FAIR_SPACING_M > LONGEST_RING_M)
      return;
    append_points (ring, arm);
    g_ptr_array_add (arms, arm);
    arm = turn_left (far_end (arm));
  } while (arm != start);
  if (!rw_fair_find_circle (ring, &circle))
    return;
  for (guint i = 0; i < arms->len; i++) {
    arm = arms->pdata[i];
    arm->edge->is_round = TRUE;
    arm->edge->circle = circle;
    arm->node->circle = &arm->edge->circle;
    add_curve (arm->node, circle, THROUGH_WEIGHT);
  }
}

/* Pairs the arms that run straight on, the straightest first. */
static void
pair_arms (const Node *node)
{
  Arm **arms = (Arm **) node->arms->pdata;

  while (!node->is_fixed && !node->circle) {
    Arm *a = NULL, *b = NULL;
    double best = cos (STRAIGHT_ON);

    for (guint i = 0; i < node->arms->len; i++)
      for (guint k = 0; k < i; k++) {
        double straightness = -rw_dot (arms[i]->direction, arms[k]->direction);
        if (!arms[i]->onward && !arms[k]->onward && straightness > best) {
          best = straightness;
          a = arms[i];
          b = arms[k];
        }
      }
    if (!a)
      return;
    a->onward = b;
    b->onward = a;
  }
}

/* The arms by which a street leaves each of its nodes, in order. It includes @edge. */
static GPtrArray *
follow_street (Edge *edge)
{
  GPtrArray *street = g_ptr_array_new ();
  Arm *first = &edge->arms[0];

  while (first->onward && first->onward->edge != edge)
    first = far_end (first->onward);
  for (Arm *arm = first; arm && (arm != first || street->len == 0); arm = far_end (arm)->onward)
    g_ptr_array_add (street, arm);
  return street;
}

/* Tells @node how the fitted street runs at point @index, which lies on segment *@segment or after.
 */
static void
pass_node (Node *node, int index, const RwLine *fair, const GArray *sources, int *segment)
{
  while (*segment < fair->n - 2 && g_array_index (sources, double, *segment + 1) < index)
    (*segment)++;

  gboolean runs_through = index > 0 && index < g_array_index (sources, double, fair->n - 1) - 0.5;
  add_curve (node, rw_arc_new_straight (fair->p[*segment], fair->p[*segment + 1]),
             runs_through ? THROUGH_WEIGHT : 1);
}

static void
fit_street (const GPtrArray *street)
{
  Arm **arms = (Arm **) street->pdata;
  g_autoptr (RwLine) points = rw_line_new ();
  g_autoptr (GArray) trust = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) sources = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < street->len; i++) {
    append_points (points, arms[i]);
    for (int k = (int) trust->len; k < points->n; k++) {
      double share = 1;
      for (int end = 0; end < 2; end++) {
        const Node *node = arms[i]->edge->arms[end].node;
        if (node->arms->len != 2 && rw_distance (node->given, points->p[k]) < MOUTH_M)
          share = MOUTH_TRUST;
      }
      g_array_append_val (trust, share);
    }
  }

  RwPins pins = (arms[0]->node->is_fixed ? RW_PIN_START : 0) |
                (far_end (arms[street->len - 1])->node->is_fixed ? RW_PIN_END : 0);
  g_autoptr (RwLine) fair =
      rw_fair_points (points, &g_array_index (trust, double, 0), pins, sources);
  int index = 0, segment = 0, vertex = 1;

  pass_node (arms[0]->node, 0, fair, sources, &segment);
  for (guint i = 0; i < street->len; i++) {
    Edge *edge = arms[i]->edge;

    index += edge->points->n - 1;
    edge->is_fitted = TRUE;
    for (; vertex < fair->n - 1 && g_array_index (sources, double, vertex) < index; vertex++)
      rw_line_add (edge->inner, fair->p[vertex]);
    if (arms[i]->end)
      rw_line_reverse (edge->inner);
    pass_node (far_end (arms[i])->node, index, fair, sources, &segment);
  }
}

/* A junction moves less than half way to the next, so that no line turns round. */
static void
place_node (Node *node)
{
  double reach = node->is_fixed ? 0 : JUNCTION_REACH_M;

  for (guint i = 0; i < node->arms->len; i++)
    reach = fmin (reach, 0.4 * rw_line_length (((const Arm *) node->arms->pdata[i])->edge->points));
  node->placed = rw_arcs_meet (&g_array_index (node->curves, RwArc, 0),
                               &g_array_index (node->weights, double, 0), (int) node->curves->len,
                               node->given, reach);
  if (node->circle && !node->is_fixed)
    node->placed = rw_arc_project (node->circle, node->placed);
}

static RwLine *
draw_edge (const Edge *edge)
{
  RwPoint from = edge->arms[0].node->placed, to = edge->arms[1].node->placed;
  if (edge->is_round)
    return rw_fair_follow_circle (edge->points, &edge->circle, from, to);

  g_autoptr (RwLine) line = rw_line_new_from (&from, 1);
  for (int i = 0; i < edge->inner->n; i++) {
    RwPoint vertex = edge->inner->p[i];
    if (fmin (rw_distance (vertex, from), rw_distance (vertex, to)) > NEAREST_VERTEX_M)
      rw_line_add (line, vertex);
  }
  rw_line_add (line, to);
  if (!rw_same (from, to) || line->n > 3)
    return rw_tidy_tangles (line);

  /* A loop too small to fit keeps the shape that it had. */
  RwLine *loop = rw_tidy (edge->points);
  loop->p[0] = loop->p[loop->n - 1] = from;
  return loop;
}

GPtrArray *
rw_fair_network (const GPtrArray *lines, const RwLine *fixed)
{
  g_return_val_if_fail (lines, NULL);

  g_autoptr (GHashTable) nodes =
      g_hash_table_new_full (rw_point_hash, rw_point_equal, NULL, node_free);
  g_autofree Edge *edges = g_new0 (Edge, lines->len);
  GPtrArray *result = rw_lines_new ();

  for (guint i = 0; i < lines->len; i++)
    edge_init (&edges[i], lines->pdata[i], nodes);
  for (int i = 0; fixed && i < fixed->n; i++) {
    Node *node = g_hash_table_lookup (nodes, &fixed->p[i]);
    if (node)
      node->is_fixed = TRUE;
  }
  for (guint i = 0; i < 2 * lines->len; i++)
    find_roundabout (&edges[i / 2].arms[i % 2]);

  g_autoptr (GList) all = g_hash_table_get_values (nodes);
  for (const GList *link = all; link; link = link->next)
    pair_arms (link->data);
  for (guint i = 0; i < lines->len; i++)
    if (!edges[i].is_round && !edges[i].is_fitted) {
      g_autoptr (GPtrArray) street = follow_street (&edges[i]);
      fit_street (street);
    }
  for (const GList *link = all; link; link = link->next)
    place_node (link->data);
  for (guint i = 0; i < lines->len; i++) {
    g_ptr_array_add (result, draw_edge (&edges[i]));
    rw_line_free (edges[i].points);
    rw_line_free (edges[i].inner);
  }
  return result;
}
