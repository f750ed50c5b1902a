/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An open project file: its format, its lock and its transactions. Private to this folder. */
#pragma once

#include "rw-contents.h"
#include "rw-gdal.h"

typedef struct RwStore RwStore;

/* Writes all of @contents into a new file. @name is what an error calls it. It also gets the
 * tables and styles that other programs have put into the project @earlier, which may be NULL. */
gboolean rw_store_create (const RwContents *contents, const char *path, const char *name,
                          const char *earlier, GError **error);
/* Opens, for writing, what rw_store_create has just made of @contents. */
RwStore *rw_store_open_created (const char *path, const RwContents *contents, GError **error);
RwStore *rw_store_open (const char *path, gboolean writable, GError **error);
void rw_store_free (RwStore *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwStore, rw_store_free)

GHashTable *rw_store_read_settings (RwStore *self);
/* Reads any format up to the present one, with whatever other programs have done to the file. */
RwContents *rw_store_load (RwStore *self, GError **error);
/* Makes the file hold the loaded @contents in the present format, one row for each road. This
 * comes before any other writing. */
gboolean rw_store_settle (RwStore *self, const RwContents *contents, GError **error);

/* Whether another program has changed the file so that it no longer holds @contents. */
gboolean rw_store_is_outdated (RwStore *self, const RwContents *contents);
/* Writes the @changes that @contents has had, unless the file is outdated. */
gboolean rw_store_write_changes (RwStore *self, const RwContents *contents,
                                 const GPtrArray *changes, GError **error);
/* Makes room for the last field of @source, which @contents does not have yet. */
gboolean rw_store_add_field (RwStore *self, const RwContents *contents, const RwSource *source,
                             GError **error);
gboolean rw_store_write_setting (RwStore *self, const char *key, const char *value, GError **error);

/* Fails if another Roadwright is writing to @path. */
gboolean rw_store_check_unlocked (const char *path, GError **error);
gboolean rw_store_is_project (GDALDatasetH dataset);
