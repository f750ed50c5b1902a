/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the frames of a video file, or of a folder of images in the order of their names.
 * One thread uses it. */
#pragma once

#include "grids/rw-frame.h"
#include "rw-error.h"

typedef struct RwVideo RwVideo;

RwVideo *rw_video_open (const char *path, GError **error);
void rw_video_free (RwVideo *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwVideo, rw_video_free)

/* How many frames the file says that it has; 0 if it does not say. */
int rw_video_count (const RwVideo *self);
/* The first frame in colour (rw-colour.h), in frame coordinates. Borrowed. */
RwPlane *rw_video_get_first (const RwVideo *self);

/* Moves on by @skip frames, and reads the next into *@frame, which is NULL at the end. */
gboolean rw_video_read (RwVideo *self, int skip, RwFrame **frame, GError **error);
/* The frame that was last read, in colour. */
RwPlane *rw_video_read_colour (RwVideo *self, GError **error);
