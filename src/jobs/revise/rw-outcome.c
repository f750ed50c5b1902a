/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-outcome.h"

#include "rw-strokes.h"
#include "scene/rw-blocks.h"

RwOutcome *
rw_outcome_new (RwBox block)
{
  return g_memdup2 (&(RwOutcome){ block, rw_suggestions_new (), rw_suggestions_new () },
                    sizeof (RwOutcome));
}

void
rw_outcome_free (RwOutcome *self)
{
  if (!self)
    return;
  g_ptr_array_unref (self->whole);
  g_ptr_array_unref (self->cut);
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

GVariant *
rw_outcome_to_variant (const RwOutcome *self)
{
  return g_variant_new ("((dddd)***)", self->block.x0, self->block.y0, self->block.x1,
                        self->block.y1, list_to_variant (self->whole), list_to_variant (self->cut),
                        g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, self->metres,
                                                   RW_N_VERDICTS, sizeof (double)));
}

RwOutcome *
rw_outcome_from_variant (GVariant *variant)
{
  g_autoptr (RwOutcome) self = rw_outcome_new (RW_BOX_EMPTY);
  RwBox *box = &self->block;
  g_autoptr (GVariant) stored = g_variant_get_child_value (variant, 3);
  gsize n;
  const double *metres = g_variant_get_fixed_array (stored, &n, sizeof *metres);

  if (n != RW_N_VERDICTS)
    return NULL;
  memcpy (self->metres, metres, sizeof self->metres);
  g_variant_get_child (variant, 0, "(dddd)", &box->x0, &box->y0, &box->x1, &box->y1);
  return read_list (variant, 1, self->whole) && read_list (variant, 2, self->cut)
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

void
rw_outcomes_add_metres (const GPtrArray *outcomes, double metres[RW_N_VERDICTS])
{
  for (guint i = 0; i < outcomes->len; i++)
    for (int verdict = 0; verdict < RW_N_VERDICTS; verdict++)
      metres[verdict] += ((const RwOutcome *) outcomes->pdata[i])->metres[verdict];
}
