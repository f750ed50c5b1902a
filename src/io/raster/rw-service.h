/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Imagery from a server: an XYZ address such as "https://host/{z}/{x}/{y}.png", or one of GDAL's
 * WMS and WMTS descriptions. Private to this layer. */
#pragma once

#include "rw-error.h"

/* The text that GDAL is to open for @name, with a cache and a time-out; NULL if it is no service.
 */
char *rw_service_describe (const char *name);
/* For an XYZ server whose tiles are @tile_side pixels wide; 0 is the usual 256. */
char *rw_service_describe_sized (const char *name, int tile_side);
/* The width that the tiles have, if reading failed because another was expected; or else 0. */
int rw_service_find_tile_side (const GError *error);
/* If reading failed because the server is busy, waits and returns TRUE. The wait doubles with each
 * @attempt, which counts from 0, and they come to an end. */
gboolean rw_service_wait (const GError *error, int attempt, GCancellable *cancellable);

#define RW_TILE_CACHE "roadwright/tiles" /* in the user's cache folder */
