/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Selects roads and suggestions, and edits them by their handles. */
#include "edits/rw-edits.h"
#include "geometry/rw-geometry.h"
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
  RwHandle chosen;       /* the vertex that Delete and Split act on */
  gboolean was_selected; /* the held handle's line, before this press */
} Select;

/* Selects the suggestion or road nearest to the pointer. FALSE if none is in reach. */
static gboolean
pick (const RwTool *tool, RwPointer pointer)
{
  const RwMap *map = rw_document_get_map (tool->document);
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
       !pointer.shift && rw_document_get_look (tool->document, RW_LAYER_SUGGESTIONS).visible &&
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
    rw_document_select_suggestion (tool->document, suggestion);
  else if (snap.road)
    rw_document_select_road (tool->document, snap.road, pointer.shift);
  return suggestion || snap.road;
}

static void
press (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  self->pressed_at = pointer.at;
  self->chosen = (RwHandle){ 0 };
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
  self->target = (RwSnap){ 0, pointer.at, -1, -1 };
  if (self->state == MOVING_HANDLE) {
    RwSnap snap = rw_tool_snap (tool, pointer, &self->held.at);
    const RwSuggestion *suggestion = rw_document_get_suggestion (tool->document);
    if (snap.road != (suggestion ? suggestion->road : self->held.road))
      self->target = snap;
  }
}

static void
select_box (const RwTool *tool, RwBox box, gboolean toggle)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_document_get_map (tool->document), box);

  for (guint i = roads->len; i-- > 0;) {
    g_autoptr (GPtrArray) inside = rw_line_clip (((const RwRoad *) roads->pdata[i])->line, box);
    if (inside->len == 0 || !rw_document_get_look (tool->document, RW_LAYER_MAP).visible)
      g_ptr_array_remove_index (roads, i);
  }
  rw_document_select (tool->document, roads, toggle);
}

static void
release (RwTool *tool, RwPointer pointer)
{
  Select *self = (Select *) tool;

  move (tool, pointer);
  if (self->state == MOVING_HANDLE && rw_handle_is_current (tool, self->held))
    rw_handle_move (tool, self->held, self->target.point);
  else if (self->state == ON_HANDLE && self->was_selected && !self->held.is_middle)
    self->chosen = self->held;
  else if (self->state == DRAGGING_BOX)
    select_box (tool, rw_box_spanning (self->pressed_at, pointer.at), pointer.shift);
  else if (self->state == ON_GROUND)
    rw_document_select (tool->document, NULL, pointer.shift);
  self->state = IDLE;
}

static void
delete_chosen (Select *self)
{
  RwDocument *document = self->tool.document;
  g_autoptr (GPtrArray) roads = rw_document_get_selection (document);

  if (rw_handle_is_current (&self->tool, self->chosen)) {
    rw_handle_delete (&self->tool, self->chosen);
    return;
  }
  RwMap *map = rw_document_begin (document);
  for (guint i = 0; i < roads->len; i++)
    rw_edit_delete_road (map, ((const RwRoad *) roads->pdata[i])->id);
  rw_document_commit_by_hand (document, _ ("Delete"));
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  Select *self = (Select *) tool;

  if (what == RW_COMMAND_DOUBLE_CLICK)
    return FALSE;
  if (what == RW_COMMAND_DELETE && self->state == IDLE)
    delete_chosen (self);
  if (what == RW_COMMAND_CANCEL && self->state == IDLE && !rw_handle_exists (self->chosen))
    rw_document_select (tool->document, NULL, FALSE);
  self->state = IDLE;
  self->chosen = (RwHandle){ 0 };
  return what == RW_COMMAND_DELETE || what == RW_COMMAND_CANCEL;
}

void
rw_select_tool_split (RwTool *tool)
{
  Select *self = (Select *) tool;
  RwSnap snap = { self->chosen.road, self->chosen.at };
  RwPoint at;

  if (!rw_handle_is_current (tool, self->chosen))
    snap = rw_canvas_get_pointer (tool->canvas, &at) ? rw_tool_snap (tool, (RwPointer){ at }, NULL)
                                                     : (RwSnap){ 0 };
  gint64 second = rw_map_get_road (rw_document_get_map (tool->document), snap.road) ? -1 : 0;
  if (second) {
    second = rw_edit_split (rw_document_begin (tool->document), snap.road, snap.point);
    if (!rw_document_commit_by_hand (tool->document, _ ("Split")))
      return;
  }
  self->chosen = (RwHandle){ 0 };
  if (second)
    rw_document_select_road (tool->document, second, FALSE);
  else
    rw_document_say (tool->document, RW_NOTICE_STATUS, "%s",
                     _ ("To split a road, point at a place between its ends and press X."));
}

/* Combines @first with any of @others that shares an end with it, and takes that one out. */
static gint64
combine_one (RwMap *map, gint64 first, GPtrArray *others, GError **error)
{
  for (guint i = 0; i < others->len; i++) {
    gint64 id = rw_edit_combine (map, first, ((const RwRoad *) others->pdata[i])->id,
                                 i == others->len - 1 ? error : NULL);
    if (id) {
      g_ptr_array_remove_index (others, i);
      return id;
    }
  }
  return 0;
}

void
rw_select_tool_combine (RwTool *tool)
{
  g_autoptr (GPtrArray) roads = rw_document_get_selection (tool->document);
  g_autoptr (GError) error = NULL;

  if (roads->len < 2) {
    rw_document_say (tool->document, RW_NOTICE_STATUS, "%s",
                     _ ("To combine roads, select them with Shift and press C."));
    return;
  }
  RwMap *map = rw_document_begin (tool->document);
  gint64 id = ((const RwRoad *) roads->pdata[0])->id;
  g_ptr_array_remove_index (roads, 0);
  while (!error && roads->len)
    id = combine_one (map, id, roads, &error);
  if (error) {
    rw_map_abandon (map);
    rw_document_say (tool->document, RW_NOTICE_STATUS, "%s", error->message);
  } else if (rw_document_commit_by_hand (tool->document, _ ("Combine"))) {
    rw_document_select_road (tool->document, id, FALSE);
  }
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  const Select *self = (Select *) tool;

  rw_handles_draw (tool, cr, view);
  if (rw_handle_is_current (tool, self->chosen))
    rw_draw_mark (cr, view, self->chosen.at, RW_MARK_ACTIVE);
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
  g_autoptr (GPtrArray) roads = rw_document_get_selection (tool->document);

  *idle = roads->len == 0;
  if (self->state == MOVING_HANDLE)
    return _ ("Drop it on a road to join them. Ctrl stops snapping; Esc cancels.");
  if (rw_handle_is_current (tool, self->chosen))
    return _ ("Delete removes this vertex. X splits the road here.");
  if (rw_document_get_suggestion (tool->document))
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
rw_select_tool_new (RwDocument *document, RwCanvas *canvas)
{
  static const RwToolClass class = { "default", press, move, release,
                                     command,   draw,  hint, select_free };
  Select *self = g_new0 (Select, 1);

  self->tool = (RwTool){ &class, document, canvas };
  return &self->tool;
}
