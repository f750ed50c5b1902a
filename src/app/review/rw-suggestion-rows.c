/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-rows.h"

#include "revise/rw-revise.h"
#include "rw-parallel.h"
#include "suggestions/rw-ranking.h"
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
  COLUMN_RANK,
  N_COLUMNS
};

enum {
  SLICE_US = 3000,
  AT_LEAST = 8, /* in a slice, so that the list follows a decision at once */
  RANKED_AT_LEAST = 64,
  MOST_AT_ONCE = 2000, /* suggestions; a refill of more begins in the next slice */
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
  GtkTreeView *list;
  GtkListStore *store;
  GtkTreeViewColumn *heading; /* that it is sorted by, or NULL for the order of review */
  gboolean descending;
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
  gboolean is_emptying; /* the store still has rows from before the last refill */
  gboolean is_writing;
};

/* What each of the list's headings sorts by. */
static const int SORT_COLUMNS[] = { COLUMN_KIND, COLUMN_CONFIDENCE, COLUMN_LENGTH };

static void refill (RwSuggestionRows *self);

static GHashTable *
entries_new (void)
{
  return g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
}

/* The store could sort itself, but a county's would hold the window. */
static void
on_heading (RwSuggestionRows *self, GtkTreeViewColumn *heading)
{
  self->descending = self->heading == heading && !self->descending;
  self->heading = heading;
  refill (self);
}

RwSuggestionRows *
rw_suggestion_rows_new (GtkTreeView *list, RwDocument *document, GSourceOnceFunc changed,
                        gpointer data)
{
  RwSuggestionRows *self = g_new (RwSuggestionRows, 1);

  *self = (RwSuggestionRows){ .list = list,
                              .store = gtk_list_store_new (
                                  N_COLUMNS, G_TYPE_INT64, G_TYPE_STRING, G_TYPE_DOUBLE,
                                  G_TYPE_STRING, G_TYPE_DOUBLE, G_TYPE_STRING, G_TYPE_DOUBLE),
                              .entries = entries_new (),
                              .document = document,
                              .changed = changed,
                              .data = data,
                              .filter.kind = -1,
                              .unranked = g_array_new (FALSE, FALSE, sizeof (gint64)),
                              .stale = g_array_new (FALSE, FALSE, sizeof (gint64)) };
  gtk_tree_view_set_model (list, GTK_TREE_MODEL (self->store));
  for (guint i = 0; i < G_N_ELEMENTS (SORT_COLUMNS); i++)
    g_signal_connect_swapped (gtk_tree_view_get_column (list, (int) i), "clicked",
                              G_CALLBACK (on_heading), self);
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
  entry = g_memdup2 (
      &(Entry){ .id = id, .list = rw_suggestion_get_list (suggestion), .percent = UNLISTED },
      sizeof *entry);
  self->by_list[entry->list]++;
  g_hash_table_add (self->entries, entry);
  if (rw_suggestion_filter_passes (&self->filter, suggestion))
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

static int
count_stored (const RwSuggestionRows *self)
{
  return gtk_tree_model_iter_n_children (GTK_TREE_MODEL (self->store), NULL);
}

/* With an empty store. */
static void
start_filling (RwSuggestionRows *self)
{
  const RwMap *map = rw_document_get_map (self->document);
  GtkSortType order = self->descending ? GTK_SORT_DESCENDING : GTK_SORT_ASCENDING;
  int sorted_by = COLUMN_RANK;

  for (guint i = 0; i < G_N_ELEMENTS (SORT_COLUMNS); i++) {
    GtkTreeViewColumn *heading = gtk_tree_view_get_column (self->list, (int) i);
    g_object_set (heading, "sort-indicator", heading == self->heading, "sort-order", order, NULL);
    sorted_by = heading == self->heading ? SORT_COLUMNS[i] : sorted_by;
  }
  gtk_tree_sortable_set_sort_column_id (GTK_TREE_SORTABLE (self->store), sorted_by, order);
  self->is_emptying = FALSE;
  g_clear_pointer (&self->ranking, rw_ranking_free);
  if (!map)
    return;

  g_autoptr (GPtrArray) all = rw_map_collect (map, RW_ITEM_SUGGESTION, RW_BOX_ALL);
  self->ranking = rw_ranking_new (map);
  g_ptr_array_extend_and_steal (all, rw_map_get_shifts (map)); /* so that they come first */
  for (guint i = 0; i < all->len; i++)
    g_array_append_val (self->stale, ((const RwSuggestion *) all->pdata[i])->id);
}

static void
empty_until (RwSuggestionRows *self, gint64 until)
{
  GtkTreeIter row;

  while (count_stored (self) > MOST_AT_ONCE && g_get_monotonic_time () < until &&
         gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (self->store), &row, NULL,
                                        count_stored (self) - 1))
    gtk_list_store_remove (self->store, &row);
  if (count_stored (self) > MOST_AT_ONCE)
    return;
  gtk_list_store_clear (self->store);
  start_filling (self);
}

static gboolean work (gpointer self);

/* Until @backlog are left, or the slice is over. */
static void
work_down_to (RwSuggestionRows *self, guint backlog)
{
  gint64 until = g_get_monotonic_time () + SLICE_US;

  self->is_writing = TRUE;
  if (self->is_emptying)
    empty_until (self, until);
  for (int done = 0;
       self->stale->len > backlog && (done < AT_LEAST || g_get_monotonic_time () < until); done++)
    renew (self, pop (self->stale));
  for (int done = 0;
       self->unranked->len && (done < RANKED_AT_LEAST || g_get_monotonic_time () < until); done++)
    rank_again (self, pop (self->unranked));
  self->is_writing = FALSE;

  if (!self->is_emptying && self->stale->len + self->unranked->len == 0)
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

static void
refill (RwSuggestionRows *self)
{
  const RwMap *map = rw_document_get_map (self->document);

  rw_free_aside (self->entries, (GDestroyNotify) g_hash_table_unref);
  self->entries = entries_new ();
  memset (self->by_list, 0, sizeof self->by_list);
  memset (self->by_percent, 0, sizeof self->by_percent);
  g_array_set_size (self->unranked, 0);
  g_array_set_size (self->stale, 0);
  self->is_emptying = TRUE;
  if (!map || rw_map_count_suggestions (map) <= MOST_AT_ONCE)
    work (self);
  else if (!self->idle)
    self->idle = g_idle_add (work, self);
}

void
rw_suggestion_rows_refill (RwSuggestionRows *self, RwSuggestionFilter filter)
{
  self->filter = filter;
  self->heading = NULL;
  self->descending = FALSE;
  refill (self);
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

  if (self->is_emptying)
    return;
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

int
rw_suggestion_rows_count_listed (const RwSuggestionRows *self)
{
  return self->is_emptying ? 0 : count_stored (self);
}

gint64
rw_suggestion_rows_get_id (const RwSuggestionRows *self, int row)
{
  GtkTreeIter iter;
  gint64 id = 0;

  if (row >= 0 && !self->is_emptying &&
      gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (self->store), &iter, NULL, row))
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
