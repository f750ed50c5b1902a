/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tables.h"

#include "vector/rw-style.h"

const char *const rw_table_names[RW_N_TABLES] = { "roads", "removed", "suggestions", "original",
                                                  RW_SETTINGS_TABLE };

OGRLayerH
rw_table_get (GDALDatasetH dataset, RwTable table)
{
  return GDALDatasetGetLayerByName (dataset, rw_table_names[table]);
}

/* GeoPackage has no lists, and GDAL rounds some values to fit a column: those are kept as text. */
static GPtrArray *
road_columns (const RwSource *source)
{
  GPtrArray *columns = rw_columns_new (source->fields);

  for (guint i = 0; i < columns->len; i++) {
    RwField *column = columns->pdata[i];
    if (column->type != OFTInteger && column->type != OFTInteger64 && column->type != OFTReal &&
        column->type != OFTDate && column->type != OFTBinary) {
      column->type = OFTString;
      column->subtype = OFSTNone;
    }
    column->width = column->precision = 0;
  }
  return columns;
}

GArray *
rw_table_locate_columns (OGRLayerH layer, const RwSource *source)
{
  g_autoptr (GPtrArray) columns = rw_columns_new (source->fields);
  return rw_columns_locate (columns, layer);
}

static gboolean
create_table (GDALDatasetH dataset, RwTable table, const char *crs, OGRwkbGeometryType type,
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
rw_tables_create (GDALDatasetH dataset, const RwSource *source)
{
  static const struct {
    const char *name;
    OGRFieldType type;
  } suggestion_columns[] = {
    { "kind", OFTString },        { "decision", OFTString }, { "confidence", OFTReal },
    { "width", OFTReal },         { "road", OFTInteger64 },  { "start_road", OFTInteger64 },
    { "end_road", OFTInteger64 },
  };
  g_autoptr (GPtrArray) roads = road_columns (source);
  g_autoptr (GPtrArray) suggestions = rw_fields_new ();
  g_autoptr (GPtrArray) settings = rw_fields_new ();

  for (guint i = 0; i < G_N_ELEMENTS (suggestion_columns); i++)
    rw_fields_add (suggestions, suggestion_columns[i].name, suggestion_columns[i].type, OFSTNone, 0,
                   0);
  rw_fields_add_text (settings, "key");
  rw_fields_add_text (settings, "value");
  return create_table (dataset, RW_TABLE_ROADS, source->crs, wkbLineString, roads) &&
         create_table (dataset, RW_TABLE_REMOVED, source->crs, wkbLineString, roads) &&
         create_table (dataset, RW_TABLE_SUGGESTIONS, source->crs, wkbLineString, suggestions) &&
         create_table (dataset, RW_TABLE_ORIGINAL, source->crs, wkbUnknown, roads) &&
         create_table (dataset, RW_TABLE_SETTINGS, NULL, wkbNone, settings) &&
         rw_style_add (dataset,
                       (OGRLayerH[]){ rw_table_get (dataset, RW_TABLE_ROADS),
                                      rw_table_get (dataset, RW_TABLE_REMOVED), NULL },
                       rw_columns_get_own_name (roads, RW_COLUMN_STATUS));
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
rw_table_add_road (OGRLayerH layer, const GArray *places, RwProject *project, const RwRoad *road)
{
  g_autoptr (RwLine) native = rw_native_get_road (project->native, road, project->map);
  g_auto (OGRFeatureH) row =
      new_row (layer, road->id, rw_geometry_from_line (native, road->z, road->m));

  rw_columns_write (places, row, road);
  if (road->source)
    OGR_F_SetFieldInteger64 (row, rw_columns_own (places, RW_COLUMN_SOURCE), road->source);
  return OGR_L_CreateFeature (layer, row) == OGRERR_NONE;
}

/* Another program may have changed a road without saying so in its status. */
static RwStatus
find_status (const RwSource *source, const RwRoad *road)
{
  if (!road->source)
    return RW_STATUS_ADDED;

  const RwOriginal *original = source->originals->pdata[road->source - 1];
  g_autoptr (GPtrArray) parts = rw_original_get_parts (original);
  RwStatus status = RW_STATUS_MOVED;

  for (guint i = 0; i < parts->len; i++)
    if (rw_line_equal (((const RwPart *) parts->pdata[i])->line,
                       road->native ? road->native : road->line))
      status = RW_STATUS_UNCHANGED;
  for (guint i = 0; i < source->fields->len && status == RW_STATUS_UNCHANGED; i++)
    if (g_strcmp0 (rw_road_get_value (road, (int) i), original->values->pdata[i]) != 0)
      status = RW_STATUS_EDITED;
  return status;
}

void
rw_table_read_roads (OGRLayerH layer, RwProject *project)
{
  g_autoptr (GArray) places = rw_table_locate_columns (layer, project->source);

  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    g_autoptr (GPtrArray) parts = rw_geometry_get_parts (OGR_F_GetGeometryRef (row), NULL);
    RwRoad *road = parts->len ? rw_native_make_road (project->native, parts->pdata[0]) : NULL;
    if (!road)
      continue;
    road->id = OGR_F_GetFID (row);
    rw_columns_read (places, row, road);
    if (road->source < 0 || road->source > project->source->originals->len)
      road->source = 0;
    if (road->status == RW_STATUS_UNCHANGED)
      road->status = find_status (project->source, road);
    rw_map_put_road (project->map, road);
  }
}

static int
column (OGRFeatureH row, const char *name)
{
  return OGR_F_GetFieldIndex (row, name);
}

gboolean
rw_table_add_suggestion (OGRLayerH layer, RwProject *project, const RwSuggestion *suggestion)
{
  g_autoptr (RwLine) native = rw_native_from_ground (project->native, suggestion->line);
  g_auto (OGRFeatureH) row =
      new_row (layer, suggestion->id, rw_geometry_from_line (native, NULL, NULL));

  OGR_F_SetFieldString (row, column (row, "kind"), rw_suggestion_kind_names[suggestion->kind]);
  OGR_F_SetFieldString (row, column (row, "decision"), rw_decision_names[suggestion->decision]);
  OGR_F_SetFieldDouble (row, column (row, "confidence"), suggestion->confidence);
  OGR_F_SetFieldDouble (row, column (row, "width"), suggestion->width);
  OGR_F_SetFieldInteger64 (row, column (row, "road"), suggestion->road);
  OGR_F_SetFieldInteger64 (row, column (row, "start_road"), suggestion->joins[0]);
  OGR_F_SetFieldInteger64 (row, column (row, "end_road"), suggestion->joins[1]);
  return OGR_L_CreateFeature (layer, row) == OGRERR_NONE;
}

void
rw_table_read_suggestions (OGRLayerH layer, RwProject *project)
{
  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    g_autoptr (GPtrArray) parts = rw_geometry_get_parts (OGR_F_GetGeometryRef (row), NULL);
    RwLine *line =
        parts->len ? rw_native_to_ground (project->native, ((const RwPart *) parts->pdata[0])->line)
                   : NULL;
    if (!line)
      continue;

    RwSuggestionKind kind =
        rw_names_find (rw_suggestion_kind_names, OGR_F_GetFieldAsString (row, column (row, "kind")),
                       RW_SUGGEST_ADD);
    RwSuggestion *suggestion =
        rw_suggestion_new (kind, line, OGR_F_GetFieldAsDouble (row, column (row, "confidence")));
    suggestion->id = OGR_F_GetFID (row);
    suggestion->decision =
        rw_names_find (rw_decision_names, OGR_F_GetFieldAsString (row, column (row, "decision")),
                       RW_DECISION_OPEN);
    suggestion->width = OGR_F_GetFieldAsDouble (row, column (row, "width"));
    suggestion->road = OGR_F_GetFieldAsInteger64 (row, column (row, "road"));
    suggestion->joins[0] = OGR_F_GetFieldAsInteger64 (row, column (row, "start_road"));
    suggestion->joins[1] = OGR_F_GetFieldAsInteger64 (row, column (row, "end_road"));
    rw_map_put_suggestion (project->map, suggestion);
  }
}

gboolean
rw_table_add_originals (OGRLayerH layer, const RwSource *source)
{
  g_autoptr (GArray) places = rw_table_locate_columns (layer, source);

  for (guint i = 0; i < source->originals->len; i++) {
    const RwOriginal *original = source->originals->pdata[i];
    g_auto (OGRFeatureH) row = new_row (layer, i + 1, rw_geometry_from_wkb (original->wkb));
    rw_columns_write (places, row, &(RwRoad){ .values = original->values });
    OGR_F_SetFieldInteger64 (row, rw_columns_own (places, RW_COLUMN_SOURCE), original->fid);
    if (OGR_L_CreateFeature (layer, row) != OGRERR_NONE)
      return FALSE;
  }
  return TRUE;
}

void
rw_table_read_originals (OGRLayerH layer, RwSource *source)
{
  g_autoptr (GArray) places = rw_table_locate_columns (layer, source);

  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    RwRoad read = { 0 };
    rw_columns_read (places, row, &read);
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
  if (old && OGR_L_DeleteFeature (layer, OGR_F_GetFID (old)) != OGRERR_NONE)
    return FALSE;

  g_auto (OGRFeatureH) row = new_row (layer, OGRNullFID, NULL);
  rw_feature_set_value (row, column (row, "key"), key);
  rw_feature_set_value (row, column (row, "value"), value);
  return !value || OGR_L_CreateFeature (layer, row) == OGRERR_NONE;
}

GHashTable *
rw_table_read_settings (OGRLayerH layer)
{
  GHashTable *settings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    char *key = g_strdup (OGR_F_GetFieldAsString (row, column (row, "key")));
    g_hash_table_insert (settings, key,
                         g_strdup (OGR_F_GetFieldAsString (row, column (row, "value"))));
  }
  return settings;
}
