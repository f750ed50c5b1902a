/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-revision.h"

static gboolean
run (char **operands, GError **error)
{
  g_auto (RwRun) whole = { 0 };
  g_autoptr (GPtrArray) outcomes = rw_outcomes_new ();
  g_autoptr (RwProject) project =
      rw_revision_check (operands, error)
          ? rw_parts_merge ((const char *const *) operands, &whole, outcomes, error)
          : NULL;

  if (project && rw_revision.accept && whole.shift && whole.map_reaches_beyond)
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("The parts assume a shift of the whole map, much of which lies beyond the "
                       "imagery. Merge "
                       "without --accept and review it, or run the parts with --no-shift."));
  return project && rw_revision_finish (project, &whole, outcomes, error);
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION_ACCEPT,
  RW_OPTION_CONFIDENCE,
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_merge = {
  "merge",
  "PART… [--accept] -o OUT",
  1,
  G_MAXINT,
  N_ ("Joins the parts from “revise --part” into what a single run gives."),
  OPTIONS,
  TRUE,
  run
};
