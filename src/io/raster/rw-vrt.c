/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-vrt.h"

#include "rw-output.h"

#include <gdal_utils.h>

enum {
  SMALLEST_OVERVIEW = 256,
  MOST_OVERVIEWS = 24
};

static gboolean
is_area (char **words)
{
  double values[4];

  for (int i = 0; i < 4; i++) {
    char *rest = NULL;
    values[i] = words[i] ? g_ascii_strtod (words[i], &rest) : NAN;
    if (!rest || *rest || !(fabs (values[i]) <= (i % 2 ? 90 : 180)))
      return FALSE;
  }
  return !words[4] && values[0] < values[2] && values[1] < values[3];
}

char *
rw_vrt_describe_area (GDALDatasetH dataset, const char *area, const char *name, GError **error)
{
  g_auto (GStrv) box = g_strsplit (area, ",", -1);

  if (!is_area (box)) {
    g_set_error (error, RW_ERROR, RW_ERROR_NEEDS_AREA,
                 _ ("%s: “%s” is not west,south,east,north in degrees"), name, area);
    return NULL;
  }

  const char *words[] = { "-of",  "VRT",  "-eco", "-projwin_srs", "EPSG:4326", "-projwin",
                          box[0], box[3], box[2], box[1],         NULL };
  GDALTranslateOptions *options = GDALTranslateOptionsNew ((char **) words, NULL);
  g_auto (GDALDatasetH) part = GDALTranslate ("", dataset, options, NULL);
  GDALTranslateOptionsFree (options);

  char **text = part ? GDALGetMetadata (part, "xml:VRT") : NULL;
  if (!text)
    rw_gdal_fail (error, RW_ERROR_NEEDS_AREA, name, _ ("this area is outside the imagery"));
  return text ? g_strdup (*text) : NULL;
}

static int CPL_STDCALL
report (double fraction, const char *message, void *progress)
{
  return rw_progress_report (progress, fraction, NULL);
}

gboolean
rw_vrt_write_with_overviews (GDALDatasetH dataset, const char *path, const RwProgress *progress,
                             GError **error)
{
  g_autoptr (RwOutput) output = rw_output_begin (path, FALSE, error);
  int side = MAX (GDALGetRasterXSize (dataset), GDALGetRasterYSize (dataset)),
      factors[MOST_OVERVIEWS] = { 2 }, n = 1;

  if (!output)
    return FALSE;
  for (; n < MOST_OVERVIEWS && side / factors[n - 1] > SMALLEST_OVERVIEW; n++)
    factors[n] = 2 * factors[n - 1];

  /* Described in memory, it names its sources in full, and so can leave the draft's folder. */
  rw_gdal_begin ();
  g_auto (GDALDatasetH) copy =
      GDALCreateCopy (GDALGetDriverByName ("VRT"), "", dataset, FALSE, NULL, NULL, NULL);
  char **text = copy ? GDALGetMetadata (copy, "xml:VRT") : NULL;
  GDALDatasetH draft = text && g_file_set_contents (rw_output_get_draft (output), *text, -1, NULL)
                           ? GDALOpen (rw_output_get_draft (output), GA_ReadOnly)
                           : NULL;
  const char *const options[] = { "COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER", NULL };
  gboolean done =
      draft &&
      GDALBuildOverviewsEx (
          draft, GDALGetRasterColorTable (GDALGetRasterBand (draft, 1)) ? "NEAREST" : "AVERAGE", n,
          factors, 0, NULL, report, (void *) progress, (char **) options) == CE_None;

  g_clear_pointer (&draft, GDALClose);
  if (!rw_progress_check (progress, error))
    return FALSE;
  if (!done || rw_gdal_failed ())
    return rw_gdal_fail (error, RW_ERROR_OUTPUT, path, _ ("the file cannot be written"));
  return rw_output_finish (output, error);
}
