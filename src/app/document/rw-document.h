/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What one window works on: a project with its imagery, and what is selected and shown of it.
 * The canvas, the tools and the panels all watch it, and know nothing of each other.
 *
 * Signals:
 *   closing          the project is about to go; finish with it
 *   opened           there is another project, or none
 *   previewed        there is imagery to show while a project opens, or no longer
 *   renamed          the project has another file
 *   scene-changed    the imagery has moved, or has a new model
 *   map-changed      with a GPtrArray of RwChange, once they are stored
 *   selected         the selected roads or the current suggestion
 *   looks-changed    what shows on the canvas, other than the map
 *   look-at          with an RwBox that the canvas is to show
 *   question         with an RwQuestion about a file that is being opened
 *   notice           with an RwNotice and its text */
#pragma once

#include "rw-activities.h"
#include "rw-tone.h"
#include "scene/rw-scene.h"
#include "workspace/rw-workspace.h"

#define RW_TYPE_DOCUMENT (rw_document_get_type ())
G_DECLARE_FINAL_TYPE (RwDocument, rw_document, RW, DOCUMENT, GObject)

typedef enum {
  RW_NOTICE_STATUS, /* for a while, in the status line */
  RW_NOTICE_INFO,
  RW_NOTICE_WARNING,
  RW_NOTICE_ERROR,
} RwNotice;

/* References follow, from RW_N_LAYERS on. */
typedef enum {
  RW_LAYER_SUGGESTIONS,
  RW_LAYER_MAP,
  RW_LAYER_WIDTHS,
  RW_LAYER_VISITS,
  RW_LAYER_EVIDENCE,
  RW_LAYER_IMAGERY,
  RW_N_LAYERS
} RwLayerKind;

typedef struct {
  gboolean visible;
  double opacity;
} RwLook;

/* How imagery is shown. The methods never see this. */
typedef struct {
  RwTone tone;
  double swipe; /* the share of the canvas, from the left, that shows the other imagery */
} RwPicture;

/* What the operator has set under Advanced. */
typedef struct {
  gboolean classic, non_local, adapt;
  gboolean ribbons;       /* extract with them, not with the phase field */
  const char *land_cover; /* interned; the path of their context, or NULL */
  double width;           /* metres; 0 to measure it */
  double tolerance;       /* metres */
} RwMethodOptions;

RwDocument *rw_document_new (void);

/* Takes @workspace, which may be NULL. */
void rw_document_set_workspace (RwDocument *self, RwWorkspace *workspace);

/* These are NULL while no project is open; the scene also while it has no imagery. */
RwWorkspace *rw_document_get_workspace (RwDocument *self);
RwProject *rw_document_get_project (RwDocument *self);
RwMap *rw_document_get_map (RwDocument *self);
RwScene *rw_document_get_scene (RwDocument *self);

/* Imagery to look at while there is no project yet; or NULL. */
RwImagery *rw_document_get_preview (RwDocument *self);
void rw_document_set_preview (RwDocument *self, RwImagery *imagery);

RwActivities *rw_document_get_activities (RwDocument *self);
RwMethodOptions *rw_document_get_options (RwDocument *self);

/* Stores @model in the project, and uses it from now on. */
void rw_document_set_model (RwDocument *self, RwModel *model);

/* A change to the map is made between these two. Commit reports its own failure. A change by
 * hand drops the suggestions that it has overtaken. */
RwMap *rw_document_begin (RwDocument *self);
gboolean rw_document_commit (RwDocument *self, const char *label);
gboolean rw_document_commit_by_hand (RwDocument *self, const char *label);

void rw_document_say (RwDocument *self, RwNotice notice, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Shows @error, if there is one. Returns whether there was none. */
gboolean rw_document_report (RwDocument *self, const GError *error);

void rw_document_look_at (RwDocument *self, RwBox box);

/* The selected roads, in the order in which they were selected. */
GPtrArray *rw_document_get_selection (RwDocument *self);
gboolean rw_document_is_selected (RwDocument *self, gint64 road);

/* @roads, which may be NULL, take the place of the selection; with @toggle they join or
 * leave it. */
void rw_document_select (RwDocument *self, const GPtrArray *roads, gboolean toggle);
void rw_document_select_road (RwDocument *self, gint64 road, gboolean toggle);

/* The undecided suggestion under review, or NULL. */
const RwSuggestion *rw_document_get_suggestion (RwDocument *self);
void rw_document_select_suggestion (RwDocument *self, gint64 id);

RwLook rw_document_get_look (RwDocument *self, guint layer);
void rw_document_set_look (RwDocument *self, guint layer, RwLook look);

RwPicture rw_document_get_picture (RwDocument *self);
void rw_document_set_picture (RwDocument *self, RwPicture picture);
/* @imagery may be NULL for none. */
void rw_document_set_other_imagery (RwDocument *self, RwImagery *imagery);

/* Takes @reference. */
void rw_document_add_reference (RwDocument *self, RwReference *reference);
void rw_document_remove_reference (RwDocument *self, guint index);
