/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The style with which QGIS opens a GeoPackage's roads: coloured by status. Private to this layer.
 */
#pragma once

#include "rw-gdal.h"

/* Makes it the default of each of @layers, which end with NULL. @column holds their status. */
gboolean rw_style_add (GDALDatasetH package, const OGRLayerH *layers, const char *column);
