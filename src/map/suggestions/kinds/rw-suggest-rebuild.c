/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One change on the ground, such as a new roundabout, that moves, removes and adds roads. */
#include "edits/rw-edits.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

#define SAME_LINE_M 1.5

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
has_ring (const RwSuggestion *suggestion)
{
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    if (part->kind == RW_SUGGEST_ADD && rw_same (part->line->p[0], rw_line_last (part->line)))
      return TRUE;
  }
  return FALSE;
}

/* The road that @stretch is part of. It may have been split since the suggestion was made. */
static const RwRoad *
find_road_of (const RwMap *map, const RwLine *stretch)
{
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (map, rw_box_grow (rw_line_bounds (stretch), SAME_LINE_M));
  const RwRoad *best = NULL;
  double least = SAME_LINE_M;

  for (guint i = 0; i < roads->len; i++) {
    double deviation = rw_line_deviation (stretch, ((const RwRoad *) roads->pdata[i])->line, 1);
    best = deviation < least ? roads->pdata[i] : best;
    least = fmin (least, deviation);
  }
  return best;
}

/* The removals of a roundabout are the stretches inside its ring, and the roads outside stay. */
static gboolean
clear_ring (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);

    for (int step = 0; step < 3 && part->kind == RW_SUGGEST_REMOVE; step++) {
      const RwRoad *road = find_road_of (map, part->line);
      if (!road)
        return rw_fail (error, RW_ERROR_INPUT, "%s",
                        _ ("The road that this suggestion is about has changed. Dismiss it, or "
                           "revise again."));

      RwPoint cut = rw_line_end (part->line, step);
      if (step == 2)
        rw_edit_delete_road (map, road->id);
      else if (fmin (rw_distance (cut, road->line->p[0]),
                     rw_distance (cut, rw_line_last (road->line))) > SAME_LINE_M)
        rw_edit_split (map, road->id, cut);
    }
  }
  return TRUE;
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  return (has_ring (suggestion) ? clear_ring : rw_suggest_remove.apply) (map, suggestion, error) &&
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
