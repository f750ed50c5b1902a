/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-batch.h"

#include "rw-digest.h"
#include "rw-notices.h"
#include "rw-parts.h"
#include "rw-warning.h"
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

  RwSummary sum = rw_outcomes_summarise (outcomes);
  g_autoptr (GArray) judgements = rw_outcomes_get_judgements (outcomes);
  g_auto (GStrv) notices = rw_notices_list (&sum);

  for (char **notice = notices; *notice; notice++)
    rw_warn ("%s", *notice);
  memcpy (summary->metres, sum.metres, sizeof sum.metres);
  rw_map_begin (map);
  rw_review_clear (map, RW_BOX_ALL);
  rw_map_record_verdicts (map, (const RwJudgement *) judgements->data, judgements->len);
  rw_review_offer (map, found, map);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  for (guint i = 0; i < open->len; i++) {
    const RwSuggestion *suggestion = open->pdata[i];
    summary->suggestions[suggestion->kind]++;
    summary->groups[suggestion->group]++;
  }
  if (batch->accept) {
    summary->accepted = rw_review_accept_all (map, open, batch->confidence, error);
    summary->refused = rw_review_count_left (map, open, batch->confidence).refused;
  }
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
  if (model->path && !rw_project_set_file (job->project, RW_SETTING_EVIDENCE, model->path, error))
    return FALSE;
  g_free (job->run->model);
  job->run->model = rw_appearance_digest (model);
  job->run->options = g_strdup_printf ("%ld %d %u %s", lround (1000 * job->options->tolerance),
                                       job->options->segment.without_non_local, job->options->kinds,
                                       result->guides);
  if (!job->run->shift && result->shift)
    job->run->shift = rw_suggestion_ref (result->shift);

  if (job->options->plan_only) {
    gboolean is_starter = model == rw_appearance_get_starter ();
    rw_plan_store (job->project, job->run, is_starter ? NULL : model, &result->assessment);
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
  own.datum_is_guessed = rw_revise_datum_is_guessed (project);
  /* Nobody has seen the roads beyond the imagery, so only an operator may shift those. */
  own.without_shift |= batch->accept && run.map_reaches_beyond;

  g_autoptr (RwAppearance) planned = NULL;
  RwAssessment assessment;
  gboolean is_planned = rw_plan_take (project, &run, &planned, &assessment);
  if (is_planned) {
    if ((own.without_shift || own.area_path) && run.shift)
      g_clear_pointer (&run.shift, rw_suggestion_unref);
    else
      own.planned_assessment = &assessment;
    own.planned_shift = run.shift;
    own.without_shift = TRUE;
    own.adapt = FALSE;
  }

  /* A plan holds a model, but of a raster of evidence only the digest. */
  RwAppearance *given = rw_scene_get_appearance (scene);
  g_autoptr (RwScene) shifted =
      rw_scene_new (imagery, is_planned && !given->path ? planned : given);
  g_autofree char *digest = rw_appearance_digest (rw_scene_get_appearance (shifted));
  if (is_planned && !g_str_equal (digest, run.model))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: this plan was made with other road evidence; give each part the same "
                       "--evidence as the plan"),
                    map_path);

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
