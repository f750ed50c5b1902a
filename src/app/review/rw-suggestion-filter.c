/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-filter.h"

#include "suggestions/rw-review.h"

int
rw_suggestion_get_list (const RwSuggestion *suggestion)
{
  return suggestion->decision == RW_DECISION_OPEN        ? (int) suggestion->group
         : suggestion->decision == RW_DECISION_FLAGGED   ? RW_LIST_FLAGGED
         : suggestion->decision == RW_DECISION_DISMISSED ? RW_LIST_DISMISSED
                                                         : RW_LIST_ACCEPTED;
}

/* An open shift is never hidden, since the others wait for it. */
gboolean
rw_suggestion_filter_passes (const RwSuggestionFilter *self, const RwSuggestion *suggestion)
{
  if (suggestion->kind == RW_SUGGEST_SHIFT && suggestion->decision == RW_DECISION_OPEN)
    return self->list < RW_N_GROUPS;
  return rw_suggestion_get_list (suggestion) == self->list &&
         suggestion->confidence >= self->least &&
         (self->kind < 0 || self->kind == (int) suggestion->kind);
}

GPtrArray *
rw_suggestion_filter_get_open (const RwSuggestionFilter *self, const RwMap *map)
{
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  GPtrArray *listed = rw_suggestions_new ();

  for (guint i = 0; i < open->len; i++)
    if (rw_suggestion_filter_passes (self, open->pdata[i]))
      g_ptr_array_add (listed, rw_suggestion_ref (open->pdata[i]));
  return listed;
}
