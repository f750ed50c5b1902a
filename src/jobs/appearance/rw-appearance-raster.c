/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The appearance that another model has given, as a raster of road probabilities. */
#include "appearance/rw-probabilities.h"
#include "rw-appearance.h"

#include <string.h>

typedef struct {
  RwAppearance base;
  RwImagery *probabilities;
} Raster;

/* The raster was made from the imagery, so it goes where the operator has moved that. */
static RwPlane *
compute (const RwAppearance *self, RwImagery *imagery, const RwGrid *cells, GError **error)
{
  g_autoptr (RwImagery) raster = rw_imagery_new_shifted (((const Raster *) self)->probabilities,
                                                         rw_imagery_get_shift (imagery));
  RwGrid input = rw_probabilities_input_grid (cells);
  g_autoptr (RwPlane) pixels = rw_imagery_read (raster, &input, NULL, error);

  return pixels ? rw_probabilities_to_evidence (pixels, cells) : NULL;
}

/* Of its files' sizes and dates, but not of the path, which two machines may spell differently. */
static char *
digest (const RwAppearance *self)
{
  g_autofree char *files = rw_imagery_describe_files (((const Raster *) self)->probabilities);

  return g_compute_checksum_for_string (G_CHECKSUM_SHA256, files + strlen (self->path), -1);
}

static void
clear (RwAppearance *self)
{
  rw_imagery_unref (((Raster *) self)->probabilities);
}

RwAppearance *
rw_appearance_open_raster (const char *path, const RwImagery *imagery, GError **error)
{
  static const RwAppearanceClass class = {
    .image_model = RW_IMAGE_MODEL_EVIDENCE, .compute = compute, .digest = digest, .clear = clear
  };

  g_return_val_if_fail (path && imagery, NULL);

  RwImagery *probabilities = rw_imagery_open_probabilities (path, imagery, error);
  if (!probabilities)
    return NULL;

  Raster *self = rw_appearance_alloc (&class, sizeof (Raster));
  self->base.path = rw_imagery_get_path (probabilities);
  self->probabilities = probabilities;
  return &self->base;
}
