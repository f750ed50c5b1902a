/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-store.h"

#include "rw-layout.h"
#include "rw-outside-edits.h"
#include "rw-suggestion-table.h"
#include "vector/rw-style.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

enum {
  FORMAT_VERSION = 2
};

#define KEY_VERSION "format-version"
#define KEY_SOURCE "source"
#define KEY_GROUND "ground-crs"

struct RwStore {
  char *path;
  GDALDatasetH dataset;
  int lock; /* a descriptor, or -1 */
  gint64 format;
  RwLayout *layout;
  RwRepairs *repairs;  /* between loading and settling */
  gint64 data_version; /* SQLite's, when the file last held what we do; 0 if that is unknown */
  gboolean is_outdated;
};

static gboolean
write_format (GDALDatasetH dataset, const RwLayout *layout, const RwSource *source)
{
  OGRLayerH layer = rw_table_get (dataset, RW_TABLE_SETTINGS);
  g_autofree char *version = g_strdup_printf ("%d", FORMAT_VERSION);
  g_autofree char *description = rw_layout_describe (layout, source);

  return rw_table_put_setting (layer, KEY_VERSION, version) &&
         rw_table_put_setting (layer, KEY_SOURCE, description);
}

static gboolean
write_settings (OGRLayerH layer, const RwContents *contents)
{
  g_autoptr (GList) keys =
      g_list_sort (g_hash_table_get_keys (contents->settings), (GCompareFunc) g_strcmp0);
  gboolean done = rw_table_put_setting (layer, KEY_GROUND, contents->ground_crs);

  for (const GList *key = keys; done && key; key = key->next)
    done = rw_table_put_setting (layer, key->data,
                                 g_hash_table_lookup (contents->settings, key->data));
  return done;
}

static gboolean
create_tables (GDALDatasetH dataset, const GPtrArray *columns, const char *crs)
{
  g_autoptr (GPtrArray) settings = rw_fields_new ();

  rw_fields_add_text (settings, "key");
  rw_fields_add_text (settings, "value");
  return rw_table_create (dataset, RW_TABLE_ROADS, crs, wkbLineString, columns) &&
         rw_table_create (dataset, RW_TABLE_REMOVED, crs, wkbLineString, columns) &&
         rw_suggestion_table_create (dataset, crs) &&
         rw_table_create (dataset, RW_TABLE_ORIGINAL, crs, wkbUnknown, columns) &&
         rw_table_create (dataset, RW_TABLE_SETTINGS, NULL, wkbNone, settings) &&
         rw_style_add (dataset,
                       (OGRLayerH[]){ rw_table_get (dataset, RW_TABLE_ROADS),
                                      rw_table_get (dataset, RW_TABLE_REMOVED), NULL },
                       rw_columns_get_own_name (columns, RW_COLUMN_STATUS));
}

static gboolean
add_roads (GDALDatasetH dataset, const RwLayout *layout, const RwContents *contents,
           const GPtrArray *roads)
{
  gboolean done = TRUE;

  for (RwTable table = RW_TABLE_ROADS; roads->len && table <= RW_TABLE_REMOVED; table++) {
    OGRLayerH layer = rw_table_get (dataset, table);
    g_autoptr (GArray) places = rw_columns_locate (layout->columns, layer);
    for (guint i = 0; done && i < roads->len; i++)
      if (rw_table_of_road (roads->pdata[i]) == table)
        done = rw_table_add_road (layer, places, contents, roads->pdata[i]);
  }
  return done;
}

static gboolean
write_everything (GDALDatasetH dataset, const RwContents *contents)
{
  g_autoptr (RwLayout) layout = rw_layout_new (contents->source);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (contents->map, RW_BOX_ALL);
  g_autoptr (GPtrArray) suggestions = rw_map_get_suggestions (contents->map, RW_BOX_ALL);

  g_ptr_array_extend_and_steal (roads, rw_map_get_removed (contents->map, RW_BOX_ALL));
  gboolean done = create_tables (dataset, layout->columns, contents->source->crs) &&
                  rw_table_add_originals (rw_table_get (dataset, RW_TABLE_ORIGINAL),
                                          layout->columns, contents->source) &&
                  write_format (dataset, layout, contents->source) &&
                  write_settings (rw_table_get (dataset, RW_TABLE_SETTINGS), contents) &&
                  add_roads (dataset, layout, contents, roads);
  for (guint i = 0; done && i < suggestions->len; i++)
    done = rw_suggestion_table_put (rw_table_get (dataset, RW_TABLE_SUGGESTIONS), contents->native,
                                    suggestions->pdata[i], FALSE);
  return done;
}

gboolean
rw_store_create (const RwContents *contents, const char *path, const char *name,
                 const char *earlier, GError **error)
{
  g_auto (GDALDatasetH) before = earlier ? rw_gdal_open (earlier, GDAL_OF_VECTOR, NULL) : NULL;

  rw_gdal_begin ();
  GDALDatasetH dataset =
      GDALCreate (GDALGetDriverByName ("GPKG"), path, 0, 0, 0, GDT_Unknown, NULL);
  gboolean done = dataset && GDALDatasetStartTransaction (dataset, FALSE) == OGRERR_NONE &&
                  write_everything (dataset, contents) &&
                  GDALDatasetCommitTransaction (dataset) == OGRERR_NONE &&
                  (!before || rw_tables_copy_foreign (dataset, before));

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

gboolean
rw_store_is_project (GDALDatasetH dataset)
{
  return GDALDatasetGetLayerCount (dataset) > 0 && rw_table_get (dataset, RW_TABLE_SETTINGS);
}

/* Gives the number with which it answers, or 0. */
static gint64
run_pragma (RwStore *self, const char *statement)
{
  OGRLayerH result = GDALDatasetExecuteSQL (self->dataset, statement, NULL, NULL);
  OGRFeatureH row = result ? OGR_L_GetNextFeature (result) : NULL;
  gint64 number = row ? OGR_F_GetFieldAsInteger64 (row, 0) : 0;

  OGR_F_Destroy (row);
  if (result)
    GDALDatasetReleaseResultSet (self->dataset, result);
  return number;
}

/* It changes whenever another connection has written to the file. */
static gint64
get_data_version (RwStore *self)
{
  return run_pragma (self, "PRAGMA data_version");
}

static gboolean
open_dataset (RwStore *self, gboolean writable, GError **error)
{
  self->dataset =
      rw_gdal_open (self->path, GDAL_OF_VECTOR | (writable ? GDAL_OF_UPDATE : 0), error);
  if (!self->dataset)
    return FALSE;
  if (!rw_store_is_project (self->dataset))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: not a Roadwright project"), self->path);
  /* A transaction is committed by deleting its journal. Short of EXTRA, SQLite does not sync the
   * folder then, and after a power cut the journal may be back and undo it. */
  if (writable)
    run_pragma (self, "PRAGMA synchronous = EXTRA");
  return TRUE;
}

RwStore *
rw_store_open (const char *path, gboolean writable, GError **error)
{
  g_autoptr (RwStore) self = g_new (RwStore, 1);

  *self = (RwStore){ .path = g_strdup (path), .lock = -1 };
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

RwStore *
rw_store_open_created (const char *path, const RwContents *contents, GError **error)
{
  RwStore *self = rw_store_open (path, TRUE, error);

  if (self) {
    self->layout = rw_layout_new (contents->source);
    self->data_version = get_data_version (self);
  }
  return self;
}

void
rw_store_free (RwStore *self)
{
  if (self->dataset)
    GDALClose (self->dataset);
  if (self->lock >= 0)
    close (self->lock);
  rw_layout_free (self->layout);
  rw_repairs_free (self->repairs);
  g_free (self->path);
  g_free (self);
}

static gboolean
check_format (RwStore *self, const char *version, GError **error)
{
  self->format = version ? g_ascii_strtoll (version, NULL, 10) : 1;
  if (self->format > FORMAT_VERSION)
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

static void
read_tables (RwStore *self, RwContents *contents)
{
  rw_table_read_originals (rw_table_get (self->dataset, RW_TABLE_ORIGINAL), self->layout->earlier,
                           contents->source);
  rw_suggestion_table_read (rw_table_get (self->dataset, RW_TABLE_SUGGESTIONS), contents);
  self->repairs = rw_outside_edits_read_roads (self->dataset, self->layout, contents);
}

RwContents *
rw_store_load (RwStore *self, GError **error)
{
  self->data_version = get_data_version (self);

  g_autoptr (GHashTable) settings = rw_store_read_settings (self);
  if (!check_format (self, g_hash_table_lookup (settings, KEY_VERSION), error))
    return NULL;

  g_autoptr (RwSource) source = NULL;
  self->layout = rw_layout_read (g_hash_table_lookup (settings, KEY_SOURCE),
                                 rw_table_get (self->dataset, RW_TABLE_ROADS), self->path, &source);
  g_autoptr (RwContents) contents =
      source ? rw_contents_new (source, g_hash_table_lookup (settings, KEY_GROUND), error) : NULL;
  if (source && !contents)
    return NULL;
  if (contents)
    read_tables (self, contents);
  if (!contents || rw_gdal_failed ()) {
    rw_gdal_fail (error, RW_ERROR_INPUT, self->path, _ ("the project is damaged"));
    return NULL;
  }
  g_hash_table_remove (settings, KEY_VERSION);
  g_hash_table_remove (settings, KEY_SOURCE);
  g_hash_table_remove (settings, KEY_GROUND);
  g_hash_table_unref (contents->settings);
  contents->settings = g_steal_pointer (&settings);
  rw_contents_survey (contents);
  return g_steal_pointer (&contents);
}

/* @unstored, which may be NULL, are changes that @contents has had but the file has not. */
static gboolean
is_outdated (RwStore *self, const RwContents *contents, const GPtrArray *unstored)
{
  gint64 version = get_data_version (self);

  if (self->is_outdated || (version && version == self->data_version))
    return self->is_outdated;

  /* QGIS writes to a file merely to open it, or to keep a style. */
  g_autoptr (RwStore) other = rw_store_open (self->path, FALSE, NULL);
  g_autoptr (RwContents) stored = other ? rw_store_load (other, NULL) : NULL;
  if (!stored)
    return TRUE; /* for now: the other program may be in the middle of writing */
  self->is_outdated =
      other->layout->is_changed || rw_outside_edits_exist (stored, contents, unstored);
  self->data_version = version;
  return self->is_outdated;
}

gboolean
rw_store_is_outdated (RwStore *self, const RwContents *contents)
{
  if (self->dataset)
    is_outdated (self, contents, NULL);
  return self->is_outdated;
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

static void
roll_back (RwStore *self)
{
  GDALDatasetRollbackTransaction (self->dataset);
  g_clear_pointer (&self->dataset, GDALClose); /* GDAL's idea of the tables may be stale now */
  self->data_version = 0;
}

static gboolean
end (RwStore *self, gboolean written, GError **error)
{
  /* GDAL keeps a table's extent and count to itself until then, and other programs need them. */
  for (RwTable table = 0; written && table < RW_N_TABLES; table++)
    written = OGR_L_SyncToDisk (rw_table_get (self->dataset, table)) == OGRERR_NONE;
  if (written && !rw_gdal_failed () && GDALDatasetCommitTransaction (self->dataset) == OGRERR_NONE)
    return TRUE;

  rw_gdal_fail (error, RW_ERROR_OUTPUT, self->path,
                _ ("the change cannot be saved, so it was not made"));
  roll_back (self);
  return FALSE;
}

static gboolean
apply_layout (RwStore *self, const RwLayout *layout)
{
  return rw_layout_apply (layout, rw_table_get (self->dataset, RW_TABLE_ROADS)) &&
         rw_layout_apply (layout, rw_table_get (self->dataset, RW_TABLE_REMOVED)) &&
         rw_layout_apply (layout, rw_table_get (self->dataset, RW_TABLE_ORIGINAL));
}

gboolean
rw_store_settle (RwStore *self, const RwContents *contents, GError **error)
{
  g_autoptr (RwRepairs) repairs = g_steal_pointer (&self->repairs);

  if (self->format == FORMAT_VERSION && !self->layout->is_changed && !repairs->roads->len &&
      !repairs->rows->len)
    return TRUE;
  if (!begin (self, error))
    return FALSE;

  gboolean done =
      apply_layout (self, self->layout) &&
      (self->format > 1 || rw_suggestion_table_migrate (self->dataset, contents->source->crs));
  for (guint i = 0; done && i < repairs->rows->len; i++) {
    const RwStaleRow *row = &g_array_index (repairs->rows, RwStaleRow, i);
    done = rw_table_delete_row (rw_table_get (self->dataset, row->table), row->id);
  }
  return end (self,
              done && add_roads (self->dataset, self->layout, contents, repairs->roads) &&
                  write_format (self->dataset, self->layout, contents->source),
              error);
}

static gboolean
write_changes (RwStore *self, const RwContents *contents, const GPtrArray *changes)
{
  OGRLayerH suggestions = rw_table_get (self->dataset, RW_TABLE_SUGGESTIONS);
  g_autoptr (GPtrArray) roads = g_ptr_array_new ();
  g_autoptr (GPtrArray) judged = g_ptr_array_new ();
  gboolean done = TRUE;

  for (guint i = 0; done && i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_ROAD && change->before && change->after &&
        rw_table_of_road (change->after) == RW_TABLE_ROADS &&
        rw_road_is_only_judged (change->before, change->after)) {
      g_ptr_array_add (judged, change->after);
      continue;
    }
    if (change->kind == RW_ITEM_SUGGESTION)
      done = change->after ? rw_suggestion_table_put (suggestions, contents->native, change->after,
                                                      change->before != NULL)
                           : rw_table_delete_row (suggestions, change->id);
    else if (change->before)
      done = rw_table_delete_row (rw_table_get (self->dataset, rw_table_of_road (change->before)),
                                  change->id);
    if (change->kind == RW_ITEM_ROAD && change->after)
      g_ptr_array_add (roads, change->after);
  }
  return done && add_roads (self->dataset, self->layout, contents, roads) &&
         rw_table_set_verdicts (self->dataset, self->layout->columns, judged);
}

/* Begins a transaction, unless that would overwrite another program's work. */
static gboolean
begin_edit (RwStore *self, const RwContents *contents, const GPtrArray *unstored, GError **error)
{
  if (!begin (self, error))
    return FALSE;
  if (!is_outdated (self, contents, unstored))
    return TRUE;
  roll_back (self);
  return rw_fail (error, RW_ERROR_OUTPUT,
                  _ ("%s: another program has changed the project, so this change was not made. "
                     "Open the project again to go on from there."),
                  self->path);
}

gboolean
rw_store_write_changes (RwStore *self, const RwContents *contents, const GPtrArray *changes,
                        GError **error)
{
  return begin_edit (self, contents, changes, error) &&
         end (self, write_changes (self, contents, changes), error);
}

gboolean
rw_store_add_field (RwStore *self, const RwContents *contents, const RwSource *source,
                    GError **error)
{
  if (!begin_edit (self, contents, NULL, error))
    return FALSE;

  g_autoptr (RwLayout) layout =
      rw_layout_extend (self->layout, source, rw_table_get (self->dataset, RW_TABLE_ORIGINAL));
  if (!end (self, apply_layout (self, layout) && write_format (self->dataset, layout, source),
            error))
    return FALSE;
  rw_layout_free (self->layout);
  self->layout = g_steal_pointer (&layout);
  return TRUE;
}

gboolean
rw_store_write_setting (RwStore *self, const char *key, const char *value, GError **error)
{
  return begin (self, error) &&
         end (self,
              rw_table_put_setting (rw_table_get (self->dataset, RW_TABLE_SETTINGS), key, value),
              error);
}
