/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a job over a large area in blocks, on all processors, with one progress for them all. */
#pragma once

#include "geometry/rw-line.h"
#include "rw-progress.h"

/* A block reads this far around itself, so that its edge is no edge to a method. */
#define RW_BLOCK_MARGIN_M 96.0

/* Equal boxes that tile @area exactly, as an array of RwBox. They run row by row down strips so
 * narrow that a scene's cache still holds the row above. */
GArray *rw_blocks_split (RwBox area);

typedef gboolean (*RwBlockFunc) (int index, const RwProgress *progress, gpointer data,
                                 GError **error);

/* Calls @func for each index below @n, on several threads, until one fails. */
gboolean rw_blocks_run (int n, RwBlockFunc func, gpointer data, const RwProgress *progress,
                        GError **error);

gboolean rw_block_has_on_edge (RwBox block, RwPoint point);

/* A line that a block has found, and cut at its edge. */
typedef struct {
  RwBox block;
  RwLine *line;
  gpointer owner;
} RwBlockPiece;

/* Brings together the ends of @pieces that are one road. @met, which may be NULL, hears of the
 * owners of each such pair. */
void rw_blocks_close_seams (const GArray *pieces, GFunc met);
