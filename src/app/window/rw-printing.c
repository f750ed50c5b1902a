/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-printing.h"

#include "sheet/rw-page.h"

#include <glib/gi18n.h>

typedef struct {
  RwDocument *document;
  RwPage *page;
  /* for a file */
  char *path;
  gboolean overwrite;
  /* for a printer */
  GtkPrintOperation *operation;
  GtkPrintContext *context;
  RwPoint paper;
  cairo_surface_t *recording;
} Job;

static Job *
job_new (RwDocument *document, RwBox area)
{
  Job *self = g_new0 (Job, 1);
  RwScene *scene = rw_document_get_scene (document);

  self->document = g_object_ref (document);
  self->page = rw_page_new (rw_document_get_project (document),
                            scene ? rw_scene_get_imagery (scene) : NULL, NULL, area, 0);
  return self;
}

static void
job_free (gpointer data)
{
  g_autofree Job *self = data;

  g_object_unref (self->document);
  g_clear_pointer (&self->page, rw_page_free);
  g_free (self->path);
  g_clear_pointer (&self->recording, cairo_surface_destroy);
}

static gboolean
write_file (gpointer data, const RwProgress *progress, GError **error)
{
  Job *self = data;
  g_autoptr (RwPage) page = g_steal_pointer (&self->page); /* slow to free, too */

  return rw_page_write (page, self->path, "A3", self->overwrite, progress->cancellable, error);
}

static gboolean
on_written (gpointer data, const GError *error)
{
  const Job *self = data;

  if (!error)
    rw_document_say (self->document, RW_NOTICE_INFO, _ ("The sheet is in %s."), self->path);
  return FALSE;
}

void
rw_printing_export (RwDocument *document, const char *path, gboolean overwrite)
{
  static const RwActivityClass class = {
    .work = write_file, .done = on_written, .free = job_free, .always_finishes = TRUE
  };

  if (!rw_document_check_settled (document))
    return;

  Job *self = job_new (document, RW_BOX_EMPTY);
  self->path = g_strdup (path);
  self->overwrite = overwrite;
  rw_activities_start (rw_document_get_activities (document), &class, _ ("Exporting"), self, NULL);
}

/* Imagery may be slow to read, so a worker records the page and the main thread plays it back. */
static gboolean
record (gpointer data, const RwProgress *progress, GError **error)
{
  Job *self = data;

  self->recording = cairo_recording_surface_create (
      CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){ 0, 0, self->paper.x, self->paper.y });
  cairo_t *cr = cairo_create (self->recording);
  gboolean done = rw_page_draw (self->page, cr, self->paper, progress->cancellable, error);
  cairo_destroy (cr);
  return done;
}

static gboolean
on_recorded (gpointer data, const GError *error)
{
  const Job *self = data;
  cairo_t *cr = gtk_print_context_get_cairo_context (self->context);

  if (error) {
    gtk_print_operation_cancel (self->operation);
  } else {
    cairo_set_source_surface (cr, self->recording, 0, 0);
    cairo_paint (cr);
  }
  gtk_print_operation_draw_page_finish (self->operation);
  return FALSE;
}

static void
release_operation (gpointer data)
{
  g_object_unref (((Job *) data)->operation);
}

static void
on_draw_page (GtkPrintOperation *operation, GtkPrintContext *context, int number, Job *self)
{
  static const RwActivityClass class = {
    .work = record, .done = on_recorded, .free = release_operation, .always_finishes = TRUE
  };

  g_clear_pointer (&self->recording, cairo_surface_destroy);
  self->operation = g_object_ref (operation);
  self->context = context;
  self->paper =
      rw_point (gtk_print_context_get_width (context), gtk_print_context_get_height (context));
  gtk_print_operation_set_defer_drawing (operation);
  rw_activities_start (rw_document_get_activities (self->document), &class, _ ("Printing"), self,
                       NULL);
}

static void
on_done (GtkPrintOperation *operation, GtkPrintOperationResult result, const Job *self)
{
  g_autoptr (GError) error = NULL;

  if (result == GTK_PRINT_OPERATION_RESULT_ERROR)
    gtk_print_operation_get_error (operation, &error);
  rw_document_report (self->document, error);
}

void
rw_printing_ask (GtkWindow *parent, RwDocument *document, RwBox area)
{
  if (!rw_document_check_settled (document))
    return;

  g_autoptr (GtkPrintOperation) operation = gtk_print_operation_new ();
  g_autoptr (GtkPageSetup) setup = gtk_page_setup_new ();
  Job *self = job_new (document, area);

  gtk_page_setup_set_orientation (setup, GTK_PAGE_ORIENTATION_LANDSCAPE);
  g_object_set (operation, "default-page-setup", setup, "n-pages", 1, "unit", GTK_UNIT_POINTS,
                "use-full-page", TRUE, "embed-page-setup", TRUE, "allow-async", TRUE, "job-name",
                _ ("Revised road map"), NULL);
  g_object_set_data_full (G_OBJECT (operation), "job", self, job_free);
  g_object_connect (operation, "signal::draw-page", on_draw_page, self, "signal::done", on_done,
                    self, NULL);
  gtk_print_operation_run (operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, parent, NULL);
}
