/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tables.h"

const char *const rw_table_names[RW_N_TABLES] = { "roads", "removed", "suggestions", "original",
                                                  "roadwright_settings" };

OGRLayerH
rw_table_get (GDALDatasetH dataset, RwTable table)
{
  return GDALDatasetGetLayerByName (dataset, rw_table_names[table]);
}

gboolean
rw_table_create (GDALDatasetH dataset, RwTable table, const char *crs, OGRwkbGeometryType type,
                 const GPtrArray *columns)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (crs);
  g_autofree char *fid = rw_columns_free_name (columns, "fid");
  g_autofree char *geometry = rw_columns_free_name (columns, "geom");
  g_autofree char *fid_option = g_strconcat ("FID=", fid, NULL);
  g_autofree char *geometry_option = g_strconcat ("GEOMETRY_NAME=", geometry, NULL);
  char *options[] = { fid_option, geometry_option, NULL };
  OGRLayerH layer = GDALDatasetCreateLayer (dataset, rw_table_names[table], srs, type, options);
  gboolean done = layer != NULL;

  for (guint i = 0; done && i < columns->len; i++)
    done =
        rw_layer_add_field (layer, columns->pdata[i], ((const RwField *) columns->pdata[i])->name);
  return done && OGR_L_SyncToDisk (layer) == OGRERR_NONE;
}

gboolean
rw_tables_copy_foreign (GDALDatasetH dataset, GDALDatasetH from)
{
  for (int i = 0; i < GDALDatasetGetLayerCount (from); i++) {
    OGRLayerH layer = GDALDatasetGetLayer (from, i);
    const char *name = OGR_L_GetName (layer), *key = OGR_L_GetFIDColumn (layer);
    g_autofree char *key_option = g_strconcat ("FID=", *key ? key : "fid", NULL);
    char *options[] = { key_option, (char *) "OVERWRITE=YES", NULL };
    gboolean is_ours = FALSE;

    for (RwTable table = 0; table < RW_N_TABLES; table++)
      is_ours |= layer == rw_table_get (from, table);
    if (!is_ours && !GDALDatasetCopyLayer (dataset, layer, name, options))
      return FALSE;
  }
  return TRUE;
}

gboolean
rw_table_delete_row (OGRLayerH layer, gint64 id)
{
  OGRErr result = OGR_L_DeleteFeature (layer, id);
  return result == OGRERR_NONE || result == OGRERR_NON_EXISTING_FEATURE;
}

RwTable
rw_table_of_road (const RwRoad *road)
{
  return road->status == RW_STATUS_REMOVED ? RW_TABLE_REMOVED : RW_TABLE_ROADS;
}

static OGRFeatureH
new_row (OGRLayerH layer, gint64 id, OGRGeometryH geometry)
{
  OGRFeatureH row = OGR_F_Create (OGR_L_GetLayerDefn (layer));
  OGR_F_SetFID (row, id);
  if (geometry)
    OGR_F_SetGeometryDirectly (row, geometry);
  return row;
}

gboolean
rw_table_add_road (OGRLayerH layer, const GArray *places, const RwContents *contents,
                   const RwRoad *road)
{
  g_autoptr (RwLine) native = rw_native_get_road (contents->native, road, contents->map);
  g_auto (OGRFeatureH) row =
      new_row (layer, road->id, rw_geometry_from_line (native, road->z, road->m));

  rw_columns_write (places, row, road);
  if (road->source)
    OGR_F_SetFieldInteger64 (row, rw_columns_own (places, RW_COLUMN_SOURCE), road->source);
  return OGR_L_CreateFeature (layer, row) == OGRERR_NONE;
}

static char *
quote_name (const char *name)
{
  g_autofree char *escaped = rw_gdal_take (CPLEscapeString (name, -1, CPLES_SQLI));
  return g_strconcat ("\"", escaped, "\"", NULL);
}

gboolean
rw_table_set_verdicts (GDALDatasetH dataset, const GPtrArray *columns, const GPtrArray *roads)
{
  g_autofree char *verdict_column =
      quote_name (rw_columns_get_own_name (columns, RW_COLUMN_VERDICT));
  g_autofree char *cause_column = quote_name (rw_columns_get_own_name (columns, RW_COLUMN_CAUSE));
  g_autofree char *key = quote_name (OGR_L_GetFIDColumn (rw_table_get (dataset, RW_TABLE_ROADS)));
  GString *ids[RW_N_VERDICTS][RW_N_CAUSES] = { 0 };

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    GString **list = &ids[road->verdict][road->cause];
    *list = *list ? g_string_append_c (*list, ',') : g_string_new (NULL);
    g_string_append_printf (*list, "%" G_GINT64_FORMAT, road->id);
  }
  for (RwVerdict verdict = 0; verdict < RW_N_VERDICTS; verdict++)
    for (RwCause cause = 0; cause < RW_N_CAUSES; cause++) {
      g_autoptr (GString) list = ids[verdict][cause];
      g_autofree char *statement =
          list ? g_strdup_printf ("UPDATE roads SET %s = NULLIF ('%s', 'none'), %s = NULLIF ('%s', "
                                  "'none') WHERE %s IN (%s)",
                                  verdict_column, rw_verdict_names[verdict], cause_column,
                                  rw_cause_names[cause], key, list->str)
               : NULL;
      if (statement)
        GDALDatasetExecuteSQL (dataset, statement, NULL, NULL); /* it has no result */
    }
  return !rw_gdal_failed ();
}

GPtrArray *
rw_table_read_roads (OGRFeatureH row, const GArray *places, const RwContents *contents)
{
  g_autoptr (GPtrArray) parts = rw_geometry_get_parts (OGR_F_GetGeometryRef (row), NULL);
  GPtrArray *roads = rw_roads_new ();

  for (guint i = 0; i < parts->len; i++) {
    RwRoad *road = rw_native_make_road (contents->native, parts->pdata[i]);
    if (!road) {
      g_ptr_array_set_size (roads, 0);
      break;
    }
    road->id = OGR_F_GetFID (row);
    rw_columns_read (places, row, road);
    if (road->source < 0 || road->source > contents->source->originals->len)
      road->source = 0;
    g_ptr_array_add (roads, road);
  }
  return roads;
}

gboolean
rw_table_add_originals (OGRLayerH layer, const GPtrArray *columns, const RwSource *source)
{
  g_autoptr (GArray) places = rw_columns_locate (columns, layer);

  for (guint i = 0; i < source->originals->len; i++) {
    const RwOriginal *original = source->originals->pdata[i];
    g_auto (OGRFeatureH) row = new_row (layer, i + 1, rw_geometry_from_wkb (original->wkb));
    rw_columns_write (places, row, &(RwRoad){ .values = original->values, .way = RW_WAY_UNKNOWN });
    OGR_F_SetFieldInteger64 (row, rw_columns_own (places, RW_COLUMN_SOURCE), original->fid);
    if (OGR_L_CreateFeature (layer, row) != OGRERR_NONE)
      return FALSE;
  }
  return TRUE;
}

void
rw_table_read_originals (OGRLayerH layer, const GPtrArray *columns, RwSource *source)
{
  g_autoptr (GArray) places = rw_columns_locate (columns, layer);

  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    RwRoad read = { 0 };
    rw_columns_read (places, row, &read);
    g_free (read.other_tags);
    rw_source_add (source, read.source, rw_geometry_to_wkb (OGR_F_GetGeometryRef (row)),
                   read.values);
  }
}

gboolean
rw_table_put_setting (OGRLayerH layer, const char *key, const char *value)
{
  g_autofree char *quoted = rw_gdal_take (CPLEscapeString (key, -1, CPLES_SQL));
  g_autofree char *filter = g_strdup_printf ("\"key\" = '%s'", quoted);

  OGR_L_SetAttributeFilter (layer, filter);
  g_auto (OGRFeatureH) old = OGR_L_GetNextFeature (layer);
  OGR_L_SetAttributeFilter (layer, NULL);
  if (old && !rw_table_delete_row (layer, OGR_F_GetFID (old)))
    return FALSE;

  g_auto (OGRFeatureH) row = new_row (layer, OGRNullFID, NULL);
  rw_feature_set_value (row, OGR_F_GetFieldIndex (row, "key"), key);
  rw_feature_set_value (row, OGR_F_GetFieldIndex (row, "value"), value);
  return !value || OGR_L_CreateFeature (layer, row) == OGRERR_NONE;
}

GHashTable *
rw_table_read_settings (OGRLayerH layer)
{
  GHashTable *settings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    char *key = g_strdup (OGR_F_GetFieldAsString (row, OGR_F_GetFieldIndex (row, "key")));
    g_hash_table_insert (
        settings, key, g_strdup (OGR_F_GetFieldAsString (row, OGR_F_GetFieldIndex (row, "value"))));
  }
  return settings;
}
