/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tone.h"

#include <glib.h>
#include <math.h>

#define MOST_FACTOR 3.0

gboolean
rw_tone_is_neutral (RwTone self)
{
  return self.brightness == 0 && self.contrast == 0 && self.gamma == 0;
}

void
rw_tone_apply (RwTone self, cairo_surface_t *image)
{
  guint32 levels[256];

  for (int level = 0; level < 256; level++) {
    double value = pow (level / 255.0, pow (MOST_FACTOR, -self.gamma));
    value = 0.5 + (value - 0.5) * pow (MOST_FACTOR, self.contrast) + self.brightness / 2;
    levels[level] = (guint32) lrint (255 * CLAMP (value, 0, 1));
  }

  cairo_surface_flush (image);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (image);
  gsize n =
      (gsize) cairo_image_surface_get_stride (image) / 4 * cairo_image_surface_get_height (image);
  for (gsize i = 0; i < n; i++)
    if (pixels[i] >> 24 == 255)
      pixels[i] = 0xff000000 | levels[pixels[i] >> 16 & 255] << 16 |
                  levels[pixels[i] >> 8 & 255] << 8 | levels[pixels[i] & 255];
  cairo_surface_mark_dirty (image);
}
