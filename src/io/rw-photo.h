/* An image file read by its own pixels, wherever it may be on the ground: an oriented photograph,
 * or one frame of a video. Any thread may read it. */
#pragma once

#include "rw-error.h"
#include "rw-plane.h"

typedef struct RwPhoto RwPhoto;

/* If @like is given, it gets the same stretch as that. */
RwPhoto *rw_photo_open (const char *path, const RwPhoto *like, GError **error);
RwPhoto *rw_photo_ref (RwPhoto *self);
void rw_photo_unref (RwPhoto *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPhoto, rw_photo_unref)

const char *rw_photo_get_path (const RwPhoto *self);
/* Its pixels, in frame coordinates (rw-frame.h). */
const RwGrid *rw_photo_get_grid (const RwPhoto *self);
/* Stretched colour (rw-colour.h) over @grid, whose cells are whole squares of pixels. */
RwPlane *rw_photo_read (RwPhoto *self, const RwGrid *grid, GError **error);
