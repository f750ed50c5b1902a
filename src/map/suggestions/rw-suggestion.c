/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion.h"

const char *const rw_suggestion_kind_names[] = { "shift", "add", "move", "remove", NULL };
const char *const rw_decision_names[] = { "open", "accepted", "dismissed", "imagery-moved", NULL };

RwSuggestion *
rw_suggestion_new (RwSuggestionKind kind, RwLine *line, double confidence)
{
  RwSuggestion *self = g_atomic_rc_box_new (RwSuggestion);
  *self = (RwSuggestion){ .kind = kind, .line = line, .confidence = confidence };
  return self;
}

RwSuggestion *
rw_suggestion_copy (const RwSuggestion *self)
{
  RwSuggestion *copy = g_atomic_rc_box_new (RwSuggestion);
  *copy = *self;
  copy->line = rw_line_copy (self->line);
  return copy;
}

RwSuggestion *
rw_suggestion_ref (RwSuggestion *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
suggestion_clear (gpointer self)
{
  rw_line_free (((RwSuggestion *) self)->line);
}

void
rw_suggestion_unref (RwSuggestion *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, suggestion_clear);
}

RwPoint
rw_suggestion_get_shift (const RwSuggestion *self)
{
  return self ? rw_sub (rw_line_last (self->line), self->line->p[0]) : rw_point (0, 0);
}

GPtrArray *
rw_suggestions_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) rw_suggestion_unref);
}
