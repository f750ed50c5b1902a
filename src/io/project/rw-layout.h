/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The columns of a project's three tables of roads: one for each field of the old map, then ours.
 * The table `roads` has the last word. A column that another program has added to it, renamed in it
 * or deleted from it is a field that was added, renamed or deleted. Private to this folder. */
#pragma once

#include "vector/rw-columns.h"

typedef struct {
  GPtrArray *columns;  /* RwFields, as `roads` has them */
  GPtrArray *earlier;  /* the same, as the other two tables name them until rw_layout_apply */
  gboolean is_changed; /* the file does not yet agree with it */
} RwLayout;

/* For a new file. */
RwLayout *rw_layout_new (const RwSource *source);
/* Reads what rw_layout_describe gave, and brings it up to date with the table @roads. Sets *@source
 * to an old map without features, which messages call @name. NULL if @description is damaged. */
RwLayout *rw_layout_read (const char *description, OGRLayerH roads, const char *name,
                          RwSource **source);
/* With a column for the last field of @source too, under a name that @table does not use. */
RwLayout *rw_layout_extend (const RwLayout *self, const RwSource *source, OGRLayerH table);
void rw_layout_free (RwLayout *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLayout, rw_layout_free)

/* JSON, with the fields and the CRS of @source. */
char *rw_layout_describe (const RwLayout *self, const RwSource *source);
/* Renames and adds columns until @table has all of them. */
gboolean rw_layout_apply (const RwLayout *self, OGRLayerH table);
