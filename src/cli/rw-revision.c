/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-revision.h"

static gboolean
export_map (RwProject *project, GError **error)
{
  g_autoptr (RwExport) export = rw_export_new (project);
  return rw_cli_export (export, NULL, RW_EXPORT_MAP, error);
}

RwBatchOptions rw_revision = { .confidence = RW_REVISE_CONFIDENT, .export = export_map };

gboolean
rw_revision_check (GError **error)
{
  rw_revision.output = rw_cli.output;
  rw_revision.overwrite = rw_cli.overwrite;
  if (!(rw_revision.confidence >= 0 && rw_revision.confidence <= 1))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--confidence is from 0 to 1"));
  if (!rw_revision.accept && !g_str_has_suffix (rw_cli.output, ".gpkg"))
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("a project’s name ends in .gpkg; for the revised map, add --accept"));
  return rw_export_check_path (rw_cli.output, rw_cli.overwrite, error);
}

void
rw_revision_print (const RwBatchSummary *summary)
{
  const double *metres = summary->metres;
  const int *counts = summary->suggestions;
  const RwFigure figures[] = {
    { "confirmed_km", metres[RW_VERDICT_CONFIRMED] / 1000 },
    { "moved_km", metres[RW_VERDICT_MOVED] / 1000 },
    { "gone_km", metres[RW_VERDICT_GONE] / 1000 },
    { "hidden_km", metres[RW_VERDICT_HIDDEN] / 1000 },
    { "not_judged_km", metres[RW_VERDICT_NOT_JUDGED] / 1000 },
    { "shifts", counts[RW_SUGGEST_SHIFT] },
    { "additions", counts[RW_SUGGEST_ADD] },
    { "moves", counts[RW_SUGGEST_MOVE] },
    { "removals", counts[RW_SUGGEST_REMOVE] },
    { "rebuilds", counts[RW_SUGGEST_REBUILD] },
    { "left_out", summary->groups[RW_GROUP_LEFT_OUT] },
    { "beyond", summary->groups[RW_GROUP_BEYOND] },
    { "accepted", summary->accepted },
    { "refused", summary->refused },
  };
  rw_cli_print_figures (figures, G_N_ELEMENTS (figures));
}
