/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-repair.h"

#include "appearance/rw-ridge.h"
#include "geometry/rw-geometry.h"
#include "rw-centre-lines.h"
#include "wire/rw-wire.h"

#define LONGEST_GAP_M 70.0
#define WIDEST_TURN (40 * RW_DEGREE)
#define OUTWARD_M 14.0
#define END_REACH_M 8.0     /* a bridge that lands this near to an end takes that end */
#define MOST_DOUBT 30.0     /* metres of gap, each weighed by -ln of its support */
#define LOOSE_LOG_ODDS 0.8  /* a dead end with less is a driveway or a roof */
#define ISLAND_LOG_ODDS 1.1 /* added where both ends are loose */
#define LENGTH_LOG_ODDS                                                                            \
  0.6 /* less for each e times as long as this, since few false roads are long */
#define USUAL_LENGTH_M 100.0
#define EDGE_REACH_M 8.0
#define LONGEST_STUB_M 25.0

typedef struct {
  RwLine *line;
  RwPoint point;
} Target;

/* The best place ahead of a loose end. Other loose ends that face it count as nearer. */
static Target
find_target (const GPtrArray *lines, GHashTable *ends, const RwLine *own, RwPoint tip, RwPoint out)
{
  Target best = { NULL, tip };
  double least = LONGEST_GAP_M;

  for (guint i = 0; i < lines->len; i++) {
    RwLine *line = lines->pdata[i];
    if (line == own || !rw_box_overlaps (rw_line_bounds (line), rw_box_around (tip, LONGEST_GAP_M)))
      continue;
    for (int k = 0; k < line->n; k++) {
      double distance = rw_distance (tip, line->p[k]),
             ahead = rw_dot (out, rw_towards (tip, line->p[k]));
      gboolean loose = (k == 0 || k == line->n - 1) && rw_ends_at (ends, line->p[k]) == 1;
      double cost = distance * (1 + 6 * (1 - ahead)) * (loose ? 0.7 : 1);
      if (ahead > cos (WIDEST_TURN) && distance > 0 && cost < least) {
        least = cost;
        best = (Target){ line, line->p[k] };
      }
    }
  }
  for (int end = 0; best.line && end < 2; end++)
    if (rw_distance (rw_line_end (best.line, end), best.point) < END_REACH_M)
      best.point = rw_line_end (best.line, end);
  return best;
}

static void
split_at (GPtrArray *lines, RwLine *line, RwPoint vertex)
{
  int k = rw_line_find (line, vertex);

  if (k > 0 && k < line->n - 1) {
    g_ptr_array_add (lines, rw_line_new_from (line->p + k, line->n - k));
    line->n = k + 1;
  }
}

RwLine *
rw_repair_find_bridge (RwProbe *evidence, RwPoint from, RwPoint to, double *doubt)
{
  g_autoptr (RwLine) path = rw_wire_find (evidence, rw_wire_model_evidence, NULL, from, to);
  RwLine *bridge = rw_ridge_fit (evidence, path, RW_PIN_BOTH);

  *doubt = rw_ridge_doubt (evidence, bridge);
  return bridge;
}

static void
bridge_gaps (GPtrArray *lines, RwProbe *evidence)
{
  g_autoptr (GHashTable) ends = rw_count_ends (lines);

  for (guint i = 0; i < 2 * lines->len; i++) {
    const RwLine *line = lines->pdata[i / 2];
    RwPoint tip = rw_line_end (line, (int) (i % 2));
    if (rw_ends_at (ends, tip) != 1)
      continue;

    Target target =
        find_target (lines, ends, line, tip, rw_line_outward (line, (int) (i % 2), OUTWARD_M));
    if (!target.line || rw_same (target.point, rw_line_end (line, !(i % 2))))
      continue;
    double doubt;
    g_autoptr (RwLine) bridge = rw_repair_find_bridge (evidence, tip, target.point, &doubt);
    if (doubt > MOST_DOUBT)
      continue;

    split_at (lines, target.line, target.point);
    g_ptr_array_add (lines, g_steal_pointer (&bridge));
    g_hash_table_unref (ends);
    ends = rw_count_ends (lines);
  }
}

/* Where the imagery ends, a drive or a corner of a car park looks like the start of a street. */
static gboolean
is_stub (RwProbe *evidence, const RwLine *line, GHashTable *ends)
{
  for (int end = 0; end < 2 && rw_line_length (line) < LONGEST_STUB_M; end++) {
    RwPoint tip = rw_line_end (line, end), out = rw_line_outward (line, end, OUTWARD_M);
    if (rw_ends_at (ends, tip) == 1 &&
        rw_ridge_support_at (evidence, rw_step (tip, out, EDGE_REACH_M), out) < 0)
      return TRUE;
  }
  return FALSE;
}

static void
drop_weak_dead_ends (GPtrArray *lines, RwProbe *evidence)
{
  g_autoptr (GHashTable) ends = rw_count_ends (lines);

  for (guint i = lines->len; i-- > 0;) {
    const RwLine *line = lines->pdata[i];
    int loose =
        (rw_ends_at (ends, line->p[0]) == 1) + (rw_ends_at (ends, rw_line_last (line)) == 1);
    if (loose && (is_stub (evidence, line, ends) ||
                  rw_ridge_log_odds (evidence, line) <
                      LOOSE_LOG_ODDS + (loose - 1) * ISLAND_LOG_ODDS -
                          LENGTH_LOG_ODDS * log (rw_line_length (line) / USUAL_LENGTH_M)))
      g_ptr_array_remove_index (lines, i);
  }
}

void
rw_repair_network (GPtrArray **lines, RwProbe *evidence)
{
  g_return_if_fail (lines && *lines && evidence);

  g_autoptr (GPtrArray) pieces = *lines;

  bridge_gaps (pieces, evidence);
  g_autoptr (GPtrArray) bridged = rw_lines_merge (pieces);
  drop_weak_dead_ends (bridged, evidence);
  *lines = rw_lines_merge (bridged);
  for (guint i = 0; i < (*lines)->len; i++) {
    g_autoptr (RwLine) rough = (*lines)->pdata[i];
    (*lines)->pdata[i] = rw_ridge_fit (evidence, rough, RW_PIN_BOTH);
  }
}
