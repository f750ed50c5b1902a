/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-footprint.h"

#include "raster/rw-tile-set.h"
#include "rw-gdal.h"
#include "rw-hints.h"
#include "rw-output.h"
#include "vector/rw-database.h"

#define SHAPEFILE_PARTS "shp shx dbf prj qpj cpg qix sbn sbx"

enum {
  MOST_FILES = 1000000 /* a VRT may name itself by ever longer paths */
};

/* Extensions of the files that are read with a file of the same stem, whenever they are there. */
static const struct {
  const char *extensions, *sidecars;
} SIDECARS[] = {
  { "shp shx dbf", SHAPEFILE_PARTS },
  { "csv tsv psv txt asc bil bip bsq flt xyz", "prj csvt" },
};

static gboolean
has_extension (const char *path, const char *extensions)
{
  g_auto (GStrv) list = g_strsplit (extensions, " ", -1);
  return CSLFindString (list, CPLGetExtension (path)) >= 0;
}

/* In lower and in upper case, which are the two that GDAL looks for. */
static void
add_sidecars (GPtrArray *paths, const char *path, const char *extensions)
{
  g_auto (GStrv) list = g_strsplit (extensions, " ", -1);
  int stem = (int) (strlen (path) - strlen (CPLGetExtension (path)));

  for (char **extension = list; *extension; extension++) {
    g_autofree char *upper = g_ascii_strup (*extension, -1);
    g_ptr_array_add (paths, g_strdup_printf ("%.*s%s", stem, path, *extension));
    g_ptr_array_add (paths, g_strdup_printf ("%.*s%s", stem, path, upper));
  }
}

GPtrArray *
rw_footprint_of_output (const char *path)
{
  static const char *const journals[] = { "-journal", "-wal", "-shm" };
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  g_ptr_array_add (paths, g_strdup (path));
  for (guint i = 0; i < G_N_ELEMENTS (journals) && has_extension (path, "gpkg"); i++)
    g_ptr_array_add (paths, g_strconcat (path, journals[i], NULL));
  if (has_extension (path, "shp"))
    add_sidecars (paths, path, SHAPEFILE_PARTS);
  return paths;
}

/* GDAL's own names hold a path among other words, as in GPKG:roads.gpkg:table. */
static void
add_named (GPtrArray *paths, const char *name)
{
  g_auto (GStrv) words = g_strsplit_set (name, ":\"{}?", -1);

  g_ptr_array_add (paths, g_strdup (name));
  for (char **word = words; *word && words[1] && !g_file_test (name, G_FILE_TEST_EXISTS); word++) {
    const char *path = word > words && g_str_has_prefix (*word, "//") ? *word + 2 : *word;
    if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
      g_ptr_array_add (paths, g_strdup (path));
  }
}

/* Opening a large layer is slow, and only these can consist of files that have other names. */
static gboolean
may_name_others (const char *path, gboolean is_first)
{
  return g_file_test (path, G_FILE_TEST_IS_DIR) ||
         (g_file_test (path, G_FILE_TEST_IS_REGULAR) &&
          (GDALIdentifyDriverEx (path, 0, (const char *const[]){ "VRT", "OGR_VRT", NULL }, NULL) ||
           (is_first && GDALIdentifyDriverEx (path, GDAL_OF_RASTER, NULL, NULL))));
}

static void
add_listed (GPtrArray *paths, const char *path)
{
  g_auto (GDALDatasetH) dataset =
      rw_gdal_open_with (path, GDAL_OF_RASTER | GDAL_OF_VECTOR, NULL, NULL);
  char **files = dataset ? GDALGetFileList (dataset) : NULL;

  for (char **file = files; file && *file; file++)
    add_named (paths, *file);
  CSLDestroy (files);
}

static GPtrArray *
footprint_of_input (const char *name)
{
  GPtrArray *paths = rw_tile_set_list (name);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *first = rw_hints_get_path (name);
  g_autofree char *crs = rw_hints_get (name, RW_HINT_CRS);

  rw_gdal_begin ();
  add_named (paths, first);
  if (crs && g_file_test (crs, G_FILE_TEST_IS_REGULAR))
    g_ptr_array_add (paths, g_steal_pointer (&crs));
  for (guint i = 0; i < MIN (paths->len, MOST_FILES); i++) {
    char *path = paths->pdata[i];
    if (!g_hash_table_add (seen, path) || !g_file_test (path, G_FILE_TEST_EXISTS))
      continue;
    for (guint k = 0; k < G_N_ELEMENTS (SIDECARS); k++)
      if (has_extension (path, SIDECARS[k].extensions))
        add_sidecars (paths, path, SIDECARS[k].sidecars);
    if (may_name_others (path, g_str_equal (path, first)))
      add_listed (paths, path);
  }
  rw_gdal_begin ();
  return paths;
}

/* Whether or not there is a file yet. */
static gboolean
is_same_place (const char *a, const char *b)
{
  if (strcmp (CPLGetFilename (a), CPLGetFilename (b)) != 0)
    return FALSE;

  g_autofree char *one = g_path_get_dirname (a);
  g_autofree char *other = g_path_get_dirname (b);
  return rw_same_file (one, other);
}

gboolean
rw_footprint_check (const char *output, const char *input, GError **error)
{
  g_return_val_if_fail (output != NULL, FALSE);

  if (!input || rw_database_is (input) || rw_database_is (output))
    return TRUE;

  g_autoptr (GPtrArray) written = rw_footprint_of_output (output);
  if (!g_file_test (output, G_FILE_TEST_EXISTS) && !has_extension (output, "shp"))
    return TRUE;

  g_autoptr (GPtrArray) read = footprint_of_input (input);
  for (guint i = 0; i < written->len; i++)
    for (guint k = 0; k < read->len; k++) {
      const char *path = written->pdata[i];
      if (!rw_same_file (path, read->pdata[k]) && !is_same_place (path, read->pdata[k]))
        continue;
      if (rw_same_file (output, input))
        return rw_fail (error, RW_ERROR_OUTPUT,
                        _ ("%s: this is a source file, and is never written"), output);
      return rw_fail (error, RW_ERROR_OUTPUT,
                      _ ("%s: writing it would change %s, which is read as part of %s. A source "
                         "file is never written, so choose another name."),
                      output, path, input);
    }
  return TRUE;
}
