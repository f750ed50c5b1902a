/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map lacks a road. */
#include "edits/rw-conflate.h"
#include "rw-snap.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

#define LOOSE_REACH_M 4.0

static char *
explain (const RwSuggestion *suggestion)
{
  return g_strdup (suggestion->parts ? _ ("The map lacks these roads.")
                                     : _ ("The map lacks this road."));
}

static RwRoad *
new_road (const RwMap *map, const RwSuggestion *part)
{
  RwRoad *road = rw_road_new (rw_line_copy (part->line), RW_ORIGIN_REVISE);

  road->width = part->width;
  road->confidence = part->confidence;
  road->way = part->way;
  rw_schema_fill (rw_map_get_schema (map), road, (const char *const *) part->values);
  for (int end = 0; end < 2; end++) {
    const RwRoad *other = rw_map_get_road (map, part->joins[end]);
    RwSnap snap = other && other->status != RW_STATUS_REMOVED
                      ? rw_snap_to_road (other, rw_line_end (road->line, end), RW_JOIN_REACH_M, 0)
                      : (RwSnap){ 0 };
    if (snap.road && !rw_same (snap.point, rw_line_end (road->line, !end)))
      rw_conflate_bring_end (road->line, end, snap.point);
  }
  return road;
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    if (part->kind == RW_SUGGEST_ADD)
      rw_conflate_add (map, new_road (map, part), LOOSE_REACH_M);
  }
  return TRUE;
}

const RwSuggestionType rw_suggest_add = {
  .label = N_ ("New"),
  .figure = "additions",
  .pen = RW_DRAWN_COMING,
  .turn = 4, /* old roads find their places before new ones are joined to them */
  .explain = explain,
  .apply = apply,
};
