/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ground that a map covers. A layer ends at a border, and the imagery does not. Once made, any
 * thread may read a territory. */
#pragma once

#include "raster/rw-imagery.h"
#include "rw-map.h"

/* A plane over @imagery that is 1 in the territory of @map's old roads, and 0 beyond it. Beyond is
 * what a disc can reach from outside without touching a road, if the disc is several times wider
 * than the map's usual mesh. For a map that may have been cut to the imagery, the disc's centre
 * must stay on the imagery's data. NULL if the map has no old road. */
RwPlane *rw_territory_new (const RwMap *map, RwImagery *imagery);
