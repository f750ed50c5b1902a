/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tour.h"

#define CELL_M 32.0

enum {
  ORDER = 21 /* 2 to this power cells reach round the earth, either way from the origin */
};

static guint32
cell_of (double metres)
{
  return (guint32) CLAMP (floor (metres / CELL_M) + (1 << (ORDER - 1)), 0, (1 << ORDER) - 1);
}

double
rw_tour_get_position (RwPoint point)
{
  guint32 x = cell_of (point.x), y = cell_of (point.y);
  guint64 along = 0;

  for (int bit = ORDER - 1; bit >= 0; bit--) {
    guint32 east = x >> bit & 1, north = y >> bit & 1;
    along = along << 2 | ((3 * east) ^ north);
    if (!north) { /* the curve runs through the two southern quarters mirrored */
      guint32 flip = east ? G_MAXUINT32 : 0, before = x;
      x = y ^ flip;
      y = before ^ flip;
    }
  }
  return ldexp ((double) along, -2 * ORDER);
}
