/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Drags a box: for Extract or Revise, or once for any other job. */
#include "rw-tools.h"

#include <glib/gi18n.h>

#define SMALLEST_BOX_M 20.0

typedef struct {
  RwTool tool;
  RwAutomatic *automatic;
  void (*job) (RwAutomatic *, RwBox);
  const char *hint; /* these three are for another job */
  void (*other_job) (gpointer data, RwBox box);
  gpointer data;
  gboolean is_dragging;
  RwPoint from, to;
} Area;

void
rw_area_tool_run (RwTool *tool, RwBox area)
{
  Area *self = (Area *) tool;

  if (self->job) {
    self->job (self->automatic, area);
  } else {
    self->other_job (self->data, area);
    rw_tool_finish (tool);
  }
}

static void
press (RwTool *tool, RwPointer pointer)
{
  Area *self = (Area *) tool;

  self->is_dragging = TRUE;
  self->from = self->to = pointer.at;
}

static void
move (RwTool *tool, RwPointer pointer)
{
  ((Area *) tool)->to = pointer.at;
}

static void
release (RwTool *tool, RwPointer pointer)
{
  Area *self = (Area *) tool;
  RwBox box = rw_box_spanning (self->from, pointer.at);

  if (!self->is_dragging)
    return;
  self->is_dragging = FALSE;
  if (fmin (box.x1 - box.x0, box.y1 - box.y0) >=
      fmax (SMALLEST_BOX_M, rw_tool_metres (tool, RW_DRAG_PX)))
    rw_area_tool_run (tool, box);
  else
    rw_document_say (tool->editor.document, RW_NOTICE_STATUS, "%s", _ ("Drag a larger box."));
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  Area *self = (Area *) tool;

  if (what == RW_COMMAND_CANCEL && !self->job)
    rw_tool_finish (tool);
  else if (what == RW_COMMAND_CANCEL && !self->is_dragging)
    rw_activities_cancel_shown (rw_document_get_activities (tool->editor.document));
  if (what == RW_COMMAND_FINISH && self->job)
    rw_area_tool_run (tool, rw_viewport_get_bounds (rw_display_get_view (tool->editor.display)));
  self->is_dragging = FALSE;
  return what == RW_COMMAND_FINISH || what == RW_COMMAND_CANCEL;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  const Area *self = (Area *) tool;
  if (self->is_dragging)
    rw_draw_box (cr, view, rw_box_spanning (self->from, self->to));
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  *idle = FALSE;
  if (((Area *) tool)->hint)
    return ((Area *) tool)->hint;
  if (rw_automatic_is_busy (((Area *) tool)->automatic))
    return _ ("You can go on working meanwhile. Esc cancels.");
  return ((Area *) tool)->job == rw_automatic_extract
             ? _ ("Extract: drag a box. Roads that the map lacks there are added to it. Enter "
                  "takes the view.")
             : _ ("Revise: drag a box. Changes there are suggested, for you to review. Enter takes "
                  "the view.");
}

RwTool *
rw_area_tool_new (const RwEditor *editor, RwAutomatic *automatic,
                  void (*job) (RwAutomatic *, RwBox))
{
  static const RwToolClass class = { .cursor = "crosshair",
                                     .press = press,
                                     .move = move,
                                     .release = release,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = rw_tool_free_plain };
  Area *self = g_new (Area, 1);

  *self =
      (Area){ .tool = { .class = &class, .editor = *editor }, .automatic = automatic, .job = job };
  return &self->tool;
}

RwTool *
rw_box_tool_new (const RwEditor *editor, const char *text, void (*job) (gpointer data, RwBox box),
                 gpointer data)
{
  Area *self = (Area *) rw_area_tool_new (editor, NULL, NULL);

  self->hint = text;
  self->other_job = job;
  self->data = data;
  return &self->tool;
}
