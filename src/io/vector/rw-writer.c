/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-writer.h"

#include "rw-columns.h"
#include "rw-database.h"
#include "rw-hints.h"
#include "rw-output.h"
#include "rw-style.h"

enum {
  SHAPEFILE_TEXT_BYTES = 254
};

typedef struct {
  const char *extension, *driver;
  const char *layer_option;
  gboolean has_fields, has_m, has_curves, has_nulls, mixes_types, only_wgs84;
} Format;

static const Format FORMATS[] = {
  { ".gpkg", "GPKG", NULL, TRUE, TRUE, TRUE, TRUE, TRUE, FALSE },
  { ".shp", "ESRI Shapefile", "ENCODING=UTF-8", TRUE, TRUE, FALSE, TRUE, FALSE, FALSE },
  { ".geojson", "GeoJSON", "SIGNIFICANT_FIGURES=17", TRUE, FALSE, FALSE, TRUE, TRUE, FALSE },
  { ".json", "GeoJSON", "SIGNIFICANT_FIGURES=17", TRUE, FALSE, FALSE, TRUE, TRUE, FALSE },
  { ".fgb", "FlatGeobuf", "SPATIAL_INDEX=NO", TRUE, TRUE, TRUE, FALSE, TRUE, FALSE },
  { ".kml", "LIBKML", NULL, TRUE, FALSE, FALSE, TRUE, TRUE, TRUE },
  { ".dxf", "DXF", NULL, FALSE, FALSE, FALSE, FALSE, TRUE, FALSE },
  { ".csv", "CSV", "GEOMETRY=AS_WKT", TRUE, TRUE, TRUE, TRUE, TRUE, FALSE },
};
static const Format DATABASE = { "PG:", "PostgreSQL", NULL, TRUE, TRUE, TRUE, TRUE, TRUE, FALSE };

static const char *const LAYER_NAMES[] = { "roads", "changes", "surfaces" };

typedef struct {
  const RwExportOptions *options;
  const Format *format;
  GPtrArray *notes;
  GPtrArray *columns;
  GArray *places;
  OGRLayerH layer;
  OGRwkbGeometryType type;
  OGRCoordinateTransformationH transform;
  gint64 last_fid;
  int left_out, cut_values, formulas;
} Writer;

static const Format *
find_format (const char *path, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  if (rw_database_is (path))
    return &DATABASE;
  for (guint i = 0; i < G_N_ELEMENTS (FORMATS); i++)
    if (g_str_has_suffix (lower, FORMATS[i].extension))
      return &FORMATS[i];
  g_set_error (error, RW_ERROR, RW_ERROR_OUTPUT,
               _ ("%s: unknown format; end the name with .gpkg, .shp, .geojson, .fgb, .kml, .dxf, "
                  ".csv or .osm"),
               path);
  return NULL;
}

gboolean
rw_export_check_path (const char *path, gboolean overwrite, GError **error)
{
  if (rw_database_is (path))
    return TRUE;
  return (g_str_has_suffix (path, ".osm") || find_format (path, error)) &&
         rw_output_check (path, overwrite, error);
}

static gboolean
is (const Writer *self, const char *extension)
{
  return g_str_equal (self->format->extension, extension);
}

/* Whether all of a layer's lines have heights, or none. */
static gboolean
has_one_dimension (const Writer *self)
{
  return is (self, ".gpkg") || is (self, ".fgb") || self->format == &DATABASE;
}

#define NOTE(self, ...) g_ptr_array_add ((self)->notes, g_strdup_printf (__VA_ARGS__))

/* One type that all the rows have, or can be given without loss. */
static OGRwkbGeometryType
common_type (Writer *self, const GArray *rows)
{
  if (self->options->content == RW_EXPORT_SURFACES)
    return wkbPolygon;

  gboolean z = FALSE, flat = FALSE, m = FALSE, single = FALSE, multi = FALSE, curves = FALSE,
           others = FALSE;

  for (guint i = 0; i < rows->len; i++) {
    g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (g_array_index (rows, RwRow, i).wkb);
    if (!geometry)
      continue;
    OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (geometry));
    z |= OGR_G_Is3D (geometry);
    flat |= !OGR_G_Is3D (geometry);
    m |= OGR_G_IsMeasured (geometry);
    single |= type == wkbLineString;
    multi |= type == wkbMultiLineString;
    curves |= OGR_G_HasCurveGeometry (geometry, FALSE);
    others |= type != wkbLineString && type != wkbMultiLineString;
  }
  if (z && flat && (has_one_dimension (self) || is (self, ".shp")))
    NOTE (self, "%s",
          _ ("Only some roads have heights. In this format the others get a height of 0."));
  if (m && !self->format->has_m)
    NOTE (self, "%s", _ ("This format has no M values, so they were left out."));
  if (curves && !self->format->has_curves)
    NOTE (self, "%s",
          _ ("This format has no curves, so they were written as short straight pieces."));
  OGRwkbGeometryType type = others && self->format->mixes_types ? wkbUnknown
                            : multi                             ? wkbMultiLineString
                                                                : wkbLineString;
  if (single && multi && !is (self, ".gpkg") && self->format->mixes_types)
    type = wkbUnknown;
  return OGR_GT_SetModifier (type, z, m && self->format->has_m);
}

static gboolean
add_columns (Writer *self, const GArray *rows)
{
  int own = RW_COLUMN_TRAVEL;
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (self->layer);

  for (guint i = 0; i < rows->len; i++)
    if (g_array_index (rows, RwRow, i).road->traffic.travel)
      own = RW_N_OWN_COLUMNS;
  if (self->options->source_fields_only)
    own = 0;

  for (guint i = 0; i < self->columns->len; i++) {
    RwField column = *(const RwField *) self->columns->pdata[i];
    gboolean is_list = column.type == OFTIntegerList || column.type == OFTInteger64List ||
                       column.type == OFTRealList || column.type == OFTStringList;
    gboolean plain = column.type == OFTInteger || column.type == OFTInteger64 ||
                     column.type == OFTReal || column.type == OFTString;
    gboolean as_text = is (self, ".shp")   ? !plain && column.type != OFTDate
                       : is (self, ".kml") ? !plain || column.type == OFTInteger64
                       : g_str_equal (self->format->driver, "GeoJSON")
                           ? column.type == OFTBinary
                           : is_list || column.type == OFTTime;
    gboolean wanted = i + RW_N_OWN_COLUMNS < self->columns->len + own;
    int place = self->format->has_fields && wanted ? OGR_FD_GetFieldCount (definition) : -1;

    if (as_text)
      column = (RwField){ column.name, OFTString, OFSTNone, 0, 0 };
    if (is (self, ".shp") && column.type == OFTString)
      column.width = MIN (column.width, SHAPEFILE_TEXT_BYTES);
    if (place >= 0 && !rw_layer_add_field (self->layer, &column, column.name))
      return FALSE;
    if (place >= OGR_FD_GetFieldCount (definition))
      place = OGR_FD_GetFieldIndex (definition, column.name); /* KML has its own Name */
    const char *name =
        place >= 0 ? OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (definition, place)) : column.name;
    if (g_ascii_strcasecmp (name, column.name) != 0)
      NOTE (self, _ ("The field “%s” is called “%s” in this format."), column.name, name);
    g_array_append_val (self->places, place);
  }
  if (!self->format->has_fields)
    NOTE (self, "%s",
          _ ("DXF holds no fields and no coordinate system. Each road is on a drawing layer named "
             "after its status."));
  return TRUE;
}

/* NULL, with @fits cleared, for what the format cannot hold. */
static OGRGeometryH
make_geometry (const Writer *self, const RwRow *row, gboolean *fits)
{
  g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (row->wkb);

  *fits = self->format->has_nulls;
  if (!geometry || (OGR_G_IsEmpty (geometry) && !self->format->has_nulls))
    return NULL;
  if (!self->format->has_curves && OGR_G_HasCurveGeometry (geometry, FALSE))
    geometry = OGR_G_ForceTo (geometry, OGR_GT_GetLinear (OGR_G_GetGeometryType (geometry)), NULL);
  if (wkbFlatten (self->type) == wkbMultiLineString &&
      wkbFlatten (OGR_G_GetGeometryType (geometry)) == wkbLineString)
    geometry = OGR_G_ForceToMultiLineString (geometry);

  OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (geometry));
  *fits = self->format->mixes_types || type == self->type || type == wkbLineString ||
          type == wkbMultiLineString;
  if (has_one_dimension (self))
    OGR_G_Set3D (geometry, OGR_GT_HasZ (self->type));
  OGR_G_SetMeasured (geometry, OGR_GT_HasM (self->type));
  return *fits ? g_steal_pointer (&geometry) : NULL;
}

/* A spreadsheet would run such text as a formula. */
static void
defuse_formulas (Writer *self, OGRFeatureH feature)
{
  for (int i = 0; i < OGR_F_GetFieldCount (feature); i++) {
    const char *text = OGR_F_GetFieldAsString (feature, i);
    if (OGR_Fld_GetType (OGR_F_GetFieldDefnRef (feature, i)) != OFTString || !*text ||
        !strchr ("=+-@\t\r", *text))
      continue;
    g_autofree char *quoted = g_strconcat ("'", text, NULL);
    OGR_F_SetFieldString (feature, i, quoted);
    self->formulas++;
  }
}

static gboolean
add_row (Writer *self, const RwRow *row, gboolean with_fids)
{
  g_auto (OGRFeatureH) feature = OGR_F_Create (OGR_L_GetLayerDefn (self->layer));
  int source_column = rw_columns_own (self->places, RW_COLUMN_SOURCE);
  gboolean fits;
  OGRGeometryH geometry = make_geometry (self, row, &fits);

  if (!fits) {
    self->left_out++;
    return TRUE;
  }
  if (geometry)
    OGR_F_SetGeometryDirectly (feature, geometry);
  if (geometry && self->transform && OGR_G_Transform (geometry, self->transform) != OGRERR_NONE)
    return FALSE;
  if (with_fids)
    OGR_F_SetFID (feature, row->keeps_fid ? row->source_fid : ++self->last_fid);

  rw_columns_write (self->places, feature, row->road);
  if (source_column >= 0 && row->source_fid >= 0)
    OGR_F_SetFieldInteger64 (feature, source_column, row->source_fid);
  if (is (self, ".csv"))
    defuse_formulas (self, feature);
  if (is (self, ".dxf"))
    rw_feature_set_value (feature, OGR_F_GetFieldIndex (feature, "Layer"),
                          rw_status_names[row->road->status]);
  for (guint i = 0; is (self, ".shp") && row->road->values && i < row->road->values->len; i++)
    self->cut_values +=
        row->road->values->pdata[i] && strlen (row->road->values->pdata[i]) > SHAPEFILE_TEXT_BYTES;
  return OGR_L_CreateFeature (self->layer, feature) == OGRERR_NONE;
}

static gboolean
fill (Writer *self, GDALDatasetH dataset, OGRSpatialReferenceH srs, const char *layer_name,
      const RwSource *source, const GArray *rows)
{
  g_autofree char *fid =
      rw_columns_free_name (self->columns, source->fid_column ? source->fid_column : "fid");
  g_autofree char *geometry = rw_columns_free_name (self->columns, "geom");
  g_autofree char *fid_option = g_strconcat ("FID=", fid, NULL);
  g_autofree char *geometry_option = g_strconcat ("GEOMETRY_NAME=", geometry, NULL);
  gboolean package = is (self, ".gpkg"), table = package || self->format == &DATABASE;
  const char *options[] = { table ? fid_option : self->format->layer_option,
                            table               ? geometry_option
                            : is (self, ".csv") ? "WRITE_BOM=YES"
                                                : NULL,
                            self->format == &DATABASE ? "LAUNDER=NO" : NULL,
                            "FID64=YES",
                            "PRECISION=NO",
                            NULL };

  self->type = common_type (self, rows);
  if (table && GDALDatasetStartTransaction (dataset, FALSE) != OGRERR_NONE)
    return FALSE;
  self->layer = GDALDatasetCreateLayer (dataset, layer_name, srs, self->type, (char **) options);
  if (!self->layer || !add_columns (self, rows))
    return FALSE;

  /* A new road never gets the key of an old one, even one that was removed. */
  for (guint i = 0; i < source->originals->len; i++)
    self->last_fid = MAX (self->last_fid, ((const RwOriginal *) source->originals->pdata[i])->fid);
  for (guint i = 0; i < rows->len; i++)
    if (!add_row (self, &g_array_index (rows, RwRow, i), table && source->fid_column))
      return FALSE;
  if (package && !self->options->source_fields_only &&
      self->options->content != RW_EXPORT_SURFACES &&
      !rw_style_add (dataset, (OGRLayerH[]){ self->layer, NULL },
                     rw_columns_get_own_name (self->columns, RW_COLUMN_STATUS)))
    return FALSE;
  return !table || (OGR_L_SyncToDisk (self->layer) == OGRERR_NONE && !rw_gdal_failed () &&
                    GDALDatasetCommitTransaction (dataset) == OGRERR_NONE);
}

/* A table is never replaced, since no name tells for sure that it is not the old map. */
static GDALDatasetH
connect_for (const char *name, const char *table, GError **error)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (name, GDAL_OF_VECTOR | GDAL_OF_UPDATE, error);

  if (!dataset || !GDALDatasetGetLayerByName (dataset, table))
    return g_steal_pointer (&dataset);
  g_set_error (error, RW_ERROR, RW_ERROR_OUTPUT,
               _ ("%s: the table “%s” exists, and is never replaced; name a new one by adding "
                  "“|layer=NAME”"),
               name, table);
  return NULL;
}

gboolean
rw_writer_write (const char *path, const RwExportOptions *options, const RwSource *source,
                 const GArray *rows, GPtrArray *notes, GError **error)
{
  g_autoptr (GPtrArray) columns = rw_columns_new (source->fields);
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (int));
  Writer self = { .options = options,
                  .format = find_format (path, error),
                  .notes = notes,
                  .columns = columns,
                  .places = places };
  g_autofree char *wanted = self.format == &DATABASE ? rw_hints_get (path, RW_HINT_LAYER) : NULL;
  const char *name = wanted ? wanted : LAYER_NAMES[options->content];
  g_autoptr (RwOutput) output = self.format && self.format != &DATABASE
                                    ? rw_output_begin (path, options->overwrite, error)
                                    : NULL;
  g_auto (GDALDatasetH) dataset = self.format == &DATABASE ? connect_for (path, name, error) : NULL;
  if (!output && !dataset)
    return FALSE;

  const char *crs = self.format->only_wgs84 ? "EPSG:4326"
                    : options->crs          ? options->crs
                                            : source->crs;
  if (crs && !source->crs)
    return rw_fail (
        error, RW_ERROR_OUTPUT,
        _ ("%s: the map has no coordinate system, so it cannot be converted to another"), path);

  rw_gdal_begin ();
  g_auto (OGRSpatialReferenceH) from = rw_gdal_srs (source->crs);
  g_auto (OGRSpatialReferenceH) to = rw_gdal_srs (crs);
  gboolean same = rw_crs_same (source->crs, crs);
  if (g_str_equal (self.format->driver, "GeoJSON") && to && !OSRGetAuthorityCode (to, NULL) &&
      OSRAutoIdentifyEPSG (to) != OGRERR_NONE) {
    NOTE (&self, "%s", _ ("GeoJSON cannot name this coordinate system, so the file is in WGS 84."));
    OSRRelease (to);
    to = rw_gdal_srs ("EPSG:4326");
    same = FALSE;
  }
  rw_gdal_begin ();
  self.transform = same ? NULL : OCTNewCoordinateTransformation (from, to);

  GDALDriverH driver = GDALGetDriverByName (self.format->driver);
  if (output && driver)
    dataset = GDALCreate (driver,
                          is (&self, ".gpkg") ? rw_output_get_draft (output)
                                              : rw_output_get_memory_draft (output),
                          0, 0, 0, GDT_Unknown, NULL);
  gboolean done =
      dataset && (same || self.transform) && fill (&self, dataset, to, name, source, rows);
  if (!done && !output)
    GDALDatasetRollbackTransaction (dataset);
  g_clear_pointer (&dataset, GDALClose);
  if (self.transform)
    OCTDestroyCoordinateTransformation (self.transform);
  if (!done || rw_gdal_failed ())
    return rw_gdal_fail (error, RW_ERROR_OUTPUT, path, _ ("the file cannot be written"));

  if (self.left_out)
    NOTE (&self, _ ("Features left out, because this format cannot hold their geometry: %d."),
          self.left_out);
  if (self.cut_values)
    NOTE (&self, _ ("Values cut to the 254 bytes that a Shapefile holds: %d."), self.cut_values);
  if (self.formulas)
    NOTE (&self,
          _ ("Values that got an apostrophe, so that a spreadsheet takes them for text: %d."),
          self.formulas);
  return !output || rw_output_finish (output, error);
}
