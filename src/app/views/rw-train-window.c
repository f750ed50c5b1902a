/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-train-window.h"

#include "appearance/rw-appearance-network.h"
#include "learn/rw-train.h"
#include "rw-output.h"
#include "rw-work-bar.h"
#include "window/rw-dialogs.h"

#include <glib/gi18n.h>

#define READING_SHARE 0.05

struct _RwTrainWindow {
  GtkWindow parent;
  GtkWidget *start, *from_project, *from_pair, *image, *map, *steps, *verdict, *use;
  RwWorkBar *work;
  RwDocument *document;
  char *image_path, *map_path;
  RwActivity *training;
  RwAppearance *trained; /* or NULL */
};

G_DEFINE_FINAL_TYPE (RwTrainWindow, rw_train_window, GTK_TYPE_WINDOW)

typedef struct {
  RwTrainWindow *owner;
  char *project; /* or else these two: */
  char *image, *map;
  char *output;
  int steps;
  RwTrainResult result;
} Job;

static void
job_free (gpointer data)
{
  g_autofree Job *job = data;

  g_free (job->project);
  g_free (job->image);
  g_free (job->map);
  g_free (job->output);
  rw_train_result_clear (&job->result);
}

static gboolean
uses_project (const RwTrainWindow *self)
{
  return gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->from_project));
}

static void
show (RwTrainWindow *self)
{
  gboolean has_project = rw_document_get_scene (self->document) != NULL;

  if (!has_project)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->from_pair), TRUE);
  gtk_widget_set_sensitive (self->from_project, has_project);
  gtk_widget_set_sensitive (self->image, !uses_project (self));
  gtk_widget_set_sensitive (self->map, !uses_project (self));
  gtk_widget_set_sensitive (self->start, !self->training && (uses_project (self) ||
                                                             (self->image_path && self->map_path)));
  gtk_widget_set_visible (self->use, self->trained && has_project);
}

static gboolean
train (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;
  g_autoptr (RwCorpus) corpus = rw_corpus_new ();
  RwTrainOptions options = rw_train_options_from_starter ();
  RwProgress reading = rw_progress_part (progress, 0, READING_SHARE),
             rest = rw_progress_part (progress, READING_SHARE, 1);

  options.plan.steps = job->steps;
  if (!rw_output_check (job->output, TRUE, error) ||
      !(job->project ? rw_corpus_add_project (corpus, job->project, &reading, error)
                     : rw_corpus_add_pair (corpus, job->image, job->map, &reading, error)) ||
      !rw_train_on_corpus (corpus, &options, &job->result, &rest, error))
    return FALSE;

  g_autoptr (GBytes) bytes = rw_model_to_bytes (job->result.model);
  return rw_output_write_bytes (job->output, bytes, TRUE, error);
}

static gboolean
on_trained (gpointer data, const GError *error)
{
  const Job *job = data;
  RwTrainWindow *self = job->owner;
  g_autofree char *verdict = error ? NULL : rw_train_result_describe (&job->result);
  g_autofree char *name = g_filename_display_name (job->output);

  rw_work_bar_hint (self->work, "%s", "");
  if (verdict) {
    self->trained = rw_appearance_new_for_model (job->result.model);
    gtk_label_set_text (GTK_LABEL (self->verdict), verdict);
    rw_work_bar_hint (self->work, _ ("The model is in %s."), name);
  }
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    rw_document_say (self->document, error ? RW_NOTICE_ERROR : RW_NOTICE_INFO, "%s",
                     error ? error->message : verdict);
  show (self);
  return FALSE;
}

static void
on_output_chosen (gpointer data, const char *const *paths)
{
  static const RwActivityClass class = {
    .work = train, .done = on_trained, .free = job_free, .gives_way = TRUE
  };
  RwTrainWindow *self = data;
  g_autoptr (RwModel) replaced = rw_model_load (paths[0], NULL);

  if (!replaced && g_file_test (paths[0], G_FILE_TEST_EXISTS)) {
    rw_work_bar_fail (self->work,
                      _ ("That file is no model, so it is not replaced. Choose another name."));
    return;
  }

  Job *job = g_new (Job, 1);
  *job = (Job){ .owner = self,
                .project =
                    uses_project (self)
                        ? g_strdup (rw_project_get_path (rw_document_get_project (self->document)))
                        : NULL,
                .image = g_strdup (self->image_path),
                .map = g_strdup (self->map_path),
                .output = g_strdup (paths[0]),
                .steps = gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (self->steps)) };
  g_clear_pointer (&self->trained, rw_appearance_unref);
  gtk_label_set_text (GTK_LABEL (self->verdict), "");
  rw_work_bar_fail (self->work, NULL);
  rw_work_bar_hint (self->work, "%s", _ ("You can go on working meanwhile."));
  rw_activities_start (rw_work_bar_get_activities (self->work), &class, _ ("Training"), job,
                       &self->training);
  show (self);
}

static void
on_start (RwTrainWindow *self)
{
  gtk_spin_button_update (GTK_SPIN_BUTTON (self->steps));
  rw_dialog_choose_new (self, _ ("Name the Model"), "roads.model", on_output_chosen);
}

static void
take_path (RwTrainWindow *self, GtkWidget *button, char **kept, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);

  g_free (*kept);
  *kept = g_strdup (path);
  gtk_button_set_label (GTK_BUTTON (button), name);
  show (self);
}

static void
on_image_chosen (gpointer data, const char *const *paths)
{
  RwTrainWindow *self = data;
  take_path (self, self->image, &self->image_path, paths[0]);
}

static void
on_map_chosen (gpointer data, const char *const *paths)
{
  RwTrainWindow *self = data;
  take_path (self, self->map, &self->map_path, paths[0]);
}

static void
on_image (RwTrainWindow *self)
{
  rw_dialog_choose (self, _ ("The Image to Learn From"), RW_CHOOSE_FILE, on_image_chosen);
}

static void
on_map (RwTrainWindow *self)
{
  rw_dialog_choose (self, _ ("The Map of Its Roads"), RW_CHOOSE_FILE, on_map_chosen);
}

static void
on_use (RwTrainWindow *self)
{
  rw_document_set_model (self->document, self->trained);
  rw_work_bar_hint (self->work, "%s", _ ("The project now uses this model."));
}

static void
rw_train_window_finalize (GObject *object)
{
  RwTrainWindow *self = RW_TRAIN_WINDOW (object);

  g_free (self->image_path);
  g_free (self->map_path);
  rw_appearance_unref (self->trained);
  G_OBJECT_CLASS (rw_train_window_parent_class)->finalize (object);
}

static void
rw_train_window_class_init (RwTrainWindowClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rw_train_window_finalize;
  g_type_ensure (RW_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/train-window.ui");
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, start);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, from_project);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, from_pair);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, image);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, map);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, steps);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, verdict);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, use);
  gtk_widget_class_bind_template_child (widget, RwTrainWindow, work);
  gtk_widget_class_bind_template_callback (widget, show);
  gtk_widget_class_bind_template_callback (widget, on_start);
  gtk_widget_class_bind_template_callback (widget, on_image);
  gtk_widget_class_bind_template_callback (widget, on_map);
  gtk_widget_class_bind_template_callback (widget, on_use);
}

static void
rw_train_window_init (RwTrainWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
rw_train_window_new (RwDocument *document)
{
  RwTrainWindow *self = g_object_new (RW_TYPE_TRAIN_WINDOW, NULL);

  self->document = document;
  gtk_spin_button_set_value (GTK_SPIN_BUTTON (self->steps),
                             rw_train_options_from_starter ().plan.steps);
  g_signal_connect_object (document, "opened", G_CALLBACK (show), self, G_CONNECT_SWAPPED);
  g_object_connect (self, "signal::delete-event", gtk_widget_hide_on_delete, NULL,
                    "signal::key-press-event", rw_dialog_close_on_key, NULL, NULL);
  return GTK_WINDOW (self);
}
