/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The whole map lies off the imagery, by the vector from the line's start to its end. */
#include "edits/rw-edits.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

static char *
explain (const RwSuggestion *suggestion)
{
  RwPoint shift = rw_suggestion_get_shift (suggestion);
  return g_strdup_printf (_ ("The whole map seems to be off the imagery. Accept moves it %.1f m "
                             "east and %.1f m north."),
                          shift.x, shift.y);
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  rw_edit_shift_all (map, rw_suggestion_get_shift (suggestion));
  return TRUE;
}

const RwSuggestionType rw_suggest_shift = {
  .label = N_ ("Offset"),
  .figure = "shifts",
  .pen = RW_DRAWN_NOT,
  .turn = 0,
  .explain = explain,
  .apply = apply,
};
