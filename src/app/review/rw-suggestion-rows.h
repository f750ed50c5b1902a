/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the review panel's list in step with the map's suggestions, row by row and in slices of
 * time, so that a decision costs the same however many are left. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

typedef struct RwSuggestionRows RwSuggestionRows;

/* Every suggestion is in one list. The open ones are in that of their RwSuggestionGroup. */
typedef enum {
  RW_LIST_FLAGGED = RW_N_GROUPS,
  RW_LIST_DISMISSED,
  RW_LIST_ACCEPTED,
  RW_N_LISTS
} RwSuggestionList;

typedef struct {
  int list;
  int kind;     /* or -1 for any */
  double least; /* confidence */
  /* Otherwise they go by neighbourhood: first the likely ones of the sheet, then the rest. */
  gboolean best_first;
} RwSuggestionFilter;

/* @store has the columns that review-panel.ui gives it. @changed is called with @data after each
 * slice. */
RwSuggestionRows *rw_suggestion_rows_new (GtkListStore *store, RwDocument *document,
                                          GSourceOnceFunc changed, gpointer data);
void rw_suggestion_rows_free (RwSuggestionRows *self);

void rw_suggestion_rows_refill (RwSuggestionRows *self, RwSuggestionFilter filter);
/* After a decision, it also ranks the rest again. */
void rw_suggestion_rows_follow (RwSuggestionRows *self, const GPtrArray *changes);
/* Whether a row that changes now does so by this list's doing. */
gboolean rw_suggestion_rows_is_writing (const RwSuggestionRows *self);

/* Whether they pass the filter or not. */
guint rw_suggestion_rows_count (const RwSuggestionRows *self, int list);
/* Of the listed ones, those that are at least @percent confident. */
guint rw_suggestion_rows_count_from (const RwSuggestionRows *self, int percent);
/* The listed ones that are open, a shift first. */
GPtrArray *rw_suggestion_rows_get_listed (const RwSuggestionRows *self);
/* 0 and -1 where there is none. */
gint64 rw_suggestion_rows_get_id (const RwSuggestionRows *self, int row);
int rw_suggestion_rows_find (const RwSuggestionRows *self, gint64 id);
