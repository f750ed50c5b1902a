/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The map lacks a road. */
#include "edits/rw-edits.h"
#include "edits/rw-join.h"
#include "edits/rw-lead.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

#define LOOSE_REACH_M 5.0

static char *
explain (const RwSuggestion *suggestion)
{
  return g_strdup (suggestion->parts ? _ ("The map lacks these roads.")
                                     : _ ("The map lacks this road."));
}

/* The nearest road that @end of the new @road may join. The one that it was @meant to join
 * may be further off. */
static const RwRoad *
find_neighbour (const RwMap *map, const RwRoad *road, int end, gint64 meant)
{
  RwPoint tip = rw_line_end (road->line, end);
  g_autoptr (GPtrArray) others = rw_map_get_roads (map, rw_box_around (tip, RW_JOIN_REACH_M));
  const RwRoad *best = NULL;
  double least = INFINITY;

  for (guint i = 0; i < others->len; i++) {
    const RwRoad *other = others->pdata[i];
    RwPlace place = rw_line_nearest (other->line, tip);
    if (place.distance < least &&
        place.distance <= (other->id == meant ? RW_JOIN_REACH_M : LOOSE_REACH_M) &&
        rw_join_is_possible (map, road, other, place.point)) {
      best = other;
      least = place.distance;
    }
  }
  return best;
}

static void
join_ends (const RwMap *map, RwRoad *road, const RwSuggestion *part)
{
  gboolean is_ring = rw_same (road->line->p[0], rw_line_last (road->line));

  for (int end = 0; end < 2 && !is_ring; end++) {
    RwPoint dead_end;
    if (rw_join_find_continued (map, road, end, &dead_end)) {
      rw_lead_end (road->line, end, dead_end, (RwLead){ .turn = RW_GENTLE_TURN });
      continue;
    }

    const RwRoad *other = find_neighbour (map, road, end, part->joins[end]);
    if (!other || rw_line_find (other->line, rw_line_end (road->line, end)) >= 0)
      continue;

    g_autoptr (RwLine) line = rw_line_copy (road->line);
    if (!part->proposed)
      rw_join_unhook (line, end, other->line);
    rw_lead_end (line, end, rw_join_choose_place (map, line, end, other),
                 (RwLead){ .turn = RW_GENTLE_TURN });
    if (rw_line_length (line) > rw_line_length (part->line) / 3) {
      rw_line_free (road->line);
      road->line = g_steal_pointer (&line);
    }
  }
  road->bounds = rw_line_bounds (road->line);
}

static RwRoad *
new_road (const RwMap *map, const RwSuggestion *part)
{
  RwRoad *road = rw_road_new (rw_line_copy (part->line), RW_ORIGIN_REVISE);

  road->width = part->width;
  road->confidence = part->confidence;
  road->way = part->way;
  rw_schema_fill (rw_map_get_schema (map), road, (const char *const *) part->values);
  join_ends (map, road, part);
  return road;
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    if (part->kind == RW_SUGGEST_ADD)
      rw_edit_add_road (map, new_road (map, part));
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
