/* SPDX-License-Identifier: GPL-3.0-or-later */
/* File names. */
#pragma once

#include <glib.h>
#include <string.h>

/* For g_ptr_array_sort on an array of paths. The order is that of their bytes, so that it is the
 * same in every locale. */
static inline int
rw_compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}
