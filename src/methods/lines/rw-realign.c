/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-realign.h"

#include "appearance/rw-evidence.h"
#include "grids/rw-filter.h"
#include "numerics/rw-vectorised.h"

#include <string.h>

#define SPACING_M 8.0
#define LABEL_STEP_M 2.0
/* Costs, for each metre of road. */
#define EVIDENCE_FLOOR 0.05 /* the evidence costs -ln (p + this) */
#define OFFSET_COST 0.07    /* for each metre of displacement */
#define STRAIN_COST 4.0     /* for the square of its change along the road */
#define SPREAD_COST 0.006   /* for the square of its difference from a neighbour's */

enum {
  SIDE = 15,
  PITCH = 16,
  CENTRE = SIDE / 2,
  LABELS = SIDE * PITCH,
  SWEEPS = 3
};
#define NEVER 1e9F

typedef struct {
  RwPoint at;
  float belief[LABELS]; /* its own costs, plus every message to it */
} Node;

typedef struct {
  int ends[2];
  float stiffness;
  float message[2][LABELS]; /* to each end */
} Link;

/* A node, and a line that runs alongside it. */
typedef struct {
  int node, line;
  double length;
} Tie;

typedef struct {
  GArray *nodes, *links, *ties;
  RwLeewayFunc limit;
  gpointer data;
  GHashTable *shared; /* RwPoint → its node, plus one; 0 until it has one */
} Graph;

static RwPoint
label_offset (double column, double row)
{
  return rw_point ((column - CENTRE) * LABEL_STEP_M, (row - CENTRE) * LABEL_STEP_M);
}

static void
find_shared (Graph *graph, const GPtrArray *lines, const RwLine *anchors)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (rw_point_hash, rw_point_equal);

  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    for (int k = 0; k < line->n; k++) {
      gboolean repeat = k > 0 && rw_same (line->p[k - 1], line->p[k]);
      if (!repeat && (!g_hash_table_add (seen, &line->p[k]) ||
                      (anchors && rw_line_find (anchors, line->p[k]) >= 0)))
        g_hash_table_insert (graph->shared, &line->p[k], NULL);
    }
  }
}

static int
node_at (Graph *graph, RwPoint point)
{
  gpointer key, known;
  gboolean is_shared = g_hash_table_lookup_extended (graph->shared, &point, &key, &known);
  if (is_shared && known)
    return GPOINTER_TO_INT (known) - 1;

  g_array_set_size (graph->nodes, graph->nodes->len + 1);
  Node *node = &g_array_index (graph->nodes, Node, graph->nodes->len - 1);
  node->at = point;
  for (int row = 0; row < SIDE; row++)
    node->belief[row * PITCH + SIDE] = NEVER;
  if (is_shared)
    g_hash_table_insert (graph->shared, key, GINT_TO_POINTER (graph->nodes->len));
  return (int) graph->nodes->len - 1;
}

static float
read_cell (RwProbe *evidence, int x, int y, double heading, const float *kinds)
{
  const float *cell = rw_probe_cell (evidence, x, y);
  float axis = 0;

  if (!cell)
    return 0;
  for (int k = 0; kinds && k < RW_N_WAY_KINDS; k++)
    axis += kinds[k] * cell[RW_EVIDENCE_AXIS_OF + k];
  return (float) ((kinds ? axis : cell[RW_EVIDENCE_AXIS]) * rw_evidence_agreement (cell, heading));
}

/* The evidence for an axis with @heading, at each label's offset from @point. Labels are one cell
 * apart, so all are interpolated with the same weights. */
static void
read_labels (RwProbe *evidence, RwPoint point, double heading, const float *kinds, float *values)
{
  RwPoint at = rw_grid_to_cell (rw_mosaic_get_grid (evidence->mosaic), point);
  int left = (int) floor (at.x) - CENTRE, top = (int) floor (at.y) - CENTRE;
  float u = (float) (at.x - floor (at.x)), v = (float) (at.y - floor (at.y));
  float cells[SIDE + 1][SIDE + 1];

  G_STATIC_ASSERT ((int) LABEL_STEP_M == (int) RW_MODEL_CELL_M);
  for (int y = 0; y <= SIDE; y++)
    for (int x = 0; x <= SIDE; x++)
      cells[y][x] = read_cell (evidence, left + x, top + y, heading, kinds);
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++)
      values[(SIDE - 1 - y) * PITCH + x] =
          (1 - v) * ((1 - u) * cells[y][x] + u * cells[y][x + 1]) +
          v * ((1 - u) * cells[y + 1][x] + u * cells[y + 1][x + 1]);
}

/* Each end of a link pays for the evidence under its half. */
static void
add_link (Graph *graph, RwProbe *evidence, guint line, int a, int b)
{
  Node *ends[] = { &g_array_index (graph->nodes, Node, a), &g_array_index (graph->nodes, Node, b) };
  double length = rw_distance (ends[0]->at, ends[1]->at);
  Link link = { .ends = { a, b },
                .stiffness = (float) (STRAIN_COST * rw_square (LABEL_STEP_M) / MAX (length, 1)) };
  RwPoint middle = rw_mix (ends[0]->at, ends[1]->at, 0.5),
          along = rw_towards (ends[0]->at, ends[1]->at);
  RwLeeway leeway = { .reach = { INFINITY, INFINITY }, .beside = { -1, -1 } };
  float cell[RW_EVIDENCE_CHANNELS], values[LABELS] = { 0 };

  if (graph->limit)
    graph->limit (line, middle, along, &leeway, graph->data);
  rw_probe_read (evidence, middle, cell);
  if (cell[RW_EVIDENCE_VALID] > 0.5)
    read_labels (evidence, middle, rw_heading (along), leeway.kinds, values);
  for (int row = 0; row < SIDE; row++)
    for (int column = 0; column < SIDE; column++) {
      RwPoint offset = label_offset (column, row);
      double leftwards = rw_cross (along, offset);
      float p = fabs (leftwards) <= leeway.reach[leftwards < 0] ? values[row * PITCH + column] : 0;
      float cost = (float) (OFFSET_COST * rw_norm (offset)) - logf (p + (float) EVIDENCE_FLOOR);

      for (int end = 0; end < 2; end++)
        ends[end]->belief[row * PITCH + column] += cost * (float) length / 2;
    }
  g_array_append_val (graph->links, link);
  for (int side = 0; side < 2; side++)
    if (leeway.beside[side] > (int) line)
      g_array_append_vals (graph->ties,
                           &(Tie){ .node = a, .line = leeway.beside[side], .length = length }, 1);
}

static void
link_ties (Graph *graph, const GPtrArray *chains)
{
  const Node *nodes = (const Node *) graph->nodes->data;

  for (guint i = 0; i < graph->ties->len; i++) {
    const Tie *tie = &g_array_index (graph->ties, Tie, i);
    const GArray *chain = chains->pdata[tie->line];
    RwPoint at = nodes[tie->node].at;
    int nearest = g_array_index (chain, int, 0);

    for (guint k = 1; k < chain->len; k++)
      if (rw_distance (nodes[g_array_index (chain, int, k)].at, at) <
          rw_distance (nodes[nearest].at, at))
        nearest = g_array_index (chain, int, k);

    Link link = { .ends = { tie->node, nearest },
                  .stiffness = (float) (SPREAD_COST * rw_square (LABEL_STEP_M) * tie->length) };
    if (nearest != tie->node)
      g_array_append_val (graph->links, link);
  }
}

/* Returns the nodes along @line. */
static GArray *
add_line (Graph *graph, RwProbe *evidence, guint index, const RwLine *line)
{
  GArray *chain = g_array_new (FALSE, FALSE, sizeof (int));
  int node = node_at (graph, line->p[0]);

  g_array_append_val (chain, node);
  for (int first = 0, k = 1; k < line->n; k++) {
    if (k < line->n - 1 && !g_hash_table_contains (graph->shared, &line->p[k]))
      continue;
    g_autoptr (RwLine) points =
        rw_line_resample (&(RwLine){ line->p + first, k - first + 1, 0 }, SPACING_M);
    for (int j = 1; j < points->n; j++) {
      int next = node_at (graph, points->p[j]);
      if (next != node)
        add_link (graph, evidence, index, node, next);
      g_array_append_val (chain, next);
      node = next;
    }
    first = k;
  }
  return chain;
}

/* The least of cost + stiffness · change² down the columns; the result is transposed. */
RW_VECTORISED static void
spread (const float *costs, float stiffness, float *result)
{
  for (int row = 0; row < SIDE; row++) {
    float least[PITCH];
    for (int c = 0; c < PITCH; c++)
      least[c] = NEVER;
    for (int from = 0; from < SIDE; from++)
      for (int c = 0; c < PITCH; c++) {
        float cost = costs[from * PITCH + c] + stiffness * (float) ((from - row) * (from - row));
        least[c] = cost < least[c] ? cost : least[c];
      }
    for (int c = 0; c < SIDE; c++)
      result[c * PITCH + row] = least[c];
    result[row * PITCH + SIDE] = 0;
  }
}

static void
pass_message (Graph *graph, Link *link, int to)
{
  const Node *sender = &g_array_index (graph->nodes, Node, link->ends[!to]);
  Node *receiver = &g_array_index (graph->nodes, Node, link->ends[to]);
  float costs[LABELS], half[LABELS];

  for (int i = 0; i < LABELS; i++)
    costs[i] = sender->belief[i] - link->message[!to][i];
  spread (costs, link->stiffness, half);
  spread (half, link->stiffness, costs);

  float middle = costs[CENTRE * PITCH + CENTRE];
  for (int i = 0; i < LABELS; i++) {
    receiver->belief[i] += costs[i] - middle - link->message[to][i];
    link->message[to][i] = costs[i] - middle;
  }
}

static RwPoint
best_place (const Node *node)
{
  int best = CENTRE * PITCH + CENTRE;

  for (int i = 0; i < LABELS; i++)
    best = node->belief[i] < node->belief[best] ? i : best;
  int column = best % PITCH, row = best / PITCH;
  const float *b = node->belief + best;
  double dx = column > 0 && column < SIDE - 1 ? rw_peak_offset (-b[-1], -b[0], -b[1]) : 0;
  double dy = row > 0 && row < SIDE - 1 ? rw_peak_offset (-b[-PITCH], -b[0], -b[PITCH]) : 0;
  return rw_add (node->at, label_offset (column + dx, row + dy));
}

static gboolean
is_anchor (const Node *node, const RwLine *anchors)
{
  return anchors && rw_line_find (anchors, node->at) >= 0;
}

static void
alignment_free (gpointer data)
{
  RwAlignment *self = data;
  rw_line_free (self->from);
  rw_line_free (self->to);
  g_free (self);
}

GPtrArray *
rw_realign_within (RwProbe *evidence, const GPtrArray *lines, const RwLine *anchors,
                   RwLeewayFunc limit, gpointer data)
{
  g_return_val_if_fail (evidence && lines, NULL);

  g_autoptr (GArray) ties = g_array_new (FALSE, FALSE, sizeof (Tie));
  g_autoptr (GArray) nodes = g_array_new (FALSE, TRUE, sizeof (Node));
  g_autoptr (GArray) links = g_array_new (FALSE, FALSE, sizeof (Link));
  g_autoptr (GHashTable) shared = g_hash_table_new (rw_point_hash, rw_point_equal);
  g_autoptr (GPtrArray) chains = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  GPtrArray *alignments = g_ptr_array_new_with_free_func (alignment_free);
  Graph graph = {
    .nodes = nodes, .links = links, .ties = ties, .limit = limit, .data = data, .shared = shared
  };

  find_shared (&graph, lines, anchors);
  for (guint i = 0; i < lines->len; i++)
    g_ptr_array_add (chains, add_line (&graph, evidence, i, lines->pdata[i]));
  link_ties (&graph, chains);
  for (guint i = 0; i < nodes->len; i++)
    if (is_anchor (&g_array_index (nodes, Node, i), anchors))
      g_array_index (nodes, Node, i).belief[CENTRE * PITCH + CENTRE] -= 1e4F;

  for (int sweep = 0; sweep < SWEEPS; sweep++) {
    for (guint i = 0; i < links->len; i++)
      pass_message (&graph, &g_array_index (links, Link, i), 1);
    for (guint i = links->len; i-- > 0;)
      pass_message (&graph, &g_array_index (links, Link, i), 0);
  }

  for (guint i = 0; i < chains->len; i++) {
    const GArray *chain = chains->pdata[i];
    RwAlignment *alignment = g_new (RwAlignment, 1);
    *alignment = (RwAlignment){ rw_line_new (), rw_line_new () };
    for (guint k = 0; k < chain->len; k++) {
      const Node *node = &g_array_index (nodes, Node, g_array_index (chain, int, k));
      rw_line_add (alignment->from, node->at);
      rw_line_add (alignment->to, is_anchor (node, anchors) ? node->at : best_place (node));
    }
    g_ptr_array_add (alignments, alignment);
  }
  return alignments;
}

GPtrArray *
rw_realign (RwProbe *evidence, const GPtrArray *lines, const RwLine *anchors)
{
  return rw_realign_within (evidence, lines, anchors, NULL, NULL);
}

RwLine *
rw_realign_line (RwProbe *evidence, const RwLine *line, const RwLine *anchors)
{
  g_return_val_if_fail (evidence && line, NULL);

  g_autoptr (GPtrArray) lines = rw_lines_new ();

  g_ptr_array_add (lines, rw_line_copy (line));
  g_autoptr (GPtrArray) alignments = rw_realign (evidence, lines, anchors);
  return g_steal_pointer (&((RwAlignment *) alignments->pdata[0])->to);
}
