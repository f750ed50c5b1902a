/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sorts a few hundred things into the groups that a relation connects. */
#pragma once

#include <glib.h>

/* It is asked with @a below @b. */
typedef gboolean (*RwRelationFunc) (guint a, guint b, gpointer data);

/* A GArray of guint for each group of the numbers below @n. All are in rising order. */
GPtrArray *rw_groups_find (guint n, RwRelationFunc related, gpointer data);
