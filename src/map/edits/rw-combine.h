/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes one road of several that lie end to end. It is the first of them that is from the old map,
 * and runs as that does; the others are removed. Values follow their fields' policies
 * (rw-policy.h), after a road that ran the other way has been reversed. */
#pragma once

#include "rw-map.h"

/* Something in which the roads differ, so that the operator must choose. */
typedef struct {
  int field;         /* negative for what is no field, such as the measures */
  char *name;        /* for the operator */
  GPtrArray *values; /* the text of each choice, the kept road's first; NULL is an empty value */
  guint chosen;      /* 0 at first */
} RwConflict;

/* The RwConflicts among @roads, an array of RwRoad; often none. Fails if they cannot be combined.
 */
GPtrArray *rw_combine_list_conflicts (const RwMap *map, const GPtrArray *roads, GError **error);
/* Inside an edit. @conflicts is that list with the operator's choices. With NULL, it fails if there
 * is anything to choose. Gives the road's id, or 0. */
gint64 rw_combine (RwMap *map, const GPtrArray *roads, const GPtrArray *conflicts, GError **error);
