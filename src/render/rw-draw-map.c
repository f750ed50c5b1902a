/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-draw-map.h"

#include "suggestions/rw-suggestion-type.h"

#define UNMOVED_M 0.5
#define WIDEST_REACH_M 30.0
#define SHIFT_CONTEXT_M 120.0
#define SHORTEST_ARROW_PX 12.0
#define ARROW_SPACING_PX 70.0
#define USUAL_WIDTH_M 6.0
#define VERGES_M 5.0 /* left free beside a road that is picked out */

enum {
  MOST_DIRECTED = 1500 /* roads in view */
};

void
rw_draw_roads_with (cairo_t *cr, const RwViewport *view, const GPtrArray *roads, RwPen pen)
{
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);

  rw_draw_lines (cr, view, lines, pen);
  for (guint i = 0; i < roads->len; i++)
    if (((const RwRoad *) roads->pdata[i])->traffic.travel == RW_TRAVEL_FORWARD)
      rw_draw_direction (cr, view, lines->pdata[i], pen);
}

void
rw_draw_widths (cairo_t *cr, const RwViewport *view, const RwMap *map)
{
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (map, rw_box_grow (rw_viewport_get_bounds (view), WIDEST_REACH_M));

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->width > view->scale)
      rw_draw_surface (cr, view, road->line, road->width);
  }
}

guint
rw_draw_roads (cairo_t *cr, const RwViewport *view, const RwMap *map, const RwSymbology *symbology)
{
  g_return_val_if_fail (cr && view && map, 0);

  static const RwSymbology changes = { .style = RW_STYLE_CHANGES };
  static const RwPen lowest[] = { RW_PEN_REMOVED, RW_PEN_OLD, RW_PEN_MOVED };
  g_autoptr (GPtrArray) roads = rw_map_collect (map, RW_ITEM_ROAD, rw_viewport_get_bounds (view));
  GPtrArray *by_pen[RW_N_PENS + 1];

  for (int pen = 0; pen <= RW_N_PENS; pen++)
    by_pen[pen] = g_ptr_array_new ();
  for (guint i = 0; i < roads->len; i++)
    g_ptr_array_add (
        by_pen[rw_symbology_get_pen (symbology ? symbology : &changes, roads->pdata[i])],
        roads->pdata[i]);
  for (guint k = 0; k < G_N_ELEMENTS (lowest); k++) {
    rw_draw_roads_with (cr, view, by_pen[lowest[k]], lowest[k]);
    g_ptr_array_set_size (by_pen[lowest[k]], 0);
  }
  for (int pen = 0; pen < RW_N_PENS; pen++)
    rw_draw_roads_with (cr, view, by_pen[pen], pen);
  for (int pen = 0; pen <= RW_N_PENS; pen++)
    g_ptr_array_unref (by_pen[pen]);
  return roads->len;
}

void
rw_draw_directions (cairo_t *cr, const RwViewport *view, const RwMap *map,
                    const RwSymbology *symbology)
{
  g_autoptr (GPtrArray) roads = rw_map_collect (map, RW_ITEM_ROAD, rw_viewport_get_bounds (view));

  for (guint i = 0; i < roads->len && roads->len <= MOST_DIRECTED; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status != RW_STATUS_REMOVED)
      rw_draw_direction (cr, view, road->line, rw_symbology_get_pen (symbology, road));
  }
}

void
rw_draw_suggestions (cairo_t *cr, const RwViewport *view, const RwMap *map, guint groups)
{
  g_autoptr (GPtrArray) suggestions =
      rw_map_collect (map, RW_ITEM_SUGGESTION, rw_viewport_get_bounds (view));
  g_autoptr (GPtrArray) coming = g_ptr_array_new ();
  g_autoptr (GPtrArray) going = g_ptr_array_new ();
  g_autoptr (GPtrArray) flagged = g_ptr_array_new ();

  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *suggestion = suggestions->pdata[i];
    gboolean is_flagged = suggestion->decision == RW_DECISION_FLAGGED;
    if (!is_flagged &&
        (suggestion->decision != RW_DECISION_OPEN || !(groups >> suggestion->group & 1)))
      continue;
    for (guint k = 0; k < rw_suggestion_count_parts (suggestion); k++) {
      const RwSuggestion *part = rw_suggestion_get_part (suggestion, k);
      RwSuggestionPen pen = rw_suggestion_kind_get_type (part->kind)->pen;
      if (pen != RW_DRAWN_NOT)
        g_ptr_array_add (is_flagged ? flagged : pen == RW_DRAWN_GOING ? going : coming, part->line);
    }
  }
  rw_draw_lines (cr, view, flagged, RW_PEN_FLAGGED);
  rw_draw_lines (cr, view, going, RW_PEN_CONDEMNED);
  rw_draw_lines (cr, view, coming, RW_PEN_SUGGESTED);
}

static void
draw_shift (cairo_t *cr, const RwViewport *view, const RwMap *map, const RwLine *arrow)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, rw_viewport_get_bounds (view));
  g_autoptr (GPtrArray) lines = rw_lines_new ();

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status == RW_STATUS_ADDED)
      continue;
    g_ptr_array_add (lines, rw_line_copy (road->line));
    rw_line_translate (lines->pdata[lines->len - 1], rw_sub (rw_line_last (arrow), arrow->p[0]));
  }
  rw_draw_lines (cr, view, lines, RW_PEN_SUGGESTED);
  rw_draw_arrow (cr, view, arrow->p[0], rw_line_last (arrow));
}

static void
draw_move (cairo_t *cr, const RwViewport *view, const RwLine *before, const RwLine *after)
{
  g_autoptr (RwLine) points = rw_line_resample (
      before, fmax (ARROW_SPACING_PX * view->scale, rw_line_length (before) / 200));

  for (int i = 0; i < points->n; i++) {
    RwPlace place = rw_line_nearest (after, points->p[i]);
    if (place.distance > SHORTEST_ARROW_PX * view->scale)
      rw_draw_arrow (cr, view, points->p[i], place.point);
  }
}

static void
draw_part (cairo_t *cr, const RwViewport *view, const RwMap *map, const RwSuggestion *part)
{
  const RwRoad *road = rw_map_get_road (map, part->road);
  gboolean comes = rw_suggestion_kind_get_type (part->kind)->pen == RW_DRAWN_COMING;

  if (road)
    rw_draw_line (cr, view, road->line, RW_PEN_CONDEMNED);
  if (comes)
    rw_draw_line (cr, view, part->line, RW_PEN_SUGGESTED);
  if (road && comes)
    draw_move (cr, view, road->line, part->line);
}

void
rw_draw_before_and_after (cairo_t *cr, const RwViewport *view, const RwMap *map,
                          const RwSuggestion *suggestion)
{
  g_return_if_fail (cr && view && map && suggestion);

  g_autoptr (GPtrArray) coming = g_ptr_array_new ();
  g_autoptr (GPtrArray) going = g_ptr_array_new ();
  double width = fmax (suggestion->width, USUAL_WIDTH_M) + VERGES_M;

  if (suggestion->kind == RW_SUGGEST_SHIFT) {
    draw_shift (cr, view, map, suggestion->line);
    return;
  }
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    g_ptr_array_add (rw_suggestion_kind_get_type (part->kind)->pen == RW_DRAWN_GOING ? going
                                                                                     : coming,
                     part->line);
    draw_part (cr, view, map, part);
  }
  rw_draw_outlines (cr, view, going, width, RW_PEN_CONDEMNED);
  rw_draw_outlines (cr, view, coming, width, RW_PEN_SUGGESTED);
}

static RwBox
get_part_focus (const RwSuggestion *part, const RwMap *map)
{
  const RwRoad *road = part->kind == RW_SUGGEST_MOVE ? rw_map_get_road (map, part->road) : NULL;
  RwBox box = RW_BOX_EMPTY;

  for (int i = 0; road && i < part->line->n; i++)
    if (rw_line_nearest (road->line, part->line->p[i]).distance > UNMOVED_M)
      box = rw_box_include (box, part->line->p[i]);
  return rw_box_is_empty (box) ? rw_line_bounds (part->line) : box;
}

RwBox
rw_suggestion_get_focus (const RwSuggestion *suggestion, const RwMap *map)
{
  RwBox box = RW_BOX_EMPTY;

  if (suggestion->kind == RW_SUGGEST_SHIFT)
    return rw_box_around (suggestion->line->p[0], SHIFT_CONTEXT_M);
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++)
    box = rw_box_union (box, get_part_focus (rw_suggestion_get_part (suggestion, i), map));
  return box;
}
