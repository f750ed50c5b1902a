/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What an edit has changed, and the edits that can be undone and redone. This module only keeps
 * the record; rw-map.h makes the changes. */
#pragma once

#include "rw-road.h"
#include "suggestions/rw-suggestion.h"

typedef enum {
  RW_ITEM_ROAD,
  RW_ITEM_SUGGESTION,
  RW_N_ITEM_KINDS
} RwItemKind;

typedef struct {
  RwItemKind kind;
  gint64 id;
  gpointer before, after; /* RwRoad or RwSuggestion; NULL where there is none */
} RwChange;

/* Either kind of item. @item may be NULL. */
gpointer rw_item_ref (gpointer item);
GDestroyNotify rw_item_get_unref (RwItemKind kind);

/* An edit that is still open. It holds one change for each item that it has touched. */
typedef struct RwEdit RwEdit;

RwEdit *rw_edit_new (void);
void rw_edit_record (RwEdit *self, const RwChange *change);
/* The RwChanges so far, borrowed. */
const GPtrArray *rw_edit_get_changes (const RwEdit *self);
/* Frees @self, and gives its changes, less those that came to nothing. */
GPtrArray *rw_edit_finish (RwEdit *self);

typedef enum {
  RW_UNDO,
  RW_REDO
} RwDirection;

/* Whether the road of @change, which is as @now, has got a verdict since, and will lie where it was
 * judged once the change is undone or redone. */
gboolean rw_change_spares_verdict (const RwChange *change, RwDirection direction,
                                   const RwRoad *now);

typedef struct {
  char *label;
  GPtrArray *changes;
} RwStep;

/* All zeros is an empty history. */
typedef struct {
  GQueue steps[2]; /* for each direction, the next first */
} RwHistory;

void rw_history_clear (RwHistory *self);
/* @self, which is empty, gets the steps of @other. */
void rw_history_copy (RwHistory *self, const RwHistory *other);
/* Adds a step to undo, after which none can be redone. */
void rw_history_add (RwHistory *self, const char *label, GPtrArray *changes);
/* The step that is next in @direction, or NULL. */
const RwStep *rw_history_peek (const RwHistory *self, RwDirection direction);
/* The labels of all of them, the next first, borrowed. */
GPtrArray *rw_history_get_labels (const RwHistory *self, RwDirection direction);
/* How many changes the next @steps in @direction make. */
guint rw_history_count_changes (const RwHistory *self, RwDirection direction, int steps);
/* Notes that the next step was taken. */
void rw_history_advance (RwHistory *self, RwDirection direction);
