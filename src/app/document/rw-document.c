/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-document.h"

#include "revise/rw-revise.h"
#include "suggestions/rw-review.h"

struct _RwDocument {
  GObject parent;
  RwWorkspace *workspace;
  RwScene *scene;
  RwImagery *preview;
  RwActivities *activities;
  RwMethodOptions options;
  GArray *selection; /* ids of roads */
  gint64 suggestion;
  GArray *looks;
  RwPicture picture;
};

G_DEFINE_FINAL_TYPE (RwDocument, rw_document, G_TYPE_OBJECT)

static const RwLook SHOWN = { TRUE, 1 };

static void
rw_document_finalize (GObject *object)
{
  RwDocument *self = RW_DOCUMENT (object);

  g_clear_pointer (&self->workspace, rw_workspace_free);
  rw_scene_unref (self->scene);
  rw_imagery_unref (self->preview);
  g_object_unref (self->activities);
  g_array_unref (self->selection);
  g_array_unref (self->looks);
  G_OBJECT_CLASS (rw_document_parent_class)->finalize (object);
}

static void
rw_document_class_init (RwDocumentClass *class)
{
  static const char *const plain[] = { "closing",       "opened",   "previewed",    "renamed",
                                       "scene-changed", "selected", "looks-changed" };

  G_OBJECT_CLASS (class)->finalize = rw_document_finalize;
  for (guint i = 0; i < G_N_ELEMENTS (plain); i++)
    g_signal_new (plain[i], RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                  0);
  g_signal_new ("map-changed", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_signal_new ("look-at", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_signal_new ("question", RW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_POINTER);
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
  self->selection = g_array_new (FALSE, FALSE, sizeof (gint64));
  self->looks = g_array_new (FALSE, FALSE, sizeof (RwLook));
  for (int layer = 0; layer < RW_N_LAYERS; layer++)
    g_array_append_val (self->looks, SHOWN);
  g_array_index (self->looks, RwLook, RW_LAYER_EVIDENCE) = (RwLook){ FALSE, 0.7 };
  g_array_index (self->looks, RwLook, RW_LAYER_WIDTHS) = (RwLook){ FALSE, 0.45 };
  g_array_index (self->looks, RwLook, RW_LAYER_VISITS) = (RwLook){ FALSE, 0.6 };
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
  if (self->workspace && self->workspace->imagery) {
    g_autoptr (RwImagery) imagery = rw_imagery_new_shifted (
        self->workspace->imagery, rw_review_get_imagery_shift (rw_document_get_map (self)));
    self->scene = rw_scene_new (imagery, self->workspace->model);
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
  guint selected = self->selection->len;

  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_SUGGESTION &&
        moves_imagery (change->before) != moves_imagery (change->after))
      make_scene (self);
  }
  for (guint i = selected; i-- > 0;) {
    const RwRoad *road =
        rw_map_get_road (rw_document_get_map (self), g_array_index (self->selection, gint64, i));
    if (!road || road->status == RW_STATUS_REMOVED)
      g_array_remove_index (self->selection, i);
  }
  g_signal_emit_by_name (self, "map-changed", changes);
  if (self->selection->len != selected)
    g_signal_emit_by_name (self, "selected");
}

void
rw_document_set_workspace (RwDocument *self, RwWorkspace *workspace)
{
  if (self->workspace)
    g_signal_emit_by_name (self, "closing");
  rw_activities_abandon_all (self->activities);
  g_clear_pointer (&self->workspace, rw_workspace_free);
  g_array_set_size (self->selection, 0);
  g_array_set_size (self->looks, RW_N_LAYERS);
  self->suggestion = 0;

  self->workspace = workspace;
  if (workspace)
    rw_map_set_watch (rw_document_get_map (self), on_changes, self);
  for (guint i = 0; workspace && i < workspace->references->len; i++)
    g_array_append_val (self->looks, SHOWN);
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
rw_document_set_model (RwDocument *self, RwModel *model)
{
  g_autoptr (GError) error = NULL;

  rw_project_set_model (self->workspace->project, model, &error);
  if (!rw_document_report (self, error))
    return;
  rw_model_unref (self->workspace->model);
  self->workspace->model = model ? rw_model_ref (model) : NULL;
  make_scene (self);
}

RwMap *
rw_document_begin (RwDocument *self)
{
  rw_map_begin (rw_document_get_map (self));
  return rw_document_get_map (self);
}

gboolean
rw_document_commit (RwDocument *self, const char *label)
{
  g_autoptr (GError) error = NULL;

  rw_map_commit (rw_document_get_map (self), label, &error);
  return rw_document_report (self, error);
}

gboolean
rw_document_commit_by_hand (RwDocument *self, const char *label)
{
  rw_review_drop_overtaken (rw_document_get_map (self));
  return rw_document_commit (self, label);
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

gboolean
rw_document_report (RwDocument *self, const GError *error)
{
  if (error)
    rw_document_say (self, RW_NOTICE_ERROR, "%s", error->message);
  return error == NULL;
}

void
rw_document_look_at (RwDocument *self, RwBox box)
{
  g_signal_emit_by_name (self, "look-at", &box);
}

GPtrArray *
rw_document_get_selection (RwDocument *self)
{
  GPtrArray *roads = rw_roads_new ();

  for (guint i = 0; i < self->selection->len; i++)
    g_ptr_array_add (roads,
                     rw_road_ref (rw_map_get_road (rw_document_get_map (self),
                                                   g_array_index (self->selection, gint64, i))));
  return roads;
}

static int
find_selected (const RwDocument *self, gint64 road)
{
  for (guint i = 0; i < self->selection->len; i++)
    if (g_array_index (self->selection, gint64, i) == road)
      return (int) i;
  return -1;
}

gboolean
rw_document_is_selected (RwDocument *self, gint64 road)
{
  return find_selected (self, road) >= 0;
}

void
rw_document_select (RwDocument *self, const GPtrArray *roads, gboolean toggle)
{
  if (!toggle)
    g_array_set_size (self->selection, 0);
  for (guint i = 0; roads && i < roads->len; i++) {
    gint64 id = ((const RwRoad *) roads->pdata[i])->id;
    int place = toggle ? find_selected (self, id) : -1;
    if (place >= 0)
      g_array_remove_index (self->selection, place);
    else
      g_array_append_val (self->selection, id);
  }
  self->suggestion = 0;
  g_signal_emit_by_name (self, "selected");
}

void
rw_document_select_road (RwDocument *self, gint64 road, gboolean toggle)
{
  gpointer found = rw_map_get_road (rw_document_get_map (self), road);
  rw_document_select (self, &(GPtrArray){ &found, found != NULL }, toggle);
}

const RwSuggestion *
rw_document_get_suggestion (RwDocument *self)
{
  const RwSuggestion *suggestion =
      self->workspace ? rw_map_get_suggestion (rw_document_get_map (self), self->suggestion) : NULL;
  return suggestion && suggestion->decision == RW_DECISION_OPEN ? suggestion : NULL;
}

void
rw_document_select_suggestion (RwDocument *self, gint64 id)
{
  g_array_set_size (self->selection, 0);
  self->suggestion = id;
  g_signal_emit_by_name (self, "selected");
}

RwLook
rw_document_get_look (RwDocument *self, guint layer)
{
  return g_array_index (self->looks, RwLook, layer);
}

void
rw_document_set_look (RwDocument *self, guint layer, RwLook look)
{
  RwLook *present = &g_array_index (self->looks, RwLook, layer);

  if (present->visible == look.visible && present->opacity == look.opacity)
    return;
  *present = look;
  g_signal_emit_by_name (self, "looks-changed");
}

RwPicture
rw_document_get_picture (RwDocument *self)
{
  return self->picture;
}

void
rw_document_set_picture (RwDocument *self, RwPicture picture)
{
  self->picture = picture;
  g_signal_emit_by_name (self, "looks-changed");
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
  g_signal_emit_by_name (self, "looks-changed");
}

static void
store_references (RwDocument *self)
{
  g_autoptr (GError) error = NULL;

  rw_project_set_references (self->workspace->project, self->workspace->references, &error);
  rw_document_report (self, error);
  g_signal_emit_by_name (self, "looks-changed");
}

void
rw_document_add_reference (RwDocument *self, RwReference *reference)
{
  g_ptr_array_add (self->workspace->references, reference);
  g_array_append_val (self->looks, SHOWN);
  store_references (self);
}

void
rw_document_remove_reference (RwDocument *self, guint index)
{
  g_ptr_array_remove_index (self->workspace->references, index);
  g_array_remove_index (self->looks, RW_N_LAYERS + index);
  store_references (self);
}
