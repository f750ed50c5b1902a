/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-type.h"

#include <glib/gi18n.h>

#define SAMPLE_M 4.0

#define KIND_TYPE(constant, name, type) &(type),
static const RwSuggestionType *const TYPES[] = { RW_SUGGESTION_KINDS (KIND_TYPE) };

const RwSuggestionType *
rw_suggestion_kind_get_type (RwSuggestionKind kind)
{
  g_return_val_if_fail (kind < RW_N_SUGGESTION_KINDS, TYPES[0]);
  return TYPES[kind];
}

const char *
rw_suggestion_kind_get_label (RwSuggestionKind kind)
{
  return _ (rw_suggestion_kind_get_type (kind)->label);
}

char *
rw_suggestion_explain (const RwSuggestion *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  g_autofree char *proposal = rw_suggestion_kind_get_type (self->kind)->explain (self);
  return g_strjoin ("\n", proposal, self->reason, NULL);
}

gboolean
rw_suggestion_can_be_reshaped (const RwSuggestion *self)
{
  g_return_val_if_fail (self != NULL, FALSE);
  return rw_suggestion_kind_get_type (rw_suggestion_get_part (self, 0)->kind)->pen ==
         RW_DRAWN_COMING;
}

const RwRoad *
rw_suggestion_find_road (const RwSuggestion *part, const RwMap *map, GError **error)
{
  const RwRoad *road = rw_map_get_road (map, part->road);

  if (road && road->status != RW_STATUS_REMOVED &&
      rw_line_deviation (road->line, part->line, SAMPLE_M) <= RW_FURTHEST_MOVE_M)
    return road;
  g_set_error_literal (
      error, RW_ERROR, RW_ERROR_INPUT,
      _ ("The road that this suggestion is about has changed. Dismiss it, or revise again."));
  return NULL;
}
