/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the operator has picked out in a document: some roads, or else one suggestion, and perhaps
 * a vertex of those. It emits "changed" when the roads or the suggestion are others. */
#pragma once

#include "rw-document.h"

#define RW_TYPE_SELECTION (rw_selection_get_type ())
G_DECLARE_FINAL_TYPE (RwSelection, rw_selection, RW, SELECTION, GObject)

typedef struct {
  gint64 road, suggestion; /* one of them; neither for no vertex */
  int index;
  RwPoint at;
} RwVertex;

/* Make it before anything else watches @document, so that no watcher finds a deleted road in it. */
RwSelection *rw_selection_new (RwDocument *document);

/* In the order in which they were selected. */
GPtrArray *rw_selection_get_roads (RwSelection *self);
guint rw_selection_count (RwSelection *self);
/* @roads, which may be NULL, take the place of the selection; with @toggle they join or
 * leave it. */
void rw_selection_set_roads (RwSelection *self, const GPtrArray *roads, gboolean toggle);
void rw_selection_set_road (RwSelection *self, gint64 road, gboolean toggle);

/* The undecided suggestion under review, or NULL. */
const RwSuggestion *rw_selection_get_suggestion (RwSelection *self);
/* The same, or one that was dismissed or flagged and is being looked at again. */
const RwSuggestion *rw_selection_get_shown_suggestion (RwSelection *self);
void rw_selection_set_suggestion (RwSelection *self, gint64 id);

/* FALSE if none is chosen, or if its line has changed there since. @vertex may be NULL. */
gboolean rw_selection_get_vertex (RwSelection *self, RwVertex *vertex);
/* NULL for none. */
void rw_selection_set_vertex (RwSelection *self, const RwVertex *vertex);
