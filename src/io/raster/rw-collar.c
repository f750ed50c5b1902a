/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-collar.h"

#include "grids/rw-colour.h"

#include <string.h>

#define LOSSY_TOLERANCE 3.0F /* of 255 */

enum {
  SHORTEST_RUN = 100, /* pixels along an edge; a shadow or a roof is less even */
  CELLS = RW_COLLAR_SIDE * RW_COLLAR_SIDE
};

void
rw_collar_init (RwCollar *self, int columns, int rows, double white)
{
  *self = (RwCollar){ .white = (float) white,
                      .tolerance = white == G_MAXUINT8 ? LOSSY_TOLERANCE : 0,
                      .columns = columns,
                      .rows = rows };
  memset (self->reaches, 0xff, sizeof self->reaches);
}

static gboolean
is_level (const float *pixel, float level, float tolerance)
{
  return fabsf (pixel[RW_RED] - level) <= tolerance &&
         fabsf (pixel[RW_GREEN] - level) <= tolerance &&
         fabsf (pixel[RW_BLUE] - level) <= tolerance;
}

static gboolean
is_like (const RwCollar *self, const float *pixel)
{
  return (self->has[0] && is_level (pixel, 0, self->tolerance)) ||
         (self->has[1] && is_level (pixel, self->white, self->tolerance));
}

void
rw_collar_look (RwCollar *self, const RwPlane *sample, RwPixelWindow w)
{
  const struct {
    gboolean outer;
    int x, y, across;
  } edges[] = { { w.y == 0, 0, 0, TRUE },
                { w.y + w.height == self->rows, 0, w.height - 1, TRUE },
                { w.x == 0, 0, 0, FALSE },
                { w.x + w.width == self->columns, w.width - 1, 0, FALSE } };

  for (guint e = 0; e < G_N_ELEMENTS (edges); e++)
    for (int kind = 0; kind < 2 && edges[e].outer; kind++)
      for (int i = 0, run = 0; i < (edges[e].across ? w.width : w.height); i++) {
        const float *pixel = rw_plane_at (sample, edges[e].across ? i : edges[e].x,
                                          edges[e].across ? edges[e].y : i);
        run = pixel[RW_VALID] > 0 && is_level (pixel, kind ? self->white : 0, 0) ? run + 1 : 0;
        self->has[kind] |= run >= SHORTEST_RUN;
      }
}

static gboolean
reaches (const RwCollar *self, int cell)
{
  return self->reaches[cell / 8] >> cell % 8 & 1;
}

/* A flood from the edges. It also marks the cells where it stops, which hold the collar's rim. */
void
rw_collar_trace (RwCollar *self, const RwPlane *whole)
{
  g_autofree int *stack = g_new (int, CELLS);
  int n = 0, last = RW_COLLAR_SIDE - 1;

  memset (self->reaches, 0, sizeof self->reaches);
  for (int cell = 0; cell < CELLS; cell++)
    if (cell % RW_COLLAR_SIDE % last == 0 || cell / RW_COLLAR_SIDE % last == 0) {
      self->reaches[cell / 8] |= 1 << cell % 8;
      stack[n++] = cell;
    }
  while (n > 0) {
    int x = stack[--n] % RW_COLLAR_SIDE, y = stack[n] / RW_COLLAR_SIDE;
    const float *pixel = rw_plane_at (whole, x, y);
    for (int k = 0; k < 9 && (pixel[RW_VALID] == 0 || is_like (self, pixel)); k++) {
      int cell = CLAMP (y + k / 3 - 1, 0, last) * RW_COLLAR_SIDE + CLAMP (x + k % 3 - 1, 0, last);
      if (!reaches (self, cell)) {
        self->reaches[cell / 8] |= 1 << cell % 8;
        stack[n++] = cell;
      }
    }
  }
}

/* Whether the pixel and those on either side of it look like the collar. */
static gboolean
is_in_a_row (const RwCollar *self, const RwPlane *plane, int x, int y)
{
  int right = plane->grid.width - 1, bottom = plane->grid.height - 1;

  return is_like (self, rw_plane_at (plane, x, y)) &&
         ((is_like (self, rw_plane_at (plane, MAX (x - 1, 0), y)) &&
           is_like (self, rw_plane_at (plane, MIN (x + 1, right), y))) ||
          (is_like (self, rw_plane_at (plane, x, MAX (y - 1, 0))) &&
           is_like (self, rw_plane_at (plane, x, MIN (y + 1, bottom)))));
}

void
rw_collar_mask (const RwCollar *self, RwPlane *plane, RwPixelWindow w)
{
  int width = plane->grid.width, height = plane->grid.height;

  for (int y = 0; y < height && (self->has[0] || self->has[1]); y++) {
    int row = (int) ((w.y + (y + 0.5) * w.height / height) * RW_COLLAR_SIDE / self->rows);
    for (int x = 0; x < width; x++) {
      int column = (int) ((w.x + (x + 0.5) * w.width / width) * RW_COLLAR_SIDE / self->columns);
      if (!reaches (self, row * RW_COLLAR_SIDE + column) || !is_in_a_row (self, plane, x, y))
        continue;
      for (int k = 0; k < 9; k++)
        rw_plane_at (plane, CLAMP (x + k % 3 - 1, 0, width - 1),
                     CLAMP (y + k / 3 - 1, 0, height - 1))[RW_VALID] = 0;
    }
  }
}
