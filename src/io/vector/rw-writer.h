/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes rows of roads to a vector file in the format that its extension names, and notes what
 * that format cannot hold. Private to this layer; any one thread. */
#pragma once

#include "rw-export.h"
#include "rw-road.h"

typedef struct {
  RwRoad *road;      /* for its attributes */
  GBytes *wkb;       /* in the source's CRS; may be NULL */
  gint64 source_fid; /* the old feature's id; -1 for a new road */
  gboolean keeps_fid;
} RwRow;

gboolean rw_writer_write (const char *path, const RwExportOptions *options, const RwSource *source,
                          const GArray *rows, GPtrArray *notes, GError **error);
