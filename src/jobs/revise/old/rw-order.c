/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-order.h"

#define ALONGSIDE_M 20.0
#define NARROWEST_GAP_M 2.5
#define TOLERATED_M 12.0 /* where a way forks off, it is alongside for a moment */
#define CARRIED_M 12.0   /* paths this near to a moved road move as it does */
#define FADED_M 30.0     /* and from here on they stay */
#define LEAST_MOVE_M 0.5
#define SHORTEST_SPLIT_M 8.0

/* The points of a patch that move. */
typedef struct {
  RwLine *from, *to;
} Field;

static const RwLine *
get_line (const RwVerifier *verifier, const GPtrArray *lines, guint way)
{
  return lines->pdata[way] ? lines->pdata[way]
                           : rw_surroundings_get (verifier->around, way)->road->line;
}

/* Adds the metres along which @stretch is out of order: with roads first, and with paths second. */
static void
measure_disorder (const RwVerifier *verifier, const RwStretch *stretch, const GPtrArray *lines,
                  double metres[2])
{
  const RwAlignment *alignment = verifier->alignments[stretch->way];

  for (int k = stretch->first + 1; k <= stretch->last; k++) {
    RwPoint a = alignment->from->p[k - 1], b = alignment->from->p[k], along = rw_towards (a, b);
    RwPoint moved = rw_line_nearest (get_line (verifier, lines, stretch->way),
                                     rw_mix (alignment->to->p[k - 1], alignment->to->p[k], 0.5))
                        .point;
    g_autoptr (GArray) found = rw_surroundings_find_beside (verifier->around, stretch->way,
                                                            rw_mix (a, b, 0.5), along, ALONGSIDE_M);

    for (guint i = 0; i < found->len; i++) {
      const RwBeside *beside = &g_array_index (found, RwBeside, i);
      const RwMapped *other = rw_surroundings_get (verifier->around, beside->way);
      RwPoint across =
          rw_sub (rw_line_nearest (get_line (verifier, lines, beside->way), moved).point, moved);

      if (other->verdict != RW_VERDICT_GONE && fabs (rw_dot (along, across)) < ALONGSIDE_M / 4 &&
          copysign (1, beside->leftwards) * rw_cross (along, across) <
              fmin (NARROWEST_GAP_M, fabs (beside->leftwards) / 2))
        metres[other->kind == RW_WAY_PATH] += rw_distance (a, b);
    }
  }
}

/* Smooth, so that the paths keep their order and their junctions among themselves. */
static RwPoint
displace (const Field *field, RwPoint point)
{
  RwPoint sum = { 0 };
  double total = 0, nearest = INFINITY;

  for (int i = 0; i < field->from->n; i++) {
    double distance = rw_distance (point, field->from->p[i]),
           weight = 1 / rw_square (rw_square (distance) + rw_square (CARRIED_M / 2));

    sum = rw_step (sum, rw_sub (field->to->p[i], field->from->p[i]), weight);
    total += weight;
    nearest = fmin (nearest, distance);
  }

  double fade = (FADED_M - nearest) / (FADED_M - CARRIED_M);
  RwPoint by = rw_scale (sum, total > 0 ? CLAMP (fade, 0, 1) / total : 0);
  return rw_norm (by) < LEAST_MOVE_M ? point : rw_add (point, by);
}

/* A path's junction with a road stays on that road, and one with a bridge stays where it is. */
static RwPoint
displace_vertex (const RwVerifier *verifier, const Field *field, const GPtrArray *lines,
                 RwPoint vertex)
{
  RwPoint moved = displace (field, vertex);
  g_autoptr (GArray) near = rw_surroundings_query (verifier->around, rw_box_around (vertex, 0));

  for (guint i = 0; i < near->len && !rw_same (moved, vertex); i++) {
    guint way = g_array_index (near, guint, i);
    const RwMapped *other = rw_surroundings_get (verifier->around, way);

    if (rw_line_find (other->road->line, vertex) < 0)
      continue;
    if (other->is_settled)
      return vertex;
    if (other->kind != RW_WAY_PATH)
      return rw_line_nearest (get_line (verifier, lines, way), moved).point;
  }
  return moved;
}

/* Appends the vertices that the segment from @a to @b needs to follow the field. */
static void
bend (const Field *field, RwPoint a, RwPoint b, RwPoint end, RwLine *line)
{
  int n = (int) (rw_distance (a, b) / SHORTEST_SPLIT_M);

  for (int k = 1; k < n; k++) {
    RwPoint moved = displace (field, rw_mix (a, b, (double) k / n)),
            next = k + 1 < n ? displace (field, rw_mix (a, b, (k + 1.0) / n)) : end;
    if (rw_segment_distance (rw_line_last (line), next, moved) > LEAST_MOVE_M)
      rw_line_add_distinct (line, moved);
  }
}

static void
carry_paths (const RwVerifier *verifier, const Field *field, GPtrArray *lines)
{
  g_autoptr (GArray) near =
      rw_surroundings_query (verifier->around, rw_box_grow (rw_line_bounds (field->from), FADED_M));

  for (guint i = 0; i < near->len; i++) {
    guint way = g_array_index (near, guint, i);
    const RwMapped *path = rw_surroundings_get (verifier->around, way);
    const RwLine *old = path->road->line;
    if (path->kind != RW_WAY_PATH || path->is_settled || path->verdict == RW_VERDICT_MOVED)
      continue;

    g_autoptr (RwLine) line = rw_line_new ();
    for (int k = 0; k < old->n; k++) {
      RwPoint moved = displace_vertex (verifier, field, lines, old->p[k]);
      if (k > 0)
        bend (field, old->p[k - 1], old->p[k], moved, line);
      rw_line_add_distinct (line, moved);
    }
    if (line->n >= 2 && !rw_line_equal (line, old))
      lines->pdata[way] = g_steal_pointer (&line);
  }
}

gboolean
rw_order_keep (const RwVerifier *verifier, const RwPatch *patch, GPtrArray *lines)
{
  g_autoptr (RwLine) from = rw_line_new ();
  g_autoptr (RwLine) to = rw_line_new ();
  double metres[2] = { 0, 0 };

  for (guint i = 0; i < patch->stretches->len; i++) {
    const RwStretch *stretch = &g_array_index (patch->stretches, RwStretch, i);
    const RwAlignment *alignment = verifier->alignments[stretch->way];

    measure_disorder (verifier, stretch, lines, metres);
    for (int k = stretch->first; k <= stretch->last; k++) {
      rw_line_add (from, alignment->from->p[k]);
      rw_line_add (to, (rw_stretch_moves (stretch, k) ? alignment->to : alignment->from)->p[k]);
    }
  }
  if (metres[0] > TOLERATED_M + 0.1 * patch->length)
    return FALSE;
  if (metres[1] > TOLERATED_M)
    carry_paths (verifier, &(Field){ from, to }, lines);
  return TRUE;
}
