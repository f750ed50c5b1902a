/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rows of the attribute table: which roads it lists, in which order, and what their cells say.
 * A county's are chosen by a worker and listed in slices of time, so that the window goes on. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

/* Ours come before the layer's fields. */
enum {
  RW_TABLE_STATUS,
  RW_TABLE_VERDICT,
  RW_TABLE_LENGTH,
  RW_TABLE_OWN_COLUMNS
};

typedef struct {
  const char *search; /* that a listed road has in some cell; empty for all */
  int sorted_by;      /* a column, or -1 */
  gboolean descending;
} RwTableQuery;

typedef struct RwTableRows RwTableRows;

/* @changed is called with @data whenever more rows have been listed. */
RwTableRows *rw_table_rows_new (GtkTreeView *table, RwDocument *document, GSourceOnceFunc changed,
                                gpointer data);
void rw_table_rows_free (RwTableRows *self);

/* Lists the roads anew, or none for NULL. Those of a small map are there when it returns. */
void rw_table_rows_refill (RwTableRows *self, const RwTableQuery *query);
/* Returns whether the table is now to be refilled. In a large one, new roads go at the end instead,
 * and those that have gone stay, as removed. */
gboolean rw_table_rows_follow (RwTableRows *self, const GPtrArray *changes);

/* Whether a selection that changes now does so by this list's doing. */
gboolean rw_table_rows_is_writing (const RwTableRows *self);
/* Whether the rows are still those from before the last refill. */
gboolean rw_table_rows_is_choosing (const RwTableRows *self);
int rw_table_rows_count (const RwTableRows *self);
/* Borrowed; NULL if the map no longer has it, or the row is about to go. */
RwRoad *rw_table_rows_get_road (const RwTableRows *self, GtkTreeIter *row);
/* What the cell of @road, which may be NULL, says in @column. */
char *rw_table_describe (const RwRoad *road, int column);
