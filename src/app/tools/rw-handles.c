/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-handles.h"

#include "edits/rw-edits.h"
#include "suggestions/rw-review.h"
#include "suggestions/rw-suggestion-type.h"

#include <glib/gi18n.h>

#define SHORTEST_SEGMENT_PX 28.0
#define JUNCTION_LEAD_PX 3.0

enum {
  MOST_ROADS = 50
}; /* a larger selection shows no handles */

static void
add_handles (GArray *handles, const RwTool *tool, const RwLine *line, gint64 road,
             gint64 suggestion)
{
  for (int i = 0; i < line->n; i++) {
    RwHandle vertex = { .road = road, .suggestion = suggestion, .index = i, .at = line->p[i] },
             middle = vertex;
    middle.is_middle = TRUE;
    middle.at = rw_mix (line->p[MAX (i - 1, 0)], line->p[i], 0.5);
    g_array_append_val (handles, vertex);
    if (2 * rw_distance (middle.at, vertex.at) >= rw_tool_metres (tool, SHORTEST_SEGMENT_PX))
      g_array_append_val (handles, middle);
  }
}

static GArray *
list_handles (const RwTool *tool)
{
  GArray *handles = g_array_new (FALSE, FALSE, sizeof (RwHandle));
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (tool->editor.selection);
  const RwSuggestion *suggestion = rw_selection_get_suggestion (tool->editor.selection);

  for (guint i = 0; rw_display_get_look (tool->editor.display, RW_LAYER_MAP).visible &&
                    roads->len <= MOST_ROADS && i < roads->len;
       i++)
    add_handles (handles, tool, ((const RwRoad *) roads->pdata[i])->line,
                 ((const RwRoad *) roads->pdata[i])->id, 0);
  if (suggestion && rw_suggestion_can_be_reshaped (suggestion) &&
      rw_display_get_symbology (tool->editor.display)->style != RW_STYLE_RESULT)
    add_handles (handles, tool, suggestion->line, 0, suggestion->id);
  return handles;
}

RwHandle
rw_handles_find (const RwTool *tool, RwPoint point)
{
  g_autoptr (GArray) handles = list_handles (tool);
  double reach = rw_tool_metres (tool, RW_REACH_PX), least = INFINITY;
  RwHandle nearest = { 0 };

  for (guint i = 0; i < handles->len; i++) {
    RwHandle handle = g_array_index (handles, RwHandle, i);
    double distance = rw_distance (handle.at, point), rank = distance + handle.is_middle * reach;

    /* Of two handles that overlap on the screen, the junction is the one that is meant. */
    if (distance < reach && handle.road && !handle.is_middle &&
        rw_is_junction (rw_document_get_map (tool->editor.document), handle.at))
      rank -= rw_tool_metres (tool, JUNCTION_LEAD_PX);
    if (distance < reach && rank < least) {
      least = rank;
      nearest = handle;
    }
  }
  return nearest;
}

gboolean
rw_handle_is_current (const RwTool *tool, RwHandle self)
{
  g_autoptr (GArray) handles = rw_handle_exists (self) ? list_handles (tool) : NULL;

  for (guint i = 0; handles && i < handles->len; i++) {
    RwHandle other = g_array_index (handles, RwHandle, i);
    if (other.road == self.road && other.suggestion == self.suggestion &&
        other.index == self.index && rw_same (other.at, self.at))
      return TRUE;
  }
  return FALSE;
}

void
rw_handles_draw (const RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  g_autoptr (GArray) handles = list_handles (tool);
  RwBox bounds = rw_viewport_get_bounds (view);

  for (guint i = 0; i < handles->len; i++) {
    RwHandle handle = g_array_index (handles, RwHandle, i);
    if (rw_box_contains (bounds, handle.at))
      rw_draw_mark (cr, view, handle.at,
                    handle.is_middle ? RW_MARK_MIDDLE
                    : handle.road &&
                            rw_is_junction (rw_document_get_map (tool->editor.document), handle.at)
                        ? RW_MARK_JUNCTION
                        : RW_MARK_VERTEX);
  }
}

static const RwLine *
line_of (const RwTool *tool, RwHandle self)
{
  const RwMap *map = rw_document_get_map (tool->editor.document);
  return self.road ? rw_map_get_road (map, self.road)->line
                   : rw_map_get_suggestion (map, self.suggestion)->line;
}

static RwLine *
moved (const RwLine *line, RwHandle self, RwPoint to)
{
  RwLine *copy = rw_line_copy (line);

  if (self.is_middle)
    rw_line_insert (copy, self.index, to);
  for (int i = 0; i < copy->n && !self.is_middle; i++)
    copy->p[i] = rw_same (copy->p[i], self.at) ? to : copy->p[i];
  return copy;
}

void
rw_handle_draw_move (const RwTool *tool, RwHandle self, RwPoint to, cairo_t *cr,
                     const RwViewport *view)
{
  g_autoptr (GPtrArray) roads =
      self.road && !self.is_middle
          ? rw_map_get_roads_at (rw_document_get_map (tool->editor.document), self.at)
          : NULL;
  g_autoptr (GPtrArray) lines = rw_lines_new ();

  if (!roads)
    g_ptr_array_add (lines, moved (line_of (tool, self), self, to));
  for (guint i = 0; roads && i < roads->len; i++)
    g_ptr_array_add (lines, moved (((const RwRoad *) roads->pdata[i])->line, self, to));
  rw_draw_lines (cr, view, lines, RW_PEN_DRAFT);
  rw_draw_mark (cr, view, to, RW_MARK_ACTIVE);
}

static void
reshape_suggestion (const RwTool *tool, RwHandle self, RwLine *line)
{
  if (line->n < 2 || rw_line_length (line) == 0) {
    rw_line_free (line);
    return;
  }
  rw_review_reshape (rw_document_begin (tool->editor.document), self.suggestion, line);
  rw_document_commit (tool->editor.document, _ ("Edit Suggestion"));
}

void
rw_handle_move (const RwTool *tool, RwHandle self, RwPoint to)
{
  if (self.suggestion) {
    reshape_suggestion (tool, self, moved (line_of (tool, self), self, to));
    return;
  }
  RwMap *map = rw_document_begin (tool->editor.document);
  if (self.is_middle) {
    rw_edit_insert_vertex (map, self.road, self.index - 1, to);
    rw_edit_make_junction (map, to);
  } else {
    rw_edit_move_vertex (map, self.at, to);
  }
  rw_document_commit_by_hand (tool->editor.document,
                              self.is_middle ? _ ("Add Vertex") : _ ("Move Vertex"));
}
