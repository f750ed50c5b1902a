/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-automatic.h"

#include "edits/rw-conflate.h"
#include "extract/rw-extract.h"
#include "learn/rw-adapt.h"
#include "revise/rw-revise.h"
#include "rw-bulk-edit.h"
#include "rw-job-settings.h"
#include "rw-pens.h"
#include "rw-pictures.h"
#include "rw-suggestion-queue.h"
#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

#define LESSON_M 600.0 /* of road traced or corrected, before learning again */
#define ADAPTING_SHARE 0.3

enum {
  MOST_PREVIEWS = 64,
  MOST_ADDED_AT_ONCE = 100, /* more would hold the window, as each is joined to the map */
  MOST_MEASURED = 2000,     /* of an edit's changes, which is far more than a lesson takes */
  LEARNING_DELAY_MS = 200
};

struct _RwAutomatic {
  GObject parent;
  RwDocument *document;
  RwActivity *job, *learning;
  RwBox area;
  GPtrArray *previews;  /* RwRegionPicture */
  gboolean has_learned; /* from this project's old map */
  double unlearned;     /* metres */
  guint learning_timer;
};

G_DEFINE_FINAL_TYPE (RwAutomatic, rw_automatic, G_TYPE_OBJECT)

/* What a worker needs, and what it sends back. */
typedef struct {
  RwAutomatic *owner;
  RwScene *scene;
  RwMap *map; /* a snapshot */
  RwBox area;
  RwMethodOptions options;
  RwJobSettings settings;
  gboolean adapts_first, datum_is_guessed;

  GAsyncQueue *pictures;
  RwSuggestionQueue *queue;
  RwReviseResult result; /* the other jobs fill in only its adaptation */
  GPtrArray *roads;
  int offered;
} Job;

static Job *
job_new (RwAutomatic *owner, RwScene *scene, RwBox area)
{
  Job *job = g_new (Job, 1);

  *job = (Job){ .owner = g_object_ref (owner),
                .scene = rw_scene_ref (scene),
                .map = rw_map_snapshot (rw_document_get_map (owner->document), RW_BOX_ALL),
                .area = area,
                .options = *rw_document_get_options (owner->document),
                .settings = rw_job_settings_load (rw_document_get_project (owner->document)),
                .pictures = g_async_queue_new_full ((GDestroyNotify) rw_region_picture_free) };
  if (!rw_scene_get_appearance (scene)->has_kinds)
    job->settings.kinds = 0;
  job->queue = rw_suggestion_queue_new (job->map, area);
  return job;
}

static void
job_free (gpointer data)
{
  g_autofree Job *job = data;

  g_object_unref (job->owner);
  rw_scene_unref (job->scene);
  rw_job_settings_clear (&job->settings);
  rw_map_free_aside (job->map);
  g_async_queue_unref (job->pictures);
  rw_suggestion_queue_free (job->queue);
  rw_revise_result_clear (&job->result);
  g_clear_pointer (&job->roads, g_ptr_array_unref);
}

static gboolean
adapt (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;
  g_autoptr (GPtrArray) roads = rw_map_get_roads (job->map, RW_BOX_ALL);

  return rw_adapt (job->scene, roads, &job->result.adaptation, progress, error);
}

/* Imagery that cannot be read is reported where it is needed. */
static gboolean
on_adapted (gpointer data, const GError *error)
{
  const Job *job = data;

  job->owner->has_learned |= !error;
  if (job->result.adaptation.appearance) {
    rw_document_set_model (job->owner->document, job->result.adaptation.appearance);
    rw_document_say (job->owner->document, RW_NOTICE_STATUS, "%s",
                     _ ("The tools have learned what roads look like in this imagery."));
  }
  return TRUE;
}

static void
learn_if_due (RwAutomatic *self)
{
  static const RwActivityClass class = {
    .work = adapt, .done = on_adapted, .free = job_free, .gives_way = TRUE
  };
  const RwMethodOptions *options = rw_document_get_options (self->document);
  RwScene *scene = rw_document_get_tool_scene (self->document);

  if (self->job || self->learning || !options->adapt || !scene || !rw_adapt_is_possible (scene) ||
      (self->has_learned && self->unlearned < LESSON_M))
    return;
  self->unlearned = 0;
  rw_activities_start (rw_document_get_activities (self->document), &class, NULL,
                       job_new (self, scene, RW_BOX_ALL), &self->learning);
}

static void
on_learning_due (gpointer self)
{
  RW_AUTOMATIC (self)->learning_timer = 0;
  learn_if_due (self);
}

/* The next frame comes first. */
static void
learn_soon (RwAutomatic *self)
{
  if (!self->learning_timer)
    self->learning_timer = g_timeout_add_once (LEARNING_DELAY_MS, on_learning_due, self);
}

static void
on_opened (RwAutomatic *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);

  g_ptr_array_set_size (self->previews, 0);
  self->has_learned =
      workspace && (workspace->model || !rw_project_has_old_map (workspace->project));
  self->unlearned = 0;
  learn_soon (self);
  g_signal_emit_by_name (self, "changed");
}

static void
on_map_changed (RwAutomatic *self, const GPtrArray *changes)
{
  for (guint i = 0; i < MIN (changes->len, MOST_MEASURED); i++) {
    const RwChange *change = changes->pdata[i];
    const RwRoad *before = change->before, *after = change->after;
    if (change->kind == RW_ITEM_ROAD && after && rw_adapt_trusts (after) &&
        !(before && rw_adapt_trusts (before)))
      self->unlearned += rw_line_length (after->line);
  }
  learn_soon (self);
}

static void
send_preview (RwPlane *region, gpointer data)
{
  g_async_queue_push (((Job *) data)->pictures, rw_region_picture_new (region));
}

static void
show_preview (RwAutomatic *self, RwRegionPicture *picture)
{
  RwPoint centre = rw_box_centre (rw_grid_bounds (rw_region_picture_get_grid (picture)));

  for (guint i = self->previews->len; i-- > 0;)
    if (i + MOST_PREVIEWS <= self->previews->len ||
        rw_box_contains (rw_grid_bounds (rw_region_picture_get_grid (self->previews->pdata[i])),
                         centre))
      g_ptr_array_remove_index (self->previews, i);
  g_ptr_array_add (self->previews, picture);
  g_signal_emit_by_name (self, "changed");
}

static void
collect (gpointer data)
{
  Job *job = data;

  for (RwRegionPicture *picture; (picture = g_async_queue_try_pop (job->pictures));)
    show_preview (job->owner, picture);
  int offered =
      job->owner->job ? rw_suggestion_queue_receive (job->queue, job->owner->document) : 0;
  if (offered < 0)
    rw_activity_abandon (job->owner->job);
  else if (offered && !job->offered)
    g_signal_emit_by_name (job->owner, "revised");
  job->offered += MAX (offered, 0);
}

/* Also leaves job->scene with the model to use. */
static gboolean
adapt_first (Job *job, const RwProgress *progress, RwProgress *rest, GError **error)
{
  RwProgress first = rw_progress_part (progress, 0, ADAPTING_SHARE);

  *rest = rw_progress_part (progress, job->adapts_first ? ADAPTING_SHARE : 0, 1);
  if (job->adapts_first && !adapt (job, &first, error))
    return FALSE;
  if (job->result.adaptation.appearance) {
    g_autoptr (RwScene) before = job->scene;
    job->scene = rw_scene_new_with (before, job->result.adaptation.appearance);
  }
  return TRUE;
}

static void
start (RwAutomatic *self, const RwActivityClass *class, const char *title, RwScene *scene,
       RwBox area)
{
  if (self->job) {
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                     _ ("One job runs at a time. Wait for it, or cancel it."));
    return;
  }
  if (!rw_document_check_settled (self->document))
    return;

  Job *job = job_new (self, scene, area);
  job->datum_is_guessed = rw_revise_datum_is_guessed (rw_document_get_project (self->document));
  job->adapts_first =
      rw_adapt_is_possible (scene) && job->options.adapt && (self->learning || !self->has_learned);
  rw_activity_abandon (self->learning);
  self->area =
      rw_box_intersection (area, rw_imagery_get_bounds (rw_scene_get_imagery (job->scene)));
  g_ptr_array_set_size (self->previews, 0);
  rw_activities_start (rw_document_get_activities (self->document), class, title, job, &self->job);
  g_signal_emit_by_name (self, "changed");
}

static void
end (Job *job, const GError *error)
{
  if (job->adapts_first)
    on_adapted (job, error);
  g_ptr_array_set_size (job->owner->previews, 0);
  g_signal_emit_by_name (job->owner, "changed");
}

static gboolean
extract (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;
  g_autoptr (GPtrArray) roads = rw_map_get_roads (job->map, RW_BOX_ALL);
  g_autoptr (GPtrArray) old = g_ptr_array_new ();
  g_autoptr (GPtrArray) traced = g_ptr_array_new ();
  RwProgress rest;

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_ptr_array_add (road->status == RW_STATUS_ADDED ? traced : old, road->line);
  }
  RwExtractOptions options = { .area = job->area,
                               .area_path = job->settings.paths[RW_GUIDE_AREA][0],
                               .kinds = job->settings.kinds,
                               .examples = traced,
                               .context_path = job->options.land_cover,
                               .segment = { .width = job->options.width,
                                            .without_non_local = !job->options.non_local,
                                            .old_roads = old->len ? old : NULL,
                                            .preview = send_preview,
                                            .preview_data = job } };
  if (!adapt_first (job, progress, &rest, error))
    return FALSE;
  job->roads = job->options.ribbons ? rw_extract_ribbons (job->scene, &options, &rest, error)
                                    : rw_extract (job->scene, &options, &rest, error);
  return job->roads != NULL;
}

typedef struct {
  GPtrArray *roads;
  double metres; /* of them that the map lacked */
} Extracted;

static void
extracted_free (gpointer data)
{
  g_autofree Extracted *self = data;
  g_ptr_array_unref (self->roads);
}

static gboolean
add_extracted (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  Extracted *self = data;

  self->metres = rw_conflate_add_unmapped (map, self->roads);
  rw_review_drop_overtaken (map);
  return TRUE;
}

static void
on_added (RwDocument *document, gpointer data)
{
  const Extracted *self = data;

  if (self->metres > 0)
    rw_document_say (document, RW_NOTICE_STATUS,
                     _ ("Extracted %.2f km of road that the map lacked. Undo takes it all back."),
                     self->metres / 1000);
  else
    rw_document_say (document, RW_NOTICE_STATUS, "%s",
                     _ ("No road was found there that the map lacks."));
}

static gboolean
on_extracted (gpointer data, const GError *error)
{
  static const RwBulkEditClass class = { .make = add_extracted,
                                         .done = on_added,
                                         .free = extracted_free };
  Job *job = data;

  end (job, error);
  if (error)
    return FALSE;

  Extracted *extracted = g_new0 (Extracted, 1);
  extracted->roads = g_ptr_array_ref (job->roads);
  rw_bulk_edit_start (job->owner->document, &class, _ ("Extract"),
                      job->roads->len > MOST_ADDED_AT_ONCE, extracted);
  return TRUE;
}

void
rw_automatic_extract (RwAutomatic *self, RwBox area)
{
  static const RwActivityClass class = {
    .work = extract, .tick = collect, .done = on_extracted, .free = job_free, .gives_way = TRUE
  };
  start (self, &class, _ ("Extracting"), rw_document_get_tool_scene (self->document), area);
}

static gboolean
wait_until_offered (const RwReviseResult *result, const RwProgress *progress, gpointer queue,
                    GError **error)
{
  rw_suggestion_queue_send_verdicts (queue, result->judgements);
  return rw_suggestion_queue_wait (queue, progress, error);
}

static gboolean
revise (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;
  RwReviseOptions options = { .area = job->area,
                              .tolerance = job->options.tolerance,
                              .adapt = job->adapts_first,
                              .segment = { .without_non_local = !job->options.non_local },
                              .kinds = job->settings.kinds,
                              .datum_is_guessed = job->datum_is_guessed,
                              .area_path = job->settings.paths[RW_GUIDE_AREA][0],
                              .avoid_paths =
                                  (const char *const *) job->settings.paths[RW_GUIDE_AVOID],
                              .candidates_path = job->settings.paths[RW_GUIDE_CANDIDATES][0],
                              .suggest = rw_suggestion_queue_send,
                              .store = wait_until_offered,
                              .data = job->queue };

  if (rw_revise (job->scene, job->map, &options, &job->result, progress, error))
    return TRUE;
  rw_suggestion_queue_wait (job->queue, progress, NULL); /* what it has found so far is kept */
  return FALSE;
}

static gboolean
on_revised (gpointer data, const GError *error)
{
  Job *job = data;
  const double *metres = job->result.metres;

  end (job, error);
  if (error)
    return FALSE;
  for (char **notice = job->result.notices; *notice; notice++)
    rw_document_say (job->owner->document, RW_NOTICE_WARNING, "%s", *notice);
  rw_document_say (
      job->owner->document, RW_NOTICE_INFO,
      ngettext (
          "Revise has %d suggestion. Of the old map, %.1f km is confirmed, %.1f km has moved, %.1f "
          "km is gone, %.1f km is hidden and %.1f km is not judged. Press 2 to see which.",
          "Revise has %d suggestions. Of the old map, %.1f km is confirmed, %.1f km has moved, "
          "%.1f km is gone, %.1f km is hidden and %.1f km is not judged. Press 2 to see which.",
          job->offered),
      job->offered, metres[RW_VERDICT_CONFIRMED] / 1000, metres[RW_VERDICT_MOVED] / 1000,
      metres[RW_VERDICT_GONE] / 1000, metres[RW_VERDICT_HIDDEN] / 1000,
      metres[RW_VERDICT_NOT_JUDGED] / 1000);
  return TRUE;
}

void
rw_automatic_revise (RwAutomatic *self, RwBox area)
{
  static const RwActivityClass class = {
    .work = revise, .tick = collect, .done = on_revised, .free = job_free, .gives_way = TRUE
  };
  start (self, &class, _ ("Revising"), rw_document_get_scene (self->document), area);
}

gboolean
rw_automatic_is_busy (RwAutomatic *self)
{
  return self->job != NULL;
}

void
rw_automatic_draw (RwAutomatic *self, cairo_t *cr, const RwViewport *view)
{
  for (guint i = 0; self->job && i < self->previews->len; i++)
    rw_region_picture_draw (self->previews->pdata[i], cr, view);
  if (self->job && !rw_box_is_empty (self->area))
    rw_draw_box (cr, view, self->area);
}

static void
rw_automatic_finalize (GObject *object)
{
  g_clear_handle_id (&RW_AUTOMATIC (object)->learning_timer, g_source_remove);
  g_object_unref (RW_AUTOMATIC (object)->document);
  g_ptr_array_unref (RW_AUTOMATIC (object)->previews);
  G_OBJECT_CLASS (rw_automatic_parent_class)->finalize (object);
}

static void
rw_automatic_class_init (RwAutomaticClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rw_automatic_finalize;
  g_signal_new ("changed", RW_TYPE_AUTOMATIC, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("revised", RW_TYPE_AUTOMATIC, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
rw_automatic_init (RwAutomatic *self)
{
  self->previews = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_region_picture_free);
}

RwAutomatic *
rw_automatic_new (RwDocument *document)
{
  RwAutomatic *self = g_object_new (RW_TYPE_AUTOMATIC, NULL);

  self->document = g_object_ref (document);
  g_signal_connect_object (document, "opened", G_CALLBACK (on_opened), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "map-changed", G_CALLBACK (on_map_changed), self,
                           G_CONNECT_SWAPPED);
  return self;
}
