/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-draw-map.h"

#define UNMOVED_M 0.5
#define WIDEST_REACH_M 30.0
#define SHIFT_CONTEXT_M 120.0
#define SHORTEST_ARROW_PX 12.0
#define ARROW_SPACING_PX 70.0

RwPen
rw_pen_for_status (RwStatus status)
{
  static const RwPen pens[RW_N_STATUSES] = { RW_PEN_OLD, RW_PEN_OLD, RW_PEN_MOVED, RW_PEN_ADDED,
                                             RW_PEN_REMOVED };
  return pens[status];
}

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
rw_draw_roads (cairo_t *cr, const RwViewport *view, const RwMap *map)
{
  static const RwPen order[] = { RW_PEN_REMOVED, RW_PEN_OLD, RW_PEN_MOVED, RW_PEN_ADDED };
  g_autoptr (GPtrArray) roads = rw_map_collect (map, RW_ITEM_ROAD, rw_viewport_get_bounds (view));

  GPtrArray *by_pen[RW_N_PENS] = { NULL };

  for (guint k = 0; k < G_N_ELEMENTS (order); k++)
    by_pen[order[k]] = g_ptr_array_new ();
  for (guint i = 0; i < roads->len; i++)
    g_ptr_array_add (by_pen[rw_pen_for_status (((const RwRoad *) roads->pdata[i])->status)],
                     roads->pdata[i]);
  for (guint k = 0; k < G_N_ELEMENTS (order); k++) {
    rw_draw_roads_with (cr, view, by_pen[order[k]], order[k]);
    g_ptr_array_unref (by_pen[order[k]]);
  }
  return roads->len;
}

void
rw_draw_suggestions (cairo_t *cr, const RwViewport *view, const RwMap *map)
{
  g_autoptr (GPtrArray) suggestions =
      rw_map_collect (map, RW_ITEM_SUGGESTION, rw_viewport_get_bounds (view));
  g_autoptr (GPtrArray) coming = g_ptr_array_new ();
  g_autoptr (GPtrArray) going = g_ptr_array_new ();

  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *suggestion = suggestions->pdata[i];
    if (suggestion->decision == RW_DECISION_OPEN && suggestion->kind != RW_SUGGEST_SHIFT)
      g_ptr_array_add (suggestion->kind == RW_SUGGEST_REMOVE ? going : coming, suggestion->line);
  }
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

void
rw_draw_before_and_after (cairo_t *cr, const RwViewport *view, const RwMap *map,
                          const RwSuggestion *suggestion)
{
  const RwRoad *road = rw_map_get_road (map, suggestion->road);

  if (suggestion->kind == RW_SUGGEST_SHIFT) {
    draw_shift (cr, view, map, suggestion->line);
    return;
  }
  rw_draw_line (cr, view, suggestion->line, RW_PEN_SELECTED);
  if (road)
    rw_draw_line (cr, view, road->line, RW_PEN_CONDEMNED);
  if (suggestion->kind != RW_SUGGEST_REMOVE)
    rw_draw_line (cr, view, suggestion->line, RW_PEN_SUGGESTED);
  if (road && suggestion->kind == RW_SUGGEST_MOVE)
    draw_move (cr, view, road->line, suggestion->line);
}

RwBox
rw_suggestion_get_focus (const RwSuggestion *suggestion, const RwMap *map)
{
  const RwRoad *road =
      suggestion->kind == RW_SUGGEST_MOVE ? rw_map_get_road (map, suggestion->road) : NULL;
  RwBox box = RW_BOX_EMPTY;

  if (suggestion->kind == RW_SUGGEST_SHIFT)
    return rw_box_around (suggestion->line->p[0], SHIFT_CONTEXT_M);
  for (int i = 0; road && i < suggestion->line->n; i++)
    if (rw_line_nearest (road->line, suggestion->line->p[i]).distance > UNMOVED_M)
      box = rw_box_include (box, suggestion->line->p[i]);
  return rw_box_is_empty (box) ? rw_line_bounds (suggestion->line) : box;
}
