/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-places.h"

#include <glib/gstdio.h>

enum {
  MOST_RECENT = 10
};

static GSettingsSchema *
find_schema (void)
{
  /* Beside the program: under its own prefix, or in its build folder. */
  static const char *const beside[] = { "../share/glib-2.0/schemas", "../../data" };
  GSettingsSchemaSource *system = g_settings_schema_source_get_default ();
  GSettingsSchema *schema =
      system ? g_settings_schema_source_lookup (system, RW_APP_ID, TRUE) : NULL;
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);

  for (guint i = 0; program && !schema && i < G_N_ELEMENTS (beside); i++) {
    g_autofree char *here = g_path_get_dirname (program);
    g_autofree char *folder = g_build_filename (here, beside[i], NULL);
    g_autoptr (GSettingsSchemaSource) source =
        g_settings_schema_source_new_from_directory (folder, NULL, FALSE, NULL);
    schema = source ? g_settings_schema_source_lookup (source, RW_APP_ID, FALSE) : NULL;
  }
  return schema;
}

GSettings *
rw_settings (void)
{
  static GSettings *settings;
  g_autoptr (GSettingsSchema) schema = settings ? NULL : find_schema ();

  if (schema)
    settings = g_settings_new_full (schema, NULL, NULL);
  return settings;
}

static char *
unnamed_folder (void)
{
  g_autofree char *folder =
      g_build_filename (g_get_user_data_dir (), "roadwright", "projects", NULL);
  return g_canonicalize_filename (folder, NULL);
}

char *
rw_places_new_unnamed (const char *source)
{
  g_autofree char *folder = unnamed_folder ();
  g_autofree char *stem = g_path_get_basename (source);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *time = g_date_time_format (now, "%Y-%m-%d %H.%M.%S");
  char *dot = strrchr (stem, '.'),
       *path =
           g_strdup_printf ("%s/%.*s %s.gpkg", folder, dot ? (int) (dot - stem) : 100, stem, time);

  g_mkdir_with_parents (folder, 0700); /* a failure shows when the project is written */
  for (int copy = 2; g_file_test (path, G_FILE_TEST_EXISTS); copy++) {
    g_free (path);
    path = g_strdup_printf ("%s/%s %d.gpkg", folder, time, copy);
  }
  return path;
}

char *
rw_places_new_folder (const char *source)
{
  g_autofree char *project = rw_places_new_unnamed (source);
  return g_strdup_printf ("%.*s files", (int) (strlen (project) - strlen (".gpkg")), project);
}

gboolean
rw_places_is_unnamed (const char *project)
{
  g_autofree char *folder = unnamed_folder ();
  g_autofree char *parent = g_path_get_dirname (project);
  return g_str_equal (folder, parent);
}

char *
rw_places_get_demo (void)
{
  return g_build_filename (g_get_user_data_dir (), "roadwright", "demo", NULL);
}

static void
add_existing (GPtrArray *paths, const char *path)
{
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR) &&
      !g_ptr_array_find_with_equal_func (paths, path, g_str_equal, NULL))
    g_ptr_array_add (paths, g_strdup (path));
}

static void
add_remembered (GPtrArray *paths)
{
  g_auto (GStrv) uris =
      rw_settings () ? g_settings_get_strv (rw_settings (), "recent-projects") : NULL;

  for (char **uri = uris; uri && *uri && paths->len < MOST_RECENT; uri++) {
    g_autofree char *path = g_filename_from_uri (*uri, NULL, NULL);
    if (path)
      add_existing (paths, path);
  }
}

void
rw_places_remember (const char *project)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) uris = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  add_existing (paths, project);
  add_remembered (paths);
  for (guint i = 0; i < paths->len; i++)
    g_ptr_array_add (uris, g_filename_to_uri (paths->pdata[i], NULL, NULL));
  if (rw_settings ())
    g_settings_set_strv (rw_settings (), "recent-projects", (const char *const *) uris->pdata);
}

static int
compare_ages (gconstpointer a, gconstpointer b)
{
  GStatBuf x = { 0 }, y = { 0 };

  g_stat (*(char *const *) a, &x);
  g_stat (*(char *const *) b, &y);
  return (x.st_mtime < y.st_mtime) - (x.st_mtime > y.st_mtime);
}

GPtrArray *
rw_places_get_recent (void)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *folder = unnamed_folder ();
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  add_remembered (paths);
  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    if (g_str_has_suffix (name, ".gpkg"))
      add_existing (paths, path);
  }
  g_ptr_array_sort (paths, compare_ages);
  return paths;
}
