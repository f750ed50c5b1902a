/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "motion/rw-placement.h"
#include "rw-cli.h"
#include "rw-crs.h"

static char *corners, *rasters;
static double strictness = 1;

static gboolean
check_options (GError **error)
{
  if (!(strictness >= 0.001 && strictness <= 1000))
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--strictness is a factor from 0.001 to 1000"));
  return rw_export_check_path (rw_cli.output, rw_cli.overwrite, error) &&
         (!rasters || rw_motion_check_rasters (rasters, rw_cli.overwrite, error));
}

static gboolean
run (char **operands, GError **error)
{
  g_auto (RwControl) control = { 0 };
  RwHomography to_ground = RW_FRAME_TO_PIXELS;
  double misfit = 0;

  if (!check_options (error) ||
      (corners && !(rw_control_load (&control, corners, NULL, error) &&
                    rw_control_fit (&control, corners, &to_ground, &misfit, error))))
    return FALSE;

  g_autoptr (RwMotion) motion =
      rw_motion_analyse ((const char *const *) operands, rw_cli_progress (), error);
  g_autofree char *crs = corners ? rw_crs_parse (RW_CRS_WGS84, NULL) : NULL;
  g_autoptr (RwProject) project =
      motion ? rw_project_new (NULL, crs, control.ground_crs, error) : NULL;
  if (!project)
    return FALSE;

  g_autoptr (GPtrArray) carriageways = rw_motion_find_carriageways (motion, strictness);
  g_autoptr (GPtrArray) roads = rw_place_carriageways (carriageways, &to_ground);
  for (guint i = 0; i < roads->len; i++)
    rw_map_put_road (rw_project_get_map (project), rw_road_ref (roads->pdata[i]));

  g_autoptr (RwExport) export = rw_export_new (project);
  if (!rw_cli_export (export, NULL, RW_EXPORT_MAP, error) ||
      (rasters && !rw_motion_write_rasters (motion, &to_ground, control.ground_crs, rasters,
                                            rw_cli.overwrite, error)))
    return FALSE;

  const RwFigure figures[] = { { "roads", roads->len },
                               { "frames", motion->frames },
                               { "dropped", motion->dropped },
                               { "gap", motion->gap },
                               { "cell_px", motion->flow->grid.step },
                               { "threshold", strictness * motion->threshold },
                               { "misfit_m", misfit } };
  rw_cli_print_figures (figures, G_N_ELEMENTS (figures) - !corners);
  return TRUE;
}

static const GOptionEntry OPTIONS[] = {
  RW_OPTION ("corners", FILENAME, &corners,
             N_ ("Four or more points of the first frame: col, row, lon, lat"), "CSV"),
  RW_OPTION ("rasters", FILENAME, &rasters,
             N_ ("Also write the mosaic, score and flow as GeoTIFFs"), N_ ("FOLDER")),
  RW_OPTION ("strictness", DOUBLE, &strictness,
             N_ ("Multiplies the automatic threshold (default 1)"), N_ ("FACTOR")),
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_motion = {
  .name = "motion",
  .operands = "VIDEO|FOLDER… -o OUT",
  .fewest = 1,
  .most = G_MAXINT,
  .summary = N_ ("Finds roads where traffic moves in aerial videos of one place."),
  .options = OPTIONS,
  .writes = TRUE,
  .run = run,
};
