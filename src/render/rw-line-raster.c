/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-line-raster.h"

#include <string.h>

enum {
  LEVELS = 256
};

struct RwLineRaster {
  cairo_surface_t *image;
  double scale; /* pixels a user unit */
  float reach;  /* pixels from a line, beyond which nothing is painted */
  int left, top, width, height;
  guint8 *nearness;        /* 0 at `reach`, and LEVELS - 1 on a line */
  guint32 colours[LEVELS]; /* premultiplied */
};

static guint32
find_colour (const RwStroke *strokes, int n, double scale, double distance)
{
  double argb[4] = { 0 };
  guint32 colour = 0;

  for (int i = 0; i < n; i++) {
    double half = scale * strokes[i].width / 2;
    double covered = fmax (0, fmin (distance + 0.5, half) - fmax (distance - 0.5, -half));
    double alpha = covered * (strokes[i].rgba & 255) / 255;
    for (int c = 0; c < 4; c++)
      argb[c] += alpha * ((c ? strokes[i].rgba >> (32 - 8 * c) & 255 : 255) - argb[c]);
  }
  for (int c = 0; c < 4; c++)
    colour = colour << 8 | (guint32) lround (argb[c]);
  return colour;
}

RwLineRaster *
rw_line_raster_new (cairo_surface_t *image, RwBox box, const RwStroke *strokes, int n)
{
  RwLineRaster *self = g_new0 (RwLineRaster, 1);
  double unused;

  self->image = image;
  cairo_surface_get_device_scale (image, &self->scale, &unused);
  for (int i = 0; i < n; i++)
    self->reach = fmaxf (self->reach, (float) (self->scale * strokes[i].width / 2 + 0.5));
  for (int level = 1; level < LEVELS; level++)
    self->colours[level] =
        find_colour (strokes, n, self->scale, self->reach * (1 - level / (LEVELS - 1.0)));

  box = rw_box_grow (box, self->reach + 1);
  box = rw_box_intersection ((RwBox){ box.x0 * self->scale, box.y0 * self->scale,
                                      box.x1 * self->scale, box.y1 * self->scale },
                             (RwBox){ 0, 0, cairo_image_surface_get_width (image),
                                      cairo_image_surface_get_height (image) });
  if (!rw_box_is_empty (box)) {
    self->left = (int) box.x0;
    self->top = (int) box.y0;
    self->width = (int) box.x1 - self->left;
    self->height = (int) box.y1 - self->top;
  }
  self->nearness = g_malloc0 ((gsize) self->width * self->height + sizeof (guint64));
  return self;
}

void
rw_line_raster_add (RwLineRaster *self, RwPoint from, RwPoint to)
{
  /* From here on, the centres of pixels are at whole numbers. */
  float x0 = (float) (self->scale * from.x - self->left - 0.5),
        y0 = (float) (self->scale * from.y - self->top - 0.5);
  float dx = (float) (self->scale * (to.x - from.x)), dy = (float) (self->scale * (to.y - from.y));
  float reach = self->reach, inverse = 1 / (dx * dx + dy * dy + 1e-12F),
        gain = (LEVELS - 1) / reach;
  gboolean is_level = fabsf (dy) < 1;
  float slope = is_level ? 0 : dx / dy, half_run = reach * sqrtf (1 + slope * slope);
  float west = x0 + MIN (dx, 0) - reach, east = x0 + MAX (dx, 0) + reach;
  int last_row = MIN ((int) (y0 + MAX (dy, 0) + reach + 1) - 1, self->height - 1);

  for (int y = MAX ((int) (y0 + MIN (dy, 0) - reach + 1), 0); y <= last_row; y++) {
    float v = (float) y - y0, middle = x0 + slope * v;
    int first = MAX ((int) ((is_level ? west : MAX (west, middle - half_run)) + 1), 0);
    int last =
        MIN ((int) ((is_level ? east : MIN (east, middle + half_run)) + 1) - 1, self->width - 1);
    guint8 *row = self->nearness + (gsize) y * self->width;

    for (int x = first; x <= last; x++) {
      float u = (float) x - x0, along = (u * dx + v * dy) * inverse;
      along = along < 0 ? 0 : along > 1 ? 1 : along;
      float across = u - along * dx, down = v - along * dy;
      int level = (int) ((reach - sqrtf (across * across + down * down)) * gain + 0.5F);
      row[x] = (guint8) MAX (row[x], level);
    }
  }
}

static guint32
over (guint32 colour, guint32 under)
{
  guint32 rest = 256 - (colour >> 24);
  return colour + ((under & 0xff00ff) * rest >> 8 & 0xff00ff) +
         ((under >> 8 & 0xff00ff) * rest & 0xff00ff00);
}

void
rw_line_raster_finish (RwLineRaster *self)
{
  cairo_surface_flush (self->image);
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (self->image);
  gsize stride = cairo_image_surface_get_stride (self->image) / sizeof *pixels;

  for (int y = 0; y < self->height; y++) {
    const guint8 *levels = self->nearness + (gsize) y * self->width;
    guint32 *row = pixels + (self->top + y) * stride + self->left;
    guint64 eight;

    for (int x = 0; x < self->width; x += sizeof eight) {
      memcpy (&eight, levels + x, sizeof eight);
      for (int k = x; eight && k < MIN (x + (int) sizeof eight, self->width); k++)
        row[k] = over (self->colours[levels[k]], row[k]);
    }
  }
  cairo_surface_mark_dirty (self->image);
  g_free (self->nearness);
  g_free (self);
}
