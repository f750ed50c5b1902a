/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An image file, read as north-up windows of square ground pixels whatever its own CRS, rotation
 * and pixel shape. Nothing reads the whole file. Any thread may read, and several at once. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-crs.h"
#include "rw-progress.h"

typedef struct RwImagery RwImagery;

/* @path may be a folder of tiles, and may have hints (rw-hints.h). */
RwImagery *rw_imagery_open (const char *path, GError **error);
/* On the ground of @other, which it must overlap. */
RwImagery *rw_imagery_open_over (const char *path, const RwImagery *other, GError **error);
/* The same for a raster of probabilities, which is read from 0 to 1 as grey, without a stretch.
 * Fails for one that is plainly something else. */
RwImagery *rw_imagery_open_probabilities (const char *path, const RwImagery *other, GError **error);
/* The names of a file's rasters, where it has several for a hint to choose among. */
GStrv rw_imagery_list_layers (const char *path);
/* The same imagery, @shift metres from where its file puts it. */
RwImagery *rw_imagery_new_shifted (const RwImagery *self, RwPoint shift);
RwPoint rw_imagery_get_shift (const RwImagery *self);
RwImagery *rw_imagery_ref (RwImagery *self);
void rw_imagery_unref (RwImagery *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwImagery, rw_imagery_unref)

const char *rw_imagery_get_path (const RwImagery *self);
/* A text that changes when any of its files does. */
char *rw_imagery_describe_files (const RwImagery *self);
/* The file's own CRS, or NULL. */
const char *rw_imagery_get_crs (const RwImagery *self);
/* The CRS of all boxes and grids here (rw-crs.h). */
const char *rw_imagery_get_ground_crs (const RwImagery *self);
RwBox rw_imagery_get_bounds (const RwImagery *self);
/* The side of a pixel on the ground, in metres. */
double rw_imagery_get_resolution (const RwImagery *self);

gboolean rw_imagery_is_grey (const RwImagery *self);

/* Whether it is too large to show whole without overviews, and has none. */
gboolean rw_imagery_needs_overviews (const RwImagery *self);
/* Writes a VRT of it to @path, with overviews. Returns the name to open in its place. */
char *rw_imagery_write_overviews (const RwImagery *self, const char *path,
                                  const RwProgress *progress, GError **error);

/* Stretched colour (rw-colour.h) over @grid. */
RwPlane *rw_imagery_read (RwImagery *self, const RwGrid *grid, GCancellable *cancellable,
                          GError **error);
