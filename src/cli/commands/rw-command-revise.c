/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "revise/rw-parts.h"
#include "rw-revision.h"
#include "rw-stages.h"

static char *part, *kinds;
static RwReviseOptions options = { .tolerance = RW_REVISE_TOLERANCE_M };

static gboolean
parse_part (void)
{
  g_auto (GStrv) words = g_strsplit (part, "/", -1);
  gint64 index, count;

  if (g_strv_length (words) != 2 ||
      !g_ascii_string_to_signed (words[1], 10, 1, RW_MOST_PARTS, &count, NULL) ||
      !g_ascii_string_to_signed (words[0], 10, 1, count, &index, NULL))
    return FALSE;
  options.part = (int) index;
  options.parts = (int) count;
  return TRUE;
}

static gboolean
check_options (GError **error)
{
  if (!(options.tolerance >= 1 && options.tolerance <= RW_REALIGN_REACH_M))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--tolerance is in metres, from 1 to 14"));
  if (part && !parse_part ())
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("--part is I/N with I from 1 to N, such as 3/8"));
  if ((part != NULL) + options.plan_only + rw_revision.accept > 1)
    return rw_fail (
        error, RW_ERROR_USAGE, "%s",
        _ ("--prepare, --part and --accept are separate steps; give --accept to “merge”"));
  return (!kinds || rw_way_kinds_parse (kinds, &options.kinds, error)) && rw_revision_check (error);
}

static gboolean
run (char **operands, GError **error)
{
  g_autoptr (RwScene) scene =
      check_options (error) ? rw_scene_open (operands[0], &rw_cli.appearance, error) : NULL;
  RwBatchSummary summary = { 0 };

  options.area = RW_BOX_ALL;
  options.adapt = !rw_cli.no_adapt;
  if (!scene || !rw_batch_revise (scene, operands[1], &options, &rw_revision, &summary,
                                  rw_cli_progress (), error))
    return FALSE;
  if (!part && !options.plan_only)
    rw_revision_print (&summary);
  rw_stages_log ();
  rw_cli_progress_end ();
  if (summary.resumed)
    g_printerr (_ ("%d of %u tiles were taken from an interrupted run.\n"), summary.resumed,
                (guint) summary.blocks);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION_ACCEPT,
  RW_OPTION_CONFIDENCE,
  RW_OPTION ("kinds", STRING, &kinds,
             N_ ("The kinds of way to add, among street, service, track and path (default: those "
                 "that the map holds)"),
             N_ ("LIST")),
  RW_OPTION ("area", FILENAME, &options.area_path, N_ ("Work only inside these polygons"),
             N_ ("POLYGONS")),
  RW_OPTION ("avoid", FILENAME_ARRAY, &options.avoid_paths,
             N_ ("Buildings, water or railways, on which no new road runs; may be repeated"),
             N_ ("LAYER")),
  RW_OPTION ("candidates", FILENAME, &options.candidates_path,
             N_ ("Lines from elsewhere, to verify and suggest"), N_ ("LAYER")),
  RW_OPTION ("part", STRING, &part, N_ ("Do only this share of the tiles, for “merge” to join"),
             "I/N"),
  RW_OPTION ("prepare", NONE, &options.plan_only,
             N_ ("Only write a plan, which all parts then take as their MAP"), NULL),
  RW_OPTION ("tolerance", DOUBLE, &options.tolerance,
             N_ ("A road this near to its place is not touched (default 3.5)"), N_ ("METRES")),
  RW_OPTION ("no-shift", NONE, &options.without_shift,
             N_ ("Do not look for an offset of the whole map"), NULL),
  RW_OPTION ("no-non-local", NONE, &options.segment.without_non_local,
             N_ ("Leave out the non-local prior"), NULL),
  RW_OPTION_NO_ADAPT,
  RW_OPTION_MODEL,
  RW_OPTION_EVIDENCE,
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_revise = {
  .name = "revise",
  .operands = "IMAGE MAP [--accept] -o OUT",
  .fewest = 2,
  .most = 2,
  .summary = N_ ("Suggests what has changed on the ground, as a project to review."),
  .options = OPTIONS,
  .writes = TRUE,
  .run = run,
};
