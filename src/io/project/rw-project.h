/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A revision in progress: the old map as it came, the map as it is now, and settings.
 *
 * A project starts in memory. Once it has a file (one GeoPackage; docs/formats.md), every commit
 * of its map and every setting is a transaction there, so there is never unsaved work.
 * One thread uses a project at a time. */
#pragma once

#include "rw-map.h"
#include "vector/rw-native.h"

typedef struct RwProject RwProject;

/* Roads from @source, which may be NULL for none, on the ground of @ground_crs. New roads are
 * stored in the source's CRS, or in @fallback_crs if it has none. */
RwProject *rw_project_new (RwSource *source, const char *fallback_crs, const char *ground_crs,
                           GError **error);
/* Takes in what other programs have done to the file. With @writable, it brings the file to the
 * present format, and no other Roadwright can open it for writing until it is freed. */
RwProject *rw_project_open (const char *path, gboolean writable, GError **error);
/* Opens, to read only, what `revise --part` has written; rw_project_open refuses that. */
RwProject *rw_project_open_part (const char *path, GError **error);
/* A copy of @self, in memory, with @source as its old map, or the same one for NULL, and on
 * other ground. A new source can only be given to a project that has none. */
RwProject *rw_project_rebuild (RwProject *self, RwSource *source, const char *ground_crs,
                               GError **error);
void rw_project_free (RwProject *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwProject, rw_project_free)

/* Writes the whole project to @path, which is its file from then on. */
gboolean rw_project_save_as (RwProject *self, const char *path, gboolean overwrite, GError **error);
/* Lets go of the file; the project lives on in memory. */
void rw_project_detach (RwProject *self);
/* Whether another program has changed the file's roads, fields or suggestions since it was opened.
 * Every edit is then refused, until the project is freed and opened again. It is quick to ask,
 * unless the file has been written to. */
gboolean rw_project_is_outdated (RwProject *self);
/* Fails while a worker has the file (rw-loan.h), as the map is then about to change. */
gboolean rw_project_check_not_lent (const RwProject *self, GError **error);
/* Fails if a Roadwright has @path open for writing. */
gboolean rw_project_check_unlocked (const char *path, GError **error);

/* NULL while it has no file. */
const char *rw_project_get_path (const RwProject *self);
RwMap *rw_project_get_map (const RwProject *self);
/* Never NULL: without an old map, it has a `name` field and no features. */
RwSource *rw_project_get_source (const RwProject *self);
gboolean rw_project_has_old_map (const RwProject *self);
const char *rw_project_get_ground_crs (const RwProject *self);
/* Its conversion to the old map's CRS, for another thread. */
RwNative *rw_project_copy_native (const RwProject *self);

typedef enum {
  RW_FIELD_TEXT,
  RW_FIELD_INTEGER,
  RW_FIELD_REAL,
  RW_FIELD_DATE
} RwFieldKind;

/* Adds a field after the others, empty in all roads. This is no step of undo. The project then has
 * a new RwSource. */
gboolean rw_project_add_field (RwProject *self, const char *name, RwFieldKind kind, GError **error);
/* Sets the policy of @field, and of the field for its other end. The map's schema then has it. */
gboolean rw_project_set_policy (RwProject *self, int field, RwPolicy policy, GError **error);
/* Notes the imagery's @bounds on the ground, so that the checks know where roads leave it. */
gboolean rw_project_set_sheet (RwProject *self, RwBox bounds, GError **error);

/* Settings are text; NULL is unset. */
const char *rw_project_get (const RwProject *self, const char *key);
gboolean rw_project_set (RwProject *self, const char *key, const char *value, GError **error);
/* Settings that name a file. It is stored both in full and relative to the project, and found
 * again if the project moves alone or together with it. */
char *rw_project_get_file (const RwProject *self, const char *key);
gboolean rw_project_set_file (RwProject *self, const char *key, const char *name, GError **error);
/* All settings that name files, with their present full paths. */
GHashTable *rw_project_find_files (const RwProject *self);

#define RW_SETTING_IMAGERY "imagery"
#define RW_SETTING_OTHER_IMAGERY "other-imagery"
#define RW_SETTING_OLD_MAP "old-map"
#define RW_SETTING_PART "revise-part"

typedef enum {
  RW_FILE_IMAGERY,
  RW_FILE_LAYER,
  RW_FILE_PROJECT
} RwFileKind;

/* Tells by a file's content what it is. */
gboolean rw_file_identify (const char *path, RwFileKind *kind, GError **error);
/* Quick guesses, which read no features. */
gboolean rw_file_looks_like_imagery (const char *name);
/* The imagery of the project at @path; NULL if that is none or has none. */
char *rw_project_peek_imagery (const char *path);
