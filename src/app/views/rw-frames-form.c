/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-frames-form.h"

#include "window/rw-dialogs.h"

#include <glib/gi18n.h>

struct _RwFramesForm {
  GtkGrid parent;
  GtkWidget *names, *submit;
  GtkEntry *cameras, *interior, *terrain;
  GtkSpinButton *height, *columns, *rows;
  GStrv frames;
};

G_DEFINE_FINAL_TYPE (RwFramesForm, rw_frames_form, GTK_TYPE_GRID)

static char *
path_in (GtkEntry *entry)
{
  return gtk_entry_get_text_length (entry) ? g_strdup (gtk_entry_get_text (entry)) : NULL;
}

RwFrameFiles *
rw_frames_form_get_files (RwFramesForm *self)
{
  RwFrameFiles files = { (const char *const *) g_strdupv (self->frames),
                         path_in (self->cameras),
                         path_in (self->interior),
                         path_in (self->terrain),
                         { gtk_spin_button_get_value (self->height),
                           { gtk_spin_button_get_value (self->columns),
                             gtk_spin_button_get_value (self->rows) } } };
  return g_memdup2 (&files, sizeof files);
}

void
rw_frame_files_free (RwFrameFiles *self)
{
  g_strfreev ((GStrv) self->frames);
  g_free ((char *) self->cameras);
  g_free ((char *) self->interior);
  g_free ((char *) self->terrain);
  g_free (self);
}

static void
on_changed (RwFramesForm *self)
{
  gtk_widget_set_sensitive (self->submit,
                            self->frames && gtk_entry_get_text_length (self->terrain));
}

static void
on_submit (RwFramesForm *self)
{
  if (gtk_widget_get_sensitive (self->submit))
    g_signal_emit_by_name (self, "submitted");
}

static void
take_frames (gpointer widget, const char *const *paths)
{
  RwFramesForm *self = widget;
  g_autoptr (GString) names = g_string_new (NULL);

  g_strfreev (self->frames);
  self->frames = g_strdupv ((GStrv) paths);
  for (; *paths; paths++) {
    g_autofree char *name = g_filename_display_basename (*paths);
    g_string_append_printf (names, "%s%s", name, paths[1] ? ", " : "");
  }
  g_object_set (self->names, "label", names->str, "tooltip-text", names->str, NULL);
  on_changed (self);
}

static void
on_choose_frames (GtkWidget *self)
{
  rw_dialog_choose (self, _ ("Choose One or More Frames"), RW_CHOOSE_FILES, take_frames);
}

static void
take_path (gpointer entry, const char *const *paths)
{
  gtk_entry_set_text (entry, paths[0]);
  gtk_editable_set_position (entry, -1);
}

static void
on_browse (GtkWidget *entry)
{
  rw_dialog_choose (entry, _ ("Choose a File"), RW_CHOOSE_FILE, take_path);
}

static void
rw_frames_form_finalize (GObject *object)
{
  g_strfreev (RW_FRAMES_FORM (object)->frames);
  G_OBJECT_CLASS (rw_frames_form_parent_class)->finalize (object);
}

static void
rw_frames_form_class_init (RwFramesFormClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rw_frames_form_finalize;
  g_signal_new ("submitted", RW_TYPE_FRAMES_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/frames-form.ui");
  gtk_widget_class_bind_template_child (widget, RwFramesForm, names);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, submit);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, cameras);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, interior);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, terrain);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, height);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, columns);
  gtk_widget_class_bind_template_child (widget, RwFramesForm, rows);
  gtk_widget_class_bind_template_callback (widget, on_changed);
  gtk_widget_class_bind_template_callback (widget, on_submit);
  gtk_widget_class_bind_template_callback (widget, on_choose_frames);
  gtk_widget_class_bind_template_callback (widget, on_browse);
}

static void
rw_frames_form_init (RwFramesForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
