/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a plane as a GeoTIFF. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-error.h"

/* @n channels from @first on, as floats. Without @crs, the plane is in frame coordinates
 * (rw-frame.h), and the file counts columns and rows. */
gboolean rw_raster_write (const RwPlane *plane, int first, int n, const char *crs, const char *path,
                          GError **error);
/* Colour (rw-colour.h) as bytes; with @masked, its validity is an alpha band. */
gboolean rw_raster_write_colour (const RwPlane *colour, gboolean masked, const char *crs,
                                 const char *path, GError **error);
