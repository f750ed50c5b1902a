/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A road lies elsewhere than it is mapped. */
#include "edits/rw-conflate.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

static char *
explain (const RwSuggestion *suggestion)
{
  return g_strdup (
      suggestion->parts
          ? _ ("The roads are mapped at the red lines, and seem to lie at the blue ones.")
          : _ ("The road is mapped at the red line, and seems to lie at the blue one."));
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  g_autoptr (GArray) moves = g_array_new (FALSE, FALSE, sizeof (RwRelocation));

  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    if (part->kind != RW_SUGGEST_MOVE)
      continue;
    if (!rw_suggestion_find_road (part, map, error))
      return FALSE;
    g_array_append_val (moves, ((RwRelocation){ part->road, part->line }));
  }
  rw_conflate_move (map, (const RwRelocation *) moves->data, moves->len);
  return TRUE;
}

const RwSuggestionType rw_suggest_move = {
  .label = N_ ("Moved"),
  .figure = "moves",
  .pen = RW_DRAWN_COMING,
  .turn = 2,
  .explain = explain,
  .apply = apply,
};
