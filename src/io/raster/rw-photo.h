/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An image file read by its own pixels, wherever it may be on the ground: an oriented photograph,
 * or one frame of a video. Any thread may read it. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-error.h"

typedef struct RwPhoto RwPhoto;

typedef struct {
  int side, megapixels;
} RwSizeLimit;

/* A video's frames are held whole, and a photograph is read by windows. */
#define RW_VIDEO_LIMIT ((RwSizeLimit){ 16384, 70 })
#define RW_PHOTO_LIMIT ((RwSizeLimit){ 500000, 20000 })

/* @name is what an error blames. */
gboolean rw_size_limit_check (RwSizeLimit self, int width, int height, const char *name,
                              GError **error);

/* If @like is given, it gets the same stretch as that. */
RwPhoto *rw_photo_open (const char *path, const RwPhoto *like, GError **error);
/* The same, with another limit than RW_PHOTO_LIMIT. */
RwPhoto *rw_photo_open_within (const char *path, const RwPhoto *like, RwSizeLimit limit,
                               GError **error);
RwPhoto *rw_photo_ref (RwPhoto *self);
void rw_photo_unref (RwPhoto *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPhoto, rw_photo_unref)

const char *rw_photo_get_path (const RwPhoto *self);
/* Its pixels, in frame coordinates (rw-frame.h). */
const RwGrid *rw_photo_get_grid (const RwPhoto *self);
/* Stretched colour (rw-colour.h) over @grid, whose cells are whole squares of pixels. */
RwPlane *rw_photo_read (RwPhoto *self, const RwGrid *grid, GError **error);
