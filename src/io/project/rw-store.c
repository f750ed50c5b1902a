/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The project file: its version, its lock and its transactions. */
#include "rw-tables.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <sys/file.h>

enum {
  FORMAT_VERSION = 1
};

#define KEY_VERSION "format-version"
#define KEY_SOURCE "source"
#define KEY_GROUND "ground-crs"

struct RwStore {
  char *path;
  GDALDatasetH dataset;
  int lock; /* a descriptor, or -1 */
};

static char *
describe_source (const RwSource *source)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autoptr (JsonNode) root = json_node_alloc ();
  JsonArray *fields = json_array_new ();

  for (guint i = 0; i < source->fields->len; i++) {
    const RwField *field = source->fields->pdata[i];
    JsonObject *entry = json_object_new ();
    json_object_set_string_member (entry, "name", field->name);
    json_object_set_int_member (entry, "type", field->type);
    json_object_set_int_member (entry, "subtype", field->subtype);
    json_object_set_int_member (entry, "width", field->width);
    json_object_set_int_member (entry, "precision", field->precision);
    json_array_add_object_element (fields, entry);
  }
  json_object_set_array_member (object, "fields", fields);
  if (source->crs)
    json_object_set_string_member (object, "crs", source->crs);
  if (source->fid_column)
    json_object_set_string_member (object, "fid-column", source->fid_column);
  return json_to_string (json_node_init_object (root, object), FALSE);
}

static RwSource *
parse_source (const char *json, const char *name)
{
  g_autoptr (JsonNode) root = json ? json_from_string (json, NULL) : NULL;
  JsonObject *object = root && JSON_NODE_HOLDS_OBJECT (root) ? json_node_get_object (root) : NULL;
  JsonNode *list = object ? json_object_get_member (object, "fields") : NULL;
  if (!list || !JSON_NODE_HOLDS_ARRAY (list))
    return NULL;

  g_autoptr (RwSource) source =
      rw_source_new (name, json_object_get_string_member_with_default (object, "crs", NULL));
  JsonArray *fields = json_node_get_array (list);
  source->fid_column =
      g_strdup (json_object_get_string_member_with_default (object, "fid-column", NULL));
  for (guint i = 0; i < json_array_get_length (fields); i++) {
    if (!JSON_NODE_HOLDS_OBJECT (json_array_get_element (fields, i)))
      return NULL;
    JsonObject *entry = json_array_get_object_element (fields, i);
    rw_fields_add (source->fields, json_object_get_string_member_with_default (entry, "name", ""),
                   (int) json_object_get_int_member_with_default (entry, "type", OFTString),
                   (int) json_object_get_int_member_with_default (entry, "subtype", 0),
                   (int) json_object_get_int_member_with_default (entry, "width", 0),
                   (int) json_object_get_int_member_with_default (entry, "precision", 0));
  }
  return g_steal_pointer (&source);
}

static gboolean
write_settings (OGRLayerH layer, const RwProject *project)
{
  g_autofree char *version = g_strdup_printf ("%d", FORMAT_VERSION);
  g_autofree char *source = describe_source (project->source);
  g_autoptr (GList) keys =
      g_list_sort (g_hash_table_get_keys (project->settings), (GCompareFunc) g_strcmp0);
  gboolean done = rw_table_put_setting (layer, KEY_VERSION, version) &&
                  rw_table_put_setting (layer, KEY_SOURCE, source) &&
                  rw_table_put_setting (layer, KEY_GROUND, project->ground_crs);

  for (const GList *key = keys; done && key; key = key->next)
    done = rw_table_put_setting (layer, key->data, rw_project_get (project, key->data));
  return done;
}

static gboolean
write_everything (GDALDatasetH dataset, RwProject *project)
{
  g_autoptr (GPtrArray) suggestions = rw_map_get_suggestions (project->map, RW_BOX_ALL);
  gboolean done =
      rw_table_add_originals (rw_table_get (dataset, RW_TABLE_ORIGINAL), project->source) &&
      write_settings (rw_table_get (dataset, RW_TABLE_SETTINGS), project);

  for (RwTable table = RW_TABLE_ROADS; table <= RW_TABLE_REMOVED; table++) {
    OGRLayerH layer = rw_table_get (dataset, table);
    g_autoptr (GArray) places = rw_table_locate_columns (layer, project->source);
    g_autoptr (GPtrArray) roads =
        (table == RW_TABLE_ROADS ? rw_map_get_roads : rw_map_get_removed) (project->map,
                                                                           RW_BOX_ALL);
    for (guint i = 0; done && i < roads->len; i++)
      done = rw_table_add_road (layer, places, project, roads->pdata[i]);
  }
  for (guint i = 0; done && i < suggestions->len; i++)
    done = rw_table_add_suggestion (rw_table_get (dataset, RW_TABLE_SUGGESTIONS), project,
                                    suggestions->pdata[i]);
  return done;
}

gboolean
rw_store_create (RwProject *project, const char *path, const char *name, GError **error)
{
  rw_gdal_begin ();
  GDALDatasetH dataset =
      GDALCreate (GDALGetDriverByName ("GPKG"), path, 0, 0, 0, GDT_Unknown, NULL);
  gboolean done = dataset && GDALDatasetStartTransaction (dataset, FALSE) == OGRERR_NONE &&
                  rw_tables_create (dataset, project->source) &&
                  write_everything (dataset, project) &&
                  GDALDatasetCommitTransaction (dataset) == OGRERR_NONE;

  if (dataset)
    GDALClose (dataset);
  return (done && !rw_gdal_failed ()) ||
         rw_gdal_fail (error, RW_ERROR_OUTPUT, name, _ ("the project cannot be written"));
}

/* The lock is the kernel's, so it ends with the process however that ends. */
static gboolean
take_lock (const char *path, int *descriptor, GError **error)
{
  *descriptor = g_open (path, O_RDONLY | O_CLOEXEC, 0);
  if (*descriptor < 0 || flock (*descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
    return TRUE;
  return rw_fail (error, RW_ERROR_INPUT,
                  _ ("%s: the project is open in a Roadwright window; close it there first"), path);
}

gboolean
rw_store_check_unlocked (const char *path, GError **error)
{
  int descriptor;
  gboolean unlocked = take_lock (path, &descriptor, error);
  if (descriptor >= 0)
    close (descriptor);
  return unlocked;
}

static gboolean
open_dataset (RwStore *self, gboolean writable, GError **error)
{
  self->dataset =
      rw_gdal_open (self->path, GDAL_OF_VECTOR | (writable ? GDAL_OF_UPDATE : 0), error);
  if (!self->dataset)
    return FALSE;
  if (!rw_table_get (self->dataset, RW_TABLE_SETTINGS))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: not a Roadwright project"), self->path);
  return TRUE;
}

RwStore *
rw_store_open (const char *path, gboolean writable, GError **error)
{
  g_autoptr (RwStore) self = g_new (RwStore, 1);

  *self = (RwStore){ g_strdup (path), NULL, -1 };
  if (writable && g_access (path, W_OK) != 0 && errno != ENOENT) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: the project cannot be written (%s); copy it to a folder of your own"),
                 path, g_strerror (errno));
    return NULL;
  }
  if (writable && !take_lock (path, &self->lock, error))
    return NULL;
  return open_dataset (self, writable, error) ? g_steal_pointer (&self) : NULL;
}

void
rw_store_free (RwStore *self)
{
  if (self->dataset)
    GDALClose (self->dataset);
  if (self->lock >= 0)
    close (self->lock);
  g_free (self->path);
  g_free (self);
}

static gboolean
check_format (const RwStore *self, const char *version, GError **error)
{
  if (version && g_ascii_strtoll (version, NULL, 10) > FORMAT_VERSION)
    return rw_fail (
        error, RW_ERROR_INPUT,
        _ ("%s: the project has format %s, from a newer Roadwright; this one reads up to %d"),
        self->path, version, FORMAT_VERSION);
  for (RwTable table = 0; table < RW_N_TABLES; table++)
    if (!rw_table_get (self->dataset, table))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: the project is damaged: its table “%s” is missing"), self->path,
                      rw_table_names[table]);
  return TRUE;
}

GHashTable *
rw_store_read_settings (RwStore *self)
{
  return rw_table_read_settings (rw_table_get (self->dataset, RW_TABLE_SETTINGS));
}

RwProject *
rw_store_load (RwStore *self, GError **error)
{
  g_autoptr (GHashTable) settings = rw_store_read_settings (self);
  if (!check_format (self, g_hash_table_lookup (settings, KEY_VERSION), error))
    return NULL;

  g_autoptr (RwSource) source =
      parse_source (g_hash_table_lookup (settings, KEY_SOURCE), self->path);
  g_autoptr (RwProject) project =
      source ? rw_project_new_empty (source, g_hash_table_lookup (settings, KEY_GROUND), error)
             : NULL;
  if (source && !project)
    return NULL;
  if (project) {
    rw_table_read_originals (rw_table_get (self->dataset, RW_TABLE_ORIGINAL), source);
    rw_table_read_roads (rw_table_get (self->dataset, RW_TABLE_REMOVED), project);
    rw_table_read_roads (rw_table_get (self->dataset, RW_TABLE_ROADS), project);
    rw_table_read_suggestions (rw_table_get (self->dataset, RW_TABLE_SUGGESTIONS), project);
  }
  if (!project || rw_gdal_failed ()) {
    rw_gdal_fail (error, RW_ERROR_INPUT, self->path, _ ("the project is damaged"));
    return NULL;
  }
  g_hash_table_remove (settings, KEY_VERSION);
  g_hash_table_remove (settings, KEY_SOURCE);
  g_hash_table_remove (settings, KEY_GROUND);
  g_hash_table_unref (project->settings);
  project->settings = g_steal_pointer (&settings);
  return g_steal_pointer (&project);
}

static gboolean
begin (RwStore *self, GError **error)
{
  if (!self->dataset && !open_dataset (self, TRUE, error)) {
    g_clear_pointer (&self->dataset, GDALClose);
    return FALSE;
  }
  rw_gdal_begin ();
  return GDALDatasetStartTransaction (self->dataset, FALSE) == OGRERR_NONE ||
         rw_gdal_fail (error, RW_ERROR_OUTPUT, self->path,
                       _ ("the change cannot be saved, so it was not made"));
}

static gboolean
end (RwStore *self, gboolean written, GError **error)
{
  if (written && !rw_gdal_failed () && GDALDatasetCommitTransaction (self->dataset) == OGRERR_NONE)
    return TRUE;

  rw_gdal_fail (error, RW_ERROR_OUTPUT, self->path,
                _ ("the change cannot be saved, so it was not made"));
  GDALDatasetRollbackTransaction (self->dataset);
  g_clear_pointer (&self->dataset, GDALClose); /* GDAL's idea of the tables may be stale now */
  return FALSE;
}

static RwTable
table_of (RwItemKind kind, const void *item)
{
  if (kind == RW_ITEM_SUGGESTION)
    return RW_TABLE_SUGGESTIONS;
  return ((const RwRoad *) item)->status == RW_STATUS_REMOVED ? RW_TABLE_REMOVED : RW_TABLE_ROADS;
}

static gboolean
write_change (RwStore *self, RwProject *project, const RwChange *change)
{
  if (change->before) {
    OGRErr result = OGR_L_DeleteFeature (
        rw_table_get (self->dataset, table_of (change->kind, change->before)), change->id);
    if (result != OGRERR_NONE && result != OGRERR_NON_EXISTING_FEATURE)
      return FALSE;
  }
  if (!change->after)
    return TRUE;

  OGRLayerH layer = rw_table_get (self->dataset, table_of (change->kind, change->after));
  if (change->kind == RW_ITEM_SUGGESTION)
    return rw_table_add_suggestion (layer, project, change->after);
  g_autoptr (GArray) places = rw_table_locate_columns (layer, project->source);
  return rw_table_add_road (layer, places, project, change->after);
}

gboolean
rw_store_write_changes (RwStore *self, RwProject *project, const GPtrArray *changes, GError **error)
{
  gboolean written = TRUE;

  if (!begin (self, error))
    return FALSE;
  for (guint i = 0; written && i < changes->len; i++)
    written = write_change (self, project, changes->pdata[i]);
  return end (self, written, error);
}

gboolean
rw_store_write_setting (RwStore *self, const char *key, const char *value, GError **error)
{
  return begin (self, error) &&
         end (self,
              rw_table_put_setting (rw_table_get (self->dataset, RW_TABLE_SETTINGS), key, value),
              error);
}
