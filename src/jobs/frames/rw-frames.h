/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Oriented frames over a terrain model, in which roads are measured in three dimensions.
 * They are a counted reference that any thread may use. */
#pragma once

#include "cameras/rw-rpc.h"
#include "raster/rw-photo.h"
#include "rw-road.h"
#include "snake3d/rw-snake3d.h"

typedef struct RwFrames RwFrames;

typedef struct {
  const char *const *frames;      /* NULL after the last */
  const char *cameras, *interior; /* may be NULL */
  const char *terrain;
  RwRpcBias bias;
} RwFrameFiles;

RwFrames *rw_frames_open (const RwFrameFiles *files, GError **error);
RwFrames *rw_frames_ref (RwFrames *self);
void rw_frames_unref (RwFrames *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFrames, rw_frames_unref)

int rw_frames_count (const RwFrames *self);
RwPhoto *rw_frames_get_photo (const RwFrames *self, int frame);
/* Of X and Y: the cameras', or else the terrain's. NULL if neither has one. */
const char *rw_frames_get_crs (const RwFrames *self);

/* The stretches of @curve that a frame shows, as lines in frame coordinates. */
GPtrArray *rw_frames_project (RwFrames *self, int frame, const RwSpaceCurve *curve);
/* @seeds are pixels of frame @seeded. */
RwSnake3d *rw_frames_measure (RwFrames *self, int seeded, const RwLine *seeds,
                              gboolean plain_weights, GError **error);

/* What the operator must know about the heights of @snake, or NULL. */
char *rw_snake3d_warn (const RwSnake3d *snake);
/* With few vertices. *@kept, if given, gets their indices. */
RwSpaceCurve rw_snake3d_tidy (const RwSnake3d *snake, GArray **kept);
/* A new road with heights, on the ground of @ground_crs. */
RwRoad *rw_frames_make_road (const RwFrames *self, const RwSnake3d *snake, const char *ground_crs,
                             GError **error);
