/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-project-private.h"

#include "raster/rw-service.h"
#include "raster/rw-tile-set.h"
#include "rw-footprint.h"
#include "rw-hints.h"
#include "rw-output.h"

#define FULL_PATH ".path"
#define RELATIVE_PATH ".relative-path"

static gboolean
store_changes (const GPtrArray *changes, gpointer data, GError **error)
{
  RwProject *self = data;

  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_ROAD)
      rw_native_remember (self->native, change->before);
  }
  if (self->path && !self->store)
    return rw_fail (error, RW_ERROR_OUTPUT, _ ("%s: the project is not open for writing"),
                    self->path);
  return !self->store || rw_store_write_changes (self->store, self, changes, error);
}

static char *
fit_value (int field, const char *text, gpointer fields)
{
  char *value = NULL;
  return rw_field_parse (((GPtrArray *) fields)->pdata[field], text, &value, NULL) ? value : NULL;
}

static RwSchema *
new_schema (const RwSource *source)
{
  g_autofree const char **names = g_new0 (const char *, source->fields->len + 1);

  for (guint i = 0; i < source->fields->len; i++)
    names[i] = ((const RwField *) source->fields->pdata[i])->name;
  return rw_schema_new (names, fit_value, g_ptr_array_ref (source->fields),
                        (GDestroyNotify) g_ptr_array_unref);
}

RwProject *
rw_project_new_empty (RwSource *source, const char *ground_crs, GError **error)
{
  g_autoptr (RwProject) self = g_new0 (RwProject, 1);

  self->source = rw_source_ref (source);
  self->ground_crs = g_strdup (ground_crs);
  self->map = rw_map_new ();
  self->settings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->native = rw_native_new (source, ground_crs, error);
  rw_map_set_store (self->map, store_changes, self);
  rw_map_set_schema (self->map, new_schema (source));
  return self->native ? g_steal_pointer (&self) : NULL;
}

static void
add_old_roads (RwProject *self)
{
  for (guint i = 0; i < self->source->originals->len; i++) {
    const RwOriginal *original = self->source->originals->pdata[i];
    g_autoptr (GPtrArray) parts = rw_original_get_parts (original);
    g_autoptr (GPtrArray) roads = rw_roads_new ();

    for (guint k = 0; k < parts->len; k++) {
      RwRoad *road = rw_native_make_road (self->native, parts->pdata[k]);
      if (road)
        g_ptr_array_add (roads, road);
    }
    /* A feature that is not wholly on the ground cannot be edited, and is carried through. */
    for (guint k = 0; k < roads->len && roads->len == parts->len; k++) {
      RwRoad *road = rw_road_ref (roads->pdata[k]);
      road->source = i + 1;
      road->values = g_ptr_array_ref (original->values);
      rw_map_put_road (self->map, road);
    }
  }
}

RwProject *
rw_project_new (RwSource *source, const char *fallback_crs, const char *ground_crs, GError **error)
{
  g_autoptr (RwSource) old = source ? rw_source_ref (source) : rw_source_new ("", NULL);

  if (!old->crs)
    old->crs = g_strdup (fallback_crs);
  if (!source)
    rw_fields_add_text (old->fields, "name");
  RwProject *self = rw_project_new_empty (old, ground_crs, error);
  if (self)
    add_old_roads (self);
  if (self && source)
    rw_project_set_file (self, RW_SETTING_OLD_MAP, source->name, NULL);
  return self;
}

static RwProject *
load (const char *path, gboolean writable, gboolean is_part, GError **error)
{
  g_autoptr (RwStore) store = rw_store_open (path, writable, error);
  RwProject *self = store ? rw_store_load (store, error) : NULL;

  if (self && (rw_project_get (self, RW_SETTING_PART) != NULL) != is_part) {
    g_set_error (
        error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
        is_part ? _ ("this is a whole project, not a part from “revise --part”")
                : _ ("this is one part of a revision; join the parts with “roadwright-cli merge”"));
    g_clear_pointer (&self, rw_project_free);
  }
  if (self) {
    self->path = g_canonicalize_filename (path, NULL);
    self->store = writable ? g_steal_pointer (&store) : NULL;
  }
  return self;
}

RwProject *
rw_project_open (const char *path, gboolean writable, GError **error)
{
  return load (path, writable, FALSE, error);
}

RwProject *
rw_project_open_part (const char *path, GError **error)
{
  return load (path, FALSE, TRUE, error);
}

GHashTable *
rw_project_find_files (const RwProject *self)
{
  GHashTable *files = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  GHashTableIter iter;
  gpointer key;

  g_hash_table_iter_init (&iter, self->settings);
  while (g_hash_table_iter_next (&iter, &key, NULL))
    if (g_str_has_suffix (key, FULL_PATH)) {
      char *stem = g_strndup (key, strlen (key) - strlen (FULL_PATH));
      g_hash_table_insert (files, stem, rw_project_get_file (self, stem));
    }
  return files;
}

static void
set_file_in_memory (gpointer key, gpointer path, gpointer self)
{
  rw_project_set_file (self, key, path, NULL);
}
static void
set_in_memory (gpointer key, gpointer value, gpointer self)
{
  rw_project_set (self, key, value, NULL);
}

static void
carry_road (RwProject *self, RwProject *old, const RwRoad *road, RwTransform *between)
{
  gboolean same_source = self->source == old->source;
  RwRoad *copy = rw_road_copy (road, RW_STATUS_UNCHANGED);

  rw_line_free (copy->native);
  copy->native = same_source ? rw_native_get_road (old->native, road, old->map) : NULL;
  RwLine *ground = same_source ? rw_native_to_ground (self->native, copy->native) : NULL;
  if (ground) {
    rw_line_free (copy->line);
    copy->line = ground;
  } else {
    rw_transform_points (between, copy->line->p, copy->line->n);
  }
  copy->bounds = rw_line_bounds (copy->line);

  if (!same_source) {
    int name = rw_fields_find (self->source->fields, "name");
    g_clear_pointer (&copy->values, g_ptr_array_unref);
    copy->values = rw_values_new (self->source->fields->len);
    if (name >= 0)
      copy->values->pdata[name] = g_strdup (rw_road_get_value (road, 0));
  }
  rw_map_put_road (self->map, copy);
}

RwProject *
rw_project_rebuild (RwProject *self, RwSource *source, const char *ground_crs, GError **error)
{
  g_autoptr (RwTransform) between =
      rw_transform_new (self->ground_crs, ground_crs, self->source->name, error);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (self->map, RW_BOX_ALL);
  g_autoptr (GPtrArray) suggestions = rw_map_get_suggestions (self->map, RW_BOX_ALL);
  g_autoptr (GHashTable) files = rw_project_find_files (self);

  if (!between)
    return NULL;
  g_ptr_array_extend_and_steal (roads, rw_map_get_removed (self->map, RW_BOX_ALL));
  if (source && !source->crs)
    source->crs = g_strdup (self->source->crs);
  for (guint i = 0; source && i < roads->len && rw_fields_find (source->fields, "name") < 0; i++)
    if (rw_road_get_value (roads->pdata[i], 0)) { /* names that were typed need somewhere to go */
      rw_fields_add_text (source->fields, "name");
      for (guint k = 0; k < source->originals->len; k++)
        g_ptr_array_add (((RwOriginal *) source->originals->pdata[k])->values, NULL);
    }

  RwProject *next = rw_project_new_empty (source ? source : self->source, ground_crs, error);
  if (!next)
    return NULL;
  for (guint i = 0; i < roads->len; i++)
    carry_road (next, self, roads->pdata[i], between);
  for (guint i = 0; i < suggestions->len; i++) {
    RwSuggestion *copy = rw_suggestion_copy (suggestions->pdata[i]);
    g_autoptr (GPtrArray) lines = rw_suggestion_get_all_lines (copy);
    for (guint k = 0; k < lines->len; k++) {
      RwLine *line = lines->pdata[k];
      rw_transform_points (between, line->p, line->n);
    }
    rw_map_put_suggestion (next->map, copy);
  }
  g_hash_table_foreach (self->settings, set_in_memory, next);
  g_hash_table_foreach (files, set_file_in_memory, next);
  if (source) {
    add_old_roads (next);
    rw_project_set_file (next, RW_SETTING_OLD_MAP, source->name, NULL);
  }
  return next;
}

void
rw_project_free (RwProject *self)
{
  if (!self)
    return;
  g_clear_pointer (&self->store, rw_store_free);
  g_free (self->path);
  rw_map_free (self->map);
  rw_native_free (self->native);
  rw_source_unref (self->source);
  g_hash_table_unref (self->settings);
  g_free (self->ground_crs);
  g_free (self);
}

void
rw_project_detach (RwProject *self)
{
  g_autoptr (GHashTable) files = rw_project_find_files (self);

  g_clear_pointer (&self->store, rw_store_free);
  g_clear_pointer (&self->path, g_free);
  g_hash_table_foreach (files, set_file_in_memory, self); /* they may have moved with it */
}

/* From the folder of @project to @path; both are canonical. */
static char *
relative_path (const char *project, const char *path)
{
  GString *relative = g_string_new (NULL);
  gsize shared = 0;

  for (gsize i = 0; project[i] && project[i] == path[i]; i++)
    if (project[i] == '/')
      shared = i + 1;
  for (const char *rest = project + shared; *rest; rest++)
    if (*rest == '/')
      g_string_append (relative, "../");
  return g_string_free (g_string_append (relative, path + shared), FALSE);
}

gboolean
rw_project_save_as (RwProject *self, const char *path, gboolean overwrite, GError **error)
{
  g_autoptr (GHashTable) files = rw_project_find_files (self);
  g_autofree char *full = g_canonicalize_filename (path, NULL);
  g_autoptr (GHashTable) before = self->settings;
  GHashTableIter iter;
  gpointer key, value;

  /* The new file gets the settings with paths relative to its own place. */
  self->settings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_hash_table_iter_init (&iter, before);
  while (g_hash_table_iter_next (&iter, &key, &value))
    g_hash_table_insert (self->settings, g_strdup (key), g_strdup (value));
  gboolean allowed = TRUE;
  g_hash_table_iter_init (&iter, files);
  while (g_hash_table_iter_next (&iter, &key, &value)) {
    allowed = allowed && rw_footprint_check (path, value, error);
    g_hash_table_insert (self->settings, g_strconcat (key, FULL_PATH, NULL), g_strdup (value));
    if (g_path_is_absolute (value))
      g_hash_table_insert (self->settings, g_strconcat (key, RELATIVE_PATH, NULL),
                           relative_path (full, value));
  }

  g_autoptr (RwOutput) output = allowed && rw_store_check_unlocked (path, error)
                                    ? rw_output_begin (path, overwrite, error)
                                    : NULL;
  RwStore *store = output && rw_store_create (self, rw_output_get_draft (output), path, error) &&
                           rw_output_finish (output, error)
                       ? rw_store_open (path, TRUE, error)
                       : NULL;
  if (!store) {
    g_hash_table_unref (self->settings);
    self->settings = g_steal_pointer (&before);
    return FALSE;
  }
  g_clear_pointer (&self->store, rw_store_free);
  g_free (self->path);
  self->store = store;
  self->path = g_steal_pointer (&full);
  return TRUE;
}

const char *
rw_project_get_path (const RwProject *self)
{
  return self->path;
}
RwMap *
rw_project_get_map (const RwProject *self)
{
  return self->map;
}
RwSource *
rw_project_get_source (const RwProject *self)
{
  return self->source;
}
gboolean
rw_project_has_old_map (const RwProject *self)
{
  return rw_project_get (self, RW_SETTING_OLD_MAP FULL_PATH) != NULL;
}
const char *
rw_project_get_ground_crs (const RwProject *self)
{
  return self->ground_crs;
}
const char *
rw_project_get (const RwProject *self, const char *key)
{
  return g_hash_table_lookup (self->settings, key);
}

gboolean
rw_project_set (RwProject *self, const char *key, const char *value, GError **error)
{
  if (g_strcmp0 (rw_project_get (self, key), value) == 0)
    return TRUE;
  if (self->store && !rw_store_write_setting (self->store, key, value, error))
    return FALSE;
  if (value)
    g_hash_table_insert (self->settings, g_strdup (key), g_strdup (value));
  else
    g_hash_table_remove (self->settings, key);
  return TRUE;
}

char *
rw_project_get_file (const RwProject *self, const char *key)
{
  g_autofree char *full_key = g_strconcat (key, FULL_PATH, NULL);
  g_autofree char *relative_key = g_strconcat (key, RELATIVE_PATH, NULL);
  const char *relative = rw_project_get (self, relative_key);

  if (relative && self->path) {
    g_autofree char *folder = g_path_get_dirname (self->path);
    g_autofree char *path = rw_hints_get_path (relative);
    g_autofree char *beside = g_canonicalize_filename (path, folder);
    if (g_file_test (beside, G_FILE_TEST_EXISTS))
      return g_strconcat (beside, rw_hints_find (relative), NULL);
  }
  return g_strdup (rw_project_get (self, full_key));
}

gboolean
rw_project_set_file (RwProject *self, const char *key, const char *name, GError **error)
{
  g_autofree char *full_key = g_strconcat (key, FULL_PATH, NULL);
  g_autofree char *relative_key = g_strconcat (key, RELATIVE_PATH, NULL);
  g_autofree char *path = rw_hints_get_path (name);

  if (!path || !g_file_test (path, G_FILE_TEST_EXISTS)) /* GDAL opens other things too */
    return rw_project_set (self, relative_key, NULL, error) &&
           rw_project_set (self, full_key, name, error);

  g_autofree char *full = g_canonicalize_filename (path, NULL);
  g_autofree char *relative = self->path ? relative_path (self->path, full) : NULL;
  g_autofree char *full_name = g_strconcat (full, rw_hints_find (name), NULL);
  g_autofree char *relative_name =
      relative ? g_strconcat (relative, rw_hints_find (name), NULL) : NULL;
  return rw_project_set (self, relative_key, relative_name, error) &&
         rw_project_set (self, full_key, full_name, error);
}

gboolean
rw_file_identify (const char *path, RwFileKind *kind, GError **error)
{
  g_autofree char *service = rw_service_describe (path);

  *kind = !service && rw_source_is_text (path) ? RW_FILE_LAYER : RW_FILE_IMAGERY;
  if (service || *kind == RW_FILE_LAYER || rw_tile_set_is (path))
    return TRUE;

  g_auto (GDALDatasetH) dataset = rw_gdal_open (path, GDAL_OF_RASTER | GDAL_OF_VECTOR, error);
  if (!dataset)
    return FALSE;
  if (GDALDatasetGetLayerCount (dataset) > 0 &&
      GDALDatasetGetLayerByName (dataset, RW_SETTINGS_TABLE))
    *kind = RW_FILE_PROJECT;
  else if (GDALGetRasterCount (dataset) == 0 && GDALDatasetGetLayerCount (dataset) > 0)
    *kind = RW_FILE_LAYER;
  return TRUE;
}

gboolean
rw_file_looks_like_imagery (const char *name)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *service = rw_service_describe (name);

  return service || rw_tile_set_is (name) ||
         (!g_str_has_suffix (path, ".gpkg") && g_file_test (path, G_FILE_TEST_IS_REGULAR) &&
          GDALIdentifyDriverEx (path, GDAL_OF_RASTER, NULL, NULL));
}

char *
rw_project_peek_imagery (const char *path)
{
  g_autoptr (RwStore) store =
      g_str_has_suffix (path, ".gpkg") ? rw_store_open (path, FALSE, NULL) : NULL;
  g_autoptr (GHashTable) settings = store ? rw_store_read_settings (store) : NULL;
  g_autofree char *full = g_canonicalize_filename (path, NULL);

  return settings ? rw_project_get_file (&(RwProject){ .settings = settings, .path = full },
                                         RW_SETTING_IMAGERY)
                  : NULL;
}
