/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Drags whole roads. The roads that join them stay joined. */
#include "edits/rw-shapes.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

typedef struct {
  RwTool tool;
  gboolean is_pressed, is_dragging;
  RwPoint from, to;
} Move;

static gboolean
is_on_selection (const RwTool *tool, RwPoint point)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (tool->editor.selection);

  for (guint i = 0; i < roads->len; i++)
    if (rw_line_nearest (((const RwRoad *) roads->pdata[i])->line, point).distance <
        rw_tool_metres (tool, RW_REACH_PX))
      return TRUE;
  return FALSE;
}

static void
press (RwTool *tool, RwPointer pointer)
{
  Move *self = (Move *) tool;
  RwSnap snap = rw_tool_snap (tool, (RwPointer){ .at = pointer.at }, NULL);

  if (!snap.road || !is_on_selection (tool, pointer.at))
    rw_selection_set_road (tool->editor.selection, snap.road, pointer.shift);
  self->is_pressed = snap.road != 0;
  self->from = self->to = pointer.at;
}

static void
move (RwTool *tool, RwPointer pointer)
{
  Move *self = (Move *) tool;

  self->to = pointer.at;
  self->is_dragging |=
      self->is_pressed && rw_distance (self->from, self->to) > rw_tool_metres (tool, RW_DRAG_PX);
}

static void
release (RwTool *tool, RwPointer pointer)
{
  Move *self = (Move *) tool;
  RwDocument *document = tool->editor.document;

  move (tool, pointer);
  if (self->is_dragging) {
    g_autoptr (GPtrArray) roads = rw_selection_get_roads (tool->editor.selection);
    rw_shape_move (rw_document_begin (document), roads, rw_sub (self->to, self->from));
    rw_document_commit_by_hand (document, _ ("Move"));
  }
  self->is_pressed = self->is_dragging = FALSE;
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  Move *self = (Move *) tool;

  if (what != RW_COMMAND_DOUBLE_CLICK)
    self->is_pressed = self->is_dragging = FALSE;
  return what == RW_COMMAND_CANCEL;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  const Move *self = (Move *) tool;
  RwViewport moved = *view;

  if (!self->is_dragging)
    return;
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (tool->editor.selection);
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  moved.centre = rw_sub (view->centre, rw_sub (self->to, self->from));
  rw_draw_lines (cr, &moved, lines, RW_PEN_DRAFT);
  rw_tool_draw_length (cr, view, self->to, rw_distance (self->from, self->to));
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  *idle = FALSE;
  return _ ("Move: drag a road, or the selected ones. Their junctions come along. Esc cancels.");
}

RwTool *
rw_move_tool_new (const RwEditor *editor)
{
  static const RwToolClass class = { .cursor = "move",
                                     .needs_lines = TRUE,
                                     .press = press,
                                     .move = move,
                                     .release = release,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = rw_tool_free_plain };
  Move *self = g_new0 (Move, 1);

  self->tool = (RwTool){ .class = &class, .editor = *editor };
  return &self->tool;
}
