/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps new roads inside the operator's area, and off the buildings, water and railways that they
 * are to avoid. */
#pragma once

#include "rw-search.h"

/* What may be added of @lines. A line may cross a railway, and bridge a polygon that runs on far
 * to both sides of it, as a river does. */
GPtrArray *rw_obstacles_trim (const RwSearch *search, const GPtrArray *lines);
