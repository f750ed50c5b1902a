/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-subdatasets.h"

#include "rw-hints.h"
#include "rw-imagery.h"
#include "rw-warning.h"

static const char *
get_full_name (GDALDatasetH dataset, int index)
{
  g_autofree char *key = g_strdup_printf ("SUBDATASET_%d_NAME", index + 1);
  return GDALGetMetadataItem (dataset, key, "SUBDATASETS");
}

/* The last word of each of GDAL's names, or its number where that word is the file's name. */
static GStrv
list_names (GDALDatasetH dataset)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  const char *full;

  for (int i = 0; (full = get_full_name (dataset, i)); i++) {
    const char *last = strrchr (full, ':');
    g_autofree char *number = g_strdup_printf ("%d", i + 1);
    gboolean is_file = !last || g_str_has_suffix (full, GDALGetDescription (dataset));
    g_strv_builder_add (names, is_file ? number : last + 1);
  }
  return g_strv_builder_end (names);
}

GStrv
rw_imagery_list_layers (const char *path)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (path, GDAL_OF_RASTER, NULL);
  return dataset ? list_names (dataset) : g_new0 (char *, 1);
}

char *
rw_subdatasets_find (const char *name, GError **error)
{
  g_autofree char *wanted = rw_hints_get (name, RW_HINT_LAYER);
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *full = g_canonicalize_filename (path, NULL); /* which a VRT of it will hold */
  g_auto (GDALDatasetH) dataset =
      rw_gdal_open (g_file_test (path, G_FILE_TEST_EXISTS) ? full : path, GDAL_OF_RASTER, error);
  if (!dataset)
    return NULL;

  g_auto (GStrv) names = list_names (dataset);
  g_autofree char *list = g_strjoinv (", ", names);
  int index = CSLFindString (names, wanted);
  const char *only = GDALGetMetadataItem (dataset, "IDENTIFIER", NULL);
  if (index >= 0)
    return g_strdup (get_full_name (dataset, index));
  if (!*names && (!only || EQUAL (only, wanted)))
    return g_strdup (GDALGetDescription (dataset));
  g_set_error (error, RW_ERROR, RW_ERROR_NEEDS_RASTER,
               _ ("%s: it has no raster called “%s”, only %s"), path, wanted, *names ? list : only);
  return NULL;
}

gboolean
rw_subdatasets_check (GDALDatasetH dataset, const char *name, GError **error)
{
  g_auto (GStrv) names = list_names (dataset);
  g_autofree char *list = g_strjoinv (", ", names);
  g_autofree char *wanted = rw_hints_get (name, RW_HINT_LAYER);

  if (GDALGetRasterCount (dataset) == 0)
    return *names ? rw_fail (error, RW_ERROR_NEEDS_RASTER, _ ("%s: it has several rasters: %s"),
                             name, list)
                  : rw_fail (error, RW_ERROR_INPUT, _ ("%s: the file holds no image"), name);
  if (!wanted && g_strv_length (names) > 1)
    rw_warn (_ ("%s: it has several rasters (%s), and the first is used. Adding “|layer=NAME” to "
                "its name picks another."),
             name, list);
  return TRUE;
}
