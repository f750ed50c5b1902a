/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A vector layer as it came: every feature, field and coordinate, in its own CRS.
 * A source is a counted reference, and is not changed once shared. */
#pragma once

#include "rw-crs.h"
#include "rw-fields.h"

typedef struct {
  gint64 fid;
  GBytes *wkb; /* NULL for no geometry */
  GPtrArray *values;
} RwOriginal;

typedef struct {
  char *name; /* of its file, for messages */
  char *crs;
  char *fid_column; /* NULL where the format only counts its features */
  GPtrArray *fields;
  GPtrArray *originals; /* RwOriginal; a road's `source` is an index here, plus one */
} RwSource;

/* One line of a feature. */
typedef struct {
  RwLine *line;
  double *z, *m; /* NULL, or one for each vertex */
} RwPart;

RwSource *rw_source_new (const char *name, const char *crs);
/* The file's one line layer, or the one called "roads". @name may have hints (rw-hints.h). The file
 * is only read. */
RwSource *rw_source_open (const char *name, GError **error);
/* An array of all the file's layers, or of the one that a hint picks. With @roads_only, these are
 * its line layers, and of OpenStreetMap's ways the roads and paths. */
GPtrArray *rw_source_open_all (const char *name, gboolean roads_only, GError **error);
/* Whether it is a layer in text that GDAL alone might not open. This reads only its start. */
gboolean rw_source_is_text (const char *name);
/* The layers that a hint could choose among. */
GStrv rw_source_list_layers (const char *name);
RwSource *rw_source_ref (RwSource *self);
void rw_source_unref (RwSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSource, rw_source_unref)

/* Takes @wkb and @values. */
void rw_source_add (RwSource *self, gint64 fid, GBytes *wkb, GPtrArray *values);
/* The lines of a feature, as RwParts in the source's CRS. */
GPtrArray *rw_original_get_parts (const RwOriginal *self);
/* A point among the lines, in the source's CRS. */
RwPoint rw_source_get_centre (const RwSource *self);
/* All its lines in @ground_crs, less any that have no place there. */
GPtrArray *rw_source_get_lines (const RwSource *self, const char *ground_crs, GError **error);
/* Warns if PROJ can only guess the change of datum at the point @at on the ground. */
void rw_source_warn_of_datum (const RwSource *self, const char *ground_crs, RwPoint at);
/* Fails if there are lines and none of them touches @imagery_bounds. It warns of the datum too. */
gboolean rw_source_check_overlap (const RwSource *self, const char *ground_crs,
                                  RwBox imagery_bounds, GError **error);
