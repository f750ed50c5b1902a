/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The project that one window has open, with its imagery and its other layers. What is selected of
 * it is an RwSelection, what is shown an RwDisplay, and the work in progress RwActivities.
 *
 * Signals:
 *   closing          the project is about to go; finish with it
 *   replaced         it has gone; forget it, before anything asks about the next
 *   opened           there is another project, or none
 *   previewed        there is imagery to show while a project opens, or no longer
 *   renamed          the project has another file
 *   scene-changed    the imagery has moved, or has a new model
 *   map-changed      with a GPtrArray of RwChange, once they are stored
 *   fields-changed   the map has a new field
 *   refused          an edit could not be stored
 *   layers-changed   the references or the other imagery
 *   question         with an RwQuestion about a file that is being opened
 *   confirmation     with an RwConfirmation, likewise
 *   notice           with an RwNotice and its text
 *   settled          the cause of the last notice has gone */
#pragma once

#include "rw-activities.h"
#include "scene/rw-scene.h"
#include "tracker/rw-profiles.h"
#include "workspace/rw-workspace.h"

#define RW_TYPE_DOCUMENT (rw_document_get_type ())
G_DECLARE_FINAL_TYPE (RwDocument, rw_document, RW, DOCUMENT, GObject)

typedef enum {
  RW_NOTICE_STATUS, /* for a while, in the status line */
  RW_NOTICE_INFO,
  RW_NOTICE_WARNING,
  RW_NOTICE_ERROR,
} RwNotice;

/* What the operator has set under Advanced. */
typedef struct {
  gboolean classic, non_local, adapt;
  gboolean ribbons;       /* extract with them, not with the phase field */
  const char *land_cover; /* interned; the path of their context, or NULL */
  double width;           /* metres; 0 to measure it */
  double tolerance;       /* metres */
  RwRoadClass road_class; /* for the classic tracker */
} RwMethodOptions;

RwDocument *rw_document_new (void);

/* Takes @workspace, which may be NULL. */
void rw_document_set_workspace (RwDocument *self, RwWorkspace *workspace);

/* These are NULL while no project is open; the scene also while it has no imagery. */
RwWorkspace *rw_document_get_workspace (RwDocument *self);
RwProject *rw_document_get_project (RwDocument *self);
RwMap *rw_document_get_map (RwDocument *self);
RwScene *rw_document_get_scene (RwDocument *self);
/* The same, through the appearance that the operator has chosen for tracing and extracting. */
RwScene *rw_document_get_tool_scene (RwDocument *self);

/* Imagery to look at while there is no project yet; or NULL. */
RwImagery *rw_document_get_preview (RwDocument *self);
void rw_document_set_preview (RwDocument *self, RwImagery *imagery);

RwActivities *rw_document_get_activities (RwDocument *self);
RwMethodOptions *rw_document_get_options (RwDocument *self);

/* Stores @model in the project, and uses it from now on. */
void rw_document_set_model (RwDocument *self, RwAppearance *model);

/* Likewise a raster of road probabilities, which takes the place of any model; or NULL. */
void rw_document_set_evidence (RwDocument *self, RwAppearance *evidence);

/* A change to the map is made between these two. Commit reports its own failure. A change by
 * hand drops the suggestions that it has overtaken. */
RwMap *rw_document_begin (RwDocument *self);
gboolean rw_document_commit (RwDocument *self, const char *label);
gboolean rw_document_commit_by_hand (RwDocument *self, const char *label);

/* Whether the map is as it will stay, to export or to revise. While a large edit is being saved it
 * is not, and this says so. */
gboolean rw_document_check_settled (RwDocument *self);

void rw_document_say (RwDocument *self, RwNotice notice, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

void rw_document_take_back_notice (RwDocument *self);

/* Shows @error, if there is one. Returns whether there was none. */
gboolean rw_document_report (RwDocument *self, const GError *error);

/* @imagery may be NULL for none. */
void rw_document_set_other_imagery (RwDocument *self, RwImagery *imagery);

/* Takes @reference. */
void rw_document_add_reference (RwDocument *self, RwReference *reference);
void rw_document_remove_reference (RwDocument *self, guint index);
