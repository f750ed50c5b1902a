/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A spatial index of boxes that takes insertions and removals at a cost that does not grow with
 * its size. (GEOS's trees cannot be changed once built.) */
#pragma once

#include "geometry/rw-point.h"

typedef struct RwIndex RwIndex;

RwIndex *rw_index_new (void);
void rw_index_free (RwIndex *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwIndex, rw_index_free)

void rw_index_add (RwIndex *self, RwBox box, gpointer item);
/* @box is the one that @item was added with. */
void rw_index_remove (RwIndex *self, RwBox box, gpointer item);
/* The items whose boxes overlap @box, in no particular order. */
GPtrArray *rw_index_query (const RwIndex *self, RwBox box);
