/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several image files as one: a folder of them, or those that a name's hints list. Private to this
 * layer. */
#pragma once

#include "rw-error.h"

/* The tiles' full paths; none if @name is no set. */
GPtrArray *rw_tile_set_list (const char *name);
/* Whether @name is a folder with images in it, or lists further tiles. */
gboolean rw_tile_set_is (const char *name);
/* The text of a VRT, which GDAL opens like a path. */
char *rw_tile_set_describe (const char *name, GError **error);
