/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-rows.h"

#include "revise/rw-revise.h"
#include "suggestions/rw-ranking.h"
#include "suggestions/rw-review.h"
#include "suggestions/rw-suggestion-type.h"
#include "suggestions/rw-tour.h"

#include <glib/gi18n.h>

#define SUNK_SHARE 0.75 /* of its confidence; a lower rank is shown */

enum {
  COLUMN_ID,
  COLUMN_KIND,
  COLUMN_CONFIDENCE,
  COLUMN_CONFIDENCE_TEXT,
  COLUMN_LENGTH,
  COLUMN_LENGTH_TEXT,
  COLUMN_RANK
};

enum {
  SLICE_US = 3000,
  AT_LEAST = 8, /* in a slice, so that the list follows a decision at once */
  RANKED_AT_LEAST = 64,
  UNLISTED = -1
};

typedef struct {
  gint64 id;
  int list;
  int percent; /* or UNLISTED */
  double rank;
  GtkTreeIter row;
} Entry;

struct RwSuggestionRows {
  GtkListStore *store;
  RwDocument *document;
  GSourceOnceFunc changed;
  gpointer data;
  RwSuggestionFilter filter;
  RwRanking *ranking;
  GHashTable *entries; /* for each suggestion */
  guint by_list[RW_N_LISTS];
  guint by_percent[101];
  GArray *stale;    /* ids, the last first */
  GArray *unranked; /* likewise, those whose rank may have changed */
  guint idle;
  gboolean is_writing;
};

RwSuggestionRows *
rw_suggestion_rows_new (GtkListStore *store, RwDocument *document, GSourceOnceFunc changed,
                        gpointer data)
{
  RwSuggestionRows *self = g_new (RwSuggestionRows, 1);

  *self = (RwSuggestionRows){ .store = g_object_ref (store),
                              .document = document,
                              .changed = changed,
                              .data = data,
                              .filter.kind = -1,
                              .unranked = g_array_new (FALSE, FALSE, sizeof (gint64)),
                              .entries =
                                  g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL),
                              .stale = g_array_new (FALSE, FALSE, sizeof (gint64)) };

  return self;
}

void
rw_suggestion_rows_free (RwSuggestionRows *self)
{
  g_clear_handle_id (&self->idle, g_source_remove);
  g_object_unref (self->store);
  g_hash_table_unref (self->entries);
  g_array_unref (self->stale);
  g_array_unref (self->unranked);
  g_clear_pointer (&self->ranking, rw_ranking_free);
  g_free (self);
}

static int
list_of (const RwSuggestion *suggestion)
{
  return suggestion->decision == RW_DECISION_OPEN        ? (int) suggestion->group
         : suggestion->decision == RW_DECISION_FLAGGED   ? RW_LIST_FLAGGED
         : suggestion->decision == RW_DECISION_DISMISSED ? RW_LIST_DISMISSED
                                                         : RW_LIST_ACCEPTED;
}

/* An open shift is never hidden, since the others wait for it. */
static gboolean
passes (const RwSuggestionRows *self, const RwSuggestion *suggestion)
{
  const RwSuggestionFilter *filter = &self->filter;

  if (suggestion->kind == RW_SUGGEST_SHIFT && suggestion->decision == RW_DECISION_OPEN)
    return filter->list < RW_N_GROUPS;
  return list_of (suggestion) == filter->list && suggestion->confidence >= filter->least &&
         (filter->kind < 0 || filter->kind == (int) suggestion->kind);
}

static double
rank_of (const RwSuggestionRows *self, const RwSuggestion *suggestion)
{
  return suggestion->decision == RW_DECISION_OPEN ? rw_ranking_get (self->ranking, suggestion)
                                                  : suggestion->confidence;
}

/* The id only parts equals. */
static double
sort_key (const RwSuggestionRows *self, const RwSuggestion *suggestion, double rank)
{
  if (suggestion->kind == RW_SUGGEST_SHIFT)
    return -2;
  return self->filter.best_first
             ? 1e-15 * (double) suggestion->id - rank
             : (rank < RW_REVISE_CONFIDENT) +
                   rw_tour_get_position (rw_box_centre (rw_suggestion_get_bounds (suggestion)));
}

static char *
describe_confidence (const RwSuggestion *suggestion, int percent, double rank)
{
  if (percent == 100)
    return g_strdup (_ ("edited"));
  return rank < SUNK_SHARE * suggestion->confidence
             ? g_strdup_printf (_ ("%d %% → %d %%"), percent, (int) (100 * rank))
             : g_strdup_printf (_ ("%d %%"), percent);
}

static void
add_row (RwSuggestionRows *self, const RwSuggestion *suggestion, Entry *entry)
{
  double length = rw_suggestion_get_length (suggestion);

  entry->percent = (int) CLAMP (floor (100 * suggestion->confidence), 0, 100);
  entry->rank = rank_of (self, suggestion);
  self->by_percent[entry->percent]++;

  g_autofree char *confidence = describe_confidence (suggestion, entry->percent, entry->rank);
  g_autofree char *metres = g_strdup_printf (_ ("%.0f m"), length);
  gtk_list_store_insert_with_values (self->store, &entry->row, -1, COLUMN_ID, suggestion->id,
                                     COLUMN_KIND, rw_suggestion_kind_get_label (suggestion->kind),
                                     COLUMN_CONFIDENCE, entry->rank, COLUMN_CONFIDENCE_TEXT,
                                     confidence, COLUMN_LENGTH, length, COLUMN_LENGTH_TEXT, metres,
                                     COLUMN_RANK, sort_key (self, suggestion, entry->rank), -1);
}

static void
renew (RwSuggestionRows *self, gint64 id)
{
  const RwSuggestion *suggestion = rw_map_get_suggestion (rw_document_get_map (self->document), id);
  Entry *entry = g_hash_table_lookup (self->entries, &id);

  if (entry && entry->percent != UNLISTED) {
    self->by_percent[entry->percent]--;
    gtk_list_store_remove (self->store, &entry->row);
  }
  if (entry)
    self->by_list[entry->list]--;
  g_hash_table_remove (self->entries, &id);
  if (!suggestion)
    return;
  entry = g_memdup2 (&(Entry){ .id = id, .list = list_of (suggestion), .percent = UNLISTED },
                     sizeof *entry);
  self->by_list[entry->list]++;
  g_hash_table_add (self->entries, entry);
  if (passes (self, suggestion))
    add_row (self, suggestion, entry);
}

static void
rank_again (RwSuggestionRows *self, gint64 id)
{
  const RwSuggestion *suggestion = rw_map_get_suggestion (rw_document_get_map (self->document), id);
  Entry *entry = g_hash_table_lookup (self->entries, &id);
  double rank = suggestion ? rank_of (self, suggestion) : 0;

  if (!suggestion || !entry || entry->percent == UNLISTED || rank == entry->rank)
    return;

  g_autofree char *confidence = describe_confidence (suggestion, entry->percent, rank);
  entry->rank = rank;
  gtk_list_store_set (self->store, &entry->row, COLUMN_CONFIDENCE, rank, COLUMN_CONFIDENCE_TEXT,
                      confidence, COLUMN_RANK, sort_key (self, suggestion, rank), -1);
}

static gint64
pop (GArray *ids)
{
  gint64 id = g_array_index (ids, gint64, ids->len - 1);

  g_array_set_size (ids, ids->len - 1);
  return id;
}

static gboolean work (gpointer self);

/* Until @backlog are left, or the slice is over. */
static void
work_down_to (RwSuggestionRows *self, guint backlog)
{
  gint64 until = g_get_monotonic_time () + SLICE_US;

  self->is_writing = TRUE;
  for (int done = 0;
       self->stale->len > backlog && (done < AT_LEAST || g_get_monotonic_time () < until); done++)
    renew (self, pop (self->stale));
  for (int done = 0;
       self->unranked->len && (done < RANKED_AT_LEAST || g_get_monotonic_time () < until); done++)
    rank_again (self, pop (self->unranked));
  self->is_writing = FALSE;

  if (self->stale->len + self->unranked->len == 0)
    g_clear_handle_id (&self->idle, g_source_remove);
  else if (!self->idle)
    self->idle = g_idle_add (work, self);
  self->changed (self->data);
}

static gboolean
work (gpointer self)
{
  work_down_to (self, 0);
  return G_SOURCE_CONTINUE;
}

void
rw_suggestion_rows_refill (RwSuggestionRows *self, RwSuggestionFilter filter)
{
  const RwMap *map = rw_document_get_map (self->document);

  self->filter = filter;
  g_clear_pointer (&self->ranking, rw_ranking_free);
  self->ranking = map ? rw_ranking_new (map) : NULL;
  self->is_writing = TRUE;
  gtk_list_store_clear (self->store);
  gtk_tree_sortable_set_sort_column_id (GTK_TREE_SORTABLE (self->store), COLUMN_RANK,
                                        GTK_SORT_ASCENDING);
  memset (self->by_list, 0, sizeof self->by_list);
  g_array_set_size (self->unranked, 0);
  g_hash_table_remove_all (self->entries);
  memset (self->by_percent, 0, sizeof self->by_percent);
  g_array_set_size (self->stale, 0);

  g_autoptr (GPtrArray) all =
      map ? rw_map_collect (map, RW_ITEM_SUGGESTION, RW_BOX_ALL) : rw_suggestions_new ();
  if (map)
    g_ptr_array_extend_and_steal (all, rw_map_get_shifts (map)); /* so that they come first */
  for (guint i = 0; i < all->len; i++)
    g_array_append_val (self->stale, ((const RwSuggestion *) all->pdata[i])->id);
  work (self);
}

static gboolean
is_decided (const RwSuggestion *suggestion)
{
  return suggestion && suggestion->decision != RW_DECISION_OPEN;
}

static void
start_ranking (RwSuggestionRows *self)
{
  GHashTableIter iter;
  const Entry *entry;

  rw_ranking_free (self->ranking);
  self->ranking = rw_ranking_new (rw_document_get_map (self->document));
  g_array_set_size (self->unranked, 0);
  g_hash_table_iter_init (&iter, self->entries);
  while (g_hash_table_iter_next (&iter, (gpointer *) &entry, NULL))
    if (entry->percent != UNLISTED)
      g_array_append_val (self->unranked, entry->id);
}

void
rw_suggestion_rows_follow (RwSuggestionRows *self, const GPtrArray *changes)
{
  guint before = self->stale->len;
  gboolean has_decisions = FALSE;

  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind != RW_ITEM_SUGGESTION)
      continue;
    g_array_append_val (self->stale, change->id);
    has_decisions |= is_decided (change->before) || is_decided (change->after);
  }
  if (has_decisions)
    start_ranking (self);
  if (self->stale->len > before)
    work_down_to (self, before);
}

gboolean
rw_suggestion_rows_is_writing (const RwSuggestionRows *self)
{
  return self->is_writing;
}

guint
rw_suggestion_rows_count (const RwSuggestionRows *self, int list)
{
  return self->by_list[list];
}

guint
rw_suggestion_rows_count_from (const RwSuggestionRows *self, int percent)
{
  guint count = 0;

  for (; percent <= 100; percent++)
    count += self->by_percent[percent];
  return count;
}

GPtrArray *
rw_suggestion_rows_get_listed (const RwSuggestionRows *self)
{
  g_autoptr (GPtrArray) open = rw_review_get_open (rw_document_get_map (self->document));
  GPtrArray *listed = rw_suggestions_new ();

  for (guint i = 0; i < open->len; i++)
    if (passes (self, open->pdata[i]))
      g_ptr_array_add (listed, rw_suggestion_ref (open->pdata[i]));
  return listed;
}

gint64
rw_suggestion_rows_get_id (const RwSuggestionRows *self, int row)
{
  GtkTreeIter iter;
  gint64 id = 0;

  if (row >= 0 && gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (self->store), &iter, NULL, row))
    gtk_tree_model_get (GTK_TREE_MODEL (self->store), &iter, COLUMN_ID, &id, -1);
  return id;
}

int
rw_suggestion_rows_find (const RwSuggestionRows *self, gint64 id)
{
  Entry *entry = g_hash_table_lookup (self->entries, &id);
  if (!entry || entry->percent == UNLISTED)
    return -1;

  g_autoptr (GtkTreePath) path =
      gtk_tree_model_get_path (GTK_TREE_MODEL (self->store), &entry->row);
  return gtk_tree_path_get_indices (path)[0];
}
