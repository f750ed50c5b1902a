/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the files of this layer share for talking to GDAL. Other layers cannot include it. */
#pragma once

#include "rw-error.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <glib/gi18n.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (GDALDatasetH, GDALClose, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRFeatureH, OGR_F_Destroy, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRGeometryH, OGR_G_DestroyGeometry, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRFieldDefnH, OGR_Fld_Destroy, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRSpatialReferenceH, OSRRelease, NULL)

/* Registers the drivers, once, and forgets this thread's last error. */
void rw_gdal_begin (void);
/* Whether GDAL has reported a failure on this thread since rw_gdal_begin. */
gboolean rw_gdal_failed (void);
/* Sets @error to "path: what (GDAL's first reason)" and returns FALSE. */
gboolean rw_gdal_fail (GError **error, RwError code, const char *path, const char *what);

/* Opens a file as GDAL_OF_RASTER or GDAL_OF_VECTOR, or says why it is not that. Hints in @name
 * (rw-hints.h) are passed over. */
GDALDatasetH rw_gdal_open (const char *name, unsigned flags, GError **error);
/* With GDAL's open options, which end with NULL; or NULL for none. */
GDALDatasetH rw_gdal_open_with (const char *path, unsigned flags, const char *const *given,
                                GError **error);

/* With x east and y north whatever the authority says. NULL for a NULL or unreadable @crs. */
OGRSpatialReferenceH rw_gdal_srs (const char *crs);
/* NULL for no CRS, or for GeoPackage's stand-ins for none. */
char *rw_gdal_wkt (OGRSpatialReferenceH srs);
/* Moves a string from GDAL's allocator to GLib's. */
char *rw_gdal_take (char *text);
