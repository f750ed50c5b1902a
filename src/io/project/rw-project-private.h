/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What rw-project.c, rw-store.c and rw-export.c share. */
#pragma once

#include "rw-gdal.h"
#include "rw-project.h"
#include "vector/rw-native.h"

#define RW_SETTINGS_TABLE "roadwright_settings"

/* An open project file. */
typedef struct RwStore RwStore;

struct RwProject {
  RwSource *source;
  char *ground_crs;
  RwNative *native;
  RwMap *map;
  GHashTable *settings;
  char *path;
  RwStore *store; /* NULL unless changes go to `path` */
};

/* A project without roads. */
RwProject *rw_project_new_empty (RwSource *source, const char *ground_crs, GError **error);

/* The settings that name files, with their present full paths. */
GHashTable *rw_project_find_files (const RwProject *self);

/* Writes all of @project into a new file. @name is what an error calls it. */
gboolean rw_store_create (RwProject *project, const char *path, const char *name, GError **error);
RwStore *rw_store_open (const char *path, gboolean writable, GError **error);
void rw_store_free (RwStore *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwStore, rw_store_free)

RwProject *rw_store_load (RwStore *self, GError **error);
GHashTable *rw_store_read_settings (RwStore *self);
gboolean rw_store_write_changes (RwStore *self, RwProject *project, const GPtrArray *changes,
                                 GError **error);
gboolean rw_store_write_setting (RwStore *self, const char *key, const char *value, GError **error);
/* Fails if another Roadwright is writing to @path. */
gboolean rw_store_check_unlocked (const char *path, GError **error);
