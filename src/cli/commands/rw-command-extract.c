/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
#include "extract/rw-extract.h"
#include "rw-cli.h"
#include "workspace/rw-open.h"

static char *method, *examples_path, *context_path, *kind_list, *area_path;
static RwWayKinds kinds;
static RwSegmentOptions segment;

static gboolean
read_lines (const char *path, RwImagery *imagery, GPtrArray **lines, GError **error)
{
  g_autoptr (RwSource) source = path ? rw_open_layer (path, imagery, error) : NULL;
  *lines = source ? rw_source_get_lines (source, rw_imagery_get_ground_crs (imagery), error) : NULL;
  return *lines || !path;
}

static gboolean
check_options (GError **error)
{
  RwOrigin origin = rw_names_find (rw_origin_names, method, RW_ORIGIN_SOURCE);

  if (origin != RW_ORIGIN_PHASE_FIELD && origin != RW_ORIGIN_RIBBON)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--method must be phase-field or ribbon"));
  if (context_path && origin != RW_ORIGIN_RIBBON)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--context is for --method ribbon"));
  if (segment.width != 0 && !(segment.width >= RW_NARROWEST_ROAD_M && segment.width <= 100))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--width is in metres, from 3 to 100"));
  if (origin == RW_ORIGIN_PHASE_FIELD && rw_cli.appearance.classic && !rw_cli.old && !examples_path)
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("the classic phase field learns what a road looks like from examples: give "
                       "the old map with --old, or a few traced roads with --examples"));
  return (!kind_list || rw_way_kinds_parse (kind_list, &kinds, error)) &&

         rw_export_check_path (rw_cli.output, rw_cli.overwrite, error);
}

static gboolean
run (char **operands, GError **error)
{
  g_autoptr (RwScene) scene =
      check_options (error) ? rw_scene_open (operands[0], &rw_cli.appearance, error) : NULL;
  g_autoptr (GPtrArray) old = NULL;
  g_autoptr (GPtrArray) examples = NULL;
  if (!scene)
    return FALSE;

  RwImagery *imagery = rw_scene_get_imagery (scene);
  if (!read_lines (rw_cli.old, imagery, &old, error) ||
      !read_lines (examples_path, imagery, &examples, error))
    return FALSE;

  RwExtractOptions options = { .area = RW_BOX_ALL,
                               .area_path = area_path,
                               .kinds = kinds,
                               .examples = examples,
                               .segment = segment,
                               .context_path = context_path };
  options.segment.old_roads = old;
  g_autoptr (GPtrArray) roads =
      g_str_equal (method, "ribbon")
          ? rw_extract_ribbons (scene, &options, rw_cli_progress (), error)
          : rw_extract (scene, &options, rw_cli_progress (), error);
  g_autoptr (RwProject) project = roads ? rw_open_new_project (imagery, NULL, error) : NULL;
  if (!project)
    return FALSE;
  for (guint i = 0; i < roads->len; i++)
    rw_map_put_road (rw_project_get_map (project), rw_road_ref (roads->pdata[i]));

  g_autoptr (RwExport) export = rw_export_new (project);
  if (!rw_cli_export (export, NULL, RW_EXPORT_MAP, error))
    return FALSE;
  rw_cli_print_figures (
      (RwFigure[]){ { "roads", roads->len },
                    { "km", rw_export_get_kilometres (export, RW_STATUS_ADDED) } },
      2);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("method", STRING, &method, N_ ("phase-field or ribbon"), N_ ("METHOD")),
  RW_OPTION_OLD,
  RW_OPTION_CLASSIC,
  RW_OPTION_MODEL,
  RW_OPTION_EVIDENCE,
  RW_OPTION ("kinds", STRING, &kind_list,
             N_ ("The kinds of way to find: street, service, track, path"), N_ ("LIST")),
  RW_OPTION ("area", FILENAME, &area_path, N_ ("Work only inside these polygons"), N_ ("POLYGONS")),
  RW_OPTION ("examples", FILENAME, &examples_path,
             N_ ("Classic: roads to learn from, which are no prior"), N_ ("LAYER")),
  RW_OPTION ("width", DOUBLE, &segment.width,
             N_ ("Classic: the width of the roads; by default measured"), N_ ("METRES")),
  RW_OPTION ("no-non-local", NONE, &segment.without_non_local, N_ ("Leave out the non-local prior"),
             NULL),
  RW_OPTION ("no-coarse", NONE, &segment.without_coarse, N_ ("Classic: leave out the coarse prior"),
             NULL),
  RW_OPTION ("context", FILENAME, &context_path,
             N_ ("Ribbon: polygons of open, forest and built-up land"), N_ ("LAYER")),
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_extract = {
  .name = "extract",
  .operands = "IMAGE --method phase-field|ribbon -o OUT",
  .fewest = 1,
  .most = 1,
  .summary = N_ ("Finds the road network of an image."),
  .options = OPTIONS,
  .writes = TRUE,
  .run = run,
};
