/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fits the geometry of an export's rows to its format and CRS. Private to this layer. */
#pragma once

#include "rw-gdal.h"
#include "rw-row.h"
#include "vector/rw-formats.h"

/* Converts @rows, in place, from the CRS @from to @to. A line that then crosses 180° is cut there,
 * unless it leaves as it came. FALSE, with GDAL's reason, if a row has no place in @to. */
gboolean rw_shaping_convert (GArray *rows, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                             GPtrArray *notes);
/* One type that all @rows have, or can be given. */
OGRwkbGeometryType rw_shaping_find_type (const RwFormat *format, const GArray *rows,
                                         gboolean are_surfaces, GPtrArray *notes);
/* For a layer of @type. NULL, with @fits cleared, for what the format cannot hold. */
OGRGeometryH rw_shaping_make (const RwFormat *format, OGRwkbGeometryType type, const RwRow *row,
                              gboolean *fits);
