/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a project's roads together with what another program, such as QGIS, has done to their rows.
 * That program knows nothing of statuses, of removed roads or of one line to a row, so these are
 * worked out by comparing with the old map. Private to this folder. */
#pragma once

#include "rw-layout.h"
#include "rw-tables.h"

typedef struct {
  RwTable table;
  gint64 id;
} RwStaleRow;

/* What brings the file into line with the map that was read from it. */
typedef struct {
  GArray *rows;     /* RwStaleRow, to delete */
  GPtrArray *roads; /* to write then */
} RwRepairs;

void rw_repairs_free (RwRepairs *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRepairs, rw_repairs_free)

/* Loads the roads into @contents, which has its old map and its suggestions already. */
RwRepairs *rw_outside_edits_read_roads (GDALDatasetH dataset, const RwLayout *layout,
                                        RwContents *contents);
/* Whether @stored has other roads or suggestions than @ours had before the RwChanges @unstored,
 * which may be NULL. */
gboolean rw_outside_edits_exist (const RwContents *stored, const RwContents *ours,
                                 const GPtrArray *unstored);
