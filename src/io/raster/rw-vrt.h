/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Virtual rasters over imagery: a part of it, or all of it with overviews. Private to this layer.
 * @name is what an error blames. */
#pragma once

#include "rw-gdal.h"
#include "rw-progress.h"

/* The text of a VRT of @area: west, south, east and north in degrees. */
char *rw_vrt_describe_area (GDALDatasetH dataset, const char *area, const char *name,
                            GError **error);
/* Writes a VRT to @path, and its overviews beside it. */
gboolean rw_vrt_write_with_overviews (GDALDatasetH dataset, const char *path,
                                      const RwProgress *progress, GError **error);
