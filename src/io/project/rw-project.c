/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-project-private.h"

#include "raster/rw-service.h"
#include "raster/rw-tile-set.h"
#include "rw-footprint.h"
#include "rw-gdal.h"
#include "rw-hints.h"
#include "rw-output.h"

#define FULL_PATH ".path"
#define RELATIVE_PATH ".relative-path"

gboolean
rw_project_check_not_lent (const RwProject *self, GError **error)
{
  return !self->unwritten ||
         rw_fail (error, RW_ERROR_OUTPUT, "%s",
                  _ ("A large edit is still being saved, so this was not done. Try again when it "
                     "has finished."));
}

gboolean
rw_project_check_writable (const RwProject *self, GError **error)
{
  return rw_project_check_not_lent (self, error) &&
         (!self->path || self->store ||
          rw_fail (error, RW_ERROR_OUTPUT, _ ("%s: the project is not open for writing"),
                   self->path));
}

static gboolean
store_changes (const GPtrArray *changes, gpointer data, GError **error)
{
  RwProject *self = data;

  if (!rw_project_check_writable (self, error))
    return FALSE;
  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_ROAD &&
        !(change->after && ((const RwRoad *) change->after)->native))
      rw_native_remember (self->contents->native, change->before);
  }
  return !self->store || rw_store_write_changes (self->store, self->contents, changes, error);
}

RwProject *
rw_project_new_from_contents (RwContents *contents)
{
  if (!contents)
    return NULL;

  RwProject *self = g_new0 (RwProject, 1);
  self->contents = contents;
  rw_map_set_store (contents->map, store_changes, self);
  return self;
}

static void
add_old_roads (RwProject *self)
{
  for (guint i = 0; i < self->contents->source->originals->len; i++) {
    g_autoptr (GPtrArray) roads = rw_contents_make_old_roads (self->contents, i + 1);
    for (guint k = 0; k < roads->len; k++)
      rw_map_put_road (self->contents->map, rw_road_ref (roads->pdata[k]));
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
  RwProject *self = rw_project_new_from_contents (rw_contents_new (old, ground_crs, error));
  if (self) {
    add_old_roads (self);
    rw_contents_survey (self->contents);
  }
  if (self && source)
    rw_project_set_file (self, RW_SETTING_OLD_MAP, source->name, NULL);
  return self;
}

static RwProject *
load (const char *path, gboolean writable, gboolean is_part, GError **error)
{
  g_autoptr (RwStore) store = rw_store_open (path, writable, error);
  RwProject *self = store ? rw_project_new_from_contents (rw_store_load (store, error)) : NULL;

  if (self && (rw_project_get (self, RW_SETTING_PART) != NULL) != is_part) {
    g_set_error (
        error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
        is_part ? _ ("this is a whole project, not a part from “revise --part”")
                : _ ("this is one part of a revision; join the parts with “roadwright-cli merge”"));
    g_clear_pointer (&self, rw_project_free);
  }
  if (self && writable && !rw_store_settle (store, self->contents, error))
    g_clear_pointer (&self, rw_project_free);
  if (self) {
    self->path = g_canonicalize_filename (path, NULL);
    self->last_path = g_strdup (self->path);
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

  g_hash_table_iter_init (&iter, self->contents->settings);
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
  gboolean same_source = self->contents->source == old->contents->source;
  RwRoad *copy = rw_road_copy (road, RW_STATUS_UNCHANGED);

  rw_line_free (copy->native);
  copy->native =
      same_source ? rw_native_get_road (old->contents->native, road, old->contents->map) : NULL;
  RwLine *ground = same_source ? rw_native_to_ground (self->contents->native, copy->native) : NULL;
  if (ground) {
    rw_line_free (copy->line);
    copy->line = ground;
  } else {
    rw_transform_points (between, copy->line->p, copy->line->n);
  }
  copy->bounds = rw_line_bounds (copy->line);

  if (!same_source) {
    int name = rw_fields_find (self->contents->source->fields, "name");
    g_clear_pointer (&copy->values, g_ptr_array_unref);
    copy->values = rw_values_new (self->contents->source->fields->len);
    if (name >= 0)
      copy->values->pdata[name] = g_strdup (rw_road_get_value (road, 0));
  }
  rw_map_put_road (self->contents->map, copy);
}

RwProject *
rw_project_rebuild (RwProject *self, RwSource *source, const char *ground_crs, GError **error)
{
  g_autoptr (RwTransform) between = rw_transform_new (self->contents->ground_crs, ground_crs,
                                                      self->contents->source->name, error);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (self->contents->map, RW_BOX_ALL);
  g_autoptr (GPtrArray) suggestions = rw_map_get_suggestions (self->contents->map, RW_BOX_ALL);
  g_autoptr (GHashTable) files = rw_project_find_files (self);

  if (!between)
    return NULL;
  g_ptr_array_extend_and_steal (roads, rw_map_get_removed (self->contents->map, RW_BOX_ALL));
  if (source && !source->crs)
    source->crs = g_strdup (self->contents->source->crs);
  for (guint i = 0; source && i < roads->len && rw_fields_find (source->fields, "name") < 0; i++)
    if (rw_road_get_value (roads->pdata[i], 0)) { /* names that were typed need somewhere to go */
      rw_fields_add_text (source->fields, "name");
      for (guint k = 0; k < source->originals->len; k++)
        g_ptr_array_add (((RwOriginal *) source->originals->pdata[k])->values, NULL);
    }

  RwProject *next = rw_project_new_from_contents (
      rw_contents_new (source ? source : self->contents->source, ground_crs, error));
  if (!next)
    return NULL;
  next->last_path = g_strdup (self->last_path);
  for (guint i = 0; i < roads->len; i++)
    carry_road (next, self, roads->pdata[i], between);
  for (guint i = 0; i < suggestions->len; i++) {
    RwSuggestion *copy = rw_suggestion_copy (suggestions->pdata[i]);
    g_autoptr (GPtrArray) lines = rw_suggestion_get_all_lines (copy);
    for (guint k = 0; k < lines->len; k++) {
      RwLine *line = lines->pdata[k];
      rw_transform_points (between, line->p, line->n);
    }
    rw_map_put_suggestion (next->contents->map, copy);
  }
  g_hash_table_foreach (self->contents->settings, set_in_memory, next);
  g_hash_table_foreach (files, set_file_in_memory, next);
  if (source) {
    add_old_roads (next);
    rw_project_set_file (next, RW_SETTING_OLD_MAP, source->name, NULL);
  }
  if (!rw_crs_same (ground_crs, self->contents->ground_crs))
    rw_project_set (next, RW_SETTING_SHEET, NULL, NULL);
  rw_contents_survey (next->contents);
  return next;
}

void
rw_project_free (RwProject *self)
{
  if (!self)
    return;
  self->is_freed = TRUE;
  if (self->unwritten)
    return;
  g_clear_pointer (&self->store, rw_store_free);
  g_free (self->path);
  g_free (self->last_path);
  rw_contents_free (self->contents);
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
  if (!rw_project_check_not_lent (self, error))
    return FALSE;

  g_autoptr (GHashTable) files = rw_project_find_files (self);
  g_autofree char *full = g_canonicalize_filename (path, NULL);
  g_autoptr (GHashTable) before = self->contents->settings;
  GHashTableIter iter;
  gpointer key, value;

  /* The new file gets the settings with paths relative to its own place. */
  self->contents->settings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_hash_table_iter_init (&iter, before);
  while (g_hash_table_iter_next (&iter, &key, &value))
    g_hash_table_insert (self->contents->settings, g_strdup (key), g_strdup (value));
  gboolean allowed = TRUE;
  g_hash_table_iter_init (&iter, files);
  while (g_hash_table_iter_next (&iter, &key, &value)) {
    allowed = allowed && rw_footprint_check (path, value, error);
    g_hash_table_insert (self->contents->settings, g_strconcat (key, FULL_PATH, NULL),
                         g_strdup (value));
    if (g_path_is_absolute (value))
      g_hash_table_insert (self->contents->settings, g_strconcat (key, RELATIVE_PATH, NULL),
                           relative_path (full, value));
  }

  g_autoptr (RwOutput) output = allowed && rw_store_check_unlocked (path, error)
                                    ? rw_output_begin (path, overwrite, error)
                                    : NULL;
  RwStore *store = output &&
                           rw_store_create (self->contents, rw_output_get_draft (output), path,
                                            self->last_path, error) &&
                           rw_output_finish (output, error)
                       ? rw_store_open_created (path, self->contents, error)
                       : NULL;
  if (!store) {
    g_hash_table_unref (self->contents->settings);
    self->contents->settings = g_steal_pointer (&before);
    return FALSE;
  }
  g_clear_pointer (&self->store, rw_store_free);
  g_free (self->path);
  self->store = store;
  g_free (self->last_path);
  self->last_path = g_strdup (full);
  self->path = g_steal_pointer (&full);
  return TRUE;
}

gboolean
rw_project_is_outdated (RwProject *self)
{
  g_return_val_if_fail (self != NULL, FALSE);
  return self->store && rw_store_is_outdated (self->store, self->contents);
}

gboolean
rw_project_check_unlocked (const char *path, GError **error)
{
  return rw_store_check_unlocked (path, error);
}

RwNative *
rw_project_copy_native (const RwProject *self)
{
  return rw_native_copy (self->contents->native, self->contents->source,
                         self->contents->ground_crs);
}

const char *
rw_project_get_path (const RwProject *self)
{
  return self->path;
}
RwMap *
rw_project_get_map (const RwProject *self)
{
  return self->contents->map;
}
RwSource *
rw_project_get_source (const RwProject *self)
{
  return self->contents->source;
}
gboolean
rw_project_has_old_map (const RwProject *self)
{
  return rw_project_get (self, RW_SETTING_OLD_MAP FULL_PATH) != NULL;
}
const char *
rw_project_get_ground_crs (const RwProject *self)
{
  return self->contents->ground_crs;
}
const char *
rw_project_get (const RwProject *self, const char *key)
{
  return g_hash_table_lookup (self->contents->settings, key);
}

gboolean
rw_project_set (RwProject *self, const char *key, const char *value, GError **error)
{
  if (g_strcmp0 (rw_project_get (self, key), value) == 0)
    return TRUE;
  if (self->store && !rw_store_write_setting (self->store, key, value, error))
    return FALSE;
  if (self->unwritten)
    g_hash_table_add (self->unwritten, g_strdup (key));
  if (value)
    g_hash_table_insert (self->contents->settings, g_strdup (key), g_strdup (value));
  else
    g_hash_table_remove (self->contents->settings, key);
  return TRUE;
}

gboolean
rw_project_set_sheet (RwProject *self, RwBox bounds, GError **error)
{
  g_return_val_if_fail (self != NULL, FALSE);

  g_autofree char *text =
      g_strdup_printf ("%ld %ld %ld %ld", lround (bounds.x0), lround (bounds.y0),
                       lround (bounds.x1), lround (bounds.y1));
  if (!rw_project_set (self, RW_SETTING_SHEET, text, error))
    return FALSE;
  rw_contents_apply_settings (self->contents);
  return TRUE;
}

gboolean
rw_project_set_policy (RwProject *self, int field, RwPolicy policy, GError **error)
{
  g_return_val_if_fail (
      self && (guint) field < self->contents->source->fields->len && policy < RW_N_POLICIES, FALSE);

  const RwSchema *schema = rw_map_get_schema (self->contents->map);
  const RwFieldUse *use = rw_schema_get_use (schema, field);
  g_autofree char *key = g_strconcat (
      RW_SETTING_POLICY,
      rw_schema_get_name (schema, use->other_end >= 0 && use->end ? use->other_end : field), NULL);
  if (!rw_project_set (self, key, rw_policy_names[policy], error))
    return FALSE;
  rw_contents_apply_settings (self->contents);
  return TRUE;
}

gboolean
rw_project_add_field (RwProject *self, const char *name, RwFieldKind kind, GError **error)
{
  static const OGRFieldType types[] = { [RW_FIELD_TEXT] = OFTString,
                                        [RW_FIELD_INTEGER] = OFTInteger64,
                                        [RW_FIELD_REAL] = OFTReal,
                                        [RW_FIELD_DATE] = OFTDate };

  g_return_val_if_fail (self && name && kind < G_N_ELEMENTS (types), FALSE);

  g_autofree char *trimmed = g_strstrip (g_strdup (name));
  if (!*trimmed)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("A field needs a name."));
  if (rw_fields_find (self->contents->source->fields, trimmed) >= 0)
    return rw_fail (error, RW_ERROR_INPUT, _ ("The map already has a field “%s”."), trimmed);

  g_autoptr (RwSource) source = rw_contents_copy_source (self->contents);
  rw_fields_add (source->fields, trimmed, (int) types[kind], OFSTNone, 0, 0);
  if (!rw_project_check_writable (self, error) ||
      (self->store && !rw_store_add_field (self->store, self->contents, source, error)))
    return FALSE;
  rw_source_unref (self->contents->source);
  self->contents->source = g_steal_pointer (&source);
  rw_contents_survey (self->contents);
  return TRUE;
}

static char *
find_file (GHashTable *settings, const char *project, const char *key)
{
  g_autofree char *full_key = g_strconcat (key, FULL_PATH, NULL);
  g_autofree char *relative_key = g_strconcat (key, RELATIVE_PATH, NULL);
  const char *relative = g_hash_table_lookup (settings, relative_key);

  if (relative && project) {
    g_autofree char *folder = g_path_get_dirname (project);
    g_autofree char *path = rw_hints_get_path (relative);
    g_autofree char *beside = g_canonicalize_filename (path, folder);
    if (g_file_test (beside, G_FILE_TEST_EXISTS))
      return g_strconcat (beside, rw_hints_find (relative), NULL);
  }
  return g_strdup (g_hash_table_lookup (settings, full_key));
}

char *
rw_project_get_file (const RwProject *self, const char *key)
{
  return find_file (self->contents->settings, self->path, key);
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
  if (rw_store_is_project (dataset))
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

  return settings ? find_file (settings, full, RW_SETTING_IMAGERY) : NULL;
}
