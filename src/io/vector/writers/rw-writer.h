/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes rows of roads through GDAL in the format that a name asks for (rw-formats.h), and notes
 * what that format cannot hold. Private to this layer; any one thread. */
#pragma once

#include "rw-row.h"
#include "vector/rw-export.h"

/* It converts the geometry of @rows in place. */
gboolean rw_writer_write (const char *path, const RwExportOptions *options, const RwSource *source,
                          GArray *rows, GPtrArray *notes, GError **error);
