/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-accept.h"

#include "checks/rw-new-faults.h"
#include "rw-index.h"
#include "rw-suggestion-type.h"

#include <glib/gi18n.h>

#define NEIGHBOURS_M 15.0 /* suggestions this near to each other may need each other */

enum {
  MOST_PASSES = 8,
  MOST_TOGETHER = 200
};

G_DEFINE_QUARK (rw_fault_error, rw_fault_error)

/* Begins a trial with @suggestion in it, and gives the faults that remain; NULL on an error. */
static GArray *
try_out (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  rw_map_begin_trial (map);
  if (!rw_suggestion_kind_get_type (suggestion->kind)->apply (map, suggestion, error))
    return NULL;
  return suggestion->kind == RW_SUGGEST_SHIFT ? g_array_new (FALSE, FALSE, sizeof (RwFinding))
                                              : rw_new_faults_mend (map);
}

gboolean
rw_accept_one (RwMap *map, const RwSuggestion *suggestion, gboolean despite_faults, GError **error)
{
  g_return_val_if_fail (map && suggestion, FALSE);

  g_autoptr (GArray) faults = try_out (map, suggestion, error);
  gboolean done = faults && (faults->len == 0 || despite_faults);
  rw_map_end_trial (map, done);
  if (faults && !done) {
    RwFault fault = g_array_index (faults, RwFinding, 0).fault;
    g_set_error (error, RW_FAULT_ERROR, (int) fault,
                 /* Translators: %s is a sentence such as "It would lay one road on another." */
                 _ ("The suggestion stays open. %s Correct it, or first accept those beside it."),
                 _ (rw_fault_get_check (fault)->warning));
  }
  return done;
}

/* The one of @group that @finding is most likely due to. */
static guint
find_culprit (const GPtrArray *group, const RwFinding *finding)
{
  guint culprit = 0;
  double least = INFINITY;

  for (guint i = 0; i < group->len; i++) {
    const RwSuggestion *one = group->pdata[i];
    gboolean is_involved =
        rw_suggestion_is_about (one, finding->road) || rw_suggestion_is_about (one, finding->other);
    double distance =
        rw_suggestion_get_distance (one, finding->at) + (is_involved ? 0 : NEIGHBOURS_M);
    culprit = distance <= least ? i : culprit;
    least = fmin (least, distance);
  }
  return culprit;
}

/* Applies @group as one suggestion, less those that spoil it. It leaves in @group the applied. */
static void
apply_together (RwMap *map, GPtrArray *group)
{
  while (group->len > 1) {
    g_autoptr (RwSuggestion) compound = rw_suggestion_new_compound (group);
    g_autoptr (GArray) faults = try_out (map, compound, NULL);
    rw_map_end_trial (map, faults && faults->len == 0);
    if (!faults)
      break;
    if (faults->len == 0)
      return;

    g_autoptr (GPtrArray) culprits = g_ptr_array_new ();
    for (guint i = 0; i < faults->len; i++)
      g_ptr_array_add (culprits,
                       group->pdata[find_culprit (group, &g_array_index (faults, RwFinding, i))]);
    for (guint i = 0; i < culprits->len; i++)
      g_ptr_array_remove (group, culprits->pdata[i]);
  }
  g_ptr_array_set_size (group, 0);
}

static gboolean
are_neighbours (const RwSuggestion *a, const RwSuggestion *b)
{
  for (guint i = 0; i < rw_suggestion_count_parts (a); i++) {
    const RwLine *line = rw_suggestion_get_part (a, i)->line;
    for (int k = 0; k < line->n; k++)
      if (rw_suggestion_get_distance (b, line->p[k]) < NEIGHBOURS_M)
        return TRUE;
  }
  return FALSE;
}

static gboolean
conflicts (const GPtrArray *group, const RwSuggestion *suggestion)
{
  for (guint i = 0; i < group->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (suggestion); k++)
      if (rw_suggestion_is_about (group->pdata[i], rw_suggestion_get_part (suggestion, k)->road))
        return TRUE;
  return FALSE;
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  gint64 x = (*(RwSuggestion *const *) a)->id, y = (*(RwSuggestion *const *) b)->id;
  return (x > y) - (x < y);
}

/* @first and all that hang together with it, which are taken out of @waiting. */
static GPtrArray *
take_group (RwIndex *index, GHashTable *waiting, RwSuggestion *first)
{
  GPtrArray *group = g_ptr_array_new ();

  g_ptr_array_add (group, first);
  g_hash_table_remove (waiting, first);
  for (guint i = 0; i < group->len && group->len < MOST_TOGETHER; i++) {
    const RwSuggestion *member = group->pdata[i];
    g_autoptr (GPtrArray) near =
        rw_index_query (index, rw_box_grow (rw_suggestion_get_bounds (member), NEIGHBOURS_M));
    g_ptr_array_sort (near, compare_ids);
    for (guint k = 0; k < near->len; k++) {
      RwSuggestion *other = near->pdata[k];
      if (g_hash_table_contains (waiting, other) &&
          (are_neighbours (member, other) || are_neighbours (other, member)) &&
          !conflicts (group, other)) {
        g_hash_table_remove (waiting, other);
        g_ptr_array_add (group, other);
      }
    }
  }
  return group;
}

typedef struct {
  RwMap *map;
  GPtrArray *refused; /* borrowed; so far for a fault that the others may put right */
  GPtrArray *applied;
  const RwProgress *progress;
  guint total;
} Bulk;

static gboolean
goes_on (const Bulk *self)
{
  return rw_progress_report (self->progress, (double) self->applied->len / self->total, NULL);
}

/* Tells whether it has applied any. */
static gboolean
apply_singly (Bulk *self)
{
  g_autoptr (GPtrArray) waiting = g_steal_pointer (&self->refused);
  guint before = self->applied->len;

  self->refused = g_ptr_array_new ();
  for (guint i = 0; i < waiting->len && goes_on (self); i++) {
    g_autoptr (GError) error = NULL;
    if (rw_accept_one (self->map, waiting->pdata[i], FALSE, &error))
      g_ptr_array_add (self->applied, rw_suggestion_ref (waiting->pdata[i]));
    else if (error->domain == RW_FAULT_ERROR)
      g_ptr_array_add (self->refused, waiting->pdata[i]);
  }
  return self->applied->len > before;
}

static gboolean
apply_in_groups (Bulk *self)
{
  g_autoptr (RwIndex) index = rw_index_new ();
  g_autoptr (GHashTable) waiting = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) all = g_ptr_array_copy (self->refused, NULL, NULL);
  guint before = self->applied->len;

  for (guint i = 0; i < all->len; i++) {
    rw_index_add (index, rw_suggestion_get_bounds (all->pdata[i]), all->pdata[i]);
    g_hash_table_add (waiting, all->pdata[i]);
  }
  for (guint i = 0; i < all->len && goes_on (self); i++) {
    if (!g_hash_table_contains (waiting, all->pdata[i]))
      continue;
    g_autoptr (GPtrArray) group = take_group (index, waiting, all->pdata[i]);
    apply_together (self->map, group);
    for (guint k = 0; k < group->len; k++) {
      g_ptr_array_add (self->applied, rw_suggestion_ref (group->pdata[k]));
      g_ptr_array_remove (self->refused, group->pdata[k]);
    }
  }
  return self->applied->len > before;
}

static int
compare_turns (gconstpointer a, gconstpointer b)
{
  return rw_suggestion_kind_get_type ((*(RwSuggestion *const *) a)->kind)->turn -
         rw_suggestion_kind_get_type ((*(RwSuggestion *const *) b)->kind)->turn;
}

GPtrArray *
rw_accept_many (RwMap *map, const GPtrArray *suggestions, const RwProgress *progress)
{
  g_return_val_if_fail (map && suggestions, NULL);

  Bulk self = { .map = map,
                .refused = g_ptr_array_new (),
                .applied = rw_suggestions_new (),
                .progress = progress,
                .total = suggestions->len };
  g_ptr_array_extend (self.refused, (GPtrArray *) suggestions, NULL, NULL);
  g_ptr_array_sort (self.refused, compare_turns);
  for (int pass = 0; pass < MOST_PASSES && self.refused->len; pass++) {
    gboolean has_advanced = apply_singly (&self);
    if (!apply_in_groups (&self) && !has_advanced)
      break;
  }
  g_ptr_array_unref (self.refused);
  return self.applied;
}
