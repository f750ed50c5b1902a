/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-revision.h"

static gboolean
run (char **operands, GError **error)
{
  RwBatchSummary summary = { 0 };

  if (!rw_revision_check (error) ||
      !rw_batch_merge ((const char *const *) operands, &rw_revision, &summary, error))
    return FALSE;
  rw_revision_print (&summary);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION_ACCEPT,
  RW_OPTION_CONFIDENCE,
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_merge = {
  .name = "merge",
  .operands = "PART… [--accept] -o OUT",
  .fewest = 1,
  .most = G_MAXINT,
  .summary = N_ ("Joins the parts from “revise --part” into what a single run gives."),
  .options = OPTIONS,
  .writes = TRUE,
  .run = run,
};
