/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion-rows.h"

#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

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
  UNLISTED = -1
};

typedef struct {
  gint64 id;
  int percent; /* or UNLISTED */
  GtkTreeIter row;
} Entry;

struct RwSuggestionRows {
  GtkListStore *store;
  RwDocument *document;
  GSourceOnceFunc changed;
  gpointer data;
  int kind;
  double least;
  GHashTable *entries; /* for each open suggestion */
  guint by_percent[101];
  GArray *stale; /* ids, the last first */
  guint idle;
  gboolean is_writing;
};

RwSuggestionRows *
rw_suggestion_rows_new (GtkListStore *store, RwDocument *document, GSourceOnceFunc changed,
                        gpointer data)
{
  RwSuggestionRows *self = g_new (RwSuggestionRows, 1);

  *self = (RwSuggestionRows){ g_object_ref (store),
                              document,
                              changed,
                              data,
                              .kind = -1,
                              .entries =
                                  g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL),
                              .stale = g_array_new (FALSE, FALSE, sizeof (gint64)) };
  gtk_tree_sortable_set_sort_column_id (GTK_TREE_SORTABLE (store), COLUMN_RANK, GTK_SORT_ASCENDING);
  return self;
}

void
rw_suggestion_rows_free (RwSuggestionRows *self)
{
  g_clear_handle_id (&self->idle, g_source_remove);
  g_object_unref (self->store);
  g_hash_table_unref (self->entries);
  g_array_unref (self->stale);
  g_free (self);
}

/* A shift is never hidden, since the others wait for it. */
static gboolean
passes (const RwSuggestionRows *self, const RwSuggestion *suggestion)
{
  return suggestion->kind == RW_SUGGEST_SHIFT ||
         ((self->kind < 0 || self->kind == (int) suggestion->kind) &&
          suggestion->confidence >= self->least);
}

static void
add_row (RwSuggestionRows *self, const RwSuggestion *suggestion, Entry *entry)
{
  static const char *const kinds[RW_N_SUGGESTION_KINDS] = { N_ ("Offset"), N_ ("New"), N_ ("Moved"),
                                                            N_ ("Gone") };
  double length = rw_line_length (suggestion->line),
         percent = fmax (0, fmin (floor (100 * suggestion->confidence), 100));
  g_autofree char *confidence =
      percent < 100 ? g_strdup_printf (_ ("%.0f %%"), percent) : g_strdup (_ ("edited"));
  g_autofree char *metres = g_strdup_printf (_ ("%.0f m"), length);
  /* As rw_review_get_open sorts them: the id only parts equals. */
  double rank = suggestion->kind == RW_SUGGEST_SHIFT
                    ? -2
                    : 1e-15 * (double) suggestion->id - suggestion->confidence;

  entry->percent = (int) percent;
  self->by_percent[entry->percent]++;
  gtk_list_store_insert_with_values (self->store, &entry->row, -1, COLUMN_ID, suggestion->id,
                                     COLUMN_KIND, _ (kinds[suggestion->kind]), COLUMN_CONFIDENCE,
                                     suggestion->confidence, COLUMN_CONFIDENCE_TEXT, confidence,
                                     COLUMN_LENGTH, length, COLUMN_LENGTH_TEXT, metres, COLUMN_RANK,
                                     rank, -1);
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
  g_hash_table_remove (self->entries, &id);
  if (!suggestion || suggestion->decision != RW_DECISION_OPEN)
    return;
  entry = g_memdup2 (&(Entry){ id, UNLISTED }, sizeof *entry);
  g_hash_table_add (self->entries, entry);
  if (passes (self, suggestion))
    add_row (self, suggestion, entry);
}

static gboolean work (gpointer self);

/* Until @backlog are left, or the slice is over. */
static void
work_down_to (RwSuggestionRows *self, guint backlog)
{
  gint64 until = g_get_monotonic_time () + SLICE_US;

  self->is_writing = TRUE;
  for (int done = 0;
       self->stale->len > backlog && (done < AT_LEAST || g_get_monotonic_time () < until); done++) {
    renew (self, g_array_index (self->stale, gint64, self->stale->len - 1));
    g_array_set_size (self->stale, self->stale->len - 1);
  }
  self->is_writing = FALSE;

  if (self->stale->len == 0)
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
rw_suggestion_rows_refill (RwSuggestionRows *self, int kind, double least)
{
  const RwMap *map = rw_document_get_map (self->document);

  self->kind = kind;
  self->least = least;
  self->is_writing = TRUE;
  gtk_list_store_clear (self->store);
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

void
rw_suggestion_rows_follow (RwSuggestionRows *self, const GPtrArray *changes)
{
  guint before = self->stale->len;

  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind == RW_ITEM_SUGGESTION)
      g_array_append_val (self->stale, change->id);
  }
  if (self->stale->len > before)
    work_down_to (self, before);
}

gboolean
rw_suggestion_rows_is_writing (const RwSuggestionRows *self)
{
  return self->is_writing;
}

guint
rw_suggestion_rows_count_open (const RwSuggestionRows *self)
{
  return g_hash_table_size (self->entries);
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
