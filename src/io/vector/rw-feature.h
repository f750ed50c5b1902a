/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts values and geometry between OGR's features and ours. Private to this layer. */
#pragma once

#include "rw-fields.h"
#include "rw-gdal.h"
#include "rw-source.h"

/* The shortest text that reads back as @number, in any locale. */
char *rw_format_real (double number);

/* Adds a column for @field under @name. */
gboolean rw_layer_add_field (OGRLayerH layer, const RwField *field, const char *name);

/* The value of a column (rw-fields.h). */
char *rw_feature_get_value (OGRFeatureH feature, int column);
void rw_feature_set_value (OGRFeatureH feature, int column, const char *value);

/* NULL for no geometry, both ways. */
GBytes *rw_geometry_to_wkb (OGRGeometryH geometry);
OGRGeometryH rw_geometry_from_wkb (GBytes *wkb);
/* The lines in @geometry, as RwParts; curves are approximated. Adds to @others what is no line. */
GPtrArray *rw_geometry_get_parts (OGRGeometryH geometry, int *others);
/* @z and @m, if not NULL, have a value for each vertex. */
OGRGeometryH rw_geometry_from_line (const RwLine *line, const double *z, const double *m);
