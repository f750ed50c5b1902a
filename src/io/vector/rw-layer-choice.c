/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-layer-choice.h"

#include "rw-feature.h"
#include "rw-hints.h"
#include "rw-source.h"

enum {
  LONGEST_WESTERN_RUN = 3 /* of bytes past ASCII; a word in another script is all such bytes */
};

/* Ways that are roads or paths, with the tags that say where they pass over or under others. */
static const char OSM_ROADS[] =
    "SELECT osm_id, name, highway, hstore_get_value(other_tags, 'bridge') AS bridge, "
    "hstore_get_value(other_tags, 'tunnel') AS tunnel, other_tags FROM lines "
    "WHERE highway IS NOT NULL AND "
    "highway NOT IN ('proposed', 'platform', 'corridor', 'elevator', 'razed')";

void
rw_layer_choice_clear (RwLayerChoice *self)
{
  if (self->is_query && self->layer)
    GDALDatasetReleaseResultSet (self->dataset, self->layer);
  if (self->dataset)
    GDALClose (self->dataset);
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

static gboolean
is_osm (GDALDatasetH dataset)
{
  return g_str_equal (GDALGetDriverShortName (GDALGetDatasetDriver (dataset)), "OSM");
}

GStrv
rw_layers_with_lines (GDALDatasetH dataset)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (int i = 0; i < GDALDatasetGetLayerCount (dataset) && !is_osm (dataset); i++)
    if (has_lines (GDALDatasetGetLayer (dataset, i)))
      g_strv_builder_add (names, OGR_L_GetName (GDALDatasetGetLayer (dataset, i)));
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

static gboolean
pick_layer (RwLayerChoice *self, const char *path, const char *wanted, GError **error)
{
  g_auto (GStrv) names = rw_layers_with_lines (self->dataset);
  g_autofree char *list = g_strjoinv (", ", names);
  const char *name = wanted ? wanted : g_strv_length (names) == 1 ? names[0] : "roads";

  self->is_query = is_osm (self->dataset);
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

static gboolean
open_as (RwLayerChoice *self, const char *name, const char *encoding, GError **error)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *wanted = rw_hints_get (name, RW_HINT_LAYER);
  g_autofree char *option = encoding ? g_strconcat ("@ENCODING=", encoding, NULL) : NULL;

  rw_layer_choice_clear (self);
  self->dataset = rw_gdal_open_with (path, GDAL_OF_VECTOR, option, error);
  return self->dataset && pick_layer (self, path, wanted, error);
}

/* A Shapefile without a .cpg file may say "ANSI", which GDAL takes for Latin-1. It is whatever
 * code page its maker's Windows had, or UTF-8. */
static gboolean
settle_ansi (RwLayerChoice *self, const char *name, GError **error)
{
  gboolean is_utf8 = TRUE, is_western = TRUE;

  if (!open_as (self, name, "", error))
    return FALSE;
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature (self->layer)); OGR_F_Destroy (feature))
    for (int i = 0; i < OGR_F_GetFieldCount (feature); i++) {
      inspect_text (OGR_Fld_GetNameRef (OGR_F_GetFieldDefnRef (feature, i)), &is_utf8, &is_western);
      inspect_text (OGR_F_GetFieldAsString (feature, i), &is_utf8, &is_western);
    }
  OGR_L_ResetReading (self->layer);
  return is_utf8 || !is_western || open_as (self, name, "CP1252", error);
}

gboolean
rw_layer_choose (RwLayerChoice *self, const char *name, GError **error)
{
  g_autofree char *given = rw_hints_get (name, RW_HINT_ENCODING);
  g_autofree char *encoding =
      given ? g_strconcat (g_ascii_isdigit (*given) ? "CP" : "", given, NULL) : NULL;
  g_autofree char *probe = encoding ? g_convert ("", 0, "UTF-8", encoding, NULL, NULL, NULL) : NULL;
  g_autofree char *path = rw_hints_get_path (name);

  if (encoding && !probe)
    return rw_fail (error, RW_ERROR_NEEDS_ENCODING, _ ("%s: “%s” is not a known encoding"), path,
                    given);
  if (!open_as (self, name, encoding, error))
    return FALSE;

  gboolean says_ansi =
      !GDALGetMetadataItem (self->layer, "CPG_VALUE", "SHAPEFILE") &&
      g_strcmp0 (GDALGetMetadataItem (self->layer, "LDID_VALUE", "SHAPEFILE"), "87") == 0;
  return encoding || !says_ansi || settle_ansi (self, name, error);
}
