/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The functions of rw-source.h that read a file. */
#include "rw-feature-ids.h"
#include "rw-hints.h"
#include "rw-layer-choice.h"
#include "rw-osm-reader.h"
#include "rw-postgis.h"
#include "rw-recode.h"
#include "rw-warning.h"
#include "vector/rw-feature.h"
#include "vector/rw-rules.h"

#include <cpl_vsi.h>

enum {
  SHX_HEADER_BYTES = 100,
  SHX_RECORD_BYTES = 8
};

/* NULL if the Shapefile has no such part. */
static VSILFILE *
open_part (GDALDatasetH dataset, OGRLayerH layer, const char *extension)
{
  char **files = GDALGetFileList (dataset);
  VSILFILE *part = NULL;

  for (char **file = files; file && *file && !part; file++)
    if (EQUAL (CPLGetExtension (*file), extension) &&
        g_str_equal (CPLGetBasename (*file), OGR_L_GetName (layer)))
      part = VSIFOpenL (*file, "rb");
  CSLDestroy (files);
  return part;
}

/* A Shapefile pairs shapes and rows by their order alone. Where their numbers differ, GDAL pairs
 * what it can without a word. */
static gboolean
check_dbf (GDALDatasetH dataset, OGRLayerH layer, const char *name, GError **error)
{
  VSILFILE *index = open_part (dataset, layer, "shx"), *table = open_part (dataset, layer, "dbf");
  guint32 header[2] = { 0 };
  gint64 shapes = 0;

  if (index) {
    VSIFSeekL (index, 0, SEEK_END);
    shapes = ((gint64) VSIFTellL (index) - SHX_HEADER_BYTES) / SHX_RECORD_BYTES;
    VSIFCloseL (index);
  }
  if (table) {
    VSIFReadL (header, sizeof header, 1, table);
    VSIFCloseL (table);
  }
  if (index && !table)
    rw_warn (_ ("%s: its .dbf file is missing or cannot be read, so the lines have no fields."),
             name);
  return !index || !table || GUINT32_FROM_LE (header[1]) == shapes ||
         rw_fail (error, RW_ERROR_INPUT,
                  _ ("%s: its .dbf file has %u rows for %d shapes, so the fields cannot be matched "
                     "to the lines"),
                  name, GUINT32_FROM_LE (header[1]), (int) shapes);
}

static void
read_fields (RwSource *self, GDALDatasetH dataset, OGRFeatureDefnH definition)
{
  for (int i = 0; i < OGR_FD_GetFieldCount (definition); i++) {
    OGRFieldDefnH given = OGR_FD_GetFieldDefn (definition, i);
    g_autofree char *rules = rw_rules_read (dataset, given);
    RwField field = { .type = OGR_Fld_GetType (given),
                      .subtype = OGR_Fld_GetSubType (given),
                      .width = OGR_Fld_GetWidth (given),
                      .precision = OGR_Fld_GetPrecision (given),
                      .rules = rules };
    rw_fields_add_copy (self->fields, &field, OGR_Fld_GetNameRef (given));
  }
}

/* GDAL gives no geometry, and no error, for a GeoJSON line with a null among its numbers. */
static gboolean
lacks_shape (OGRFeatureH feature)
{
  OGRGeometryH shape = OGR_F_GetGeometryRef (feature);
  OGRwkbGeometryType type = shape ? OGR_G_GetGeometryType (shape) : wkbNone;

  return !shape || ((OGR_GT_IsCurve (type) || OGR_GT_IsSubClassOf (type, wkbMultiCurve)) &&
                    !isfinite (OGR_G_Length (shape)));
}

static RwSource *
read_layer (const RwLayerChoice *choice, OGRLayerH layer, const char *name, GError **error)
{
  gboolean is_shapefile = rw_layer_choice_has_driver (choice, "ESRI Shapefile");
  g_autofree char *crs = rw_gdal_wkt (OGR_L_GetSpatialRef (layer));
  g_autoptr (RwSource) self = rw_source_new (name, crs);
  g_auto (RwFeatureIds) ids = { 0 };
  int count = 0, shapeless = 0, first = 0;

  if (is_shapefile && !check_dbf (choice->dataset, layer, name, error))
    return NULL;
  if (*OGR_L_GetFIDColumn (layer))
    self->fid_column = g_strdup (OGR_L_GetFIDColumn (layer));
  read_fields (self, choice->dataset, OGR_L_GetLayerDefn (layer));
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (feature)) {
    GPtrArray *values = rw_values_new (self->fields->len);
    for (guint i = 0; i < values->len; i++)
      values->pdata[i] = rw_feature_get_value (feature, (int) i);
    rw_source_add (self, OGR_F_GetFID (feature),
                   rw_geometry_to_wkb (OGR_F_GetGeometryRef (feature)), values);
    rw_feature_ids_read (&ids, feature);
    count++;
    if (lacks_shape (feature) && shapeless++ == 0)
      first = count;
  }
  if (rw_gdal_failed ()) {
    rw_gdal_fail (error, RW_ERROR_INPUT, name,
                  is_shapefile ? _ ("its .shp or .dbf file is damaged or cut short")
                               : _ ("the layer is damaged or cut short"));
    return NULL;
  }
  if (rw_layer_choice_has_driver (choice, "GeoJSON"))
    rw_feature_ids_find_skipped (&ids, choice->dataset);
  if (ids.mistyped) {
    g_set_error (
        error, RW_ERROR, RW_ERROR_INPUT,
        _ ("%s: feature %u does not have the type “Feature”, so its properties cannot be read"),
        name, ids.mistyped);
    return NULL;
  }
  if (shapeless && !rw_layer_choice_has_driver (choice, "CSV")) /* a table names its line */
    rw_warn (
        _ ("%s: features whose geometry is missing or has a coordinate that is no number: %d. The "
           "first is feature %d. They are not on the map, and are exported as they were read."),
        name, shapeless, first);
  rw_feature_ids_store (&ids, self);
  if (rw_layer_choice_has_driver (choice, "PostgreSQL"))
    rw_postgis_restore_microseconds (choice->dataset, layer, self);
  rw_gdal_begin ();
  return rw_recode_source (self, error) ? g_steal_pointer (&self) : NULL;
}

static gboolean
is_osm (const char *name)
{
  g_autofree char *start = rw_recode_peek (name);
  return rw_osm_is (start);
}

static RwSource *
read_osm (const char *name, gboolean roads_only, GError **error)
{
  g_autoptr (GString) text = rw_recode_load (name, error);
  return text ? rw_osm_parse (text, name, roads_only, error) : NULL;
}

/* Takes @given, which may be NULL after an error. */
static RwSource *
settle_crs (RwSource *given, GError **error)
{
  g_autoptr (RwSource) self = given;
  g_autofree char *hint = self ? rw_hints_get (self->name, RW_HINT_CRS) : NULL;

  if (hint) {
    g_free (self->crs);
    self->crs = rw_crs_parse (hint, error);
  } else if (self && !self->crs && self->originals->len) {
    rw_warn (_ ("%s: it names no coordinate system. With imagery or another layer, it is taken to "
                "be in theirs."),
             self->name);
  }
  return !hint || self->crs ? g_steal_pointer (&self) : NULL;
}

RwSource *
rw_source_open (const char *name, GError **error)
{
  g_return_val_if_fail (name != NULL, NULL);

  g_auto (RwLayerChoice) choice = { 0 };

  if (is_osm (name))
    return settle_crs (read_osm (name, TRUE, error), error);
  if (!rw_layer_choice_open (&choice, name, error) || !rw_layer_choice_pick (&choice, name, error))
    return NULL;
  return settle_crs (read_layer (&choice, choice.layer, name, error), error);
}

/* Takes @source, which may be NULL after an error. */
static gboolean
add_source (GPtrArray *sources, RwSource *source, GError **error)
{
  source = settle_crs (source, error);
  if (source)
    g_ptr_array_add (sources, source);
  return source != NULL;
}

static gboolean
add_layers (GPtrArray *sources, const char *name, gboolean roads_only, GError **error)
{
  g_autofree char *wanted = rw_hints_get (name, RW_HINT_LAYER);
  g_auto (RwLayerChoice) choice = { 0 };

  if (!rw_layer_choice_open (&choice, name, error))
    return FALSE;
  if (rw_layer_choice_has_driver (&choice, "OSM") && !roads_only)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: only roads are read from an extract in this form; save the polygons "
                       "and lines that you need as a layer of their own"),
                    name);
  if (rw_layer_choice_has_driver (&choice, "OSM"))
    return rw_layer_choice_pick (&choice, name, error) &&
           add_source (sources, read_layer (&choice, choice.layer, name, error), error);

  g_autoptr (GString) others = g_string_new (NULL);
  for (int i = 0; i < GDALDatasetGetLayerCount (choice.dataset); i++) {
    OGRLayerH layer = GDALDatasetGetLayer (choice.dataset, i);
    OGRwkbGeometryType type = wkbFlatten (OGR_L_GetGeomType (layer));

    if (type == wkbNone || type == wkbPoint)
      continue;
    if (wanted && !EQUAL (wanted, OGR_L_GetName (layer)))
      g_string_append_printf (others, "%s%s", others->len ? ", " : "", OGR_L_GetName (layer));
    else if (!add_source (sources, read_layer (&choice, layer, name, error), error))
      return FALSE;
  }
  return sources->len || !others->len ||
         rw_fail (error, RW_ERROR_INPUT, _ ("%s: it has no layer called “%s”, only %s"), name,
                  wanted, others->str);
}

GPtrArray *
rw_source_open_all (const char *name, gboolean roads_only, GError **error)
{
  g_return_val_if_fail (name != NULL, NULL);

  g_autoptr (GPtrArray) sources = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_source_unref);
  gboolean done = is_osm (name) ? add_source (sources, read_osm (name, roads_only, error), error)
                                : add_layers (sources, name, roads_only, error);
  return done ? g_steal_pointer (&sources) : NULL;
}

gboolean
rw_source_is_text (const char *name)
{
  return is_osm (name) || rw_layer_is_table (name) || rw_recode_is_needed (name);
}

GStrv
rw_source_list_layers (const char *name)
{
  g_auto (RwLayerChoice) choice = { 0 };
  return rw_layer_choice_open (&choice, name, NULL) ? rw_layer_choice_list (&choice)
                                                    : g_new0 (char *, 1);
}
