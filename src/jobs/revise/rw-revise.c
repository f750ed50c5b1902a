/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-revise.h"

#include "rw-datum.h"
#include "rw-digest.h"
#include "rw-examine.h"
#include "rw-notices.h"
#include "rw-shift.h"
#include "scene/rw-blocks.h"
#include "workspace/rw-classes.h"

#include <glib/gi18n.h>

/* What the first stages cost, for the progress. */
#define ADAPTING_BLOCKS 2.0
#define SAMPLING_BLOCKS 1.0

void
rw_revise_result_clear (RwReviseResult *self)
{
  rw_adaptation_clear (&self->adaptation);
  rw_scene_unref (self->scene);
  rw_suggestion_unref (self->shift);
  g_clear_pointer (&self->outcomes, g_ptr_array_unref);
  g_clear_pointer (&self->judgements, g_array_unref);
  g_strfreev (self->notices);
  g_free (self->guides);
  *self = (RwReviseResult){ 0 };
}

gboolean
rw_revise_datum_is_guessed (const RwProject *project)
{
  g_return_val_if_fail (project, FALSE);

  const RwSource *source = rw_project_get_source (project);
  return rw_project_has_old_map (project) &&
         rw_datum_change (source->crs, rw_project_get_ground_crs (project),
                          rw_source_get_centre (source))
             .is_guess;
}

static RwJournal *
open_journal (const RwReviseResult *result, const RwReviseOptions *options)
{
  const RwImagery *imagery = rw_scene_get_imagery (result->scene);
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autofree char *files = rw_imagery_describe_files (imagery);
  g_autofree char *model = rw_appearance_digest (rw_scene_get_appearance (result->scene));
  g_autofree char *text =
      g_strdup_printf ("%s %s %s %s %d %u %d %d/%d", RW_VERSION, files, model, result->guides,
                       options->segment.without_non_local, options->kinds,
                       result->assessment.refusal, options->part, options->parts);

  g_checksum_update (sum, (const guchar *) text, -1);
  rw_digest_box (sum, rw_imagery_get_bounds (imagery));
  rw_digest_box (sum, options->area);
  rw_digest_number (sum, options->tolerance);
  return rw_journal_open (g_checksum_get_string (sum));
}

static gboolean
settle_scene (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
              RwReviseResult *result, RwProgress progress, GError **error)
{
  g_autoptr (GPtrArray) roads = options->adapt ? rw_map_get_roads (map, RW_BOX_ALL) : NULL;

  result->scene = roads ? rw_adapt_scene (scene, roads, &result->adaptation, &progress, error)
                        : rw_scene_ref (scene);
  return result->scene != NULL;
}

static gboolean
is_too_coarse (RwScene *scene)
{
  return rw_imagery_get_resolution (rw_scene_get_imagery (scene)) > RW_COARSEST_PIXEL_M;
}

/* Finds the shift and assesses the map, and completes @run with both. */
static gboolean
settle_map (RwExamination *run, RwReviseResult *result, RwProgress progress, GError **error)
{
  const RwReviseOptions *options = run->options;
  RwProgress first = rw_progress_part (&progress, 0, 0.8),
             rest = rw_progress_part (&progress, 0.8, 1);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (run->old.map, RW_BOX_ALL);

  run->scene = result->scene;
  run->assessment = &result->assessment;
  run->old.class_field = rw_classes_find_field (roads);
  if (is_too_coarse (run->scene)) {
    result->assessment.refusal = RW_CAUSE_COARSE_PIXELS;
    return TRUE;
  }
  if (options->planned_shift)
    result->shift = rw_suggestion_ref (options->planned_shift);
  else if (!options->without_shift && !options->area_path &&
           !rw_revise_find_shift (run->scene, run->old.map, run->old.area, &result->shift, &first,
                                  error))
    return FALSE;
  run->old.shift = rw_suggestion_get_shift (result->shift);

  if (options->planned_assessment)
    result->assessment = *options->planned_assessment;
  else if (!rw_assess (run->scene, &run->old, run->guides, options->datum_is_guessed,
                       &result->assessment, &rest, error))
    return FALSE;
  if (result->assessment.refusal != RW_CAUSE_NONE) {
    g_clear_pointer (&result->shift, rw_suggestion_unref);
    run->old.shift = rw_point (0, 0);
  }
  if (result->shift && options->suggest) {
    g_autoptr (GPtrArray) found = rw_suggestions_new ();
    g_ptr_array_add (found, rw_suggestion_ref (result->shift));
    options->suggest (found, options->data);
  }
  return TRUE;
}

static gboolean
store (const RwReviseOptions *options, const RwReviseResult *result, const RwProgress *progress,
       GError **error)
{
  return !options->store || options->store (result, progress, options->data, error);
}

static gboolean
examine (const RwExamination *run, RwReviseResult *result, RwProgress progress, GError **error)
{
  const RwReviseOptions *options = run->options;
  g_autoptr (RwJournal) journal = open_journal (result, options);

  result->outcomes = rw_examine_blocks (run, journal, &progress, error);
  if (!result->outcomes)
    return FALSE;
  if (options->suggest) {
    g_autoptr (GPtrArray) joined = rw_outcomes_join_cut (result->outcomes);
    options->suggest (joined, options->data);
  }

  RwSummary summary = rw_outcomes_summarise (result->outcomes);
  memcpy (result->metres, summary.metres, sizeof result->metres);
  result->notices = rw_notices_list (&summary);
  result->judgements = rw_outcomes_get_judgements (result->outcomes);
  result->resumed = rw_journal_count_reused (journal);
  if (!store (options, result, &progress, error))
    return FALSE;
  rw_journal_discard (journal);
  return TRUE;
}

gboolean
rw_revise (RwScene *scene, const RwMap *map, const RwReviseOptions *options, RwReviseResult *result,
           const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (scene && map && options && result && !result->scene, FALSE);

  RwImagery *imagery = rw_scene_get_imagery (scene);
  RwGuideFiles files = { .area = options->area_path,
                         .avoid = options->avoid_paths,
                         .candidates = options->candidates_path };
  g_autoptr (RwGuides) guides = rw_guides_load (&files, map, imagery, error);
  if (!guides)
    return FALSE;

  RwReviseOptions within = *options;
  within.area =
      rw_box_intersection (rw_box_intersection (options->area, rw_guides_get_bounds (guides)),
                           rw_imagery_get_bounds (imagery));
  within.adapt &= !is_too_coarse (scene);
  g_autoptr (GArray) blocks = rw_blocks_split (within.area);
  if (blocks->len == 0)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("This area is outside the imagery."));

  RwExamination run = {
    .options = &within,
    .old = { .map = map, .area = within.area, .imagery = rw_imagery_get_bounds (imagery) },
    .guides = guides,
  };
  double adapted = within.adapt ? ADAPTING_BLOCKS : 0, sampled = adapted + SAMPLING_BLOCKS,
         whole = sampled + (double) blocks->len / MAX (options->parts, 1);
  result->guides = rw_guides_digest (guides);
  if (!settle_scene (scene, map, &within, result, rw_progress_part (progress, 0, adapted / whole),
                     error) ||
      !settle_map (&run, result, rw_progress_part (progress, adapted / whole, sampled / whole),
                   error))
    return FALSE;
  return options->plan_only
             ? store (&within, result, progress, error)
             : examine (&run, result, rw_progress_part (progress, sampled / whole, 1), error);
}

GPtrArray *
rw_revise_gather (RwSuggestion *shift, const GPtrArray *outcomes)
{
  GPtrArray *found = rw_suggestions_new ();

  if (shift)
    g_ptr_array_add (found, rw_suggestion_ref (shift));
  for (guint b = 0; b < outcomes->len; b++) {
    const GPtrArray *whole = ((const RwOutcome *) outcomes->pdata[b])->whole;
    for (guint i = 0; i < whole->len; i++)
      g_ptr_array_add (found, rw_suggestion_ref (whole->pdata[i]));
  }
  g_ptr_array_extend_and_steal (found, rw_outcomes_join_cut (outcomes));
  return found;
}
