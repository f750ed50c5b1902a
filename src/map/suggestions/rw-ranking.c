/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A suggestion's confidence is the mean of a beta prior, and each decision is one observation,
 * weighted by how alike the two suggestions are. */
#include "rw-ranking.h"

#define PRIOR_DECISIONS 2.0 /* the confidence weighs as much as this many */
#define UNRELATED 2.0       /* a distance between traits (rw-suggestion.h) */
#define SAME_WAY_LIKENESS 0.5

enum {
  MOST_EXAMPLES = 96 /* of each decision; beyond that, each stands for several */
};

struct RwRanking {
  GPtrArray *examples[2]; /* the dismissed and the accepted */
  double weights[2];
};

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  gint64 x = (*(RwSuggestion *const *) a)->id, y = (*(RwSuggestion *const *) b)->id;
  return (x > y) - (x < y);
}

RwRanking *
rw_ranking_new (const RwMap *map)
{
  g_return_val_if_fail (map != NULL, NULL);

  g_autoptr (GPtrArray) all = rw_map_collect (map, RW_ITEM_SUGGESTION, RW_BOX_ALL);
  RwRanking *self = g_new (RwRanking, 1);

  for (int accepted = 0; accepted < 2; accepted++) {
    g_autoptr (GPtrArray) decided = g_ptr_array_new ();
    for (guint i = 0; i < all->len; i++)
      if (((const RwSuggestion *) all->pdata[i])->decision ==
          (accepted ? RW_DECISION_ACCEPTED : RW_DECISION_DISMISSED))
        g_ptr_array_add (decided, all->pdata[i]);
    g_ptr_array_sort (decided, compare_ids);

    guint n = MIN (decided->len, MOST_EXAMPLES);
    self->examples[accepted] = rw_suggestions_new ();
    self->weights[accepted] = n ? (double) decided->len / n : 0;
    for (guint i = 0; i < n; i++)
      g_ptr_array_add (self->examples[accepted],
                       rw_suggestion_ref (decided->pdata[(gsize) i * decided->len / n]));
  }
  return self;
}

void
rw_ranking_free (RwRanking *self)
{
  if (!self)
    return;
  g_ptr_array_unref (self->examples[0]);
  g_ptr_array_unref (self->examples[1]);
  g_free (self);
}

/* From 1 for the same case to 0. */
static double
get_likeness (const RwSuggestion *a, const RwSuggestion *b)
{
  float squares = 0, size_a = 0, size_b = 0;

  if (a->kind != b->kind || a->kind == RW_SUGGEST_SHIFT)
    return 0;
  for (int i = 0; i < RW_N_TRAITS; i++) {
    squares += (a->traits[i] - b->traits[i]) * (a->traits[i] - b->traits[i]);
    size_a += fabsf (a->traits[i]);
    size_b += fabsf (b->traits[i]);
  }
  if (size_a == 0 || size_b == 0)
    return a->way == b->way && a->way != RW_WAY_UNKNOWN ? SAME_WAY_LIKENESS : 0;
  return squares < UNRELATED * UNRELATED
             ? rw_square (rw_square (1 - squares / (UNRELATED * UNRELATED)))
             : 0;
}

double
rw_ranking_get (const RwRanking *self, const RwSuggestion *suggestion)
{
  g_return_val_if_fail (self && suggestion, 0);

  double votes[2] = { 0, 0 };
  for (int accepted = 0; accepted < 2 && suggestion->confidence < 1; accepted++)
    for (guint i = 0; i < self->examples[accepted]->len; i++)
      votes[accepted] +=
          self->weights[accepted] * get_likeness (suggestion, self->examples[accepted]->pdata[i]);
  return (PRIOR_DECISIONS * suggestion->confidence + votes[1]) /
         (PRIOR_DECISIONS + votes[0] + votes[1]);
}
