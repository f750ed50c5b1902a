/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The road network and its suggestions, and the one way to change them.
 *
 * All changes happen between rw_map_begin and rw_map_commit. They show in queries at once, so that
 * one operation can build on another. Committing hands the features before and after to the
 * store; if that fails, the map is put back as it was. Each commit is one step of undo.
 *
 * A map belongs to one thread. Workers get a snapshot, or arrays of its roads. */
#pragma once

#include "fields/rw-schema.h"
#include "rw-error.h"
#include "rw-history.h"

typedef struct RwMap RwMap;

/* Writes @changes, an array of RwChange, all or nothing. */
typedef gboolean (*RwStoreFunc) (const GPtrArray *changes, gpointer data, GError **error);
/* Hears of @changes once they are stored. */
typedef void (*RwWatchFunc) (const GPtrArray *changes, gpointer data);

RwMap *rw_map_new (void);
void rw_map_free (RwMap *self);
/* The same on another thread, as a county takes a while. */
void rw_map_free_aside (RwMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMap, rw_map_free)

void rw_map_set_store (RwMap *self, RwStoreFunc func, gpointer data);
void rw_map_set_watch (RwMap *self, RwWatchFunc func, gpointer data);

/* Borrowed; NULL if there is none. It may be a removed road. */
RwRoad *rw_map_get_road (const RwMap *self, gint64 id);
RwSuggestion *rw_map_get_suggestion (const RwMap *self, gint64 id);
/* The roads whose bounds overlap @box, in order of id, without or only the removed ones. */
GPtrArray *rw_map_get_roads (const RwMap *self, RwBox box);
GPtrArray *rw_map_get_removed (const RwMap *self, RwBox box);
/* The roads that have a vertex exactly at @point. */
GPtrArray *rw_map_get_roads_at (const RwMap *self, RwPoint point);
/* The suggestions whose bounds overlap @box, decided or not, in order of id. */
GPtrArray *rw_map_get_suggestions (const RwMap *self, RwBox box);
/* All items of @kind whose bounds overlap @box, removed roads too, in no order and so much sooner.
 */
GPtrArray *rw_map_collect (const RwMap *self, RwItemKind kind, RwBox box);
/* The suggestions to shift the whole map, decided or not. */
GPtrArray *rw_map_get_shifts (const RwMap *self);
int rw_map_count (const RwMap *self, RwStatus status);
/* All but the removed ones. */
int rw_map_count_standing (const RwMap *self);
/* Decided or not. */
int rw_map_count_suggestions (const RwMap *self);
/* No road has a higher one. */
gint64 rw_map_get_last_id (const RwMap *self);
/* Keeps new items of @kind from being given @id or a lower one. */
void rw_map_reserve_id (RwMap *self, RwItemKind kind, gint64 id);

/* Where the sheet ends, so that roads may go on unseen. Either box may be RW_BOX_ALL. */
typedef struct {
  RwBox layer, imagery;
} RwEdges;

void rw_map_set_edges (RwMap *self, RwEdges edges);
RwEdges rw_map_get_edges (const RwMap *self);

/* Takes @schema. A new map's has no fields. */
void rw_map_set_schema (RwMap *self, RwSchema *schema);
const RwSchema *rw_map_get_schema (const RwMap *self);
/* Whether the fields say that @road passes over or under others. */
gboolean rw_map_is_off_ground (const RwMap *self, const RwRoad *road);
/* The roads and suggestions as they are now, in a map of their own that any threads may read.
 * Its index is built by the first to use it, so that taking it is quick. */
RwMap *rw_map_snapshot (const RwMap *self, RwBox box);
/* A snapshot of it all with its steps of undo, for a worker to edit in its place. */
RwMap *rw_map_fork (const RwMap *self);
/* @self, unchanged since it gave @fork, becomes what that is now, in no time. Its watcher then
 * hears of each commit that @fork has had. Takes @fork. */
void rw_map_join (RwMap *self, RwMap *fork);
/* Makes in a snapshot the @changes that its original has had. */
void rw_map_follow (RwMap *self, const GPtrArray *changes);
/* The reverse: takes back in a snapshot @changes that its original had had. */
void rw_map_take_back (RwMap *self, const GPtrArray *changes);

void rw_map_begin (RwMap *self);
/* These take the item, give it an id if it has none, and replace any item with its id.
 * Inside an edit, a road's stored lengths are brought up to date. Outside one they load it, without
 * storing or undo. */
gint64 rw_map_put_road (RwMap *self, RwRoad *road);
gint64 rw_map_put_suggestion (RwMap *self, RwSuggestion *suggestion);
void rw_map_drop (RwMap *self, RwItemKind kind, gint64 id);
/* Gives each road its verdict, and changes nothing else of it. Ids that name no road are passed
 * over. In an edit with a label they are undone with it; in one without, they outlast Undo. */
void rw_map_record_verdicts (RwMap *self, const RwJudgement *judgements, gsize n);
/* A trial is a part of the open edit that can be taken back by itself. Trials may be nested. */
void rw_map_begin_trial (RwMap *self);
void rw_map_end_trial (RwMap *self, gboolean keep);
/* The changes of the open edit, or of its innermost trial, so far. */
const GPtrArray *rw_map_get_pending (const RwMap *self);
/* @label names the step for Undo. With NULL the edit is stored but is no step: it may only bring
 * in or drop suggestions, and record verdicts. An edit that changed nothing is no step either. */
gboolean rw_map_commit (RwMap *self, const char *label, GError **error);
void rw_map_abandon (RwMap *self);

/* The label of the step that would be undone or redone, or NULL. */
const char *rw_map_get_undo_label (const RwMap *self);
const char *rw_map_get_redo_label (const RwMap *self);
/* The labels of all steps in @direction, the next first, borrowed. */
GPtrArray *rw_map_get_step_labels (const RwMap *self, RwDirection direction);
/* How many changes the next @steps in @direction make. */
guint rw_map_count_step_changes (const RwMap *self, RwDirection direction, int steps);
gboolean rw_map_undo (RwMap *self, GError **error);
gboolean rw_map_redo (RwMap *self, GError **error);
