/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-outcome.h"

#include "new/rw-strokes.h"
#include "scene/rw-blocks.h"

RwOutcome *
rw_outcome_new (RwBox block)
{
  RwOutcome *self = g_new (RwOutcome, 1);

  *self = (RwOutcome){ .block = block,
                       .whole = rw_suggestions_new (),
                       .cut = rw_suggestions_new (),
                       .judgements = g_array_new (FALSE, FALSE, sizeof (RwJudgement)) };
  return self;
}

void
rw_outcome_free (RwOutcome *self)
{
  if (!self)
    return;
  g_ptr_array_unref (self->whole);
  g_ptr_array_unref (self->cut);
  g_array_unref (self->judgements);
  g_free (self);
}

GPtrArray *
rw_outcomes_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) rw_outcome_free);
}

static GVariant *
list_to_variant (const GPtrArray *suggestions)
{
  GVariantBuilder list;

  g_variant_builder_init (&list, G_VARIANT_TYPE ("a" RW_SUGGESTION_VARIANT));
  for (guint i = 0; i < suggestions->len; i++)
    g_variant_builder_add_value (&list, rw_suggestion_to_variant (suggestions->pdata[i]));
  return g_variant_builder_end (&list);
}

static gboolean
read_list (GVariant *outcome, int member, GPtrArray *suggestions)
{
  g_autoptr (GVariant) list = g_variant_get_child_value (outcome, member);

  for (gsize i = 0; i < g_variant_n_children (list); i++) {
    g_autoptr (GVariant) entry = g_variant_get_child_value (list, i);
    RwSuggestion *suggestion = rw_suggestion_from_variant (entry);
    if (!suggestion)
      return FALSE;
    g_ptr_array_add (suggestions, suggestion);
  }
  return TRUE;
}

static GVariant *
numbers_to_variant (const double *numbers, gsize n)
{
  return g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, numbers, n, sizeof *numbers);
}

static gboolean
read_numbers (GVariant *outcome, int member, double *numbers, gsize n)
{
  g_autoptr (GVariant) list = g_variant_get_child_value (outcome, member);
  gsize found;
  const double *stored = g_variant_get_fixed_array (list, &found, sizeof *stored);

  if (found == n)
    memcpy (numbers, stored, n * sizeof *stored);
  return found == n;
}

GVariant *
rw_outcome_to_variant (const RwOutcome *self)
{
  GVariantBuilder judgements;

  g_variant_builder_init (&judgements, G_VARIANT_TYPE ("a(xyy)"));
  for (guint i = 0; i < self->judgements->len; i++) {
    const RwJudgement *judgement = &g_array_index (self->judgements, RwJudgement, i);
    g_variant_builder_add (&judgements, "(xyy)", judgement->road, judgement->verdict,
                           judgement->cause);
  }
  return g_variant_new (
      "((dddd)*****y)", self->block.x0, self->block.y0, self->block.x1, self->block.y1,
      list_to_variant (self->whole), list_to_variant (self->cut),
      g_variant_builder_end (&judgements), numbers_to_variant (self->summary.metres, RW_N_VERDICTS),
      numbers_to_variant (self->summary.causes, RW_N_CAUSES), self->summary.refusal);
}

RwOutcome *
rw_outcome_from_variant (GVariant *variant)
{
  g_autoptr (RwOutcome) self = rw_outcome_new (RW_BOX_EMPTY);
  g_autoptr (GVariantIter) judgements = NULL;
  RwBox *box = &self->block;
  gint64 road;
  guchar verdict, cause;

  g_variant_get_child (variant, 0, "(dddd)", &box->x0, &box->y0, &box->x1, &box->y1);
  g_variant_get_child (variant, 3, "a(xyy)", &judgements);
  while (g_variant_iter_next (judgements, "(xyy)", &road, &verdict, &cause)) {
    if (verdict >= RW_N_VERDICTS || cause >= RW_N_CAUSES)
      return NULL;
    g_array_append_vals (self->judgements,
                         &(RwJudgement){ .road = road, .verdict = verdict, .cause = cause }, 1);
  }
  g_variant_get_child (variant, 6, "y", &cause);
  self->summary.refusal = cause;
  return cause < RW_N_CAUSES && read_list (variant, 1, self->whole) &&
                 read_list (variant, 2, self->cut) &&
                 read_numbers (variant, 4, self->summary.metres, RW_N_VERDICTS) &&
                 read_numbers (variant, 5, self->summary.causes, RW_N_CAUSES)
             ? g_steal_pointer (&self)
             : NULL;
}

/* Each of two blocks saw a short piece whole, so both have a say in it. Otherwise a stub could be
 * left out from between a road and its junction, or be all that is left of one. */
static void
agree (gpointer first, gpointer second)
{
  RwSuggestion *a = first, *b = second;
  double lengths[] = { rw_line_length (a->line), rw_line_length (b->line) };

  if (fmin (lengths[0], lengths[1]) < RW_BLOCK_MARGIN_M)
    a->confidence = b->confidence =
        (lengths[0] * a->confidence + lengths[1] * b->confidence) / (lengths[0] + lengths[1]);
}

GPtrArray *
rw_outcomes_join_cut (const GPtrArray *outcomes)
{
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (RwBlockPiece));
  GPtrArray *joined = rw_suggestions_new ();

  for (guint b = 0; b < outcomes->len; b++) {
    const RwOutcome *outcome = outcomes->pdata[b];
    for (guint i = 0; i < outcome->cut->len; i++) {
      RwSuggestion *copy = rw_suggestion_copy (outcome->cut->pdata[i]);
      g_ptr_array_add (joined, copy);
      g_array_append_vals (pieces, &(RwBlockPiece){ outcome->block, copy->line, copy }, 1);
    }
  }
  rw_blocks_close_seams (pieces, agree);
  rw_join_strokes (joined);
  return joined;
}

RwSummary
rw_outcomes_summarise (const GPtrArray *outcomes)
{
  RwSummary sum = { 0 };

  for (guint i = 0; i < outcomes->len; i++) {
    const RwSummary *own = &((const RwOutcome *) outcomes->pdata[i])->summary;

    for (int verdict = 0; verdict < RW_N_VERDICTS; verdict++)
      sum.metres[verdict] += own->metres[verdict];
    for (int cause = 0; cause < RW_N_CAUSES; cause++)
      sum.causes[cause] += own->causes[cause];
    sum.refusal = MAX (sum.refusal, own->refusal);
  }
  return sum;
}

GArray *
rw_outcomes_get_judgements (const GPtrArray *outcomes)
{
  GArray *all = g_array_new (FALSE, FALSE, sizeof (RwJudgement));

  for (guint i = 0; i < outcomes->len; i++) {
    const GArray *own = ((const RwOutcome *) outcomes->pdata[i])->judgements;
    g_array_append_vals (all, own->data, own->len);
  }
  return all;
}
