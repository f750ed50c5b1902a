/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The canvas's mouse and keys: panning and zooming here, the rest to the tool. */
#include "rw-canvas-private.h"

#include "views/rw-picture-view.h"

#define ARROW_SHARE 0.2 /* of the view */

static RwPointer
pointer_of (const RwCanvas *self)
{
  return (RwPointer){ .at = rw_viewport_to_ground (self->view, self->pointer),
                      .shift = (self->modifiers & GDK_SHIFT_MASK) != 0,
                      .ctrl = (self->modifiers & GDK_CONTROL_MASK) != 0 };
}

static gboolean
has_tool (const RwCanvas *self)
{
  return self->tool && rw_document_get_map (self->document);
}

static gboolean
is_blind (const RwCanvas *self)
{
  return self->lines_hidden && self->tool && self->tool->class->needs_lines;
}

void
rw_canvas_update_cursor (RwCanvas *self)
{
  GdkWindow *window = gtk_widget_get_window (GTK_WIDGET (self));
  const char *name = self->drag == RW_DRAG_PAN ? "grabbing"
                     : self->space_held        ? "grab"
                     : self->tool              ? self->tool->class->cursor
                                               : "default";
  g_autoptr (GdkCursor) cursor =
      window ? gdk_cursor_new_from_name (gdk_window_get_display (window), name) : NULL;

  if (window)
    gdk_window_set_cursor (window, cursor);
}

void
rw_canvas_hover (RwCanvas *self)
{
  if (has_tool (self) && self->has_pointer && self->drag != RW_DRAG_PAN)
    self->tool->class->move (self->tool, pointer_of (self));
  rw_canvas_refresh (self);
}

static void
note_pointer (RwCanvas *self, double x, double y, guint state)
{
  self->pointer = rw_point (x, y);
  self->modifiers = state;
  self->has_pointer = TRUE;
  rw_display_set_pointer (self->display, &self->pointer);
}

static gboolean
on_press (GtkWidget *widget, GdkEventButton *event)
{
  RwCanvas *self = RW_CANVAS (widget);

  gtk_widget_grab_focus (widget);
  note_pointer (self, event->x, event->y, event->state);
  if (!has_tool (self) && event->button != GDK_BUTTON_MIDDLE && !self->space_held)
    return GDK_EVENT_STOP;
  if (event->type == GDK_2BUTTON_PRESS && self->drag == RW_DRAG_TOOL)
    rw_tool_command (self->tool, RW_COMMAND_DOUBLE_CLICK);
  if (event->type != GDK_BUTTON_PRESS || self->drag != RW_DRAG_NONE)
    return GDK_EVENT_STOP;

  if (event->button == GDK_BUTTON_PRIMARY && rw_canvas_press_inset (self, self->pointer))
    return GDK_EVENT_STOP;
  self->pressed_at = self->pointer;
  self->drag_button = event->button;
  self->drag = event->button == GDK_BUTTON_SECONDARY ? RW_DRAG_UNDECIDED
               : event->button == GDK_BUTTON_PRIMARY && !self->space_held && !is_blind (self)
                   ? RW_DRAG_TOOL
                   : RW_DRAG_PAN;
  if (self->drag == RW_DRAG_TOOL)
    self->tool->class->press (self->tool, pointer_of (self));
  rw_canvas_update_cursor (self);
  rw_canvas_refresh (self);
  return GDK_EVENT_STOP;
}

static gboolean
on_motion (GtkWidget *widget, GdkEventMotion *event)
{
  RwCanvas *self = RW_CANVAS (widget);

  note_pointer (self, event->x, event->y, event->state);
  if (self->drag == RW_DRAG_UNDECIDED &&
      rw_distance (self->pointer, self->pressed_at) > RW_DRAG_PX) {
    self->drag = RW_DRAG_PAN;
    rw_canvas_update_cursor (self);
  }
  if (self->drag == RW_DRAG_PAN) {
    rw_viewport_pan (self->view, rw_sub (self->pointer, self->pressed_at));
    self->pressed_at = self->pointer;
    rw_canvas_moved (self);
  }
  rw_canvas_hover (self);
  return GDK_EVENT_STOP;
}

static gboolean
on_release (GtkWidget *widget, GdkEventButton *event)
{
  RwCanvas *self = RW_CANVAS (widget);
  RwDrag drag = self->drag;

  if (event->button != self->drag_button || (!has_tool (self) && drag != RW_DRAG_PAN))
    return GDK_EVENT_STOP;
  note_pointer (self, event->x, event->y, event->state);
  self->drag = RW_DRAG_NONE;
  if (drag == RW_DRAG_TOOL)
    self->tool->class->release (self->tool, pointer_of (self));
  if (drag == RW_DRAG_UNDECIDED && !rw_tool_command (self->tool, RW_COMMAND_RIGHT_CLICK))
    g_signal_emit_by_name (self, "popup-menu", &(gboolean){ FALSE });
  rw_canvas_update_cursor (self);
  rw_canvas_hover (self);
  return GDK_EVENT_STOP;
}

static gboolean
on_scroll (GtkWidget *widget, GdkEventScroll *event)
{
  RwCanvas *self = RW_CANVAS (widget);

  note_pointer (self, event->x, event->y, event->state);
  rw_canvas_zoom (self, rw_scroll_get_zoom (event));
  return GDK_EVENT_STOP;
}

static gboolean
on_leave (GtkWidget *widget, GdkEventCrossing *event)
{
  RwCanvas *self = RW_CANVAS (widget);

  self->has_pointer = self->drag != RW_DRAG_NONE || event->mode != GDK_CROSSING_NORMAL;
  if (!self->has_pointer)
    rw_display_set_pointer (self->display, NULL);
  rw_canvas_refresh (self);
  return GDK_EVENT_PROPAGATE;
}

/* Space, Shift and Ctrl act while they are held. */
static gboolean
hold (RwCanvas *self, guint key, gboolean down)
{
  GdkModifierType mask = key == GDK_KEY_Shift_L || key == GDK_KEY_Shift_R       ? GDK_SHIFT_MASK
                         : key == GDK_KEY_Control_L || key == GDK_KEY_Control_R ? GDK_CONTROL_MASK
                                                                                : 0;

  if (key == GDK_KEY_space)
    self->space_held = down;
  self->modifiers = down ? self->modifiers | mask : self->modifiers & ~mask;
  rw_canvas_update_cursor (self);
  if (mask)
    rw_canvas_hover (self);
  return key == GDK_KEY_space;
}

static gboolean
on_key_press (GtkWidget *widget, GdkEventKey *event)
{
  static const struct {
    guint key;
    RwToolCommand command;
  } commands[] = { { GDK_KEY_Return, RW_COMMAND_FINISH },
                   { GDK_KEY_KP_Enter, RW_COMMAND_FINISH },
                   { GDK_KEY_BackSpace, RW_COMMAND_BACK },
                   { GDK_KEY_Escape, RW_COMMAND_CANCEL },
                   { GDK_KEY_Delete, RW_COMMAND_DELETE } };
  RwCanvas *self = RW_CANVAS (widget);
  guint key = event->keyval;
  RwPoint arrow = rw_point ((key == GDK_KEY_Left) - (key == GDK_KEY_Right),
                            (key == GDK_KEY_Up) - (key == GDK_KEY_Down));

  for (guint i = 0; has_tool (self) && i < G_N_ELEMENTS (commands); i++)
    if (key == commands[i].key && !is_blind (self)) {
      rw_tool_command (self->tool, commands[i].command);
      return GDK_EVENT_STOP;
    }
  if (rw_norm (arrow) == 0)
    return hold (self, key, TRUE);
  rw_viewport_pan (self->view, rw_scale (arrow, round (ARROW_SHARE * MIN (self->view->width,
                                                                          self->view->height))));
  rw_canvas_moved (self);
  rw_canvas_hover (self);
  return GDK_EVENT_STOP;
}

static gboolean
on_key_release (GtkWidget *widget, GdkEventKey *event)
{
  return hold (RW_CANVAS (widget), event->keyval, FALSE);
}

static gboolean
on_focus_out (GtkWidget *widget, GdkEventFocus *event)
{
  hold (RW_CANVAS (widget), GDK_KEY_space, FALSE);
  rw_canvas_hide_lines (RW_CANVAS (widget), FALSE);
  return GDK_EVENT_PROPAGATE;
}

void
rw_canvas_class_init_input (GtkWidgetClass *class)
{
  class->button_press_event = on_press;
  class->motion_notify_event = on_motion;
  class->button_release_event = on_release;
  class->scroll_event = on_scroll;
  class->leave_notify_event = on_leave;
  class->key_press_event = on_key_press;
  class->key_release_event = on_key_release;
  class->focus_out_event = on_focus_out;
}
