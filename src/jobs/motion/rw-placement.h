/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Places what was found in a video on the ground, by points that are known in both. */
#pragma once

#include "geometry/rw-homography.h"
#include "rw-motion.h"
#include "rw-road.h"

enum {
  RW_FEWEST_PAIRS = 4
};

/* Pairs of places: in frame coordinates (rw-frame.h), and on the ground. */
typedef struct {
  RwLine *frame, *ground;
  char *ground_crs;
} RwControl;

void rw_control_clear (RwControl *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwControl, rw_control_clear)

/* From a table of col, row, lon, lat in WGS 84. Without @ground_crs, one is chosen. */
gboolean rw_control_load (RwControl *self, const char *path, const char *ground_crs,
                          GError **error);
/* @name is what an error blames. *@misfit is the RMS on the ground. */
gboolean rw_control_fit (const RwControl *self, const char *name, RwHomography *to_ground,
                         double *misfit, GError **error);

/* From frame coordinates to (column, row). */
#define RW_FRAME_TO_PIXELS ((RwHomography){ { { 1, 0, 0 }, { 0, -1, 0 }, { 0, 0, 1 } } })

/* New roads, which share their vertices as the carriageways do. */
GPtrArray *rw_place_carriageways (const GPtrArray *carriageways, const RwHomography *to_ground);

#define RW_MOTION_MOSAIC "mosaic.tif" /* among the rasters */

/* Fails if the rasters could not be written to @folder. */
gboolean rw_motion_check_rasters (const char *folder, gboolean overwrite, GError **error);
/* Writes the first frame, the mosaic and the flow as GeoTIFFs: north up in @crs, or else as they
 * are. */
gboolean rw_motion_write_rasters (const RwMotion *self, const RwHomography *to_ground,
                                  const char *crs, const char *folder, gboolean overwrite,
                                  GError **error);
