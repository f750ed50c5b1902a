/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides who hears a key. The tools' keys are plain letters, so a field hears every key first; and
 * one press is one command, however long the key is held. */
#include "rw-window-private.h"

enum {
  SLOWEST_REPEAT_MS = 1200 /* after this, a release has gone to another window */
};

static gboolean
is_repeat (RwWindow *self, const GdkEventKey *event)
{
  gboolean repeats = event->hardware_keycode == self->held_key &&
                     event->time - self->held_time < SLOWEST_REPEAT_MS;

  self->held_key = event->hardware_keycode;
  self->held_time = event->time;
  return repeats;
}

/* Keys that only move about, or that take back. */
static gboolean
may_repeat (const GdkEventKey *event)
{
  static const guint plain[] = { GDK_KEY_Left,        GDK_KEY_Right, GDK_KEY_Up,    GDK_KEY_Down,
                                 GDK_KEY_plus,        GDK_KEY_equal, GDK_KEY_minus, GDK_KEY_KP_Add,
                                 GDK_KEY_KP_Subtract, GDK_KEY_n,     GDK_KEY_p,     GDK_KEY_Tab,
                                 GDK_KEY_BackSpace };
  guint key = gdk_keyval_to_lower (event->keyval);

  if (event->state & GDK_CONTROL_MASK)
    return key == GDK_KEY_z || key == GDK_KEY_y;
  for (guint i = 0; i < G_N_ELEMENTS (plain); i++)
    if (key == plain[i])
      return TRUE;
  return FALSE;
}

static gboolean
ends_typing (const GdkEventKey *event)
{
  return event->keyval == GDK_KEY_Return || event->keyval == GDK_KEY_KP_Enter ||
         event->keyval == GDK_KEY_Escape;
}

gboolean
rw_window_is_in_table (RwWindow *self)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));

  return focus && gtk_widget_is_ancestor (focus, GTK_WIDGET (self->table));
}

static gboolean
type_into (RwWindow *self, GtkWidget *field, GdkEventKey *event)
{
  gboolean is_text = GTK_IS_EDITABLE (field), /* a cell's entry goes with the key that ends it */
      in_popover = gtk_widget_get_ancestor (field, GTK_TYPE_POPOVER) != NULL,
           in_table = rw_window_is_in_table (self),
           taken = gtk_window_propagate_key_event (GTK_WINDOW (self), event);

  if (ends_typing (event) && !in_popover && !in_table && !rw_road_panel_has_refused (self->road))
    rw_window_focus_canvas (self);
  if (taken || (ends_typing (event) && is_text))
    return TRUE;
  if (!(event->state & GDK_CONTROL_MASK) || in_popover) {
    gtk_bindings_activate_event (G_OBJECT (self), event);
    return TRUE;
  }
  rw_road_panel_flush (self->road);
  return FALSE;
}

gboolean
rw_window_take_key_press (RwWindow *self, GdkEventKey *event)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));
  gboolean repeats = is_repeat (self, event);

  if ((GTK_IS_EDITABLE (focus) || rw_window_is_in_table (self)) && event->keyval != GDK_KEY_F1)
    return (repeats && ends_typing (event)) || type_into (self, focus, event);
  if (repeats && !may_repeat (event))
    return TRUE;
  if (focus && gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) && gtk_widget_get_mapped (focus) &&
      !(event->state & GDK_CONTROL_MASK))
    return type_into (self, focus, event);
  if (gdk_keyval_to_lower (event->keyval) != GDK_KEY_h || event->state & GDK_CONTROL_MASK)
    return FALSE;
  rw_window_focus_canvas (self);
  rw_canvas_hide_lines (self->canvas, TRUE);
  return TRUE;
}

void
rw_window_take_key_release (RwWindow *self, const GdkEventKey *event)
{
  if (event->hardware_keycode == self->held_key)
    self->held_key = 0;
  if (gdk_keyval_to_lower (event->keyval) == GDK_KEY_h)
    rw_canvas_hide_lines (self->canvas, FALSE);
}
