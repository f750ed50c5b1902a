/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the review panel's list in step with the map's suggestions, row by row and in slices of
 * time, so that a decision costs the same however many are left. */
#pragma once

#include "document/rw-document.h"
#include "rw-suggestion-filter.h"

#include <gtk/gtk.h>

typedef struct RwSuggestionRows RwSuggestionRows;

/* @list has the columns that review-panel.ui gives it, and a click on a heading sorts by that.
 * @changed is called with @data after each slice. */
RwSuggestionRows *rw_suggestion_rows_new (GtkTreeView *list, RwDocument *document,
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
int rw_suggestion_rows_count_listed (const RwSuggestionRows *self);
/* 0 and -1 where there is none. */
gint64 rw_suggestion_rows_get_id (const RwSuggestionRows *self, int row);
int rw_suggestion_rows_find (const RwSuggestionRows *self, gint64 id);
