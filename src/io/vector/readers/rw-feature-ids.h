/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The "id" that a GeoJSON feature has beside its properties. GDAL makes it a field, a feature
 * number or nothing, depending on its type and on the properties. Here it always becomes a field
 * whose rules say what it is (rw-rules.h). Private to this layer. */
#pragma once

#include "rw-gdal.h"
#include "vector/rw-source.h"

typedef struct {
  GPtrArray *ids; /* as JSON, one for each feature; NULL where it has none */
  gboolean has_any, has_text, has_property;
  guint mistyped; /* from 1, the first that has properties but is no "Feature": GDAL drops them */
} RwFeatureIds;

/* Takes note of the next feature, which was read with GDAL's option NATIVE_DATA. */
void rw_feature_ids_read (RwFeatureIds *self, OGRFeatureH feature);
/* After the last feature of a GeoJSON file: newer GDAL passes over one that is no "Feature". */
void rw_feature_ids_find_skipped (RwFeatureIds *self, GDALDatasetH dataset);
/* Adds the field to @source, which has those features, if any of them has an id. */
void rw_feature_ids_store (const RwFeatureIds *self, RwSource *source);
void rw_feature_ids_clear (RwFeatureIds *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwFeatureIds, rw_feature_ids_clear)

/* Gives @feature the id that GDAL's GeoJSON driver is to write. */
void rw_feature_ids_write (OGRFeatureH feature, const RwField *field, const char *value);
