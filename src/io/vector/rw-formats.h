/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats that a map is exported in, and what each cannot hold. The writer, its warnings and
 * the window's file dialog all read this table, so a new format is one entry in it. */
#pragma once

#include "rw-error.h"

typedef enum {
  RW_LACKS_FIELDS = 1 << 0,
  RW_LACKS_M = 1 << 1,
  RW_LACKS_CURVES = 1 << 2,
  RW_LACKS_NO_GEOMETRY = 1 << 3,   /* a feature without any */
  RW_LACKS_OTHER_SHAPES = 1 << 4,  /* points and polygons among lines */
  RW_LACKS_MIXED_LINES = 1 << 5,   /* single and multi-part lines in one layer */
  RW_LACKS_MIXED_HEIGHTS = 1 << 6, /* lines with and without heights in one layer */
  RW_LACKS_CRS = 1 << 7,
  RW_LACKS_UNLISTED_CRS = 1 << 8, /* one without an EPSG code */
  RW_LACKS_PROJECTIONS = 1 << 9,  /* any CRS but WGS 84 */
  RW_LACKS_NON_FINITE = 1 << 10,  /* NaN and infinity */
  RW_LACKS_CONTROL_CHARACTERS = 1 << 11,
  RW_LACKS_DIGITS = 1 << 12, /* GDAL writes only 15 of a real number, unless it is given text */
} RwLacks;

typedef enum {
  RW_FORMAT_FILE,
  RW_FORMAT_SPREADSHEET, /* all text, which may be run as formulas */
  RW_FORMAT_DRAWING,
  RW_FORMAT_PACKAGE, /* this and the next have keys and transactions */
  RW_FORMAT_DATABASE,
  RW_FORMAT_OSM, /* which rw-osm-writer.c writes */
} RwFormatKind;

typedef struct {
  const char *extension, *other_extension; /* with the dot; the second may be NULL */
  const char *label;                       /* to be translated */
  const char *driver;
  const char *options[4]; /* GDAL's, for the layer */
  RwFormatKind kind;
  RwLacks lacks;
  guint text_types;           /* a bit for each OGRFieldType that is written as text */
  guint rules;                /* the RwRules that it keeps */
  int name_bytes, text_bytes; /* the longest field name and value; 0 for no limit */
} RwFormat;

/* The formats of files, in the order in which they are offered. The last has no extension. */
extern const RwFormat rw_formats[];

/* By the extension of @path in any case, or the format of a database for its name. */
const RwFormat *rw_format_find (const char *path, GError **error);
