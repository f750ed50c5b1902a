/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-work-bar.h"

struct _RwWorkBar {
  GtkBox parent;
  GtkWidget *info_bar, *message, *hint, *job, *title, *progress;
  RwActivities *activities;
};

G_DEFINE_FINAL_TYPE (RwWorkBar, rw_work_bar, GTK_TYPE_BOX)

RwActivities *
rw_work_bar_get_activities (RwWorkBar *self)
{
  return self->activities;
}

void
rw_work_bar_hint (RwWorkBar *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_object_set (self->hint, "label", text, "tooltip-text", text, NULL);
}

static void
show (RwWorkBar *self, GtkMessageType type, const char *message)
{
  gtk_label_set_text (GTK_LABEL (self->message), message);
  g_object_set (self->info_bar, "message-type", type, "visible", message != NULL, NULL);
}

void
rw_work_bar_fail (RwWorkBar *self, const char *message)
{
  if (message)
    g_printerr ("roadwright: %s\n", message);
  show (self, GTK_MESSAGE_ERROR, message);
}

void
rw_work_bar_warn (RwWorkBar *self, const char *message)
{
  show (self, GTK_MESSAGE_WARNING, message);
}

static void
show_progress (RwWorkBar *self)
{
  double fraction;
  const char *title = rw_activities_get_shown (self->activities, &fraction);

  gtk_label_set_text (GTK_LABEL (self->title), title);
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->progress), fraction);
  gtk_widget_set_visible (self->job, title != NULL);
}

static void
on_cancel (RwWorkBar *self)
{
  rw_activities_cancel_shown (self->activities);
}

static void
rw_work_bar_dispose (GObject *object)
{
  RwWorkBar *self = RW_WORK_BAR (object);

  if (self->activities) {
    g_signal_handlers_disconnect_by_data (self->activities, self);
    rw_activities_abandon_all (self->activities);
  }
  g_clear_object (&self->activities);
  G_OBJECT_CLASS (rw_work_bar_parent_class)->dispose (object);
}

static void
rw_work_bar_class_init (RwWorkBarClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_work_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget, "/org/roadwright/Roadwright/ui/work-bar.ui");
  gtk_widget_class_bind_template_child (widget, RwWorkBar, info_bar);
  gtk_widget_class_bind_template_child (widget, RwWorkBar, message);
  gtk_widget_class_bind_template_child (widget, RwWorkBar, hint);
  gtk_widget_class_bind_template_child (widget, RwWorkBar, job);
  gtk_widget_class_bind_template_child (widget, RwWorkBar, title);
  gtk_widget_class_bind_template_child (widget, RwWorkBar, progress);
  gtk_widget_class_bind_template_callback (widget, on_cancel);
  gtk_widget_class_bind_template_callback (widget, gtk_widget_hide);
}

static void
rw_work_bar_init (RwWorkBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->activities = rw_activities_new ();
  g_object_connect (self->activities, "swapped-signal::changed", show_progress, self,
                    "swapped-signal::failed", rw_work_bar_fail, self, NULL);
}
