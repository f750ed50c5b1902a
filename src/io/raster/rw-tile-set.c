/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tile-set.h"

#include "rw-gdal.h"
#include "rw-hints.h"
#include "rw-paths.h"

#include <gdal_utils.h>

GPtrArray *
rw_tile_set_list (const char *name)
{
  static const char *const extensions[] = {
    "tif", "tiff", "jp2", "jpg", "jpeg", "png", "img", NULL
  };
  GPtrArray *tiles = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autofree char *given = rw_hints_get_path (name);
  g_autofree char *path = g_canonicalize_filename (given, NULL);
  g_autofree char *beside = g_path_get_dirname (path);
  g_auto (GStrv) others = rw_hints_get_all (name, RW_HINT_WITH);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  for (const char *entry; folder && (entry = g_dir_read_name (folder));) {
    g_autofree char *extension = g_ascii_strdown (CPLGetExtension (entry), -1);
    if (*entry != '.' && g_strv_contains (extensions, extension))
      g_ptr_array_add (tiles, g_build_filename (path, entry, NULL));
  }
  g_ptr_array_sort (tiles, rw_compare_paths);
  if (!folder && *others)
    g_ptr_array_add (tiles, g_strdup (path));
  for (char **other = others; *other; other++)
    g_ptr_array_add (tiles, g_canonicalize_filename (*other, beside));
  return tiles;
}

gboolean
rw_tile_set_is (const char *name)
{
  g_autoptr (GPtrArray) tiles = rw_tile_set_list (name);
  return tiles->len > 0;
}

static GDALDatasetH
build (const char *const *tiles, int n, gboolean with_alpha)
{
  /* Without -strict, a tile that does not fit the others would be left out in silence. */
  const char *words[] = { "-strict", "-resolution", "highest", with_alpha ? "-addalpha" : NULL,
                          NULL };
  GDALBuildVRTOptions *options = GDALBuildVRTOptionsNew ((char **) words, NULL);

  rw_gdal_begin ();
  GDALDatasetH mosaic = GDALBuildVRT ("", n, NULL, tiles, options, NULL);
  GDALBuildVRTOptionsFree (options);
  return mosaic;
}

char *
rw_tile_set_describe (const char *name, GError **error)
{
  g_autoptr (GPtrArray) list = rw_tile_set_list (name);
  const char *const *tiles = (const char *const *) list->pdata;
  g_auto (GDALDatasetH) first = rw_gdal_open (tiles[0], GDAL_OF_RASTER, error);
  if (!first)
    return NULL;

  /* Gaps between tiles need a mask, unless the tiles bring their own. */
  gboolean with_alpha = GDALGetRasterCount (first) > 0 &&
                        GDALGetMaskFlags (GDALGetRasterBand (first, 1)) & GMF_ALL_VALID;
  g_auto (GDALDatasetH) mosaic = build (tiles, (int) list->len, with_alpha);
  char **text = mosaic ? GDALGetMetadata (mosaic, "xml:VRT") : NULL;
  if (text)
    return g_strdup (*text);

  guint misfit = 0;
  for (; misfit < list->len - 1; misfit++) {
    g_auto (GDALDatasetH) pair = build ((const char *[]){ tiles[0], tiles[misfit] }, 2, with_alpha);
    if (!pair)
      break;
  }
  rw_gdal_fail (error, RW_ERROR_INPUT, tiles[misfit],
                _ ("this tile does not make one image with the others"));
  return NULL;
}
