/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-cli.h"
#include "rw-output.h"
#include "sheet/rw-page.h"
#include "suggestions/rw-review.h"
#include "vector/rw-formats.h"
#include "workspace/rw-open.h"

#define FINEST_SCALE 10
#define COARSEST_SCALE 1e7

static char *crs_text, *image, *paper, *title;
static gboolean changes, surfaces;
static double scale;

static gboolean
write_sheet (const char *path, GError **error)
{
  if (changes || surfaces || crs_text)
    return rw_fail (error, RW_ERROR_USAGE, "%s",
                    _ ("a sheet takes none of --changes, --surfaces and --crs"));
  if (scale != 0 && !(scale >= FINEST_SCALE && scale <= COARSEST_SCALE))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--scale is a number such as 5000"));

  g_autoptr (RwProject) map =
      rw_output_check (rw_cli.output, rw_cli.overwrite, error) ? rw_open_map (path, error) : NULL;
  if (!map)
    return FALSE;
  rw_open_adopt_status (map);

  g_autofree char *own = rw_project_get_file (map, RW_SETTING_IMAGERY);
  g_autoptr (RwImagery) imagery =
      image || own ? rw_imagery_open (image ? image : own, error) : NULL;
  if (!imagery && (image || own))
    return FALSE;

  g_autoptr (RwProject) project = rw_project_rebuild (
      map, NULL, imagery ? rw_imagery_get_ground_crs (imagery) : rw_project_get_ground_crs (map),
      error);
  if (!project)
    return FALSE;
  g_autoptr (RwImagery) shifted =
      imagery ? rw_imagery_new_shifted (imagery,
                                        rw_review_get_imagery_shift (rw_project_get_map (project)))
              : NULL;
  g_autoptr (RwPage) page =
      rw_page_new (project, shifted, title ? title : _ ("Revised road map"), RW_BOX_EMPTY, scale);
  return rw_page_write (page, rw_cli.output, paper, rw_cli.overwrite,
                        rw_cli_progress ()->cancellable, error);
}

static gboolean
run (char **operands, GError **error)
{
  if (rw_page_is_path (rw_cli.output))
    return write_sheet (operands[0], error);
  if (changes && surfaces)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--changes and --surfaces are two exports"));

  g_autofree char *crs = crs_text ? rw_crs_parse (crs_text, error) : NULL;
  if ((crs_text && !crs) || !rw_export_check_path (rw_cli.output, rw_cli.overwrite, error))
    return FALSE;

  g_autoptr (RwProject) project = rw_open_map (operands[0], error);
  if (project && rw_format_find (rw_cli.output, NULL)->kind == RW_FORMAT_OSM)
    rw_open_adopt_status (project);
  g_autoptr (RwExport) export = project ? rw_export_new (project) : NULL;
  if (!export || !rw_cli_export (export, crs,
                                 changes    ? RW_EXPORT_CHANGES
                                 : surfaces ? RW_EXPORT_SURFACES
                                            : RW_EXPORT_MAP,
                                 error))
    return FALSE;
  rw_cli_print_kilometres (export);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("changes", NONE, &changes, N_ ("Write only what was added, moved, edited and removed"),
             NULL),
  RW_OPTION ("surfaces", NONE, &surfaces, N_ ("Write a polygon for each road that has a width"),
             NULL),
  RW_OPTION ("crs", STRING, &crs_text, N_ ("Such as EPSG:4326; by default the old map’s"),
             N_ ("CRS")),
  RW_OPTION ("image", FILENAME, &image, N_ ("For a sheet: imagery, in place of the project’s"),
             N_ ("IMAGE")),
  RW_OPTION ("paper", STRING, &paper, N_ ("For a sheet: A4 to A0, letter or tabloid"), N_ ("SIZE")),
  RW_OPTION ("scale", DOUBLE, &scale, N_ ("For a sheet: such as 5000; by default all of it fits"),
             "N"),
  RW_OPTION ("title", STRING, &title, N_ ("For a sheet: its heading"), N_ ("TEXT")),
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_export = {
  .name = "export",
  .operands = "PROJECT|MAP -o OUT",
  .fewest = 1,
  .most = 1,
  .summary = N_ ("Writes the map in the format of OUT, or a printed sheet as .pdf, .svg or .png."),
  .options = OPTIONS,
  .writes = TRUE,
  .run = run,
};
