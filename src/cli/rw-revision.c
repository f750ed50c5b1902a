/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-revision.h"

#include "suggestions/rw-review.h"

RwRevisionOptions rw_revision = { FALSE, RW_REVISE_CONFIDENT };

gboolean
rw_revision_check (char **inputs, GError **error)
{
  if (!(rw_revision.confidence >= 0 && rw_revision.confidence <= 1))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--confidence is from 0 to 1"));
  if (!rw_revision.accept && !g_str_has_suffix (rw_cli.output, ".gpkg"))
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("a project’s name ends in .gpkg; for the revised map, add --accept"));
  return rw_cli_protect ((const char *const *) inputs, (int) g_strv_length (inputs), error) &&
         rw_export_check_path (rw_cli.output, rw_cli.overwrite, error);
}

/* In the order in which the window gets them. */
static GPtrArray *
gather (const RwRun *run, const GPtrArray *outcomes)
{
  GPtrArray *found = rw_suggestions_new ();

  if (run->shift)
    g_ptr_array_add (found, rw_suggestion_ref (run->shift));
  for (guint b = 0; b < outcomes->len; b++) {
    const GPtrArray *whole = ((const RwOutcome *) outcomes->pdata[b])->whole;
    for (guint i = 0; i < whole->len; i++)
      g_ptr_array_add (found, rw_suggestion_ref (whole->pdata[i]));
  }
  g_ptr_array_extend_and_steal (found, rw_outcomes_join_cut (outcomes));
  return found;
}

gboolean
rw_revision_finish (RwProject *project, const RwRun *run, const GPtrArray *outcomes, GError **error)
{
  gboolean accept = rw_revision.accept;
  g_autoptr (GPtrArray) found = gather (run, outcomes);
  double metres[RW_N_VERDICTS] = { 0 };
  RwMap *map = rw_project_get_map (project);
  int counts[RW_N_SUGGESTION_KINDS] = { 0 };

  rw_map_begin (map);
  rw_review_clear (map, RW_BOX_ALL);
  rw_review_offer (map, found, map);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  for (guint i = 0; i < open->len; i++)
    counts[((const RwSuggestion *) open->pdata[i])->kind]++;
  int accepted = accept ? rw_review_accept_all (map, open, rw_revision.confidence, error) : 0;
  if (accepted < 0 || !rw_map_commit (map, NULL, error))
    return FALSE;

  g_autoptr (RwExport) export = accept ? rw_export_new (project) : NULL;
  if (!(accept ? rw_cli_export (export, NULL, RW_EXPORT_MAP, error)
               : rw_project_save_as (project, rw_cli.output, rw_cli.overwrite, error)))
    return FALSE;

  rw_outcomes_add_metres (outcomes, metres);
  const RwFigure figures[] = {
    { "confirmed_km", metres[RW_VERDICT_CONFIRMED] / 1000 },
    { "moved_km", metres[RW_VERDICT_MOVED] / 1000 },
    { "gone_km", metres[RW_VERDICT_GONE] / 1000 },
    { "hidden_km", metres[RW_VERDICT_HIDDEN] / 1000 },
    { "shifts", counts[RW_SUGGEST_SHIFT] },
    { "additions", counts[RW_SUGGEST_ADD] },
    { "moves", counts[RW_SUGGEST_MOVE] },
    { "removals", counts[RW_SUGGEST_REMOVE] },
    { "accepted", accepted },
  };
  rw_cli_print_figures (figures, G_N_ELEMENTS (figures));
  return TRUE;
}
