/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One change on the ground, such as a new roundabout, that moves, removes and adds roads. */
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

static char *
explain (const RwSuggestion *suggestion)
{
  int counts[RW_N_SUGGESTION_KINDS] = { 0 };

  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++)
    counts[rw_suggestion_get_part (suggestion, i)->kind]++;
  return g_strdup_printf (
      _ ("The roads here seem to have been rebuilt. Accept moves %d, removes %d and adds %d."),
      counts[RW_SUGGEST_MOVE], counts[RW_SUGGEST_REMOVE], counts[RW_SUGGEST_ADD]);
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  return rw_suggest_remove.apply (map, suggestion, error) &&
         rw_suggest_move.apply (map, suggestion, error) &&
         rw_suggest_add.apply (map, suggestion, error);
}

const RwSuggestionType rw_suggest_rebuild = {
  .label = N_ ("Rebuilt"),
  .figure = "rebuilds",
  .pen = RW_DRAWN_NOT, /* each part is drawn with its own */
  .turn = 3,
  .explain = explain,
  .apply = apply,
};
