/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-layer-choice.h"

#include "rw-csv.h"
#include "rw-hints.h"
#include "rw-recode.h"
#include "vector/rw-feature.h"

#include <cpl_vsi.h>

enum {
  LONGEST_WESTERN_RUN = 3 /* of bytes past ASCII; a word in another script is all such bytes */
};

/* Ways that are roads or paths, with the tags that say where they pass over or under others. */
static const char OSM_ROADS[] =
    "SELECT osm_id, name, highway, hstore_get_value(other_tags, 'bridge') AS bridge, "
    "hstore_get_value(other_tags, 'tunnel') AS tunnel, other_tags FROM lines "
    "WHERE highway IS NOT NULL AND "
    "highway NOT IN ('proposed', 'platform', 'corridor', 'elevator', 'razed')";

/* For .pbf files. GDAL's own settings drop many tags, and take some closed roads for areas. */
static const char OSM_SETTINGS[] = "closed_ways_are_polygons=building,landuse,natural,leisure\n"
                                   "[lines]\nosm_id=yes\nattributes=name,highway\n";

void
rw_layer_choice_clear (RwLayerChoice *self)
{
  if (self->is_query && self->layer)
    GDALDatasetReleaseResultSet (self->dataset, self->layer);
  if (self->dataset)
    GDALClose (self->dataset);
  if (self->copy_folder)
    VSIRmdirRecursive (self->copy_folder);
  g_free (self->copy_folder);
  *self = (RwLayerChoice){ 0 };
}

static gboolean
has_lines (OGRLayerH layer)
{
  OGRwkbGeometryType type = wkbFlatten (OGR_L_GetGeomType (layer));
  gboolean found = FALSE, may = type == wkbUnknown || type == wkbGeometryCollection ||
                                OGR_GT_IsCurve (type) || OGR_GT_IsSubClassOf (type, wkbMultiCurve);

  for (OGRFeatureH feature; may && !found && (feature = OGR_L_GetNextFeature (layer));
       OGR_F_Destroy (feature)) {
    g_autoptr (GPtrArray) parts = rw_geometry_get_parts (OGR_F_GetGeometryRef (feature), NULL);
    found = parts->len > 0;
  }
  OGR_L_ResetReading (layer);
  return found;
}

gboolean
rw_layer_choice_has_driver (const RwLayerChoice *self, const char *driver)
{
  return g_str_equal (GDALGetDriverShortName (GDALGetDatasetDriver (self->dataset)), driver);
}

GStrv
rw_layer_choice_list (const RwLayerChoice *self)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  int n = rw_layer_choice_has_driver (self, "OSM") ? 0 : GDALDatasetGetLayerCount (self->dataset);

  for (int i = 0; i < n; i++)
    if (has_lines (GDALDatasetGetLayer (self->dataset, i)))
      g_strv_builder_add (names, OGR_L_GetName (GDALDatasetGetLayer (self->dataset, i)));
  return g_strv_builder_end (names);
}

/* A file without any features is an empty map. */
static OGRLayerH
find_empty_layer (GDALDatasetH dataset)
{
  for (int i = 0; i < GDALDatasetGetLayerCount (dataset); i++)
    if (OGR_L_GetFeatureCount (GDALDatasetGetLayer (dataset, i), TRUE) > 0)
      return NULL;
  return GDALDatasetGetLayer (dataset, 0);
}

gboolean
rw_layer_choice_pick (RwLayerChoice *self, const char *file, GError **error)
{
  g_autofree char *path = rw_hints_get_path (file);
  g_autofree char *wanted = rw_hints_get (file, RW_HINT_LAYER);
  g_auto (GStrv) names = rw_layer_choice_list (self);
  g_autofree char *list = g_strjoinv (", ", names);
  const char *name = wanted ? wanted : g_strv_length (names) == 1 ? names[0] : "roads";

  self->is_query = rw_layer_choice_has_driver (self, "OSM");
  self->layer = self->is_query ? GDALDatasetExecuteSQL (self->dataset, OSM_ROADS, NULL, NULL)
                : *names       ? GDALDatasetGetLayerByName (self->dataset, name)
                               : find_empty_layer (self->dataset);
  if (self->layer && (!*names || has_lines (self->layer)))
    return TRUE;
  if (!*names)
    return rw_gdal_fail (error, RW_ERROR_INPUT, path,
                         rw_gdal_failed () ? _ ("the layer is damaged or cut short")
                                           : _ ("the file holds no lines"));
  if (wanted)
    return rw_fail (error, RW_ERROR_NEEDS_LAYER,
                    _ ("%s: it has no line layer called “%s”, only %s"), path, wanted, list);
  return rw_fail (error, RW_ERROR_NEEDS_LAYER, _ ("%s: it has several line layers: %s"), path,
                  list);
}

static void
inspect_text (const char *text, gboolean *is_utf8, gboolean *is_western)
{
  *is_utf8 &= g_utf8_validate (text, -1, NULL);
  for (int run = 0; *text; text++) {
    run = (guchar) *text > 127 ? run + 1 : 0;
    *is_western &= run <= LONGEST_WESTERN_RUN;
  }
}

gboolean
rw_layer_is_table (const char *name)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *start =
      g_regex_match_simple ("\\.([ctp]sv|txt)(\\.gz)?$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0)
          ? rw_recode_peek (name)
          : NULL;

  /* A .txt may be anything, a raster too. */
  return start && *start &&
         (!EQUAL (CPLGetExtension (path), "txt") || strcasestr (start, "LINESTRING")) &&
         *start != '{';
}

/* Returns its path. */
static char *
put_in_memory (RwLayerChoice *self, const char *name, const char *bytes, gsize size)
{
  if (!self->copy_folder) {
    self->copy_folder = g_strdup_printf ("/vsimem/layer-%p", (void *) self);
    VSIMkdir (self->copy_folder, 0700);
  }

  char *path = g_strconcat (self->copy_folder, "/", name, NULL);
  VSILFILE *file = VSIFOpenL (path, "wb");
  if (file) {
    VSIFWriteL (bytes, 1, size, file);
    VSIFCloseL (file);
  }
  return path;
}

/* A table's types and CRS, and GML's schema, go with the copy. */
static void
copy_sidecars (RwLayerChoice *self, const char *path, const char *copy_name)
{
  static const char *const extensions[] = { "csvt", "CSVT", "prj", "PRJ", "xsd", "gfs" };

  for (guint i = 0; i < G_N_ELEMENTS (extensions); i++) {
    g_autofree char *lower = g_ascii_strdown (extensions[i], -1);
    g_autofree char *name = g_strdup (CPLResetExtension (copy_name, lower));
    g_autofree char *bytes = NULL;
    gsize size;

    if (g_file_get_contents (CPLResetExtension (path, extensions[i]), &bytes, &size, NULL))
      g_free (put_in_memory (self, name, bytes, size));
  }
}

/* The path of a copy that GDAL reads rightly. */
static char *
make_copy (RwLayerChoice *self, const char *name, GError **error)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autoptr (GString) text = rw_recode_load (name, error);
  gboolean is_table = rw_layer_is_table (name);
  g_autoptr (GString) tidy = text && is_table ? rw_csv_tidy (text->str, path, error) : NULL;
  const GString *content = is_table ? tidy : text;
  g_autofree char *copy_name = g_strdup (is_table ? CPLResetExtension (CPLGetFilename (path), "csv")
                                                  : CPLGetFilename (path));

  if (!content)
    return NULL;
  copy_sidecars (self, path, copy_name);
  return put_in_memory (self, copy_name, content->str, content->len);
}

static gboolean
open_as (RwLayerChoice *self, const char *name, const char *encoding, GError **error)
{
  g_autofree char *path = rw_hints_get_path (name);
  gboolean is_table = rw_layer_is_table (name), is_copy = is_table || rw_recode_is_needed (name);

  rw_layer_choice_clear (self);
  g_autofree char *copy = is_copy ? make_copy (self, name, error) : NULL;
  if (is_copy && !copy)
    return FALSE;

  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autofree char *settings = put_in_memory (self, "osm.ini", OSM_SETTINGS, strlen (OSM_SETTINGS));
  g_autofree char *settings_option = g_strconcat ("@CONFIG_FILE=", settings, NULL);
  g_autofree char *encoding_option = g_strconcat ("@ENCODING=", encoding, NULL);
  g_strv_builder_add_many (builder, "@DATE_AS_STRING=YES", "@NATIVE_DATA=YES",
                           "@USE_CUSTOM_INDEXING=NO", encoding ? encoding_option : NULL, NULL);
  if (EQUAL (CPLGetExtension (path), "pbf"))
    g_strv_builder_add (builder, settings_option);
  if (is_table)
    g_strv_builder_add_many (builder, "HEADERS=YES", "KEEP_GEOM_COLUMNS=NO",
                             "GEOM_POSSIBLE_NAMES=" RW_CSV_GEOMETRY, NULL);

  g_auto (GStrv) options = g_strv_builder_end (builder);
  CPLSetThreadLocalConfigOption ("DXF_ENCODING", encoding);
  self->dataset = rw_gdal_open_with (copy ? copy : path, GDAL_OF_VECTOR,
                                     (const char *const *) options, copy ? NULL : error);
  CPLSetThreadLocalConfigOption ("DXF_ENCODING", NULL);
  if (!self->dataset && copy)
    rw_gdal_fail (error, RW_ERROR_INPUT, path, _ ("the file is damaged or cannot be read"));
  return self->dataset != NULL;
}

/* A Shapefile without a .cpg file may say "ANSI", which GDAL takes for Latin-1. It is whatever
 * code page its maker's Windows had, or UTF-8. */
static gboolean
says_ansi (OGRLayerH layer)
{
  return !GDALGetMetadataItem (layer, "CPG_VALUE", "SHAPEFILE") &&
         g_strcmp0 (GDALGetMetadataItem (layer, "LDID_VALUE", "SHAPEFILE"), "87") == 0;
}

static gboolean
settle_ansi (RwLayerChoice *self, const char *name, int index, GError **error)
{
  gboolean is_utf8 = TRUE, is_western = TRUE;

  if (!open_as (self, name, "", error))
    return FALSE;

  OGRLayerH layer = GDALDatasetGetLayer (self->dataset, index);
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (feature))
    for (int i = 0; i < OGR_F_GetFieldCount (feature); i++) {
      inspect_text (OGR_Fld_GetNameRef (OGR_F_GetFieldDefnRef (feature, i)), &is_utf8, &is_western);
      inspect_text (OGR_F_GetFieldAsString (feature, i), &is_utf8, &is_western);
    }
  OGR_L_ResetReading (layer);
  return is_utf8 || !is_western || open_as (self, name, "CP1252", error);
}

gboolean
rw_layer_choice_open (RwLayerChoice *self, const char *name, GError **error)
{
  g_autofree char *encoding = NULL;

  if (!rw_recode_get_hint (name, &encoding, error) || !open_as (self, name, encoding, error))
    return FALSE;
  if (encoding || !rw_layer_choice_has_driver (self, "ESRI Shapefile"))
    return TRUE;

  /* A folder or an archive of Shapefiles is opened in one encoding, so the roads' decides. */
  gboolean is_picked = rw_layer_choice_pick (self, name, NULL);
  OGRLayerH picked = g_steal_pointer (&self->layer);
  for (int i = 0; i < GDALDatasetGetLayerCount (self->dataset); i++) {
    OGRLayerH layer = GDALDatasetGetLayer (self->dataset, i);
    if ((!is_picked || layer == picked) && says_ansi (layer))
      return settle_ansi (self, name, i, error);
  }
  return TRUE;
}
