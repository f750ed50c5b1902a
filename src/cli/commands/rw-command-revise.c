/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "learn/rw-adapt.h"
#include "revise/rw-digest.h"
#include "rw-revision.h"
#include "rw-stages.h"
#include "suggestions/rw-review.h"
#include "workspace/rw-open.h"

#define MOSTLY 0.9

static gboolean prepare;
static char *part;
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
check_options (char **operands, GError **error)
{
  if (!(options.tolerance >= 1 && options.tolerance <= RW_REALIGN_REACH_M))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--tolerance is in metres, from 1 to 14"));
  if (part && !parse_part ())
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("--part is I/N with I from 1 to N, such as 3/8"));
  if ((part != NULL) + prepare + rw_revision.accept > 1)
    return rw_fail (
        error, RW_ERROR_USAGE, "%s",
        _ ("--prepare, --part and --accept are separate steps; give --accept to “merge”"));
  return rw_revision_check (operands, error);
}

/* An earlier project brings its edits and decisions, and is itself left as it is. */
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
describe (RwRun *run, RwImagery *imagery, const RwMap *map, GError **error)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);

  *run =
      (RwRun){ .imagery = rw_digest_imagery (imagery, error),
               .map = rw_digest_map (map),
               .options =
                   g_strdup_printf ("%g %d", options.tolerance, options.segment.without_non_local),
               .parts = options.parts,
               .map_reaches_beyond = !is_mostly_within (roads, rw_imagery_get_bounds (imagery)) };
  return run->imagery != NULL;
}

static RwScene *
adapt_scene (RwScene *given, RwProject *project, GError **error)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);
  g_auto (RwAdaptation) adaptation = { 0 };
  RwProgress progress = rw_progress_part (rw_cli_progress (), 0, 0.1);

  if (!rw_cli.no_adapt && (!rw_adapt (given, roads, &adaptation, &progress, error) ||
                           !rw_project_set_model (project, adaptation.model, error)))
    return NULL;
  return adaptation.model ? rw_scene_new (rw_scene_get_imagery (given), adaptation.model)
                          : rw_scene_ref (given);
}

/* Settles the model and the shift, from a plan if @project is one. */
static RwScene *
settle (RwScene *given, RwProject *project, RwRun *run, GError **error)
{
  const RwMap *map = rw_project_get_map (project);
  g_autoptr (RwImagery) imagery =
      rw_imagery_new_shifted (rw_scene_get_imagery (given), rw_review_get_imagery_shift (map));
  g_autoptr (RwScene) shifted = rw_scene_new (imagery, rw_scene_get_model (given));
  g_autoptr (RwModel) planned = NULL;

  if (!describe (run, imagery, map, error))
    return NULL;

  /* Nobody has seen the roads beyond the imagery, so only an operator may shift those. */
  gboolean may_shift = !options.without_shift && !(rw_revision.accept && run->map_reaches_beyond);
  if (rw_plan_take (project, run, &planned)) {
    if (!may_shift)
      g_clear_pointer (&run->shift, rw_suggestion_unref);
    return rw_scene_new (imagery, planned);
  }

  g_autoptr (RwScene) scene = adapt_scene (shifted, project, error);
  RwProgress progress = rw_progress_part (rw_cli_progress (), 0.1, 0.12);
  return scene && (!may_shift ||
                   rw_revise_find_shift (scene, map, RW_BOX_ALL, &run->shift, &progress, error))
             ? g_steal_pointer (&scene)
             : NULL;
}

static gboolean
revise (RwScene *scene, RwProject *project, const RwRun *run, GError **error)
{
  RwProgress progress = rw_progress_part (rw_cli_progress (), 0.12, 1);

  options.area = RW_BOX_ALL;
  g_autoptr (RwJournal) journal = options.journal = rw_revise_open_journal (scene, &options);
  g_autoptr (GPtrArray) outcomes = rw_revise_blocks (scene, rw_project_get_map (project), &options,
                                                     run->shift, &progress, error);
  if (!outcomes || !(part ? rw_part_write (project, run, options.part, outcomes, rw_cli.output,
                                           rw_cli.overwrite, error)
                          : rw_revision_finish (project, run, outcomes, error)))
    return FALSE;

  rw_journal_discard (journal);
  rw_stages_log ();
  rw_cli_progress_end ();
  if (rw_journal_count_reused (journal))
    g_printerr (_ ("%d of %u tiles were taken from an interrupted run.\n"),
                rw_journal_count_reused (journal), outcomes->len);
  return TRUE;
}

static gboolean
run (char **operands, GError **error)
{
  g_auto (RwRun) whole = { 0 };
  g_autoptr (RwScene) given =
      check_options (operands, error) ? rw_scene_open (operands[0], rw_cli.model, error) : NULL;
  g_autoptr (RwProject) project =
      given ? open_project (rw_scene_get_imagery (given), operands[1], error) : NULL;
  g_autoptr (RwScene) scene = project ? settle (given, project, &whole, error) : NULL;
  if (!scene)
    return FALSE;

  const RwModel *model = rw_scene_get_model (scene);
  whole.model = rw_digest_model (model);
  if (!prepare)
    return revise (scene, project, &whole, error);
  rw_plan_store (project, &whole,
                 model == rw_starter_model_for (rw_scene_get_imagery (scene)) ? NULL : model);
  rw_cli_progress_end ();
  return rw_project_save_as (project, rw_cli.output, rw_cli.overwrite, error);
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION_ACCEPT,
  RW_OPTION_CONFIDENCE,
  RW_OPTION ("part", STRING, &part, N_ ("Do only this share of the tiles, for “merge” to join"),
             "I/N"),
  RW_OPTION ("prepare", NONE, &prepare,
             N_ ("Only write a plan, which all parts then take as their MAP"), NULL),
  RW_OPTION ("tolerance", DOUBLE, &options.tolerance,
             N_ ("A road this near to its place is not touched (default 3.5)"), N_ ("METRES")),
  RW_OPTION ("no-shift", NONE, &options.without_shift,
             N_ ("Do not look for an offset of the whole map"), NULL),
  RW_OPTION ("no-non-local", NONE, &options.segment.without_non_local,
             N_ ("Leave out the non-local prior"), NULL),
  RW_OPTION_NO_ADAPT,
  RW_OPTION_MODEL,
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_revise = {
  "revise",
  "IMAGE MAP [--accept] -o OUT",
  2,
  2,
  N_ ("Suggests what has changed on the ground, as a project to review."),
  OPTIONS,
  TRUE,
  run
};
