/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-batch.h"

#include "rw-digest.h"
#include "rw-parts.h"
#include "suggestions/rw-review.h"
#include "workspace/rw-open.h"

#include <glib/gi18n.h>

#define MOSTLY 0.9

typedef struct {
  RwProject *project;
  RwRun *run;
  const RwReviseOptions *options;
  const RwBatchOptions *batch;
  RwBatchSummary *summary;
} Job;

static RwProject *
open_project (RwImagery *imagery, const char *path, GError **error)
{
  RwFileKind kind;

  if (!rw_file_identify (path, &kind, error))
    return NULL;
  if (kind != RW_FILE_PROJECT)
    return rw_open_new_project (imagery, path, error);

  g_autoptr (RwProject) earlier = rw_project_open (path, FALSE, error);
  RwProject *project =
      earlier ? rw_project_rebuild (earlier, NULL, rw_imagery_get_ground_crs (imagery), error)
              : NULL;
  if (project)
    rw_project_set_file (project, RW_SETTING_IMAGERY, rw_imagery_get_path (imagery), NULL);
  return project;
}

static gboolean
is_mostly_within (const GPtrArray *roads, RwBox box)
{
  guint within = 0;
  for (guint i = 0; i < roads->len; i++)
    within += rw_box_overlaps (box, ((const RwRoad *) roads->pdata[i])->bounds);
  return within >= MOSTLY * roads->len;
}

/* All of @run that is known before any work. */
static gboolean
describe (RwRun *run, RwImagery *imagery, const RwMap *map, const RwReviseOptions *options,
          GError **error)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);

  *run =
      (RwRun){ .imagery = rw_digest_imagery (imagery, error),
               .map = rw_digest_map (map),
               .options = g_strdup_printf ("%g %d", options->tolerance,
                                           options->segment.without_non_local),
               .parts = options->parts,
               .map_reaches_beyond = !is_mostly_within (roads, rw_imagery_get_bounds (imagery)) };
  return run->imagery != NULL;
}

static gboolean
offer_and_write (RwProject *project, const RwRun *run, const GPtrArray *outcomes,
                 const RwBatchOptions *batch, RwBatchSummary *summary, GError **error)
{
  g_autoptr (GPtrArray) found = rw_revise_gather (run->shift, outcomes);
  RwMap *map = rw_project_get_map (project);

  rw_outcomes_add_metres (outcomes, summary->metres);
  rw_map_begin (map);
  rw_review_clear (map, RW_BOX_ALL);
  rw_review_offer (map, found, map);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  for (guint i = 0; i < open->len; i++)
    summary->suggestions[((const RwSuggestion *) open->pdata[i])->kind]++;
  if (batch->accept)
    summary->accepted = rw_review_accept_all (map, open, batch->confidence, error);
  if (summary->accepted < 0 || !rw_map_commit (map, NULL, error))
    return FALSE;
  return batch->accept ? batch->export(project, error)
                       : rw_project_save_as (project, batch->output, batch->overwrite, error);
}

static gboolean
store (const RwReviseResult *result, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  const RwBatchOptions *batch = job->batch;
  const RwAppearance *model = rw_scene_get_appearance (result->scene);

  if (job->options->adapt &&
      !rw_project_set_model (job->project, result->adaptation.appearance, error))
    return FALSE;
  job->run->model = rw_appearance_digest (model);
  if (!job->run->shift && result->shift)
    job->run->shift = rw_suggestion_ref (result->shift);

  if (job->options->plan_only) {
    gboolean is_starter = model == rw_appearance_get_starter (rw_scene_get_imagery (result->scene));
    rw_plan_store (job->project, job->run, is_starter ? NULL : model);
    return rw_project_save_as (job->project, batch->output, batch->overwrite, error);
  }
  job->summary->blocks = (int) result->outcomes->len;
  job->summary->resumed = result->resumed;
  return job->options->parts
             ? rw_part_write (job->project, job->run, job->options->part, result->outcomes,
                              batch->output, batch->overwrite, error)
             : offer_and_write (job->project, job->run, result->outcomes, batch, job->summary,
                                error);
}

gboolean
rw_batch_revise (RwScene *scene, const char *map_path, const RwReviseOptions *options,
                 const RwBatchOptions *batch, RwBatchSummary *summary, const RwProgress *progress,
                 GError **error)
{
  g_return_val_if_fail (scene && map_path && options && batch && summary, FALSE);

  g_autoptr (RwProject) project = open_project (rw_scene_get_imagery (scene), map_path, error);
  if (!project)
    return FALSE;

  const RwMap *map = rw_project_get_map (project);
  g_autoptr (RwImagery) imagery =
      rw_imagery_new_shifted (rw_scene_get_imagery (scene), rw_review_get_imagery_shift (map));
  g_auto (RwRun) run = { 0 };
  if (!describe (&run, imagery, map, options, error))
    return FALSE;

  RwReviseOptions own = *options;
  Job job = {
    .project = project, .run = &run, .options = &own, .batch = batch, .summary = summary
  };
  own.suggest = NULL;
  own.store = store;
  own.data = &job;
  /* Nobody has seen the roads beyond the imagery, so only an operator may shift those. */
  own.without_shift |= batch->accept && run.map_reaches_beyond;

  g_autoptr (RwAppearance) planned = NULL;
  gboolean is_planned = rw_plan_take (project, &run, &planned);
  if (is_planned) {
    if (own.without_shift)
      g_clear_pointer (&run.shift, rw_suggestion_unref);
    own.planned_shift = run.shift;
    own.without_shift = TRUE;
    own.adapt = FALSE;
  }

  g_autoptr (RwScene) shifted =
      rw_scene_new (imagery, is_planned ? planned : rw_scene_get_appearance (scene));
  g_auto (RwReviseResult) result = { 0 };
  return rw_revise (shifted, map, &own, &result, progress, error);
}

gboolean
rw_batch_merge (const char *const *paths, const RwBatchOptions *batch, RwBatchSummary *summary,
                GError **error)
{
  g_return_val_if_fail (paths && paths[0] && batch && summary, FALSE);

  g_auto (RwRun) run = { 0 };
  g_autoptr (GPtrArray) outcomes = rw_outcomes_new ();
  g_autoptr (RwProject) project = rw_parts_merge (paths, &run, outcomes, error);

  if (project && batch->accept && run.shift && run.map_reaches_beyond)
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("The parts assume a shift of the whole map, much of which lies beyond the "
                       "imagery. Merge without --accept and review it, or run the parts with "
                       "--no-shift."));
  return project && offer_and_write (project, &run, outcomes, batch, summary, error);
}
