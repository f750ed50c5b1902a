/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens what an operator hands over, in any order: imagery, layers and a project.
 * All of this may be slow, and any one thread may do it. */
#pragma once

#include "rw-index.h"
#include "rw-open.h"

/* A layer that is only shown. It is a counted reference, and never changes. */
typedef struct {
  char *path;
  GPtrArray *lines; /* on the ground */
  RwIndex *index;   /* of those lines */
  RwSource *source;
  GHashTable *originals; /* the RwOriginal of each line */
} RwReference;

/* The fields of one of its lines, as names and values in turn. */
GStrv rw_reference_get_values (const RwReference *self, const RwLine *line);
RwReference *rw_reference_new (RwSource *source, const char *ground_crs, GError **error);
RwReference *rw_reference_ref (RwReference *self);
void rw_reference_unref (RwReference *self);

/* Notes in @project which @references it has. */
gboolean rw_project_set_references (RwProject *project, const GPtrArray *references,
                                    GError **error);

/* Files that have been read, and found to fit together. */
typedef struct {
  char *project;      /* or NULL */
  RwImagery *imagery; /* or NULL */
  GPtrArray *layers;  /* RwSource */
  RwImagery *peeked;  /* or NULL; it may be the project's own */
} RwInputs;

/* The imagery that @paths and @project, which may be NULL, will show; or NULL. It reads no layer.
 */
RwImagery *rw_inputs_peek_imagery (const char *const *paths, const char *project);
/* If one of @paths needs a hint, @culprit is its index. @peeked, which may be NULL, is not opened
 * a second time. */
RwInputs *rw_inputs_read (const char *const *paths, RwImagery *peeked, int *culprit,
                          GError **error);
void rw_inputs_free (RwInputs *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInputs, rw_inputs_free)

/* Fails unless the imagery, or else each layer, touches @bounds on the ground of @ground_crs. */
gboolean rw_inputs_check_overlap (const RwInputs *self, const char *ground_crs, RwBox bounds,
                                  GError **error);

typedef struct {
  RwProject *project;     /* open for writing */
  RwImagery *imagery;     /* or NULL */
  RwImagery *other;       /* of another date, only to look at; or NULL */
  RwAppearance *model;    /* the project's scene model, or NULL */
  RwAppearance *evidence; /* the project's raster of road probabilities, or NULL */
  GPtrArray *references;
  GString *warnings; /* a line for each thing that the project names, and that would not open */
} RwWorkspace;

/* Opens the project at @path, or creates it, and brings @inputs into it. The first layer becomes
 * the old map if the project has none; other layers are references. */
RwWorkspace *rw_workspace_open (const char *path, const RwInputs *inputs, GError **error);
/* A new project at @path, without imagery or an old map. */
RwWorkspace *rw_workspace_create_empty (const char *path, const char *ground_crs, GError **error);
void rw_workspace_free (RwWorkspace *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwWorkspace, rw_workspace_free)

/* The imagery's bounds, or else the roads'. */
RwBox rw_workspace_get_bounds (const RwWorkspace *self);

/* The appearance to work with: the raster, or else the scene model. NULL for the starter. */
RwAppearance *rw_workspace_get_appearance (const RwWorkspace *self);
/* Keeps @evidence (rw_appearance_open_raster) in the project, and works with it from now on. NULL
 * goes back to the network. */
gboolean rw_workspace_set_evidence (RwWorkspace *self, RwAppearance *evidence, GError **error);
