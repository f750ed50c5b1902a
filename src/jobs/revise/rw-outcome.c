/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-outcome.h"

#include "rw-strokes.h"
#include "scene/rw-blocks.h"

G_STATIC_ASSERT (RW_N_VERDICTS == 4);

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

GVariant *
rw_suggestion_to_variant (const RwSuggestion *self)
{
  return g_variant_new ("(y@a(dd)xxxdd)", self->kind,
                        g_variant_new_fixed_array (G_VARIANT_TYPE ("(dd)"), self->line->p,
                                                   self->line->n, sizeof (RwPoint)),
                        self->road, self->joins[0], self->joins[1], self->width, self->confidence);
}

RwSuggestion *
rw_suggestion_from_variant (GVariant *variant)
{
  g_autoptr (GVariant) points = g_variant_get_child_value (variant, 1);
  gsize n;
  const RwPoint *p = g_variant_get_fixed_array (points, &n, sizeof (RwPoint));
  guchar kind;

  g_variant_get_child (variant, 0, "y", &kind);
  if (n < 2 || kind >= RW_N_SUGGESTION_KINDS)
    return NULL;

  RwSuggestion *self = rw_suggestion_new (kind, rw_line_new_from (p, (int) n), 0);
  g_variant_get (variant, "(y@a(dd)xxxdd)", NULL, NULL, &self->road, &self->joins[0],
                 &self->joins[1], &self->width, &self->confidence);
  return self;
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
  const double *m = self->metres;
  return g_variant_new ("((dddd)**(dddd))", self->block.x0, self->block.y0, self->block.x1,
                        self->block.y1, list_to_variant (self->whole), list_to_variant (self->cut),
                        m[0], m[1], m[2], m[3]);
}

RwOutcome *
rw_outcome_from_variant (GVariant *variant)
{
  g_autoptr (RwOutcome) self = rw_outcome_new (RW_BOX_EMPTY);
  RwBox *box = &self->block;
  double *m = self->metres;

  g_variant_get_child (variant, 0, "(dddd)", &box->x0, &box->y0, &box->x1, &box->y1);
  g_variant_get_child (variant, 3, "(dddd)", &m[0], &m[1], &m[2], &m[3]);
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
