/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A mapped road is not on the ground. */
#include "edits/rw-edits.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

static char *
explain (const RwSuggestion *suggestion)
{
  return g_strdup (suggestion->parts ? _ ("These roads seem to be gone.")
                                     : _ ("This road seems to be gone."));
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    if (part->kind != RW_SUGGEST_REMOVE)
      continue;
    if (!rw_suggestion_find_road (part, map, error))
      return FALSE;
    rw_edit_delete_road (map, part->road);
  }
  return TRUE;
}

const RwSuggestionType rw_suggest_remove = {
  .label = N_ ("Gone"),
  .figure = "removals",
  .pen = RW_DRAWN_GOING,
  .turn = 1,
  .explain = explain,
  .apply = apply,
};
