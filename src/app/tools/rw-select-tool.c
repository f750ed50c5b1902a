/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Selects roads and suggestions, and edits them by their handles. */
#include "geometry/rw-geometry.h"
#include "operations/rw-operations.h"
#include "rw-handles.h"
#include "rw-tools.h"

#include <glib/gi18n.h>

typedef enum {
  IDLE,
  ON_HANDLE,
  MOVING_HANDLE,
  ON_GROUND,
  DRAGGING_BOX,
  DRAWING_LASSO
} State;

typedef struct {
  RwTool tool;
  State state;
  RwPoint pressed_at;
  RwSnap target;
  RwHandle held;

  RwLine *lasso; /* where the pointer has been since the press */
} Select;

/* Selects the suggestion or road nearest to the pointer. FALSE if none is in reach. */
static gboolean
pick (const RwTool *tool, RwPointer pointer)
{
  const RwMap *map = rw_document_get_map (tool->editor.document);
  double reach = rw_tool_metres (tool, RW_REACH_PX);
  g_autoptr (GPtrArray) suggestions =
      rw_map_get_suggestions (map, rw_box_around (pointer.at, reach));
  RwSnap snap = rw_tool_snap (tool, (RwPointer){ pointer.at }, NULL);
  double least =
      snap.road ? rw_line_nearest (rw_map_get_road (map, snap.road)->line, pointer.at).distance -
                      reach / 8
                : reach;
  gint64 suggestion = 0;

  for (guint i = 0; !pointer.shift && i < suggestions->len; i++) {
    const RwSuggestion *other = suggestions->pdata[i];
    double distance = rw_suggestion_get_distance (other, pointer.at);
    if (other->decision == RW_DECISION_OPEN &&
        rw_display_get_groups (tool->editor.display) >> other->group & 1 &&
        other->kind != RW_SUGGEST_SHIFT && distance < least) {
      least = distance;
      suggestion = other->id;
    }
  }
  if (suggestion)
    rw_selection_set_suggestion (tool->editor.selection, suggestion);
  else if (snap.road)
    rw_selection_set_road (tool->editor.selection, snap.road, pointer.shift);
  return suggestion || snap.road;
}

/* Only a handle that shows can be dragged. Any other drag selects. */
static void
press (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  self->pressed_at = pointer.at;
  self->lasso->n = 0;
  rw_line_add (self->lasso, pointer.at);
  rw_selection_set_vertex (tool->editor.selection, NULL);
  self->held = pointer.shift ? (RwHandle){ 0 } : rw_handles_find (tool, pointer.at);
  self->state = rw_handle_exists (self->held) ? ON_HANDLE : ON_GROUND;
}

static void
move (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  if (rw_distance (pointer.at, self->pressed_at) > rw_tool_metres (tool, RW_DRAG_PX))
    self->state = self->state == ON_HANDLE   ? MOVING_HANDLE
                  : self->state != ON_GROUND ? self->state
                  : pointer.ctrl             ? DRAWING_LASSO
                                             : DRAGGING_BOX;
  if (self->state == ON_GROUND || self->state == DRAWING_LASSO)
    rw_line_add_distinct (self->lasso, pointer.at);
  self->target = (RwSnap){ .point = pointer.at, .vertex = -1, .segment = -1 };
  if (self->state == MOVING_HANDLE) {
    RwSnap snap = rw_tool_snap (tool, pointer, &self->held.at);
    const RwSuggestion *suggestion = rw_selection_get_suggestion (tool->editor.selection);
    if (snap.road != (suggestion ? suggestion->road : self->held.road))
      self->target = snap;
  }
}

/* The roads that touch the polygon @outline. */
static void
select_within (const RwTool *tool, const RwLine *outline, gboolean toggle)
{
  g_autoptr (GPtrArray) near =
      rw_map_get_roads (rw_document_get_map (tool->editor.document), rw_line_bounds (outline));
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (near);
  g_autofree gboolean *touches = rw_lines_touch_polygon (lines, outline);
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();

  for (guint i = 0; i < near->len; i++)
    if (touches[i] && rw_display_get_look (tool->editor.display, RW_LAYER_MAP).visible)
      g_ptr_array_add (roads, near->pdata[i]);
  rw_selection_set_roads (tool->editor.selection, roads, toggle);
}

static void
select_box (const RwTool *tool, RwBox box, gboolean toggle)
{
  g_autoptr (RwLine) outline = rw_line_new_from (
      (RwPoint[]){ { box.x0, box.y0 }, { box.x1, box.y0 }, { box.x1, box.y1 }, { box.x0, box.y1 } },
      4);

  select_within (tool, outline, toggle);
}

static void
release (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  move (tool, pointer);
  if (self->state == MOVING_HANDLE && rw_handle_is_current (tool, self->held))
    rw_handle_move (tool, self->held, self->target.point);
  else if (self->state == ON_HANDLE && !self->held.is_middle)
    rw_selection_set_vertex (tool->editor.selection,
                             &(RwVertex){ .road = self->held.road,
                                          .suggestion = self->held.suggestion,
                                          .index = self->held.index,
                                          .at = self->held.at });
  else if (self->state == DRAGGING_BOX)
    select_box (tool, rw_box_spanning (self->pressed_at, pointer.at), pointer.shift);
  else if (self->state == DRAWING_LASSO)
    select_within (tool, self->lasso, pointer.shift);
  else if (self->state == ON_GROUND && !pick (tool, pointer))
    rw_selection_set_roads (tool->editor.selection, NULL, pointer.shift);
  self->state = IDLE;
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  Select *self = (Select *) tool;

  if (what == RW_COMMAND_DOUBLE_CLICK || what == RW_COMMAND_RIGHT_CLICK)
    return FALSE;
  if (what == RW_COMMAND_DELETE && self->state == IDLE)
    rw_operation_run (&rw_operation_delete, &tool->editor);
  if (what == RW_COMMAND_CANCEL && self->state == IDLE &&
      !rw_selection_get_vertex (tool->editor.selection, NULL))
    rw_selection_set_roads (tool->editor.selection, NULL, FALSE);
  self->state = IDLE;
  rw_selection_set_vertex (tool->editor.selection, NULL);
  return what == RW_COMMAND_DELETE || what == RW_COMMAND_CANCEL;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  const Select *self = (Select *) tool;

  RwVertex chosen;

  rw_handles_draw (tool, cr, view);
  if (rw_selection_get_vertex (tool->editor.selection, &chosen))
    rw_draw_mark (cr, view, chosen.at, RW_MARK_ACTIVE);
  if (self->state == DRAWING_LASSO)
    rw_draw_line (cr, view, self->lasso, RW_PEN_GUIDE);
  if (self->state == DRAGGING_BOX)
    rw_draw_box (cr, view, rw_box_spanning (self->pressed_at, self->target.point));
  if (self->state == MOVING_HANDLE && rw_handle_is_current (tool, self->held))
    rw_handle_draw_move (tool, self->held, self->target.point, cr, view);
  if (self->state == MOVING_HANDLE && self->target.road)
    rw_draw_mark (cr, view, self->target.point, RW_MARK_SNAP);
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  const Select *self = (Select *) tool;
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (tool->editor.selection);

  *idle = roads->len == 0;
  if (self->state == MOVING_HANDLE)
    return _ ("Drop it on a road to join them. Ctrl stops snapping; Esc cancels.");
  if (rw_selection_get_vertex (tool->editor.selection, NULL))
    return _ ("Delete removes this vertex. X splits the road here, and G disconnects it.");
  if (rw_selection_get_suggestion (tool->editor.selection))
    return _ ("A accepts, D dismisses, F flags, N goes on. Drag a vertex to correct it; hold H to "
              "see the ground.");
  if (roads->len > 1)
    return _ ("C combines these roads. Delete removes them.");
  return roads->len
             ? _ ("Drag a vertex, or a dot to add one. A right click offers all other edits.")
             : _ ("Select: click a road, or drag a box. Ctrl draws a lasso; Shift adds to the "
                  "selection.");
}

static void
select_free (RwTool *tool)
{
  rw_line_free (((Select *) tool)->lasso);
  g_free (tool);
}

RwTool *
rw_select_tool_new (const RwEditor *editor)
{
  static const RwToolClass class = { .cursor = "default",
                                     .needs_lines = TRUE,
                                     .press = press,
                                     .move = move,
                                     .release = release,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = select_free };
  Select *self = g_new0 (Select, 1);

  self->tool = (RwTool){ .class = &class, .editor = *editor };
  self->lasso = rw_line_new ();
  return &self->tool;
}
