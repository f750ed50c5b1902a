/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-picture-view.h"

#include "rw-pens.h"

#define ZOOM_A_NOTCH 1.3
#define FOCUS_MARGIN 0.15 /* of what is looked at */
#define FOCUS_ZOOM 3.0    /* screen pixels for each of the picture, at most */

struct _RwPictureView {
  GtkDrawingArea parent;
  RwTiles *tiles;
  RwBox bounds;
  double step;
  char *caption;
  RwViewport view;
  gboolean fitted;
  guint button; /* that is held, or 0 */
  RwPoint pointer;
};

G_DEFINE_FINAL_TYPE (RwPictureView, rw_picture_view, GTK_TYPE_DRAWING_AREA)

static void
on_tiles (const GError *error, gpointer self)
{
  if (error)
    g_signal_emit_by_name (self, "failed", error->message);
  gtk_widget_queue_draw (self);
}

static void
moved (RwPictureView *self)
{
  self->fitted = FALSE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
fit_if_untouched (RwPictureView *self)
{
  if (self->tiles && self->fitted)
    rw_viewport_fit (&self->view, self->bounds, 0);
}

void
rw_picture_view_set_source (RwPictureView *self, const RwTileSource *source, const char *caption)
{
  g_clear_pointer (&self->tiles, rw_tiles_free);
  g_free (self->caption);
  self->caption = g_strdup (caption);
  if (source) {
    self->tiles = rw_tiles_new (*source, on_tiles, self);
    self->bounds = source->bounds;
    self->step = source->step;
  }
  self->fitted = TRUE;
  fit_if_untouched (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

const RwViewport *
rw_picture_view_get_view (RwPictureView *self)
{
  return &self->view;
}

void
rw_picture_view_look_at (RwPictureView *self, RwBox box)
{
  box = rw_box_intersection (box, self->bounds);
  if (rw_box_is_empty (box))
    return;
  rw_viewport_fit (&self->view,
                   rw_box_grow (box, FOCUS_MARGIN * fmax (box.x1 - box.x0, box.y1 - box.y0)),
                   self->step / FOCUS_ZOOM);
  moved (self);
}

static gboolean
on_draw (GtkWidget *widget, cairo_t *cr)
{
  RwPictureView *self = RW_PICTURE_VIEW (widget);

  cairo_set_source_rgb (cr, 0.14, 0.14, 0.15);
  cairo_paint (cr);
  if (self->tiles) {
    rw_tiles_draw (self->tiles, cr, &self->view, gtk_widget_get_scale_factor (widget));
    g_signal_emit_by_name (self, "draw-overlay", cr, &self->view);
  }
  if (self->caption)
    rw_draw_label (cr, &self->view, rw_point (6, 28), self->caption);
  return GDK_EVENT_STOP;
}

static void
emit_point (RwPictureView *self, const char *signal)
{
  RwPoint at = rw_viewport_to_ground (&self->view, self->pointer);

  if (rw_box_contains (self->bounds, at))
    g_signal_emit_by_name (self, signal, &at);
}

static gboolean
on_press (GtkWidget *widget, GdkEventButton *event)
{
  RwPictureView *self = RW_PICTURE_VIEW (widget);

  if (event->type != GDK_BUTTON_PRESS || self->button || !self->tiles)
    return GDK_EVENT_STOP;
  gtk_widget_grab_focus (widget);
  self->button = event->button;
  self->pointer = rw_point (event->x, event->y);
  if (self->button == GDK_BUTTON_PRIMARY)
    emit_point (self, "pressed");
  return GDK_EVENT_STOP;
}

static gboolean
on_motion (GtkWidget *widget, GdkEventMotion *event)
{
  RwPictureView *self = RW_PICTURE_VIEW (widget);
  RwPoint before = self->pointer;

  self->pointer = rw_point (event->x, event->y);
  if (self->button == GDK_BUTTON_PRIMARY) {
    emit_point (self, "dragged");
  } else if (self->button) {
    rw_viewport_pan (&self->view, rw_sub (self->pointer, before));
    moved (self);
  }
  return GDK_EVENT_STOP;
}

static gboolean
on_release (GtkWidget *widget, GdkEventButton *event)
{
  RwPictureView *self = RW_PICTURE_VIEW (widget);

  if (event->button != self->button)
    return GDK_EVENT_STOP;
  self->button = 0;
  if (event->button == GDK_BUTTON_PRIMARY)
    g_signal_emit_by_name (self, "released");
  return GDK_EVENT_STOP;
}

double
rw_scroll_get_zoom (const GdkEventScroll *event)
{
  return pow (ZOOM_A_NOTCH,
              event->direction == GDK_SCROLL_SMOOTH
                  ? -event->delta_y
                  : (event->direction == GDK_SCROLL_UP) - (event->direction == GDK_SCROLL_DOWN));
}

static gboolean
on_scroll (GtkWidget *widget, GdkEventScroll *event)
{
  RwPictureView *self = RW_PICTURE_VIEW (widget);

  rw_viewport_zoom (&self->view, rw_point (event->x, event->y), rw_scroll_get_zoom (event));
  moved (self);
  return GDK_EVENT_STOP;
}

static void
on_size (GtkWidget *widget, GtkAllocation *allocation)
{
  RwPictureView *self = RW_PICTURE_VIEW (widget);
  gboolean same_width = allocation->width == self->view.width;
  int growth = allocation->height - self->view.height;

  GTK_WIDGET_CLASS (rw_picture_view_parent_class)->size_allocate (widget, allocation);
  self->view.width = allocation->width;
  self->view.height = allocation->height;
  if (same_width) /* a message has taken room; the picture stays under the pointer */
    rw_viewport_pan (&self->view, rw_point (0, -growth / 2.0));
  else
    fit_if_untouched (self);
}

static void
rw_picture_view_dispose (GObject *object)
{
  g_clear_pointer (&RW_PICTURE_VIEW (object)->tiles, rw_tiles_free);
  g_clear_pointer (&RW_PICTURE_VIEW (object)->caption, g_free);
  G_OBJECT_CLASS (rw_picture_view_parent_class)->dispose (object);
}

static void
add_signal (const char *name, guint n, GType type)
{
  g_signal_new (name, RW_TYPE_PICTURE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, n,
                type, type);
}

static void
rw_picture_view_class_init (RwPictureViewClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_picture_view_dispose;
  widget->draw = on_draw;
  widget->size_allocate = on_size;
  widget->button_press_event = on_press;
  widget->motion_notify_event = on_motion;
  widget->button_release_event = on_release;
  widget->scroll_event = on_scroll;
  add_signal ("pressed", 1, G_TYPE_POINTER);
  add_signal ("dragged", 1, G_TYPE_POINTER);
  add_signal ("released", 0, G_TYPE_NONE);
  add_signal ("failed", 1, G_TYPE_STRING);
  add_signal ("draw-overlay", 2, G_TYPE_POINTER);
}

static void
rw_picture_view_init (RwPictureView *self)
{
  self->view.scale = 1;
  g_object_set (self, "can-focus", TRUE, "expand", TRUE, NULL);
  gtk_widget_add_events (GTK_WIDGET (self), GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK |
                                                GDK_BUTTON_MOTION_MASK | GDK_SCROLL_MASK |
                                                GDK_SMOOTH_SCROLL_MASK);
}
