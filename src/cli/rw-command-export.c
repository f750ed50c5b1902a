#include "rw-cli.h"
#include "rw-open.h"

static char *crs_text;
static gboolean changes, surfaces;

static gboolean
run (char **operands, GError **error)
{
  if (changes && surfaces)
    return rw_fail (error, RW_ERROR_USAGE, "%s", _ ("--changes and --surfaces are two exports"));

  g_autofree char *crs = crs_text ? rw_crs_parse (crs_text, error) : NULL;
  if ((crs_text && !crs) || !rw_export_check_path (rw_cli.output, rw_cli.overwrite, error))
    return FALSE;

  g_autoptr (RwProject) project = rw_open_map (operands[0], error);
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
  RW_OPTION_JSON,
  G_OPTION_ENTRY_NULL,
};

const RwCommand rw_command_export = {
  "export",
  "PROJECT|MAP -o OUT",
  1,
  1,
  N_ ("Writes the map as .gpkg, .shp, .geojson, .fgb, .kml or .dxf."),
  OPTIONS,
  TRUE,
  run
};
