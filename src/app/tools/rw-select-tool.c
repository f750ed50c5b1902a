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
  DRAGGING_BOX
} State;

typedef struct {
  RwTool tool;
  State state;
  RwPoint pressed_at;
  RwSnap target;
  RwHandle held;

  gboolean was_selected; /* the held handle's line, before this press */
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

  for (guint i = 0;
       !pointer.shift && rw_display_get_look (tool->editor.display, RW_LAYER_SUGGESTIONS).visible &&
       i < suggestions->len;
       i++) {
    const RwSuggestion *other = suggestions->pdata[i];
    double distance = rw_line_nearest (other->line, pointer.at).distance;
    if (other->decision == RW_DECISION_OPEN && other->kind != RW_SUGGEST_SHIFT &&
        distance < least) {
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

static void
press (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  self->pressed_at = pointer.at;
  rw_selection_set_vertex (tool->editor.selection, NULL);
  self->held = pointer.shift ? (RwHandle){ 0 } : rw_handles_find (tool, pointer.at);
  self->was_selected = rw_handle_exists (self->held);
  if (self->was_selected) {
    self->state = ON_HANDLE;
  } else if (pick (tool, pointer)) {
    self->held = rw_handles_find (tool, pointer.at);
    self->state =
        rw_handle_exists (self->held) && !self->held.is_middle && !pointer.shift ? ON_HANDLE : IDLE;
  } else {
    self->state = ON_GROUND;
  }
}

static void
move (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  if (rw_distance (pointer.at, self->pressed_at) > rw_tool_metres (tool, RW_DRAG_PX))
    self->state = self->state == ON_HANDLE   ? MOVING_HANDLE
                  : self->state == ON_GROUND ? DRAGGING_BOX
                                             : self->state;
  self->target = (RwSnap){ .point = pointer.at, .vertex = -1, .segment = -1 };
  if (self->state == MOVING_HANDLE) {
    RwSnap snap = rw_tool_snap (tool, pointer, &self->held.at);
    const RwSuggestion *suggestion = rw_selection_get_suggestion (tool->editor.selection);
    if (snap.road != (suggestion ? suggestion->road : self->held.road))
      self->target = snap;
  }
}

static void
select_box (const RwTool *tool, RwBox box, gboolean toggle)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_document_get_map (tool->editor.document), box);

  for (guint i = roads->len; i-- > 0;) {
    g_autoptr (GPtrArray) inside = rw_line_clip (((const RwRoad *) roads->pdata[i])->line, box);
    if (inside->len == 0 || !rw_display_get_look (tool->editor.display, RW_LAYER_MAP).visible)
      g_ptr_array_remove_index (roads, i);
  }
  rw_selection_set_roads (tool->editor.selection, roads, toggle);
}

static void
release (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  move (tool, pointer);
  if (self->state == MOVING_HANDLE && rw_handle_is_current (tool, self->held))
    rw_handle_move (tool, self->held, self->target.point);
  else if (self->state == ON_HANDLE && self->was_selected && !self->held.is_middle)
    rw_selection_set_vertex (tool->editor.selection,
                             &(RwVertex){ .road = self->held.road,
                                          .suggestion = self->held.suggestion,
                                          .index = self->held.index,
                                          .at = self->held.at });
  else if (self->state == DRAGGING_BOX)
    select_box (tool, rw_box_spanning (self->pressed_at, pointer.at), pointer.shift);
  else if (self->state == ON_GROUND)
    rw_selection_set_roads (tool->editor.selection, NULL, pointer.shift);
  self->state = IDLE;
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  Select *self = (Select *) tool;

  if (what == RW_COMMAND_DOUBLE_CLICK)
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
    return _ ("Delete removes this vertex. X splits the road here.");
  if (rw_selection_get_suggestion (tool->editor.selection))
    return _ ("A accepts, D dismisses, N goes on. Drag a vertex to correct it first; hold H to see "
              "the ground.");
  if (roads->len > 1)
    return _ ("C combines these roads. Delete removes them.");
  return roads->len ? _ ("Drag a vertex, or a dot to add one. S refits the road, X splits it, "
                         "Delete removes it.")
                    : _ ("Select: click a road, or drag a box. Shift adds to the selection.");
}

static void
select_free (RwTool *tool)
{
  g_free (tool);
}

RwTool *
rw_select_tool_new (const RwEditor *editor)
{
  static const RwToolClass class = { .cursor = "default",
                                     .press = press,
                                     .move = move,
                                     .release = release,
                                     .command = command,
                                     .draw = draw,
                                     .hint = hint,
                                     .free = select_free };
  Select *self = g_new0 (Select, 1);

  self->tool = (RwTool){ &class, *editor };
  return &self->tool;
}
