/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What GDAL's PostGIS driver loses on the way in. Private to this layer. */
#pragma once

#include "rw-gdal.h"
#include "vector/rw-source.h"

/* GDAL keeps times to the millisecond. This reads those that are finer again, as text, into
 * @source, which has all the features of @layer. */
void rw_postgis_restore_microseconds (GDALDatasetH database, OGRLayerH layer, RwSource *source);
