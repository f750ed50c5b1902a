/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-imagery-tasks.h"

#include "rw-files.h"

#include <glib/gi18n.h>

typedef struct {
  RwDocument *document;
  RwImagery *imagery, *other;
  char *path, *name;
} Task;

static Task *
task_new (RwDocument *document, char *path)
{
  Task *self = g_new (Task, 1);

  *self = (Task){ .document = g_object_ref (document),
                  .imagery = rw_imagery_ref (rw_document_get_workspace (document)->imagery),
                  .path = path };
  return self;
}

static void
task_free (gpointer data)
{
  g_autofree Task *self = data;

  g_object_unref (self->document);
  rw_imagery_unref (self->imagery);
  rw_imagery_unref (self->other);
  g_free (self->path);
  g_free (self->name);
}

static gboolean
open_other (gpointer data, const RwProgress *progress, GError **error)
{
  Task *self = data;

  self->other = rw_imagery_open_over (self->path, self->imagery, error);
  return self->other != NULL;
}

static gboolean
on_other_opened (gpointer data, const GError *error)
{
  const Task *self = data;

  if (!error)
    rw_document_set_other_imagery (self->document, self->other);
  return FALSE;
}

void
rw_imagery_tasks_compare (RwDocument *document, const char *path)
{
  static const RwActivityClass class = { .work = open_other,
                                         .done = on_other_opened,
                                         .free = task_free };

  rw_activities_start (rw_document_get_activities (document), &class, _ ("Opening"),
                       task_new (document, g_strdup (path)), NULL);
}

static gboolean
build (gpointer data, const RwProgress *progress, GError **error)
{
  Task *self = data;

  self->name = rw_imagery_write_overviews (self->imagery, self->path, progress, error);
  return self->name != NULL;
}

static gboolean
on_built (gpointer data, const GError *error)
{
  const Task *self = data;

  if (!error)
    rw_files_replace_imagery (self->document, (const char *[]){ self->name, NULL });
  return FALSE;
}

void
rw_imagery_tasks_build_overviews (RwDocument *document)
{
  static const RwActivityClass class = { .work = build, .done = on_built, .free = task_free };
  const char *project = rw_project_get_path (rw_document_get_project (document));
  int stem =
      (int) (strlen (project) - (g_str_has_suffix (project, ".gpkg") ? strlen (".gpkg") : 0));
  char *path = g_strdup_printf ("%.*s-imagery.vrt", stem, project);

  for (int k = 2; g_file_test (path, G_FILE_TEST_EXISTS); k++) {
    g_free (path);
    path = g_strdup_printf ("%.*s-imagery-%d.vrt", stem, project, k);
  }
  rw_activities_start (rw_document_get_activities (document), &class, _ ("Building overviews"),
                       task_new (document, path), NULL);
}
