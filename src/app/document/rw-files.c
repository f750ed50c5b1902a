/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-files.h"

#include "demo/rw-demo.h"
#include "project/rw-loan.h"
#include "rw-crs.h"
#include "rw-error.h"
#include "rw-hints.h"
#include "rw-imagery-tasks.h"
#include "rw-output.h"
#include "tools/rw-draft.h"
#include "vector/rw-database.h"
#include "window/rw-places.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

/* Opening has two stages. The first only reads, so that a bad file costs nothing. The second
 * builds the workspace, or the references to add to the open one. */
typedef struct {
  RwDocument *document;
  GPtrArray *paths;
  char *project;
  gboolean demo, replaces_imagery, only_shows;

  /* Of the open project, if the files may join it. */
  char *open_path, *ground_crs;
  RwBox bounds;
  gboolean has_imagery, has_old_map, has_roads;

  RwImagery *preview; /* atomic */
  RwInputs *inputs;
  int culprit;
  gboolean joins;
  GPtrArray *references;
  RwWorkspace *workspace;
} Opening;

static void
opening_clear (gpointer data)
{
  Opening *self = data;

  g_object_unref (self->document);
  g_ptr_array_unref (self->paths);
  g_free (self->project);
  g_free (self->open_path);
  g_free (self->ground_crs);
  rw_imagery_unref (self->preview);
  g_clear_pointer (&self->inputs, rw_inputs_free);
  g_ptr_array_unref (self->references);
  g_clear_pointer (&self->workspace, rw_workspace_free);
}

static void
opening_unref (gpointer data)
{
  g_rc_box_release_full (data, opening_clear);
}

static gboolean
holds_work (RwProject *project)
{
  const RwMap *map = rw_project_get_map (project);
  g_autoptr (GPtrArray) suggestions = rw_map_collect (map, RW_ITEM_SUGGESTION, RW_BOX_ALL);
  int changed = 0;

  for (RwStatus status = RW_STATUS_EDITED; status < RW_N_STATUSES; status++)
    changed += rw_map_count (map, status);
  return changed || rw_project_is_lent (project) || suggestions->len ||
         rw_map_get_redo_label (map) || rw_project_get (project, RW_SETTING_DRAFT);
}

/* An unnamed project is only deleted while its old map can still be had from its own file. */
static void
replace_workspace (RwDocument *document, RwWorkspace *workspace)
{
  RwProject *project = rw_document_get_project (document);
  if (project)
    g_signal_emit_by_name (document, "closing"); /* what is half typed is work too */

  g_autofree char *name = project ? rw_project_get_file (project, RW_SETTING_OLD_MAP) : NULL;
  g_autofree char *old = rw_hints_get_path (name);
  gboolean idle = project && rw_places_is_unnamed (rw_project_get_path (project)) &&
                  !holds_work (project) && (!old || g_file_test (old, G_FILE_TEST_EXISTS));
  g_autofree char *path = idle ? g_strdup (rw_project_get_path (project)) : NULL;
  rw_document_set_workspace (document, workspace);
  if (path)
    g_unlink (path);
}

void
rw_files_close (RwDocument *document)
{
  replace_workspace (document, NULL);
}

static gboolean
build_workspace (gpointer data, const RwProgress *progress, GError **error)
{
  Opening *self = data;

  self->workspace = rw_workspace_open (self->project, self->inputs, error);
  if (self->workspace)
    rw_appearance_get_starter (); /* loaded here, not on the main thread */
  return self->workspace &&
         (!self->demo || rw_project_set (self->workspace->project, RW_SETTING_DEMO, "yes", error));
}

static gboolean
on_built (gpointer data, const GError *error)
{
  Opening *self = data;

  if (error) {
    rw_document_set_preview (self->document, NULL);
    if (self->joins)
      rw_files_open (self->document, NULL, self->open_path, FALSE);
    return FALSE;
  }
  const RwWorkspace *workspace = self->workspace;
  replace_workspace (self->document, g_steal_pointer (&self->workspace));
  rw_places_remember (rw_project_get_path (workspace->project));
  if (workspace->warnings->len)
    rw_document_say (self->document, RW_NOTICE_WARNING, "%s", workspace->warnings->str);
  else if (workspace->imagery && rw_imagery_needs_overviews (workspace->imagery))
    rw_document_say (self->document, RW_NOTICE_INFO, "%s",
                     _ ("This large image has no overviews, so it is slow to show whole. “Build "
                        "Overviews” in the menu writes them beside the project."));
  return TRUE;
}

static gboolean
add_demo (Opening *self, GError **error)
{
  g_autofree char *folder = rw_places_get_demo ();

  g_ptr_array_add (self->paths, g_build_filename (folder, RW_DEMO_IMAGE, NULL));
  g_ptr_array_add (self->paths, g_build_filename (folder, RW_DEMO_OLD_MAP, NULL));
  g_autofree char *last = g_build_filename (folder, RW_DEMO_TRUTH, NULL);
  gboolean written = g_file_test (last, G_FILE_TEST_EXISTS);
  for (guint i = self->paths->len - 2; i < self->paths->len; i++)
    written &= g_file_test (self->paths->pdata[i], G_FILE_TEST_EXISTS);
  return written || rw_demo_write (folder, TRUE, error);
}

static gboolean
read_inputs (gpointer data, const RwProgress *progress, GError **error)
{
  Opening *self = data;

  if (self->demo && !add_demo (self, error))
    return FALSE;
  if (!self->open_path)
    g_atomic_pointer_set (
        &self->preview,
        rw_inputs_peek_imagery ((const char *const *) self->paths->pdata, self->project));
  self->inputs = rw_inputs_read ((const char *const *) self->paths->pdata, self->preview,
                                 &self->culprit, error);
  if (!self->inputs)
    return FALSE;
  if (self->inputs->project && self->project &&
      !rw_same_file (self->inputs->project, self->project))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: a window holds one project at a time"),
                    self->inputs->project);
  if (self->inputs->project && !self->project)
    self->project = g_strdup (self->inputs->project);
  if (self->project || self->demo || !self->open_path)
    return rw_progress_check (progress, error);

  gboolean may_start_anew = self->inputs->imagery && self->has_imagery;
  self->joins = rw_inputs_check_overlap (self->inputs, self->ground_crs, self->bounds,
                                         may_start_anew ? NULL : error);
  if (!self->joins && !may_start_anew)
    return FALSE;
  for (guint i = 0;
       !self->inputs->imagery && (self->has_old_map || self->has_roads || self->only_shows) &&
       i < self->inputs->layers->len;
       i++) {
    RwReference *reference =
        rw_reference_new (self->inputs->layers->pdata[i], self->ground_crs, error);
    if (!reference)
      return FALSE;
    g_ptr_array_add (self->references, reference);
  }
  return rw_progress_check (progress, error);
}

/* A county's roads take seconds to read, and its imagery need not wait for them. */
static void
show_preview (gpointer data)
{
  Opening *self = data;
  rw_document_set_preview (self->document, g_atomic_pointer_get (&self->preview));
}

static void
build (Opening *self)
{
  static const RwActivityClass class = {
    .work = build_workspace, .done = on_built, .free = opening_unref, .gives_way = TRUE
  };
  RwProject *open = rw_document_get_project (self->document);

  /* The open project is on disk, and the worker must have that file to itself. */
  if (open && (self->joins || rw_same_file (self->project, rw_project_get_path (open)))) {
    g_free (self->open_path);
    g_free (self->project);
    self->open_path = g_strdup (rw_project_get_path (open));
    self->project = g_strdup (self->open_path);
    self->joins = TRUE;
    rw_document_set_workspace (self->document, NULL);
  }
  if (!self->project)
    self->project =
        rw_places_new_unnamed (self->demo              ? "demo"
                               : self->inputs->imagery ? rw_imagery_get_path (self->inputs->imagery)
                                                       : self->paths->pdata[0]);
  rw_activities_start (rw_document_get_activities (self->document), &class, _ ("Opening"),
                       g_rc_box_acquire (self), NULL);
}

static void
show_references (Opening *self)
{
  while (self->references->len)
    rw_document_add_reference (self->document, g_ptr_array_steal_index (self->references, 0));
}

/* The first choice goes on with the opening. The second, where there is one, only shows the files.
 */
static void
on_answer (gpointer data, int choice)
{
  Opening *self = data;
  const RwProject *open = rw_document_get_project (self->document);

  if (open && g_str_equal (rw_project_get_path (open), self->open_path)) {
    if (choice == 0)
      build (self);
    else if (choice == 1 && self->inputs->imagery)
      rw_imagery_tasks_compare (self->document, rw_imagery_get_path (self->inputs->imagery));
    else if (choice == 1)
      show_references (self);
  }
  opening_unref (self);
}

/* Returns whether there is anything to ask. */
static gboolean
find_confirmation (const Opening *self, RwConfirmation *confirmation)
{
  const RwWorkspace *open = rw_document_get_workspace (self->document);
  RwImagery *imagery = self->inputs->imagery;

  if (!open || !self->open_path || self->project || self->demo)
    return FALSE;
  if (!self->joins)
    *confirmation = (RwConfirmation){
      .text = _ ("Start a new project for this image?"),
      .detail = _ ("It shows another place. The open project is closed; its work is kept, under "
                   "Recent Projects."),
      .choices = { _ ("_Start a New Project") },
    };
  else if (self->inputs->layers->len && !self->has_old_map && self->has_roads)
    *confirmation = (RwConfirmation){
      .text = _ ("Is this layer the map to revise?"),
      .detail = _ ("If so, it is merged with the roads that you have drawn, and Undo cannot part "
                   "them. A reference is only shown."),
      .choices = { _ ("_Merge"), imagery ? NULL : _ ("_Show as a Reference") },
    };
  else if (imagery && open->imagery && !self->replaces_imagery &&
           !g_str_equal (rw_imagery_get_path (imagery), rw_imagery_get_path (open->imagery)))
    *confirmation = (RwConfirmation){
      .text = _ ("Replace the project’s imagery?"),
      .detail = _ ("The tools would then follow the new image, and Undo would start afresh. An "
                   "image of another date can be shown beside it instead."),
      .choices = { _ ("_Replace"), self->inputs->layers->len ? NULL : _ ("_Show Beside It") },
    };
  return confirmation->text != NULL;
}

static gboolean
on_read (gpointer data, const GError *error)
{
  Opening *self = data;
  RwConfirmation confirmation = { 0 };

  if (error)
    rw_document_set_preview (self->document, NULL);
  if (error && error->domain == RW_ERROR && error->code >= RW_ERROR_NEEDS_RASTER) {
    RwQuestion question = { .paths = (const char *const *) self->paths->pdata,
                            .culprit = self->culprit,
                            .project = self->project,
                            .need = error->code,
                            .cause = error->message,
                            .replaces_imagery = self->replaces_imagery };
    g_signal_emit_by_name (self->document, "question", &question);
    return TRUE;
  }
  if (error)
    return FALSE;

  if (self->references->len && (self->has_old_map || self->only_shows)) {
    show_references (self);
  } else if (find_confirmation (self, &confirmation)) {
    confirmation.answer = on_answer;
    confirmation.data = g_rc_box_acquire (self);
    g_signal_emit_by_name (self->document, "confirmation", &confirmation);
  } else {
    build (self);
  }
  return TRUE;
}

static Opening *
opening_new (RwDocument *document, const char *const *paths)
{

  const RwWorkspace *open = rw_document_get_workspace (document);
  Opening *self = g_rc_box_new0 (Opening);

  self->document = g_object_ref (document);
  self->paths = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  self->references = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_reference_unref);

  for (; paths && *paths; paths++) {
    char *path = g_strdup (*paths);
    rw_database_hide_password (&path);
    g_ptr_array_add (self->paths, path);
  }
  if (open) {
    self->open_path = g_strdup (rw_project_get_path (open->project));
    self->ground_crs = g_strdup (rw_project_get_ground_crs (open->project));
    self->bounds = rw_workspace_get_bounds (open);
    self->has_imagery = open->imagery != NULL;
    self->has_old_map = rw_project_has_old_map (open->project);
    self->has_roads = rw_map_count (rw_project_get_map (open->project), RW_STATUS_ADDED) > 0;
  }
  return self;
}

static void
start (Opening *self)
{
  static const RwActivityClass class = {
    .work = read_inputs, .tick = show_preview, .done = on_read, .free = opening_unref
  };

  rw_activities_start (rw_document_get_activities (self->document), &class,
                       self->demo ? _ ("Drawing the demo") : _ ("Opening"), self, NULL);
}

void
rw_files_open (RwDocument *document, const char *const *paths, const char *project, gboolean demo)
{
  g_return_if_fail (RW_IS_DOCUMENT (document));

  Opening *self = opening_new (document, paths);
  self->project = g_strdup (project);
  self->demo = demo;
  start (self);
}

void
rw_files_replace_imagery (RwDocument *document, const char *const *paths)
{
  Opening *self = opening_new (document, paths);

  self->replaces_imagery = TRUE;
  start (self);
}

void
rw_files_add_references (RwDocument *document, const char *const *paths)
{
  Opening *self = opening_new (document, paths);

  self->only_shows = TRUE;
  start (self);
}

gboolean
rw_files_ensure_project (RwDocument *document, const char *name, const char *ground_crs,
                         GError **error)
{
  if (rw_document_get_project (document))
    return TRUE;

  g_autofree char *path = rw_places_new_unnamed (name);
  RwWorkspace *workspace = rw_workspace_create_empty (path, ground_crs, error);
  if (workspace) {
    rw_document_set_workspace (document, workspace);
    rw_places_remember (path);
  }
  return workspace != NULL;
}

void
rw_files_name (RwDocument *document, const char *path)
{
  RwProject *project = rw_document_get_project (document);
  g_autofree char *before = g_strdup (rw_project_get_path (project));
  g_autoptr (GError) error = NULL;

  if (rw_same_file (path, before))
    return;
  rw_project_save_as (project, path, TRUE, &error);
  if (!rw_document_report (document, error))
    return;
  if (rw_places_is_unnamed (before))
    g_unlink (before);
  rw_places_remember (rw_project_get_path (project));
  g_signal_emit_by_name (document, "renamed");
  rw_document_say (document, RW_NOTICE_STATUS, _ ("From now on, every edit goes straight into %s."),
                   path);
}

typedef struct {
  RwDocument *document;
  RwExport *export;
  char *path, *crs;
  RwExportOptions options;
  GPtrArray *notes;
  double kilometres[RW_N_STATUSES];
} Exporting;

static void
exporting_free (gpointer data)
{
  g_autofree Exporting *self = data;

  g_object_unref (self->document);

  g_free (self->path);
  g_free (self->crs);
  g_ptr_array_unref (self->notes);
}

static gboolean
write_export (gpointer data, const RwProgress *progress, GError **error)
{
  Exporting *self = data;
  g_autoptr (RwExport) export = g_steal_pointer (&self->export);
  g_autofree char *crs = *self->crs ? rw_crs_parse (self->crs, error) : NULL;
  RwExportOptions options = self->options;

  options.crs = crs;
  for (RwStatus status = 0; status < RW_N_STATUSES; status++)
    self->kilometres[status] = rw_export_get_kilometres (export, status);
  return (crs || !*self->crs) && rw_export_write (export, self->path, &options, self->notes, error);
}

static gboolean
on_exported (gpointer data, const GError *error)
{
  Exporting *self = data;
  g_autofree char *notes = g_strjoinv ("\n", (char **) self->notes->pdata);

  if (!error)
    rw_document_say (self->document, *notes ? RW_NOTICE_WARNING : RW_NOTICE_INFO,
                     _ ("Exported to %s: %.2f km added, %.2f km moved, %.2f km removed.%s%s"),
                     self->path, self->kilometres[RW_STATUS_ADDED],
                     self->kilometres[RW_STATUS_MOVED], self->kilometres[RW_STATUS_REMOVED],
                     *notes ? "\n" : "", notes);
  return FALSE;
}

void
rw_files_export (RwDocument *document, const char *path, const char *crs, RwExportContent content,
                 gboolean overwrite)
{
  static const RwActivityClass class = {
    .work = write_export, .done = on_exported, .free = exporting_free, .always_finishes = TRUE
  };

  if (!rw_document_check_settled (document))
    return;

  Exporting *self = g_new (Exporting, 1);
  *self = (Exporting){ .document = g_object_ref (document),
                       .export = rw_export_new (rw_document_get_project (document)),
                       .path = g_strdup (path),
                       .crs = g_strstrip (g_strdup (crs)),
                       .options = { .content = content, .overwrite = overwrite },
                       .notes = g_ptr_array_new_null_terminated (1, g_free, TRUE) };
  rw_database_hide_password (&self->path);
  rw_activities_start (rw_document_get_activities (document), &class, _ ("Exporting"), self, NULL);
}
