/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-status-bar.h"

#include "rw-crs.h"
#include "window/rw-guide.h"

#include <glib/gi18n.h>

#define PIXEL_M 0.00028 /* of a screen, by the convention of map servers */

enum {
  MESSAGE_SECONDS = 5
};

struct _RwStatusBar {
  GtkBox parent;
  GtkWidget *hint, *job, *job_title, *progress, *coordinates, *scale;
  RwDocument *document;
  RwDisplay *display;
  RwTool *tool;
  RwTransform *to_map;
  gboolean in_degrees;
  char *message;
  guint timer;
};

G_DEFINE_FINAL_TYPE (RwStatusBar, rw_status_bar, GTK_TYPE_BOX)

static void
set_text (GtkWidget *label, const char *text)
{
  if (!g_str_equal (gtk_label_get_text (GTK_LABEL (label)), text))
    gtk_label_set_text (GTK_LABEL (label), text);
}

void
rw_status_bar_update (RwStatusBar *self)
{
  gboolean open = self->tool && rw_document_get_map (self->document), idle = FALSE;
  const char *hint = open ? self->tool->class->hint (self->tool, &idle) : "";
  const char *step = idle ? rw_guide_get_step (self->document) : NULL;
  RwPoint at;
  gboolean located = open && self->to_map && rw_display_get_pointer (self->display, &at) &&
                     rw_transform_points (self->to_map, &at, 1);
  int digits = self->in_degrees ? 6 : 1;
  g_autofree char *coordinates =
      located ? g_strdup_printf ("%.*f  %.*f", digits, at.x, digits, at.y) : g_strdup ("");
  g_autofree char *scale =
      open ? g_strdup_printf ("1:%.0f", rw_display_get_view (self->display)->scale / PIXEL_M)
           : g_strdup ("");

  set_text (self->hint, self->message ? self->message : step ? step : hint);
  set_text (self->coordinates, coordinates);
  set_text (self->scale, scale);
}

static void
show_job (RwStatusBar *self)
{
  double fraction;
  const char *title =
      rw_activities_get_shown (rw_document_get_activities (self->document), &fraction);

  gtk_widget_set_visible (self->job, title != NULL);
  if (!title)
    return;
  set_text (self->job_title, title);
  if (fraction > 0)
    gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->progress), fraction);
  else
    gtk_progress_bar_pulse (GTK_PROGRESS_BAR (self->progress));
}

static void
on_cancel (RwStatusBar *self)
{
  rw_activities_cancel_shown (rw_document_get_activities (self->document));
}

static void
forget_message (RwStatusBar *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->message, g_free);
}

static gboolean
on_message_over (gpointer data)
{
  forget_message (data);
  rw_status_bar_update (data);
  return G_SOURCE_REMOVE;
}

static void
on_notice (RwStatusBar *self, int notice, const char *text)
{
  if (notice != RW_NOTICE_STATUS)
    return;
  forget_message (self);
  self->message = g_strdup (text);
  self->timer = g_timeout_add_seconds (MESSAGE_SECONDS, on_message_over, self);
  rw_status_bar_update (self);
}

static void
on_opened (RwStatusBar *self)
{
  const RwProject *project = rw_document_get_project (self->document);
  const RwSource *source = project ? rw_project_get_source (project) : NULL;
  g_autofree char *name = source ? rw_crs_get_name (source->crs) : NULL;

  g_clear_pointer (&self->to_map, rw_transform_free);
  if (source)
    self->to_map =
        rw_transform_new (rw_project_get_ground_crs (project), source->crs, source->name, NULL);
  self->in_degrees = source && rw_crs_is_geographic (source->crs);
  gtk_widget_set_tooltip_text (self->coordinates, name);
  rw_status_bar_update (self);
}

void
rw_status_bar_set_document (RwStatusBar *self, RwDocument *document, RwDisplay *display)
{
  self->document = document;
  self->display = display;
  g_object_connect (document, "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::notice", on_notice, self, NULL);

  g_signal_connect_object (rw_document_get_activities (document), "changed", G_CALLBACK (show_job),
                           self, G_CONNECT_SWAPPED);
}

void
rw_status_bar_set_tool (RwStatusBar *self, RwTool *tool)
{
  self->tool = tool;
  on_message_over (self);
}

static void
rw_status_bar_dispose (GObject *object)
{
  forget_message (RW_STATUS_BAR (object));
  g_clear_pointer (&RW_STATUS_BAR (object)->to_map, rw_transform_free);
  G_OBJECT_CLASS (rw_status_bar_parent_class)->dispose (object);
}

static void
rw_status_bar_class_init (RwStatusBarClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_status_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/status-bar.ui");
  gtk_widget_class_bind_template_child (widget, RwStatusBar, hint);
  gtk_widget_class_bind_template_child (widget, RwStatusBar, job);
  gtk_widget_class_bind_template_child (widget, RwStatusBar, job_title);
  gtk_widget_class_bind_template_child (widget, RwStatusBar, progress);
  gtk_widget_class_bind_template_child (widget, RwStatusBar, coordinates);
  gtk_widget_class_bind_template_child (widget, RwStatusBar, scale);
  gtk_widget_class_bind_template_callback (widget, on_cancel);
}

static void
rw_status_bar_init (RwStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
