#include "rw-strokes.h"

#include "rw-revise.h"

#define TURN_A_PASS (12 * RW_DEGREE) /* the straightest pairs are joined first */
#define DIRECTION_M 12.0
#define LONGEST_M 600.0 /* what one view shows well enough to judge */
#define WIDEST_DISAGREEMENT 0.25

enum {
  PASSES = 3
};

static gboolean
are_alike (const RwSuggestion *a, const RwSuggestion *b)
{
  return fabs (a->confidence - b->confidence) <= WIDEST_DISAGREEMENT &&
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

    double share = rw_line_length (b->line) / (rw_line_length (a->line) + rw_line_length (b->line));
    point_away (a, !a_end);
    point_away (b, b_end);
    rw_line_append (a->line, b->line);
    a->joins[1] = b->joins[1];
    a->confidence += share * (b->confidence - a->confidence);
    a->width = a->width > 0 && b->width > 0 ? a->width + share * (b->width - a->width)
                                            : fmax (a->width, b->width);
    return TRUE;
  }
  return FALSE;
}

void
rw_join_strokes (GPtrArray *additions)
{
  for (int pass = 1; pass <= PASSES; pass++)
    for (guint i = 0; i < additions->len; i++)
      for (guint k = i + 1; k < additions->len; k++)
        if (join (additions->pdata[i], additions->pdata[k], pass * TURN_A_PASS)) {
          g_ptr_array_remove_index (additions, k);
          k = i; /* its new end may meet one that was passed over */
        }
}
