/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-groups.h"

static guint
find_lowest (guint *lower, guint i)
{
  while (lower[i] != i)
    i = lower[i] = lower[lower[i]];
  return i;
}

GPtrArray *
rw_groups_find (guint n, RwRelationFunc related, gpointer data)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree guint *lower = g_new (guint, n + 1);
  g_autofree guint *number = g_new0 (guint, n + 1);

  for (guint b = 0; b < n; b++) {
    lower[b] = b;
    for (guint a = 0; a < b; a++) {
      guint x = find_lowest (lower, a), y = find_lowest (lower, b);
      if (x != y && related (a, b, data))
        lower[MAX (x, y)] = MIN (x, y);
    }
  }
  for (guint i = 0; i < n; i++) {
    guint lowest = find_lowest (lower, i);
    if (lowest == i) {
      number[i] = groups->len;
      g_ptr_array_add (groups, g_array_new (FALSE, FALSE, sizeof (guint)));
    }
    g_array_append_val (groups->pdata[number[lowest]], i);
  }
  return groups;
}
