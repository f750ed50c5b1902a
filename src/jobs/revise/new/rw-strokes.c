/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-strokes.h"

#include "revise/rw-confidence.h"
#include "rw-index.h"

#define TURN_A_PASS (12 * RW_DEGREE) /* the straightest pairs are joined first */
#define DIRECTION_M 12.0
#define LONGEST_M 600.0 /* what one view shows well enough to judge */
#define WIDEST_DISAGREEMENT 0.35

enum {
  PASSES = 3
};

static gboolean
are_alike (const RwSuggestion *a, const RwSuggestion *b)
{
  gboolean same_values = a->values && b->values ? g_strv_equal ((const char *const *) a->values,
                                                                (const char *const *) b->values)
                                                : a->values == b->values;

  return same_values && a->group == b->group &&
         fabs (a->confidence - b->confidence) <= WIDEST_DISAGREEMENT &&
         (a->confidence >= RW_REVISE_CONFIDENT) == (b->confidence >= RW_REVISE_CONFIDENT) &&
         rw_line_length (a->line) + rw_line_length (b->line) <= LONGEST_M;
}

static void
point_away (RwSuggestion *self, int end)
{
  if (end == 0)
    return;
  gint64 first = self->joins[0];
  rw_line_reverse (self->line);
  self->joins[0] = self->joins[1];
  self->joins[1] = first;
}

static gboolean
join (RwSuggestion *a, RwSuggestion *b, double widest_turn)
{
  for (int pairing = 0; pairing < 4; pairing++) {
    int a_end = pairing / 2, b_end = pairing % 2;
    if (!rw_same (rw_line_end (a->line, a_end), rw_line_end (b->line, b_end)) || a->joins[a_end] ||
        b->joins[b_end] || !are_alike (a, b) ||
        -rw_dot (rw_line_outward (a->line, a_end, DIRECTION_M),
                 rw_line_outward (b->line, b_end, DIRECTION_M)) < cos (widest_turn))
      continue;

    /* A candidate's values may depend on its direction. */
    if (a->values && a_end == b_end)
      continue;

    double share = rw_line_length (b->line) / (rw_line_length (a->line) + rw_line_length (b->line));
    if (share > 0.5) {
      a->way = b->way;
      memcpy (a->traits, b->traits, sizeof a->traits);
      rw_suggestion_set_reason (a, b->reason);
    }
    point_away (a, !a_end);
    point_away (b, b_end);
    rw_line_append (a->line, b->line);
    a->joins[1] = b->joins[1];
    point_away (a, a->values && !a_end);
    a->confidence += share * (b->confidence - a->confidence);
    a->width = a->width > 0 && b->width > 0 ? a->width + share * (b->width - a->width)
                                            : fmax (a->width, b->width);
    return TRUE;
  }
  return FALSE;
}

/* The first of @additions after @first that it can take in, which it does; or -1. */
static int
join_next (GPtrArray *additions, const RwIndex *ends, int first, double widest_turn)
{
  RwSuggestion *own = additions->pdata[first];

  for (int end = 0; end < 2; end++) {
    g_autoptr (GPtrArray) meeting =
        rw_index_query (ends, rw_box_around (rw_line_end (own->line, end), 0));
    for (guint i = 0; i < meeting->len; i++) {
      int other = GPOINTER_TO_INT (meeting->pdata[i]);
      if (other > first && additions->pdata[other] &&
          join (own, additions->pdata[other], widest_turn))
        return other;
    }
  }
  return -1;
}

void
rw_join_strokes (GPtrArray *additions)
{
  for (int pass = 1; pass <= PASSES; pass++) {
    g_autoptr (RwIndex) ends = rw_index_new ();
    guint kept = 0;

    for (guint i = 0; i < 2 * additions->len; i++)
      rw_index_add (
          ends,
          rw_box_around (
              rw_line_end (((RwSuggestion *) additions->pdata[i / 2])->line, (int) i % 2), 0),
          GINT_TO_POINTER (i / 2));
    for (guint i = 0; i < additions->len; i++)
      for (int taken; additions->pdata[i] &&
                      (taken = join_next (additions, ends, (int) i, pass * TURN_A_PASS)) >= 0;)
        rw_suggestion_unref (g_steal_pointer (&additions->pdata[taken]));
    for (guint i = 0; i < additions->len; i++) {
      gpointer road = g_steal_pointer (&additions->pdata[i]);
      if (road)
        additions->pdata[kept++] = road;
    }
    g_ptr_array_set_size (additions, (int) kept);
  }
}
