/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Files that hold several rasters: a GeoPackage's tables, a netCDF's variables or a TIFF's pages.
 * The hint `layer` picks one (rw-hints.h). Private to this layer. */
#pragma once

#include "rw-gdal.h"

/* GDAL's name for the raster that the hint in @name picks. */
char *rw_subdatasets_find (const char *name, GError **error);
/* Fails, and lists any others, if @dataset itself has no pixels. Warns if it is the first of
 * several. */
gboolean rw_subdatasets_check (GDALDatasetH dataset, const char *name, GError **error);
