/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-document.h"

#include "revise/rw-revise.h"
#include "suggestions/rw-review.h"

struct _RwDocument {
  GObject parent;
  RwWorkspace *workspace;
  RwScene *scene, *grey_scene;
  RwImagery *preview;
  RwActivities *activities;
  RwMethodOptions options;
};

G_DEFINE_FINAL_TYPE (RwDocument, rw_document, G_TYPE_OBJECT)

static void
rw_document_finalize (GObject *object)
{
  RwDocument *self = RW_DOCUMENT (object);

  g_clear_pointer (&self->workspace, rw_workspace_free);
  rw_scene_unref (self->scene);
  rw_scene_unref (self->grey_scene);
  rw_imagery_unref (self->preview);
  g_object_unref (self->activities);
  G_OBJECT_CLASS (rw_document_parent_class)->finalize (object);
}

static void
rw_document_class_init (RwDocumentClass *class)
{
  static const char *const plain[] = { "closing",        "opened",        "previewed",
                                       "renamed",        "scene-changed", "replaced",
                                       "layers-changed", "settled",       "refused",
                                       "fields-changed" };

  G_OBJECT_CLASS (class)->finalize = rw_document_finalize;
  for (guint i = 0; i < G_N_ELEMENTS (plain); i++)
    g_signal_new (plain[i], RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                  0);
  g_signal_new ("map-changed", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_signal_new ("question", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_POINTER);
  g_signal_new ("confirmation", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_signal_new ("notice", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_INT, G_TYPE_STRING);
}

static void
on_failed (RwDocument *self, const char *message)
{
  rw_document_say (self, RW_NOTICE_ERROR, "%s", message);
}

static void
rw_document_init (RwDocument *self)
{
  self->activities = rw_activities_new ();
  self->options =
      (RwMethodOptions){ .non_local = TRUE, .adapt = TRUE, .tolerance = RW_REVISE_TOLERANCE_M };
  g_signal_connect_object (self->activities, "failed", G_CALLBACK (on_failed), self,
                           G_CONNECT_SWAPPED);
}

RwDocument *
rw_document_new (void)
{
  return g_object_new (RW_TYPE_DOCUMENT, NULL);
}

static void
make_scene (RwDocument *self)
{
  g_clear_pointer (&self->scene, rw_scene_unref);
  g_clear_pointer (&self->grey_scene, rw_scene_unref);
  if (self->workspace && self->workspace->imagery) {
    g_autoptr (RwImagery) imagery = rw_imagery_new_shifted (
        self->workspace->imagery, rw_review_get_imagery_shift (rw_document_get_map (self)));
    self->scene = rw_scene_new (imagery, rw_workspace_get_appearance (self->workspace));
    self->grey_scene = rw_scene_new_with (self->scene, rw_appearance_get_grey ());
  }
  g_signal_emit_by_name (self, "scene-changed");
}

static gboolean
moves_imagery (const RwSuggestion *suggestion)
{
  return suggestion && suggestion->decision == RW_DECISION_IMAGERY_MOVED;
}

static void
on_changes (const GPtrArray *changes, gpointer data)
{
  RwDocument *self = data;

  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_SUGGESTION &&
        moves_imagery (change->before) != moves_imagery (change->after))
      make_scene (self);
  }
  g_signal_emit_by_name (self, "map-changed", changes);
}

void
rw_document_set_workspace (RwDocument *self, RwWorkspace *workspace)
{
  g_return_if_fail (RW_IS_DOCUMENT (self));

  if (self->workspace)
    g_signal_emit_by_name (self, "closing");
  rw_activities_abandon_all (self->activities);
  g_clear_pointer (&self->workspace, rw_workspace_free);
  g_signal_emit_by_name (self, "replaced");

  self->workspace = workspace;
  if (workspace)
    rw_map_set_watch (rw_document_get_map (self), on_changes, self);
  if (workspace && workspace->imagery) /* no work depends on it */
    rw_project_set_sheet (workspace->project, rw_imagery_get_bounds (workspace->imagery), NULL);
  make_scene (self);
  g_signal_emit_by_name (self, "opened");
  g_clear_pointer (&self->preview, rw_imagery_unref);
}

RwImagery *
rw_document_get_preview (RwDocument *self)
{
  return self->preview;
}

void
rw_document_set_preview (RwDocument *self, RwImagery *imagery)
{
  if (self->workspace || imagery == self->preview)
    return;
  rw_imagery_unref (self->preview);
  self->preview = imagery ? rw_imagery_ref (imagery) : NULL;
  g_signal_emit_by_name (self, "previewed");
}

RwWorkspace *
rw_document_get_workspace (RwDocument *self)
{
  return self->workspace;
}
RwProject *
rw_document_get_project (RwDocument *self)
{
  return self->workspace ? self->workspace->project : NULL;
}
RwMap *
rw_document_get_map (RwDocument *self)
{
  return self->workspace ? rw_project_get_map (self->workspace->project) : NULL;
}
RwScene *
rw_document_get_scene (RwDocument *self)
{
  return self->scene;
}
RwScene *
rw_document_get_tool_scene (RwDocument *self)
{
  return self->options.classic ? self->grey_scene : self->scene;
}
RwActivities *
rw_document_get_activities (RwDocument *self)
{
  return self->activities;
}
RwMethodOptions *
rw_document_get_options (RwDocument *self)
{
  return &self->options;
}

void
rw_document_set_model (RwDocument *self, RwAppearance *model)
{
  g_autoptr (GError) error = NULL;

  rw_project_set_model (self->workspace->project, model, &error);
  if (!rw_document_report (self, error))
    return;
  rw_appearance_unref (self->workspace->model);
  self->workspace->model = model ? rw_appearance_ref (model) : NULL;
  make_scene (self);
}

void
rw_document_set_evidence (RwDocument *self, RwAppearance *evidence)
{
  g_autoptr (GError) error = NULL;

  rw_workspace_set_evidence (self->workspace, evidence, &error);
  if (rw_document_report (self, error))
    make_scene (self);
}

RwMap *
rw_document_begin (RwDocument *self)
{
  g_return_val_if_fail (self->workspace != NULL, NULL);

  rw_map_begin (rw_document_get_map (self));
  return rw_document_get_map (self);
}

gboolean
rw_document_commit (RwDocument *self, const char *label)
{
  g_autoptr (GError) error = NULL;

  rw_map_commit (rw_document_get_map (self), label, &error);
  if (!rw_document_report (self, error))
    g_signal_emit_by_name (self, "refused");
  return error == NULL;
}

gboolean
rw_document_commit_by_hand (RwDocument *self, const char *label)
{
  rw_review_drop_overtaken (rw_document_get_map (self));
  return rw_document_commit (self, label);
}

gboolean
rw_document_check_settled (RwDocument *self)
{
  g_autoptr (GError) error = NULL;

  rw_project_check_not_lent (rw_document_get_project (self), &error);
  return rw_document_report (self, error);
}

void
rw_document_say (RwDocument *self, RwNotice notice, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *valid = g_utf8_make_valid (text, -1); /* it may hold a file's name */
  g_signal_emit_by_name (self, "notice", notice, valid);
}

void
rw_document_take_back_notice (RwDocument *self)
{
  g_signal_emit_by_name (self, "settled");
}

gboolean
rw_document_report (RwDocument *self, const GError *error)
{
  if (error)
    rw_document_say (self, RW_NOTICE_ERROR, "%s", error->message);
  return error == NULL;
}

void
rw_document_set_other_imagery (RwDocument *self, RwImagery *imagery)
{
  g_autoptr (GError) error = NULL;

  rw_project_set_file (self->workspace->project, RW_SETTING_OTHER_IMAGERY,
                       imagery ? rw_imagery_get_path (imagery) : NULL, &error);
  if (!rw_document_report (self, error))
    return;
  rw_imagery_unref (self->workspace->other);
  self->workspace->other = imagery ? rw_imagery_ref (imagery) : NULL;
  g_signal_emit_by_name (self, "layers-changed");
}

static void
store_references (RwDocument *self)
{
  g_autoptr (GError) error = NULL;

  rw_project_set_references (self->workspace->project, self->workspace->references, &error);
  rw_document_report (self, error);
  g_signal_emit_by_name (self, "layers-changed");
}

void
rw_document_add_reference (RwDocument *self, RwReference *reference)
{
  g_ptr_array_add (self->workspace->references, reference);
  store_references (self);
}

void
rw_document_remove_reference (RwDocument *self, guint index)
{
  g_ptr_array_remove_index (self->workspace->references, index);
  store_references (self);
}
