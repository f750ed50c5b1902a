/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a user has said about how to read a file. Hints follow its path, as in
 * "ortho.tif|bands=4,1,2|crs=EPSG:25832", so that they go wherever that name goes. */
#pragma once

#include "rw-error.h"

typedef enum {
  RW_HINT_BANDS,
  RW_HINT_CRS,
  RW_HINT_PIXEL, /* its size in metres, for imagery without a CRS or from an XYZ server */
  RW_HINT_WITH,  /* another tile, relative to this one's folder; it may repeat */
  RW_HINT_AREA,  /* west,south,east,north in degrees */
  RW_HINT_LAYER,
  RW_HINT_ENCODING,
  RW_N_HINTS
} RwHint;

/* Where the hints begin in @name; its end if it has none. */
const char *rw_hints_find (const char *name);
/* @name without them. */
char *rw_hints_get_path (const char *name);
/* The last value, or NULL. */
char *rw_hints_get (const char *name, RwHint hint);
GStrv rw_hints_get_all (const char *name, RwHint hint);
/* @name with one more hint. A NULL @value adds nothing. */
char *rw_hints_add (const char *name, RwHint hint, const char *value);
/* @name with @tile as part of the same image. */
char *rw_hints_add_tile (const char *name, const char *tile);
