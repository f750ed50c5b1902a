/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-sketch.h"

#include "edits/rw-conflate.h"
#include "edits/rw-edits.h"
#include "edits/rw-shapes.h"
#include "rw-tools.h"
#include "rw-tracing.h"
#include "workspace/rw-presets.h"

#include <glib/gi18n.h>

#define LONGEST_GUIDE_PX 120.0 /* from a traced line; a longer one would look like a road */
#define JOIN_REACH_M 6.0       /* a traced end this near to a road belongs on it */

typedef struct {
  gboolean is_click;
  RwClick click;
  RwToolCommand command;
} Input;

static void take_waiting (RwSketch *self);

const RwStage *
rw_sketch_get_stage (const RwSketch *self)
{
  return self->stages->len ? self->stages->pdata[self->stages->len - 1] : NULL;
}

RwLine
rw_sketch_leg (const RwSketch *self, RwPoint to, RwPoint storage[2])
{
  storage[0] = rw_line_last (rw_sketch_get_stage (self)->line);
  storage[1] = to;
  return (RwLine){ storage, 2, 2 };
}

static void
stop_tracing (RwSketch *self)
{
  rw_activity_abandon (self->activity);
  g_clear_pointer (&self->growing, rw_line_free);
}

static void
stages_changed (RwSketch *self)
{
  const RwStage *stage = rw_sketch_get_stage (self);
  g_autoptr (GError) error = NULL;

  stop_tracing (self);
  rw_draft_store (rw_document_get_project (self->tool.editor.document), stage ? stage->line : NULL,
                  &error);
  rw_document_report (self->tool.editor.document, error);
  rw_display_refresh (self->tool.editor.display);
}

RwStage *
rw_sketch_next_stage (const RwSketch *self, const RwClick *click)
{
  RwStage *stage = rw_stage_new (rw_sketch_get_stage (self));

  rw_line_add (stage->seeds, click->pointer.at);
  if (click->on_road)
    rw_line_add (stage->anchors, click->pointer.at);
  stage->loose |= click->pointer.ctrl;
  return stage;
}

void
rw_sketch_push (RwSketch *self, RwStage *stage)
{
  g_ptr_array_add (self->stages, stage);
  stages_changed (self);
}

static void
on_growth (const RwLine *line, gpointer data)
{
  RwSketch *self = data;

  rw_line_free (self->growing);
  self->growing = rw_line_copy (line);
  rw_display_refresh (self->tool.editor.display);
}

static void
on_traced (RwTrace *trace, RwStage *stage, const GError *error, gpointer data)
{
  RwSketch *self = data;

  if (stage && trace) {
    self->class->traced (self, stage, trace);
    rw_sketch_push (self, stage);
  } else if (stage) {
    rw_document_say (self->tool.editor.document, RW_NOTICE_STATUS, "%s", error->message);
    rw_stage_free (stage);
    stop_tracing (self);
  } else {
    on_growth (trace ? trace->line : &(RwLine){ 0 }, self);
    rw_trace_free (trace);
  }
  take_waiting (self);
}

void
rw_sketch_trace (RwSketch *self, RwStage *stage, RwTraceRequest request)
{
  rw_activity_abandon (self->activity);
  self->is_previewing = stage == NULL;
  rw_tracing_start (self->tool.editor.document, self->tracer, &request, stage,
                    &(RwTracingCallbacks){ .grown = on_growth, .traced = on_traced, .data = self },
                    &self->activity);
}

static gboolean
is_busy (const RwSketch *self)
{
  return self->activity && !self->is_previewing;
}

/* At a junction, that is the selected one. */
static gint64
find_road_at (const RwSketch *self, RwPoint point)
{
  g_autoptr (GPtrArray) selected = rw_selection_get_roads (self->tool.editor.selection);

  for (guint i = 0; i < selected->len; i++)
    if (rw_snap_to_road (selected->pdata[i], point, RW_ON_ROAD_M, 0).road)
      return ((const RwRoad *) selected->pdata[i])->id;
  return rw_snap (rw_document_get_map (self->tool.editor.document), point, RW_ON_ROAD_M, 0, NULL)
      .road;
}

static void
take_click (RwSketch *self, const RwClick *click)
{
  const RwStage *last = rw_sketch_get_stage (self);
  RwScene *scene = rw_document_get_scene (self->tool.editor.document);

  if (last) {
    self->class->click (self, click);
  } else if (self->class->origin != RW_ORIGIN_HAND &&
             !rw_box_contains (rw_imagery_get_bounds (rw_scene_get_imagery (scene)),
                               click->pointer.at)) {
    rw_document_say (self->tool.editor.document, RW_NOTICE_STATUS, "%s",
                     _ ("That is outside the imagery."));
  } else if (self->class->reshapes && !click->on_road) {
    rw_document_say (self->tool.editor.document, RW_NOTICE_STATUS, "%s",
                     _ ("Start on the road that is to change."));
  } else {
    RwStage *first = rw_sketch_next_stage (self, click);
    first->road = self->class->reshapes ? find_road_at (self, click->pointer.at) : 0;
    rw_line_add (first->line, click->pointer.at);
    rw_sketch_push (self, first);
  }
}

static gboolean
reshape (const RwSketch *self, const RwStage *stage)
{
  RwDocument *document = self->tool.editor.document;
  RwMap *map = rw_document_begin (document);
  const RwRoad *road = rw_map_get_road (map, stage->road);

  if (road && road->status != RW_STATUS_REMOVED &&
      rw_shape_splice (map, stage->road, stage->line,
                       self->class->origin == RW_ORIGIN_HAND ? RW_ON_ROAD_M : JOIN_REACH_M))
    return rw_document_commit_by_hand (document, _ ("Reshape"));
  rw_map_abandon (map);
  rw_document_say (
      document, RW_NOTICE_STATUS, "%s",
      _ ("To reshape the road, the line must come back to it. Draw on, or press Esc."));
  return FALSE;
}

/* The line stays in hand if it could not be stored. */
static void
finish (RwSketch *self)
{
  const RwStage *stage = rw_sketch_get_stage (self);
  RwDocument *document = self->tool.editor.document;

  if (stage && stage->line->n >= 2 && stage->road) {
    if (!reshape (self, stage))
      return;
  } else if (stage && stage->line->n >= 2) {
    RwMap *map = rw_document_begin (document);
    RwRoad *road = rw_road_new (rw_line_copy (stage->line), self->class->origin);
    gboolean as_clicked = stage->loose || rw_same (stage->line->p[0], rw_line_last (stage->line)) ||
                          self->class->origin == RW_ORIGIN_HAND;
    road->width = stage->width;
    road->confidence = stage->confidence;
    road->way = rw_stage_get_way (stage);
    gint64 id =
        as_clicked ? rw_edit_add_road (map, road) : rw_conflate_add (map, road, JOIN_REACH_M);
    if (!as_clicked)
      rw_conflate_crossings (map, id);
    if (!rw_document_commit_by_hand (document, _ (self->class->label)))
      return;
    if (rw_presets_find_continued (rw_document_get_project (document), id))
      rw_document_say (document, RW_NOTICE_STATUS, "%s",
                       _ ("This line continues another road. Press I to take that road’s fields."));
  }
  g_ptr_array_set_size (self->stages, 0);
  stages_changed (self);
}

static void
take_command (RwSketch *self, RwToolCommand command)
{
  if (command != RW_COMMAND_BACK) {
    finish (self);
  } else if (self->stages->len) {
    g_ptr_array_set_size (self->stages, (int) self->stages->len - 1);
    stages_changed (self);
  }
}

static void
take_waiting (RwSketch *self)
{
  while (self->waiting->len && !is_busy (self)) {
    Input input = g_array_index (self->waiting, Input, 0);
    g_array_remove_index (self->waiting, 0);
    if (input.is_click)
      take_click (self, &input.click);
    else
      take_command (self, input.command);
  }
  if (self->class->hover && self->stages->len && !self->activity)
    self->class->hover (self);
  rw_display_refresh (self->tool.editor.display);
}

static void
enqueue (RwSketch *self, Input input)
{
  g_array_append_val (self->waiting, input);
  take_waiting (self);
}

/* Whether @point is back at the start of a line that has gone some way. */
static gboolean
closes_loop (const RwSketch *self, RwPoint point)
{
  const RwStage *stage = rw_sketch_get_stage (self);
  double reach = rw_tool_metres (&self->tool, RW_REACH_PX);

  return stage && self->stages->len >= 3 && rw_distance (stage->line->p[0], point) < reach &&
         rw_distance (rw_line_last (stage->line), point) > reach;
}

static void
move (RwTool *tool, RwPointer pointer)
{
  RwSketch *self = (RwSketch *) tool;
  RwSnap snap = rw_tool_snap (tool, pointer, NULL);

  self->pointer = (RwPointer){ .at = snap.point, .shift = pointer.shift, .ctrl = pointer.ctrl };
  self->on_road = snap.road != 0;
  if (!pointer.ctrl && closes_loop (self, pointer.at)) {
    self->pointer.at = rw_sketch_get_stage (self)->line->p[0];
    self->on_road = TRUE;
  }
  take_waiting (self);
}

static void
press (RwTool *tool, RwPointer pointer)
{
  RwSketch *self = (RwSketch *) tool;

  move (tool, pointer);
  self->press = (RwClick){ .pointer = self->pointer, .on_road = self->on_road };
  self->is_pressed = TRUE;
}

static void
release (RwTool *tool, RwPointer pointer)
{
  RwSketch *self = (RwSketch *) tool;

  if (!self->is_pressed)
    return;
  move (tool, pointer);
  self->is_pressed = FALSE;
  self->press.released = self->pointer;
  self->press.released_on_road = self->on_road;
  enqueue (self, (Input){ .is_click = TRUE, .click = self->press });
}

static void
drop_input (RwSketch *self)
{
  stop_tracing (self);
  g_array_set_size (self->waiting, 0);
  self->is_pressed = FALSE;
}

static void
swap_cancelled (RwSketch *self)
{
  GPtrArray *stages = self->stages;

  self->stages = self->cancelled;
  self->cancelled = stages;
  stages_changed (self);
}

static gboolean
command (RwTool *tool, RwToolCommand what)
{
  RwSketch *self = (RwSketch *) tool;
  gboolean in_hand = self->stages->len > 0;

  if (what == RW_COMMAND_OPENED) {
    drop_input (self);
    g_ptr_array_set_size (self->stages, 0);
    g_ptr_array_set_size (self->cancelled, 0);
  } else if (what == RW_COMMAND_LEAVE && in_hand) {
    drop_input (self);
    finish (self);
    if (self->stages->len && rw_sketch_get_stage (self)->road) { /* it would lie unseen */
      g_ptr_array_set_size (self->cancelled, 0);
      swap_cancelled (self);
    }
  } else if (what == RW_COMMAND_CANCEL && in_hand) {
    drop_input (self);
    g_ptr_array_set_size (self->cancelled, 0);
    swap_cancelled (self);
    rw_document_say (tool->editor.document, RW_NOTICE_STATUS, "%s",
                     _ ("The line is cancelled. Undo brings it back."));
  } else if (what == RW_COMMAND_UNDO && !in_hand && self->cancelled->len) {
    swap_cancelled (self);
    return TRUE;
  } else if ((what == RW_COMMAND_UNDO || what == RW_COMMAND_BACK) && in_hand) {
    enqueue (self, (Input){ .command = RW_COMMAND_BACK });
  } else if (what == RW_COMMAND_FINISH || what == RW_COMMAND_DOUBLE_CLICK ||
             what == RW_COMMAND_RIGHT_CLICK) {
    self->is_pressed = FALSE; /* the second press of a double click is no click */
    if (in_hand)
      enqueue (self, (Input){ .command = RW_COMMAND_FINISH });
  }
  if (self->class->command)
    self->class->command (self, what);
  return in_hand;
}

static void
draw (RwTool *tool, cairo_t *cr, const RwViewport *view)
{
  RwSketch *self = (RwSketch *) tool;
  const RwStage *stage = rw_sketch_get_stage (self);
  RwPoint ground, storage[2];
  gboolean has_pointer = rw_display_get_pointer (tool->editor.display, &ground);

  if (self->class->draw)
    self->class->draw (self, cr, view);
  if (stage) {
    RwLine leg = rw_sketch_leg (self, self->pointer.at, storage);
    if (self->growing && self->growing->n && !(self->is_previewing && self->pointer.shift))
      rw_draw_line (cr, view, self->growing, self->is_previewing ? RW_PEN_GUIDE : RW_PEN_DRAFT);
    else if (has_pointer &&
             (!stage->trace || rw_line_length (&leg) < rw_tool_metres (tool, LONGEST_GUIDE_PX)))
      rw_draw_line (cr, view, &leg, RW_PEN_GUIDE);
    rw_draw_line (cr, view, stage->line, RW_PEN_DRAFT);
    rw_draw_mark (cr, view, leg.p[0], RW_MARK_VERTEX);
    for (int i = 0; i < stage->seeds->n; i++)
      rw_draw_mark (cr, view, stage->seeds->p[i], RW_MARK_SEED);
  }
  for (guint i = 0; i < self->waiting->len; i++)
    if (g_array_index (self->waiting, Input, i).is_click)
      rw_draw_mark (cr, view, g_array_index (self->waiting, Input, i).click.pointer.at,
                    RW_MARK_SEED);
  if (has_pointer && self->on_road)
    rw_draw_mark (cr, view, self->pointer.at, RW_MARK_SNAP);
}

static const char *
hint (RwTool *tool, gboolean *idle)
{
  RwSketch *self = (RwSketch *) tool;

  *idle = self->stages->len == 0;
  return is_busy (self) ? _ ("Following the road…") : self->class->hint (self);
}

static void
sketch_free (RwTool *tool)
{
  g_autofree RwSketch *self = (RwSketch *) tool;

  command (tool, RW_COMMAND_OPENED);
  g_signal_handler_disconnect (tool->editor.document, self->watch);
  rw_tracer_unref (self->tracer);
  g_ptr_array_unref (self->stages);
  g_ptr_array_unref (self->cancelled);
  g_array_unref (self->waiting);
}

/* After an edit, Undo means that edit. */
static void
on_map_changed (RwSketch *self)
{
  g_ptr_array_set_size (self->cancelled, 0);
}

RwTool *
rw_sketch_new (const RwSketchClass *class, gsize size, const RwEditor *editor)
{
  static const RwToolClass tool_class = { .cursor = "crosshair",
                                          .press = press,
                                          .move = move,
                                          .release = release,
                                          .command = command,
                                          .draw = draw,
                                          .hint = hint,
                                          .free = sketch_free };
  RwSketch *self = g_malloc0 (size);

  self->tool = (RwTool){ .class = &tool_class, .editor = *editor };
  self->class = class;
  self->tracer = rw_tracer_new ();
  self->stages = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_stage_free);
  self->cancelled = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_stage_free);
  self->waiting = g_array_new (FALSE, FALSE, sizeof (Input));
  self->watch =
      g_signal_connect_swapped (editor->document, "map-changed", G_CALLBACK (on_map_changed), self);
  return &self->tool;
}

gboolean
rw_sketch_pass_on (RwTool *from, RwTool *to)
{
  RwSketch *giver = (RwSketch *) from, *taker = (RwSketch *) to;

  if (from->class->command != command || to->class != from->class || !giver->stages->len ||
      taker->stages->len || taker->class->reshapes)
    return FALSE;
  drop_input (giver);
  while (giver->stages->len) {
    rw_stage_settle (giver->stages->pdata[0]);
    g_ptr_array_add (taker->stages, g_ptr_array_steal_index (giver->stages, 0));
  }
  return TRUE;
}
