#include "revise/rw-revise.h"
#include "rw-adapt.h"
#include "rw-cli.h"
#include "rw-open.h"
#include "rw-review.h"

#define MOSTLY 0.9

static gboolean accept;
static double confidence = RW_REVISE_CONFIDENT;
static RwReviseOptions options = { .tolerance = RW_REVISE_TOLERANCE_M };

static void
collect (GPtrArray *suggestions, gpointer all)
{
  for (guint i = 0; i < suggestions->len; i++)
    g_ptr_array_add (all, rw_suggestion_ref (suggestions->pdata[i]));
}

static gboolean
check_options (char **operands, GError **error)
{
  if (!(confidence >= 0 && confidence <= 1))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--confidence is from 0 to 1"));
  if (!(options.tolerance >= 1 && options.tolerance <= RW_REALIGN_REACH_M))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--tolerance is in metres, from 1 to 14"));
  if (!accept && !g_str_has_suffix (rw_cli.output, ".gpkg"))
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("a project’s name ends in .gpkg; for the revised map, add --accept"));
  return rw_cli_protect ((const char *const *) operands, 2, error) &&
         rw_export_check_path (rw_cli.output, rw_cli.overwrite, error);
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

static RwScene *
adapt_scene (RwScene *given, RwProject *project, const GPtrArray *roads, GError **error)
{
  g_autoptr (RwImagery) imagery = rw_imagery_new_shifted (
      rw_scene_get_imagery (given), rw_review_get_imagery_shift (rw_project_get_map (project)));
  g_autoptr (RwScene) scene = rw_scene_new (imagery, rw_scene_get_model (given));
  g_auto (RwAdaptation) adaptation = { 0 };
  RwProgress progress = rw_progress_part (rw_cli_progress (), 0, 0.3);

  if (!rw_cli.no_adapt && (!rw_adapt (scene, roads, &adaptation, &progress, error) ||
                           !rw_project_set_model (project, adaptation.model, error)))
    return NULL;
  return adaptation.model ? rw_scene_new (imagery, adaptation.model) : g_steal_pointer (&scene);
}

static gboolean
finish (RwProject *project, const GPtrArray *found, const double *metres, GError **error)
{
  RwMap *map = rw_project_get_map (project);
  int counts[RW_N_SUGGESTION_KINDS] = { 0 };

  rw_map_begin (map);
  rw_review_clear (map, RW_BOX_ALL);
  rw_review_offer (map, found, map);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);
  for (guint i = 0; i < open->len; i++)
    counts[((const RwSuggestion *) open->pdata[i])->kind]++;
  int accepted = accept ? rw_review_accept_all (map, open, confidence, error) : 0;
  if (accepted < 0 || !rw_map_commit (map, NULL, error))
    return FALSE;

  g_autoptr (RwExport) export = accept ? rw_export_new (project) : NULL;
  if (!(accept ? rw_cli_export (export, NULL, RW_EXPORT_MAP, error)
               : rw_project_save_as (project, rw_cli.output, rw_cli.overwrite, error)))
    return FALSE;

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

static gboolean
run (char **operands, GError **error)
{
  g_autoptr (RwScene) given =
      check_options (operands, error) ? rw_scene_open (operands[0], rw_cli.model, error) : NULL;
  g_autoptr (RwProject) project =
      given ? open_project (rw_scene_get_imagery (given), operands[1], error) : NULL;
  if (!project)
    return FALSE;

  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);
  g_autoptr (RwScene) scene = adapt_scene (given, project, roads, error);
  g_autoptr (GPtrArray) found = rw_suggestions_new ();
  RwProgress progress = rw_progress_part (rw_cli_progress (), 0.3, 1);
  double metres[RW_N_VERDICTS] = { 0 };

  /* Nobody has seen the roads beyond the imagery, so only an operator may shift those. */
  options.without_shift |=
      accept && !is_mostly_within (roads, rw_imagery_get_bounds (rw_scene_get_imagery (given)));
  options.area = RW_BOX_ALL;
  options.suggest = collect;
  options.suggest_data = found;
  return scene &&
         rw_revise (scene, rw_project_get_map (project), &options, metres, &progress, error) &&
         finish (project, found, metres, error);
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("accept", NONE, &accept,
             N_ ("Write the map with the confident suggestions applied, not a project"), NULL),
  RW_OPTION ("confidence", DOUBLE, &confidence,
             N_ ("What --accept takes as confident (default 0.5)"), "P"),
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
