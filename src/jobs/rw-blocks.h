/* Runs a job over a large area in blocks, on all processors, with one progress for them all. */
#pragma once

#include "rw-point.h"
#include "rw-progress.h"

/* A block reads this far around itself, so that its edge is no edge to a method. */
#define RW_BLOCK_MARGIN_M 96.0

/* Equal boxes that tile @area exactly, row by row from the north-west, as an array of RwBox. */
GArray *rw_blocks_split (RwBox area);

typedef gboolean (*RwBlockFunc) (int index, const RwProgress *progress, gpointer data,
                                 GError **error);

/* Calls @func for each index below @n, on several threads, until one fails. */
gboolean rw_blocks_run (int n, RwBlockFunc func, gpointer data, const RwProgress *progress,
                        GError **error);
