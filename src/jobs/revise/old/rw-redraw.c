/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-redraw.h"

#include "edits/rw-conflate.h"
#include "lines/rw-centre.h"
#include "lines/rw-fair.h"

#define RUNS_ON (35 * RW_DEGREE)
#define ANY G_MAXUINT
#define ARM_M 10.0
#define FURTHEST_SLIDE_M 20.0
#define LONGEST_STEP_M 12.0 /* between two points of an alignment, with some to spare */

/* A junction or an end that moves. */
typedef struct {
  RwPoint from, to;
  RwPoint along;  /* one of the moved ways there */
  int arms;       /* moved ones */
  gboolean holds; /* @to is on a way that stays */
} Node;

typedef struct {
  const RwVerifier *verifier;
  const RwPatch *patch;
  GPtrArray *fitted; /* a dense line for each stretch */
  GArray *nodes;
  GPtrArray *pieces; /* of those lines, from node to node */
  GArray *counts;    /* of each stretch's pieces */
  RwLine *fixed;
} Drawing;

static void
drawing_clear (Drawing *self)
{
  g_ptr_array_unref (self->fitted);
  g_array_unref (self->nodes);
  g_ptr_array_unref (self->pieces);
  g_array_unref (self->counts);
  rw_line_free (self->fixed);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Drawing, drawing_clear)

static const RwStretch *
get_stretch (const Drawing *self, guint i)
{
  return &g_array_index (self->patch->stretches, RwStretch, i);
}

static RwLine *
fit (const RwVerifier *verifier, const RwStretch *stretch)
{
  const RwAlignment *alignment = verifier->alignments[stretch->way];
  g_autoptr (RwScene) scene = rw_scene_new_seeking (
      verifier->scene,
      rw_sighting_weights (rw_surroundings_get (verifier->around, stretch->way)->kind));
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (scene));
  g_autoptr (RwLine) rough = rw_line_new ();

  for (int k = stretch->first; k <= stretch->last; k++)
    rw_line_add (rough, (rw_stretch_moves (stretch, k) ? alignment->to : alignment->from)->p[k]);

  RwPins pins = (stretch->open[0] ? 0 : RW_PIN_START) | (stretch->open[1] ? 0 : RW_PIN_END);
  g_autoptr (RwLine) axis = rw_ridge_fit (&evidence, rough, pins);
  return rw_centre_between_edges (&verifier->view->finest_grey, axis, pins);
}

static Node *
find_node (const Drawing *self, RwPoint from)
{
  for (guint i = 0; i < self->nodes->len; i++)
    if (rw_same (g_array_index (self->nodes, Node, i).from, from))
      return &g_array_index (self->nodes, Node, i);
  return NULL;
}

/* Where point @k of stretch @i is on its fitted line. */
static RwPlace
find_place (const Drawing *self, guint i, int k)
{
  const RwStretch *stretch = get_stretch (self, i);
  const RwLine *line = self->fitted->pdata[i];

  if (k == stretch->first)
    return (RwPlace){ .point = line->p[0] };
  if (k == stretch->last)
    return (RwPlace){ .point = rw_line_last (line),
                      .segment = line->n - 2,
                      .station = rw_line_length (line) };
  return rw_line_nearest (line, self->verifier->alignments[stretch->way]->to->p[k]);
}

/* Whether a stretch of @way, other than number @own, moves @point. Either may be ANY. */
static gboolean
is_moved (const Drawing *self, RwPoint point, guint way, guint own)
{
  for (guint i = 0; i < self->patch->stretches->len; i++) {
    const RwStretch *stretch = get_stretch (self, i);
    const RwLine *from = self->verifier->alignments[stretch->way]->from;

    if (i == own || (way != ANY && stretch->way != way))
      continue;
    for (int k = stretch->first; k <= stretch->last; k++)
      if (rw_stretch_moves (stretch, k) && rw_same (from->p[k], point))
        return TRUE;
  }
  return FALSE;
}

static void
collect_nodes (Drawing *self, guint i)
{
  const RwStretch *stretch = get_stretch (self, i);
  const RwLine *from = self->verifier->alignments[stretch->way]->from;

  for (int k = stretch->first; k <= stretch->last; k++) {
    gboolean is_end = k == stretch->first || k == stretch->last;
    if (!rw_stretch_moves (stretch, k) || (!is_end && !is_moved (self, from->p[k], ANY, i)))
      continue;

    RwPlace place = find_place (self, i, k);
    if (!find_node (self, from->p[k]))
      g_array_append_vals (
          self->nodes,
          &(Node){ .from = from->p[k],
                   .along = rw_line_tangent (self->fitted->pdata[i], place.segment, 3) },
          1);

    Node *node = find_node (self, from->p[k]);
    node->arms += is_end ? 1 : 2;
    node->to = rw_mix (node->to, place.point, (is_end ? 1.0 : 2.0) / node->arms);
  }
}

/* The ways for cars that stay and meet at @node, each drawn on past an end that it has there. */
static GPtrArray *
find_hosts (const Drawing *self, const Node *node, gboolean *runs_on)
{
  const RwSurroundings *around = self->verifier->around;
  g_autoptr (GArray) near = rw_surroundings_query (around, rw_box_around (node->from, 0));
  GPtrArray *hosts = rw_lines_new ();
  int arms = 0;

  for (guint i = 0; i < near->len; i++) {
    guint way = g_array_index (near, guint, i);
    const RwMapped *mapped = rw_surroundings_get (around, way);
    int vertex = rw_line_find (mapped->road->line, node->from);

    if (vertex < 0 || mapped->kind == RW_WAY_PATH || mapped->verdict == RW_VERDICT_GONE ||
        is_moved (self, node->from, way, ANY))
      continue;
    *runs_on |= fabs (rw_cross (rw_line_tangent (mapped->road->line, vertex, 1), node->along)) <
                sin (RUNS_ON);
    arms += vertex == 0 || vertex == mapped->road->line->n - 1 ? 1 : 2;
    g_ptr_array_add (hosts, rw_line_copy (mapped->road->line));
  }
  if (arms == 1) {
    RwLine *host = hosts->pdata[0];
    if (rw_same (host->p[0], node->from))
      rw_line_reverse (host);
    rw_line_add (host, rw_step (node->from, rw_line_outward (host, 1, ARM_M), FURTHEST_SLIDE_M));
  }
  return hosts;
}

/* A way that stays must not be bent, so its junction may only slide along it. */
static void
place_node (const Drawing *self, Node *node)
{
  gboolean runs_on = FALSE;
  g_autoptr (GPtrArray) hosts = find_hosts (self, node, &runs_on);
  RwPoint wish = node->to;

  node->holds = hosts->len > 0 && !(runs_on && node->arms > 1);
  if (node->holds && runs_on)
    node->to = node->from;
  for (int round = 0; round < 4 && node->holds && !runs_on; round++) {
    RwPoint on_own = rw_step (wish, node->along, rw_dot (rw_sub (node->to, wish), node->along));
    double least = INFINITY;

    for (guint i = 0; i < hosts->len; i++) {
      RwPlace place = rw_line_nearest (hosts->pdata[i], on_own);
      node->to = place.distance < least ? place.point : node->to;
      least = fmin (least, place.distance);
    }
  }
}

static void
cut_pieces (Drawing *self, guint i)
{
  const RwStretch *stretch = get_stretch (self, i);
  const RwLine *from = self->verifier->alignments[stretch->way]->from;
  guint before = self->pieces->len;
  RwPoint start = { 0 };
  double station = 0;

  for (int k = stretch->first; k <= stretch->last; k++) {
    const Node *node = rw_stretch_moves (stretch, k) ? find_node (self, from->p[k]) : NULL;
    if (!node && k > stretch->first && k < stretch->last)
      continue;

    RwPoint point = node ? node->to : from->p[k];
    double next = find_place (self, i, k).station;
    if (!node || node->holds)
      rw_line_add (self->fixed, point);
    if (k > stretch->first && !(rw_same (start, point) && next - station < ARM_M)) {
      RwLine *piece = next > station ? rw_line_cut (self->fitted->pdata[i], station, next)
                                     : rw_line_new_from ((RwPoint[]){ start, point }, 2);
      rw_conflate_bring_end (piece, 0, start);
      rw_conflate_bring_end (piece, 1, point);
      g_ptr_array_add (self->pieces, piece);
    }
    start = point;
    station = next;
  }
  g_array_append_vals (self->counts, (guint[]){ self->pieces->len - before }, 1);
}

/* How far along @road point @k of its alignment is. A loop passes one place twice. */
static double
find_station (const RwLine *road, const RwLine *points, int k)
{
  double station = 0;

  if (k == points->n - 1)
    return rw_line_length (road);
  for (int i = 1; i <= k && station < rw_line_length (road); i++) {
    g_autoptr (RwLine) ahead =
        rw_line_cut (road, station, fmin (station + LONGEST_STEP_M, rw_line_length (road)));
    station += rw_line_nearest (ahead, points->p[i]).station;
  }
  return station;
}

/* Appends @road's own vertices between two stations. The one that a new stretch has is left out. */
static void
keep (RwLine *line, const RwLine *road, double from, double to, gboolean to_end)
{
  if (to <= from)
    return;

  g_autoptr (RwLine) kept = rw_line_cut (road, from, to);
  for (int i = line->n ? 1 : 0; i < kept->n - !to_end; i++)
    rw_line_add_distinct (line, kept->p[i]);
}

static void
finish (RwLine **line, const RwLine *road, double done)
{
  keep (*line, road, done, rw_line_length (road), TRUE);
  if ((*line)->n < 2)
    g_clear_pointer (line, rw_line_free);
}

static GPtrArray *
assemble (const Drawing *self, const GPtrArray *pieces)
{
  GPtrArray *lines = rw_lines_new ();
  guint piece = 0, n = self->patch->stretches->len;
  double done = 0;

  g_ptr_array_set_size (lines, (int) self->verifier->around->ways->len);
  for (guint i = 0; i < n; i++) {
    const RwStretch *stretch = get_stretch (self, i);
    const RwLine *road = rw_surroundings_get (self->verifier->around, stretch->way)->road->line,
                 *from = self->verifier->alignments[stretch->way]->from;
    RwLine **line = (RwLine **) &lines->pdata[stretch->way];

    if (!*line) {
      *line = rw_line_new ();
      done = 0;
    }
    keep (*line, road, done, find_station (road, from, stretch->first), FALSE);
    for (guint k = 0; k < g_array_index (self->counts, guint, i); k++)
      rw_line_append (*line, pieces->pdata[piece++]);
    done = find_station (road, from, stretch->last);
    if (i + 1 == n || get_stretch (self, i + 1)->way != stretch->way)
      finish (line, road, done);
  }
  return lines;
}

/* An end that only slides along its own way belongs to no stretch, but follows its junction. */
static void
bring_ends (const Drawing *self, GPtrArray *lines, const GPtrArray *fair)
{
  for (guint i = 0; i < 2 * lines->len; i++) {
    RwLine *line = lines->pdata[i / 2];
    const Node *node = line ? find_node (self, rw_line_end (line, (int) i % 2)) : NULL;

    for (guint k = 0; node && k < 2 * fair->len; k++)
      if (rw_same (rw_line_end (self->pieces->pdata[k / 2], (int) k % 2), node->to)) {
        rw_conflate_bring_end (line, (int) i % 2, rw_line_end (fair->pdata[k / 2], (int) k % 2));
        break;
      }
  }
}

GPtrArray *
rw_redraw (const RwVerifier *verifier, const RwPatch *patch)
{
  g_auto (Drawing) self = { .verifier = verifier,
                            .patch = patch,
                            .fitted = rw_lines_new (),
                            .nodes = g_array_new (FALSE, FALSE, sizeof (Node)),
                            .pieces = rw_lines_new (),
                            .counts = g_array_new (FALSE, FALSE, sizeof (guint)),
                            .fixed = rw_line_new () };

  for (guint i = 0; i < patch->stretches->len; i++)
    g_ptr_array_add (self.fitted, fit (verifier, get_stretch (&self, i)));
  for (guint i = 0; i < patch->stretches->len; i++)
    collect_nodes (&self, i);
  for (guint i = 0; i < self.nodes->len; i++)
    place_node (&self, &g_array_index (self.nodes, Node, i));
  for (guint i = 0; i < patch->stretches->len; i++)
    cut_pieces (&self, i);

  g_autoptr (GPtrArray) fair = rw_fair_network (self.pieces, self.fixed);
  GPtrArray *lines = assemble (&self, fair);
  bring_ends (&self, lines, fair);
  return lines;
}
