/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Imagery from a server: an XYZ address such as "https://host/{z}/{x}/{y}.png", or one of GDAL's
 * WMS and WMTS descriptions. Private to this layer. */
#pragma once

#include "rw-error.h"

/* The text that GDAL is to open for @name, with a cache and a time-out; NULL if it is no service.
 */
char *rw_service_describe (const char *name);

#define RW_TILE_CACHE "roadwright/tiles" /* in the user's cache folder */
