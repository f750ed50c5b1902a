/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-gdal.h"

#include "raster/rw-service.h"
#include "rw-hints.h"
#include "vector/rw-database.h"

#include <cpl_vsi.h>

#define BLOCK_CACHE_BYTES ((GIntBig) 256 << 20)

/* The first failure is the cause; GDAL follows it with what each caller made of it. */
static _Thread_local char first_failure[512];

static void CPL_STDCALL
note_error (CPLErr level, CPLErrorNum number, const char *message)
{
  gboolean is_cache_miss = number == CPLE_OpenFailed && strstr (message, RW_TILE_CACHE);
  /* A service's driver reports the tile that it lacks before the reason why. */
  gboolean is_open = !first_failure[0] || (strstr (first_failure, "open downloaded block") &&
                                           strstr (message, "Unable to download"));

  if (level >= CE_Failure && is_open && !is_cache_miss) {
    const char *http = strstr (message, "HTTP status code: ");
    g_strlcpy (first_failure, http ? http : message, sizeof first_failure);
    if (http)
      first_failure[strcspn (first_failure, "\n")] = '\0';
  }
  if (!strcasestr (message, "password"))
    g_debug ("GDAL: %s", message);
}

void
rw_gdal_begin (void)
{
  static gsize done;

  if (g_once_init_enter (&done)) {
    CPLSetErrorHandler (note_error);
    CPLSetConfigOption ("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE"); /* or a cut file reads as grey */
    CPLSetConfigOption ("VRT_SHARED_SOURCE", "0");                /* threads share no dataset */
    CPLSetConfigOption ("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");  /* beside the source */
    if (!CPLGetConfigOption ("GDAL_HTTP_TIMEOUT", NULL))
      CPLSetConfigOption ("GDAL_HTTP_TIMEOUT", "30");
    if (!CPLGetConfigOption ("GDAL_CACHEMAX", NULL))
      GDALSetCacheMax64 (BLOCK_CACHE_BYTES);
    GDALAllRegister ();
    g_once_init_leave (&done, 1);
  }
  first_failure[0] = '\0';
  CPLErrorReset ();
}

gboolean
rw_gdal_failed (void)
{
  return first_failure[0] != '\0';
}

gboolean
rw_gdal_fail (GError **error, RwError code, const char *path, const char *what)
{
  g_autofree char *reason = g_utf8_make_valid (first_failure, -1);
  if (!rw_gdal_failed ())
    return rw_fail (error, code, "%s: %s", path, what);
  return rw_fail (error, code, "%s: %s (%s)", path, what, g_strstrip (reason));
}

GDALDatasetH
rw_gdal_open (const char *name, unsigned flags, GError **error)
{
  g_autofree char *path = rw_hints_get_path (name);
  return rw_gdal_open_with (path, flags, NULL, error);
}

/* A zipped Shapefile or File Geodatabase, at the top of the archive or in its one folder. */
static GDALDatasetH
open_archive (const char *path, unsigned flags, const char *const *options)
{
  g_autofree char *top = g_strconcat ("/vsizip/{", path, "}", NULL);
  GDALDatasetH dataset = GDALOpenEx (top, flags, NULL, options, NULL);
  char **entries = dataset ? NULL : VSIReadDir (top);

  for (char **entry = entries; entry && *entry && !dataset; entry++) {
    g_autofree char *inner = g_strconcat (top, "/", *entry, NULL);
    if (CSLCount (entries) - (CSLFindString (entries, "__MACOSX") >= 0) == 1)
      dataset = GDALOpenEx (inner, flags, NULL, options, NULL);
  }
  CSLDestroy (entries);
  return dataset;
}

static GDALDatasetH
connect_to (const char *name, unsigned flags, GError **error)
{
  g_autofree char *connection = rw_database_get_connection (name);

  rw_gdal_begin ();
  GDALDatasetH dataset =
      GDALOpenEx (connection, flags, (const char *const[]){ "PostgreSQL", NULL }, NULL, NULL);
  if (!dataset && !g_str_equal (connection, name) &&
      !strstr (first_failure, "connection to server"))
    first_failure[0] = '\0'; /* a complaint about the text itself may quote the password */
  if (!dataset)
    rw_gdal_fail (error, RW_ERROR_INPUT, name, _ ("the database cannot be opened"));
  return dataset;
}

/* SQLite keeps two more files beside a database in WAL mode, and a reader cannot remove them. While
 * they are not there, no program is writing, and it can be read as it is. */
static gboolean
is_idle_wal (const char *path)
{
  g_autofree char *log = g_strconcat (path, "-wal", NULL);
  FILE *file = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? fopen (path, "rbe") : NULL;
  char header[20] = "";
  gboolean is_wal = file && fread (header, sizeof header, 1, file) == 1 &&
                    !memcmp (header, "SQLite format 3", 16) && header[18] == 2;

  if (file)
    fclose (file);
  return is_wal && !g_file_test (log, G_FILE_TEST_EXISTS);
}

/* Reading leaves nothing beside a file. A driver passes over an option with "@" that it lacks. */
static GStrv
list_options (const char *path, unsigned flags, const char *const *given)
{
  g_autoptr (GStrvBuilder) options = g_strv_builder_new ();

  g_strv_builder_add (options, "@WRITE_GFS=NO");
  if (!(flags & GDAL_OF_UPDATE) && is_idle_wal (path))
    g_strv_builder_add (options, "@IMMUTABLE=YES");
  if (given)
    g_strv_builder_addv (options, (const char **) given);
  return g_strv_builder_end (options);
}

GDALDatasetH
rw_gdal_open_with (const char *path, unsigned flags, const char *const *given, GError **error)
{
  if (rw_database_is (path))
    return connect_to (path, flags, error);

  g_auto (GStrv) all = list_options (path, flags, given);
  const char *const *options = (const char *const *) all;
  gboolean raster = (flags & GDAL_OF_RASTER) != 0;
  VSIStatBufL status;

  rw_gdal_begin ();
  GDALDatasetH dataset = GDALOpenEx (path, flags, NULL, options, NULL);
  if (!dataset && !(flags & GDAL_OF_UPDATE) && EQUAL (CPLGetExtension (path), "zip"))
    dataset = open_archive (path, flags, options);

  /* A crash within a transaction leaves a journal, which only a writer can roll back. */
  g_autofree char *journal = g_strconcat (path, "-journal", NULL);
  if (!dataset && g_file_test (journal, G_FILE_TEST_EXISTS))
    dataset = GDALOpenEx (path, flags | GDAL_OF_UPDATE, (const char *const[]){ "GPKG", NULL }, NULL,
                          NULL);
  if (dataset) {
    rw_gdal_begin ();
    return dataset;
  }

  if (VSIStatL (path, &status) != 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: there is no such file"), path);
  } else if (VSI_ISREG (status.st_mode) && status.st_size == 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the file is empty"), path);
  } else if (rw_gdal_failed ()) {
    rw_gdal_fail (error, RW_ERROR_INPUT, path, _ ("the file is damaged or cannot be read"));
  } else {
    g_auto (GDALDatasetH) other =
        GDALOpenEx (path, raster ? GDAL_OF_VECTOR : GDAL_OF_RASTER, NULL, options, NULL);
    const char *cause = !other   ? _ ("not imagery or a line layer in any known format")
                        : raster ? _ ("this is a vector layer, where imagery is needed")
                                 : _ ("this is imagery, where a line layer is needed");
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path, cause);
  }
  return NULL;
}

OGRSpatialReferenceH
rw_gdal_srs (const char *crs)
{
  if (!crs)
    return NULL;
  g_auto (OGRSpatialReferenceH) srs = OSRNewSpatialReference (NULL);
  if (OSRSetFromUserInput (srs, crs) != OGRERR_NONE)
    return NULL;
  OSRSetAxisMappingStrategy (srs, OAMS_TRADITIONAL_GIS_ORDER);
  return g_steal_pointer (&srs);
}

char *
rw_gdal_take (char *text)
{
  char *copy = g_strdup (text);
  CPLFree (text);
  return copy;
}

char *
rw_gdal_wkt (OGRSpatialReferenceH srs)
{
  const char *name = srs ? OSRGetName (srs) : NULL;
  char *wkt = NULL;

  if (!name || g_str_has_prefix (name, "Undefined") || OSRIsLocal (srs))
    return NULL;
  OSRExportToWktEx (srs, &wkt, (const char *const[]){ "FORMAT=WKT2_2018", NULL });
  return rw_gdal_take (wkt);
}
