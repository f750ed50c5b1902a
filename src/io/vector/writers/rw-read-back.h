/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads an export again before it is put in its place, and notes each field whose values differ
 * from what was written. Formats and their drivers round, cut and retype in more ways than a table
 * of them could list. Private to this layer. */
#pragma once

#include "rw-fitting.h"

typedef struct {
  const RwRow *row;
  gint64 fid; /* in the new file */
} RwWritten;

/* @fittings are RwFittings, and @written RwWrittens in the order of writing. FALSE, with GDAL's
 * reason, if the file does not have them all. */
gboolean rw_read_back (const char *path, const RwFormat *format, const GArray *fittings,
                       const GArray *written, GPtrArray *notes);
