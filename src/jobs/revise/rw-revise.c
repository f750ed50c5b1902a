/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-revise.h"

#include "rw-digest.h"
#include "rw-examine.h"
#include "rw-shift.h"
#include "scene/rw-blocks.h"

#include <glib/gi18n.h>

/* What the first stages cost, for the progress. */
#define ADAPTING_BLOCKS 2.0
#define SHIFT_BLOCKS 1.0

void
rw_revise_result_clear (RwReviseResult *self)
{
  rw_adaptation_clear (&self->adaptation);
  rw_scene_unref (self->scene);
  rw_suggestion_unref (self->shift);
  g_clear_pointer (&self->outcomes, g_ptr_array_unref);
  *self = (RwReviseResult){ 0 };
}

static RwJournal *
open_journal (RwScene *scene, const RwReviseOptions *options)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autofree char *files = rw_imagery_describe_files (rw_scene_get_imagery (scene));
  g_autofree char *model = rw_appearance_digest (rw_scene_get_appearance (scene));
  g_autofree char *text =
      g_strdup_printf ("%s %s %s %d %d/%d", RW_VERSION, files, model,
                       options->segment.without_non_local, options->part, options->parts);

  g_checksum_update (sum, (const guchar *) text, -1);
  rw_digest_box (sum, rw_imagery_get_bounds (rw_scene_get_imagery (scene)));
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
settle_shift (const RwMap *map, const RwReviseOptions *options, RwReviseResult *result,
              RwProgress progress, GError **error)
{
  if (options->planned_shift)
    result->shift = rw_suggestion_ref (options->planned_shift);
  else if (!options->without_shift && !rw_revise_find_shift (result->scene, map, options->area,
                                                             &result->shift, &progress, error))
    return FALSE;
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
examine (const RwMap *map, const RwReviseOptions *options, RwReviseResult *result,
         RwProgress progress, GError **error)
{
  g_autoptr (RwJournal) journal = open_journal (result->scene, options);

  result->outcomes =
      rw_examine_blocks (result->scene, map, options, result->shift, journal, &progress, error);
  if (!result->outcomes)
    return FALSE;
  if (options->suggest) {
    g_autoptr (GPtrArray) joined = rw_outcomes_join_cut (result->outcomes);
    options->suggest (joined, options->data);
  }
  rw_outcomes_add_metres (result->outcomes, result->metres);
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

  RwReviseOptions within = *options;
  within.area =
      rw_box_intersection (options->area, rw_imagery_get_bounds (rw_scene_get_imagery (scene)));
  g_autoptr (GArray) blocks = rw_blocks_split (within.area);
  if (blocks->len == 0)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("This area is outside the imagery."));

  double adapted = options->adapt ? ADAPTING_BLOCKS : 0,
         shifted = adapted + (options->without_shift ? 0 : SHIFT_BLOCKS),
         whole = shifted + (double) blocks->len / MAX (options->parts, 1);
  if (!settle_scene (scene, map, &within, result, rw_progress_part (progress, 0, adapted / whole),
                     error) ||
      !settle_shift (map, &within, result,
                     rw_progress_part (progress, adapted / whole, shifted / whole), error))
    return FALSE;
  return options->plan_only ? store (&within, result, progress, error)
                            : examine (map, &within, result,
                                       rw_progress_part (progress, shifted / whole, 1), error);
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
