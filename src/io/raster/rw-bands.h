/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a raster's bands become red, green, blue and validity: which bands, their palette, their
 * mask, and the stretch. Private to this layer. */
#pragma once

#include "rw-fill.h"
#include "rw-gdal.h"
#include "rw-progress.h"

typedef struct {
  int count; /* 1 or 3 */
  int index[3];
  double low[3], high[3]; /* the values that become 0 and 1 */
  gboolean is_grey;       /* in all its samples, whatever its bands */
  gboolean has_palette;
  guint8 palette[256][4];
  gboolean ignores_alpha; /* it is a fourth colour, such as near infrared */
  gboolean are_named;     /* by the file or the user, and not guessed */
  gboolean picks_pixels;  /* in a reduced window, and does not average them */
  RwFill fill;
} RwBands;

/* Only chooses the bands and their palette, unless @path has a hint of them. It reads no pixels. */
gboolean rw_bands_identify (RwBands *self, GDALDatasetH dataset, const char *path, GError **error);
/* Whether the alpha of band @index is none: a true one is nearly all clear or opaque. */
gboolean rw_bands_alpha_is_a_colour (GDALDatasetH dataset, int index);
/* Chooses the bands, finds any fill, and sets the stretch from samples spread over the image.
 * @resolution is the size of a pixel in metres, or 0 for a photograph that is not on the ground. */
gboolean rw_bands_choose (RwBands *self, GDALDatasetH dataset, const char *path, double resolution,
                          GError **error);
/* In its place for a raster of probabilities: one band, scaled from 0 to 1 or from 0 to 255. Fails
 * if its values are plainly something else. */
gboolean rw_bands_choose_probability (RwBands *self, GDALDatasetH dataset, const char *path,
                                      double resolution, GError **error);
typedef gboolean (*RwChooseBandsFunc) (RwBands *self, GDALDatasetH dataset, const char *path,
                                       double resolution, GError **error);

/* @window, reduced to @width × @height pixels of rw-colour.h. */
RwPlane *rw_bands_read (const RwBands *self, GDALDatasetH dataset, const char *path,
                        RwPixelWindow window, int width, int height, GCancellable *cancellable,
                        GError **error);
