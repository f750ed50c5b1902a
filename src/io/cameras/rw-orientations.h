/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where frames were taken from, as users have it: a table of X, Y, Z, omega, phi and kappa with an
 * interior file, or OpenDroneMap's reconstruction.json. docs/formats.md gives the conventions. */
#pragma once

#include "geometry/rw-camera.h"
#include "rw-error.h"

typedef struct RwOrientations RwOrientations;

/* @interior_path is needed for a table. It may be YAML, or a reconstruction.json. */
RwOrientations *rw_orientations_load (const char *path, const char *interior_path, GError **error);
/* The same from text; @name and @interior_name are what an error blames. */
RwOrientations *rw_orientations_parse (const char *text, const char *name, const char *interior,
                                       const char *interior_name, GError **error);
void rw_orientations_free (RwOrientations *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOrientations, rw_orientations_free)

/* The CRS of the positions, or NULL if the files do not say. */
const char *rw_orientations_get_crs (const RwOrientations *self);
/* Frames are known by their file's name, with or without its extension. */
gboolean rw_orientations_has (const RwOrientations *self, const char *frame_path);
RwCamera *rw_orientations_make_camera (const RwOrientations *self, const char *frame_path,
                                       int width, int height, GError **error);
