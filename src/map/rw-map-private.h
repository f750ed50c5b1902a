/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What rw-map.c and rw-map-history.c share. */
#pragma once

#include "rw-index.h"
#include "rw-map.h"

typedef struct {
  GHashTable *by_id; /* owns the items */
  RwIndex *index;
  gint64 last_id;
  GHashTable *pending; /* id → its RwChange in the open edit */
  GPtrArray *unfiled;  /* a snapshot's, until it is first used */
} Items;

struct RwMap {
  Items items[RW_N_ITEM_KINDS];
  gsize is_filed;
  int counts[RW_N_STATUSES];
  GPtrArray *shifts; /* borrowed */
  GArray *level_fields;
  GPtrArray *pending;  /* NULL outside an edit */
  GQueue done, undone; /* steps, the latest first */
  RwStoreFunc store;
  gpointer store_data;
  RwWatchFunc watch;
  gpointer watch_data;
};

static inline gpointer
item_ref (gpointer item)
{
  return item ? g_atomic_rc_box_acquire (item) : NULL;
}

static inline void
item_unref (RwItemKind kind, gpointer item)
{
  if (kind == RW_ITEM_ROAD)
    rw_road_unref (item);
  else
    rw_suggestion_unref (item);
}

/* Takes @item, which may be NULL. */
void rw_map_replace (RwMap *self, RwItemKind kind, gint64 id, gpointer item);
/* Notes a change in the open edit. */
void rw_map_record (RwMap *self, RwItemKind kind, gint64 id, gpointer before, gpointer after);
void rw_map_clear_history (RwMap *self);
