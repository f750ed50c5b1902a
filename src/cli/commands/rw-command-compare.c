/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-cli.h"
#include "rw-compare.h"

static double buffer = 5;

static gboolean
run (char **operands, GError **error)
{
  if (!(buffer > 0 && buffer <= 1000))
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("--buffer is a distance in metres, above 0 and up to 1000"));

  g_autoptr (RwSource) result = rw_source_open (operands[0], error);
  g_autoptr (RwSource) reference = result ? rw_source_open (operands[1], error) : NULL;
  if (!reference)
    return FALSE;

  g_autofree char *ground = rw_crs_ground_for (reference->crs, rw_source_get_centre (reference));
  if (!result->crs)
    result->crs = g_strdup (reference->crs);
  g_autoptr (GPtrArray) found = rw_source_get_lines (result, ground, error);
  g_autoptr (GPtrArray) real = found ? rw_source_get_lines (reference, ground, error) : NULL;
  if (!real)
    return FALSE;

  RwComparison c = rw_compare (found, real, buffer);
  const RwFigure figures[] = { { "completeness", c.completeness },
                               { "correctness", c.correctness },
                               { "quality", c.quality },
                               { "rms_m", c.rms },
                               { "result_km", c.result_length / 1000 },
                               { "reference_km", c.reference_length / 1000 } };
  rw_cli_print_figures (figures, G_N_ELEMENTS (figures));
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("buffer", DOUBLE, &buffer, N_ ("Lines this near match (default 5)"), N_ ("METRES")),
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_compare = {
  .name = "compare",
  .operands = "RESULT REFERENCE",
  .fewest = 2,
  .most = 2,
  .summary = N_ ("Measures completeness, correctness, quality and RMS."),
  .options = OPTIONS,
  .run = run,
};
