/* SPDX-License-Identifier: GPL-3.0-or-later */
/* All that a project holds, whether or not it has a file. Private to this folder. */
#pragma once

#include "vector/rw-native.h"

#define RW_SETTING_SHEET "sheet"
#define RW_SETTING_POLICY "policy/" /* and the name of a field */

typedef struct {
  RwSource *source;
  char *ground_crs;
  RwNative *native;
  RwMap *map;
  GHashTable *settings; /* text → text */
} RwContents;

/* With no roads and no settings. */
RwContents *rw_contents_new (RwSource *source, const char *ground_crs, GError **error);
void rw_contents_free (RwContents *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwContents, rw_contents_free)

/* Once its roads and settings are loaded: tells the map of its fields and its edges. */
void rw_contents_survey (RwContents *self);
/* The part of that which follows from the settings. */
void rw_contents_apply_settings (RwContents *self);
/* A source with the same features, whose list of fields may be added to. */
RwSource *rw_contents_copy_source (const RwContents *self);

/* New roads, without ids, for the lines of the old map's feature @source (counted from 1). A
 * feature that is not wholly on the ground gives none: it is carried through unedited. */
GPtrArray *rw_contents_make_old_roads (const RwContents *self, gint64 source);
