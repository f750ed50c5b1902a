/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-rebuild.h"

#include "rw-confidence.h"
#include "rw-groups.h"

#include <glib/gi18n.h>

#define SAME_END_M 25.0
#define REALIGNED_M 35.0

static gboolean
is_overruled (const RwSuggestion *suggestion, const RwSuggestion *by)
{
  for (guint i = 0; by->kind == RW_SUGGEST_REBUILD && suggestion->kind != RW_SUGGEST_REBUILD &&
                    by->confidence >= RW_REVISE_CONFIDENT && i < rw_suggestion_count_parts (by);
       i++) {
    gint64 road = rw_suggestion_get_part (by, i)->road;
    if (road && rw_suggestion_is_about (suggestion, road))
      return TRUE;
  }
  return FALSE;
}

void
rw_rebuild_drop_overruled (GPtrArray *suggestions)
{
  for (guint i = suggestions->len; i-- > 0;)
    for (guint k = 0; k < suggestions->len; k++)
      if (is_overruled (suggestions->pdata[i], suggestions->pdata[k])) {
        g_ptr_array_remove_index (suggestions, i);
        break;
      }
}

static gboolean
share_an_end (const RwLine *a, const RwLine *b)
{
  for (int i = 0; i < 4; i++)
    if (rw_same (rw_line_end (a, i / 2), rw_line_end (b, i % 2)))
      return TRUE;
  return FALSE;
}

/* It leads from and to the same places, or runs beside the old line all the way. */
static gboolean
replaces (const RwLine *coming, const RwLine *going)
{
  for (int end = 0; end < 2; end++)
    if (rw_distance (coming->p[0], rw_line_end (going, end)) < SAME_END_M &&
        rw_distance (rw_line_last (coming), rw_line_end (going, !end)) < SAME_END_M)
      return rw_line_length (going) > SAME_END_M;
  return rw_line_length (going) > REALIGNED_M && rw_line_length (coming) > REALIGNED_M &&
         rw_line_deviation (going, coming, 5) < REALIGNED_M &&
         rw_line_deviation (coming, going, 5) < REALIGNED_M;
}

static gboolean
are_one_change (guint first, guint second, gpointer data)
{
  const GPtrArray *all = data;
  const RwSuggestion *a = all->pdata[first], *b = all->pdata[second];

  if (a->kind != RW_SUGGEST_REMOVE) {
    a = all->pdata[second];
    b = all->pdata[first];
  }
  if (a->kind != RW_SUGGEST_REMOVE || b->parts || b->group != RW_GROUP_WANTED ||
      (a->confidence >= RW_REVISE_CONFIDENT) != (b->confidence >= RW_REVISE_CONFIDENT))
    return FALSE;
  return b->kind == RW_SUGGEST_REMOVE ? share_an_end (a->line, b->line)
                                      : b->kind == RW_SUGGEST_ADD && replaces (b->line, a->line);
}

void
rw_rebuild_join (GPtrArray *suggestions)
{
  g_autoptr (GPtrArray) groups = rw_groups_find (suggestions->len, are_one_change, suggestions);
  GPtrArray *joined = rw_suggestions_new ();

  for (guint i = 0; i < groups->len; i++) {
    const GArray *group = groups->pdata[i];
    g_autoptr (GPtrArray) parts = g_ptr_array_new ();

    for (guint k = 0; k < group->len; k++)
      g_ptr_array_add (parts, suggestions->pdata[g_array_index (group, guint, k)]);

    RwSuggestion *whole =
        parts->len == 1 ? rw_suggestion_ref (parts->pdata[0]) : rw_suggestion_new_compound (parts);
    if (parts->len > 1 && whole->kind == RW_SUGGEST_REBUILD)
      rw_suggestion_set_reason (whole, _ ("The road no longer shows on its old course, and the "
                                          "imagery shows a new one in its place."));
    g_ptr_array_add (joined, whole);
  }
  g_ptr_array_set_size (suggestions, 0);
  g_ptr_array_extend_and_steal (suggestions, joined);
}
