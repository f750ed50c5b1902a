/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws a road beside the selected one, as far from it as the pointer is. */
#include "edits/rw-edits.h"
#include "geometry/rw-geometry.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

#define STEP_M 0.1

typedef struct {
  RwTool tool;
  gboolean is_pressed;
} Parallel;

/* NULL unless one road is selected, and @point is beside it. */
static RwLine *
make_parallel (const RwTool *tool, RwPoint point, double *distance)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (tool->editor.selection);
  if (roads->len != 1)
    return NULL;

  const RwLine *line = ((const RwRoad *) roads->pdata[0])->line;
  RwPlace place = rw_line_nearest (line, point);
  double side = rw_cross (rw_sub (line->p[place.segment + 1], line->p[place.segment]),
                          rw_sub (point, place.point));

  *distance = STEP_M * round (place.distance / STEP_M);
  return place.distance > rw_tool_metres (tool, RW_DRAG_PX) && *distance > 0
             ? rw_line_offset (line, copysign (*distance, side))
             : NULL;
}

static void
press (RwTool *tool, RwPointer pointer)
{
  ((Parallel *) tool)->is_pressed = TRUE;
}

static void
move (RwTool *tool, RwPointer pointer)
{
}

static void
release (RwTool *tool, RwPointer pointer)
{
  Parallel *self = (Parallel *) tool;
  RwDocument *document = tool->editor.document;
  double distance;

  if (!self->is_pressed)
    return;
  self->is_pressed = FALSE;

  RwLine *line = make_parallel (tool, pointer.at, &distance);
  if (!line) {
    rw_selection_set_road (tool->editor.selection, rw_tool_snap (tool, pointer, NULL).road, FALSE);
    return;
  }
  rw_edit_add_road (rw_document_begin (document), rw_road_new (line, RW_ORIGIN_HAND));
  if (rw_document_commit_by_hand (document, _ ("Parallel")))
    rw_selection_set_roads (tool->editor.selection, NULL, FALSE);
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  ((Parallel *) tool)->is_pressed = FALSE;
  if (what == RW_COMMAND_CANCEL)
    rw_selection_set_roads (tool->editor.selection, NULL, FALSE);
  return what == RW_COMMAND_CANCEL;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  RwPoint at;
  double distance;
  g_autoptr (RwLine) line = rw_display_get_pointer (tool->editor.display, &at)
                                ? make_parallel (tool, at, &distance)
                                : NULL;
  if (!line)
    return;
  rw_draw_line (cr, view, line, RW_PEN_DRAFT);
  rw_tool_draw_length (cr, view, at, distance);
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  *idle = FALSE;
  return rw_selection_count (tool->editor.selection) == 1
             ? _ ("Click where the parallel road is to run. Esc chooses another road.")
             : _ ("Parallel: click the road to follow.");
}

RwTool *
rw_parallel_tool_new (const RwEditor *editor)
{
  static const RwToolClass class = { .cursor = "crosshair",
                                     .needs_lines = TRUE,
                                     .press = press,
                                     .move = move,
                                     .release = release,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = rw_tool_free_plain };
  Parallel *self = g_new0 (Parallel, 1);

  self->tool = (RwTool){ .class = &class, .editor = *editor };
  return &self->tool;
}
