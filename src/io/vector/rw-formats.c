/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-formats.h"

#include "rw-database.h"
#include "rw-rules.h"

#define TYPE(name) (1U << OFT##name)
#define LISTS (TYPE (IntegerList) | TYPE (Integer64List) | TYPE (RealList) | TYPE (StringList))
#define CONSTRAINTS (RW_RULE_REQUIRED | RW_RULE_UNIQUE)

const RwFormat rw_formats[] = {
  {
      .extension = ".gpkg",
      .label = N_ ("GeoPackage"),
      .kind = RW_FORMAT_PACKAGE,
      .driver = "GPKG",
      .lacks = RW_LACKS_MIXED_LINES | RW_LACKS_MIXED_HEIGHTS,
      .text_types = LISTS | TYPE (Time),
      .rules = CONSTRAINTS | RW_RULE_DEFAULT | RW_RULE_DOMAIN | RW_RULE_ALIAS,
  },
  {
      .extension = ".shp",
      .label = N_ ("Shapefile"),
      .driver = "ESRI Shapefile",
      .options = { "ENCODING=UTF-8" },
      .lacks = RW_LACKS_CURVES | RW_LACKS_OTHER_SHAPES | RW_LACKS_MIXED_LINES |
               RW_LACKS_MIXED_HEIGHTS | RW_LACKS_NON_FINITE,
      .text_types = LISTS | TYPE (Time) | TYPE (DateTime) | TYPE (Binary),
      .name_bytes = 10,
      .text_bytes = 254,
  },
  {
      .extension = ".geojson",
      .other_extension = ".json",
      .label = N_ ("GeoJSON"),
      .driver = "GeoJSON",
      .options = { "SIGNIFICANT_FIGURES=17" },
      .lacks = RW_LACKS_M | RW_LACKS_CURVES | RW_LACKS_UNLISTED_CRS | RW_LACKS_NON_FINITE,
      .text_types = TYPE (Binary),
      .rules = RW_RULE_FEATURE_ID,
  },
  {
      .extension = ".fgb",
      .label = N_ ("FlatGeobuf"),
      .driver = "FlatGeobuf",
      .options = { "SPATIAL_INDEX=NO" },
      .lacks = RW_LACKS_NO_GEOMETRY | RW_LACKS_MIXED_HEIGHTS,
      .text_types = LISTS | TYPE (Time),
      .rules = CONSTRAINTS | RW_RULE_ALIAS,
  },
  {
      .extension = ".kml",
      .label = N_ ("KML"),
      .driver = "LIBKML",
      .lacks = RW_LACKS_M | RW_LACKS_CURVES | RW_LACKS_PROJECTIONS | RW_LACKS_CONTROL_CHARACTERS,
      .text_types = ~(TYPE (Integer) | TYPE (Real) | TYPE (String)),
  },
  {
      .extension = ".dxf",
      .label = N_ ("DXF"),
      .kind = RW_FORMAT_DRAWING,
      .driver = "DXF",
      .lacks = RW_LACKS_FIELDS | RW_LACKS_M | RW_LACKS_CURVES | RW_LACKS_NO_GEOMETRY | RW_LACKS_CRS,
  },
  {
      .extension = ".csv",
      .label = N_ ("CSV"),
      .kind = RW_FORMAT_SPREADSHEET,
      .driver = "CSV",
      .options = { "GEOMETRY=AS_WKT", "WRITE_BOM=YES" },
      .lacks = RW_LACKS_CRS | RW_LACKS_DIGITS,
      .text_types = LISTS | TYPE (Time),
  },
  { .extension = ".osm", .label = N_ ("New roads for JOSM"), .kind = RW_FORMAT_OSM },
  { .extension = NULL },
};

static const RwFormat DATABASE = {
  .kind = RW_FORMAT_DATABASE,
  .driver = "PostgreSQL",
  .options = { "LAUNDER=NO", "FID64=YES", "PRECISION=NO" },
  .lacks = RW_LACKS_MIXED_HEIGHTS | RW_LACKS_DIGITS,
  .text_types = LISTS | TYPE (Time),
  .rules = CONSTRAINTS | RW_RULE_DEFAULT,
  .name_bytes = 63,
};

const RwFormat *
rw_format_find (const char *path, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autofree char *lower = g_ascii_strdown (path, -1);
  g_autoptr (GString) known = g_string_new (NULL);

  if (rw_database_is (path))
    return &DATABASE;
  for (const RwFormat *format = rw_formats; format->extension; format++) {
    if (g_str_has_suffix (lower, format->extension) ||
        (format->other_extension && g_str_has_suffix (lower, format->other_extension)))
      return format;
    g_string_append_printf (known, "%s%s", known->len ? ", " : "", format->extension);
  }
  g_set_error (error, RW_ERROR, RW_ERROR_OUTPUT,
               _ ("%s: unknown format; end the name with one of %s"), path, known->str);
  return NULL;
}
