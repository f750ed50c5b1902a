/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes new roads as an OpenStreetMap file, to be reviewed in JOSM. Private to this layer. */
#pragma once

#include "vector/rw-source.h"

/* Of @roads, which have their `native` lines, only the added ones are written. */
gboolean rw_osm_write (const char *path, gboolean overwrite, const RwSource *source,
                       const GPtrArray *roads, GPtrArray *notes, GError **error);
