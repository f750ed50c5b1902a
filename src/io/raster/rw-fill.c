/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-fill.h"

#include "grids/rw-colour.h"

#include <string.h>

#define LOSSY_TOLERANCE 3.0F /* of 255 */

/* The smallest patch. Within 8-bit imagery, a roof may be all white and a pond all black. */
#define LEAST_PATCH_M2 2500.0
#define LEAST_WHITE_PATCH_M2 10000.0
#define LEAST_BLACK_PATCH_M2 20000.0
#define LEAST_PATCH_PIXELS 1000.0

/* Compressed water can be as even as fill, but it shades into what is around it. */
#define SHARP_STEP 6.0F /* of 255 */
#define LEAST_SHARP_SHARE 0.8

enum {
  SHORTEST_RUN = 100, /* pixels along an edge; a shadow or a roof is less even */
  LEAST_PATCH_CELLS = 6,
  LAST = RW_FILL_SIDE - 1,
  CELLS = RW_FILL_SIDE * RW_FILL_SIDE
};

void
rw_fill_init (RwFill *self, int columns, int rows, gboolean is_bytes)
{
  *self = (RwFill){ .white = is_bytes ? G_MAXUINT8 : G_MAXUINT16,
                    .has_codes = !is_bytes,
                    .columns = columns,
                    .rows = rows };
  memset (self->reaches, 0xff, sizeof self->reaches);
}

static gboolean
is_near (const float *pixel, const float *value, float tolerance)
{
  return fabsf (pixel[RW_RED] - value[RW_RED]) <= tolerance &&
         fabsf (pixel[RW_GREEN] - value[RW_GREEN]) <= tolerance &&
         fabsf (pixel[RW_BLUE] - value[RW_BLUE]) <= tolerance;
}

static gboolean
is_level (const float *pixel, float level)
{
  return pixel[RW_RED] == level && pixel[RW_GREEN] == level && pixel[RW_BLUE] == level;
}

/* The numbers that programs write for "nothing here", which no sensor gives. */
static gboolean
is_code (const RwFill *self, const float *pixel)
{
  float value = pixel[RW_RED];

  return self->has_codes &&
         (value == -9999 || value == -999 || value == -99999 || value == -32767 ||
          value == -32768 || fabsf (value) > 1e30F) &&
         is_level (pixel, value);
}

static gboolean
is_like (const RwFill *self, const float *pixel)
{
  for (int i = 0; i < self->n_colours; i++)
    if (is_near (pixel, self->colours[i].value, self->colours[i].tolerance))
      return TRUE;
  return FALSE;
}

static void
add_colour (RwFill *self, const float *pixel)
{
  gboolean may_be_lossy =
      !self->has_codes && (is_level (pixel, 0) || is_level (pixel, self->white));

  if (self->n_colours < RW_MOST_FILLS && !is_like (self, pixel))
    self->colours[self->n_colours++] =
        (RwFillColour){ .value = { pixel[RW_RED], pixel[RW_GREEN], pixel[RW_BLUE] },
                        .tolerance = may_be_lossy ? LOSSY_TOLERANCE : 0 };
}

void
rw_fill_look (RwFill *self, const RwPlane *sample, RwPixelWindow w)
{
  const struct {
    gboolean outer;
    int x, y, across;
  } edges[] = { { .outer = w.y == 0, .across = TRUE },
                { .outer = w.y + w.height == self->rows, .y = w.height - 1, .across = TRUE },
                { .outer = w.x == 0 },
                { .outer = w.x + w.width == self->columns, .x = w.width - 1 } };

  for (guint e = 0; e < G_N_ELEMENTS (edges); e++) {
    const float *before = NULL;
    for (int i = 0, run = 0; i < (edges[e].across ? w.width : w.height); i++) {
      const float *pixel =
          rw_plane_at (sample, edges[e].across ? i : edges[e].x, edges[e].across ? edges[e].y : i);
      run = pixel[RW_VALID] == 0 ? 0 : before && is_near (pixel, before, 0) ? run + 1 : 1;
      before = pixel;
      self->is_likely |= run >= SHORTEST_RUN;
      if (run >= SHORTEST_RUN && edges[e].outer &&
          (is_level (pixel, 0) || is_level (pixel, self->white)))
        add_colour (self, pixel);
    }
  }
}

static gboolean
reaches (const RwFill *self, int cell)
{
  return self->reaches[cell / 8] >> cell % 8 & 1;
}

static void
reach (RwFill *self, int cell)
{
  self->reaches[cell / 8] |= 1 << cell % 8;
}

static gboolean
is_on_edge (int cell)
{
  return cell % RW_FILL_SIDE % LAST == 0 || cell / RW_FILL_SIDE % LAST == 0;
}

/* The @k-th of the nine cells around @cell, which is the fifth. */
static int
neighbour (int cell, int k)
{
  return CLAMP (cell / RW_FILL_SIDE + k / 3 - 1, 0, LAST) * RW_FILL_SIDE +
         CLAMP (cell % RW_FILL_SIDE + k % 3 - 1, 0, LAST);
}

static const float *
pixel_of (const RwPlane *whole, int cell)
{
  return whole->data + (gsize) cell * RW_COLOUR_CHANNELS;
}

/* A flood from the edges. It also marks the cells where it stops, which hold the collar's rim. */
void
rw_fill_trace (RwFill *self, const RwPlane *whole)
{
  g_autofree int *stack = g_new (int, CELLS);
  int n = 0;

  memset (self->reaches, 0, sizeof self->reaches);
  for (int cell = 0; cell < CELLS && self->n_colours; cell++)
    if (is_on_edge (cell)) {
      reach (self, cell);
      stack[n++] = cell;
    }
  while (n > 0) {
    int from = stack[--n];
    const float *pixel = pixel_of (whole, from);
    for (int k = 0; k < 9 && (pixel[RW_VALID] == 0 || is_like (self, pixel)); k++)
      if (!reaches (self, neighbour (from, k))) {
        reach (self, neighbour (from, k));
        stack[n++] = neighbour (from, k);
      }
  }
}

/* Cells of exactly one colour that touch. */
typedef struct {
  int *cells;
  int n, rim, sharp_rim;
  gboolean is_solid, is_on_edge;
} Patch;

static void
grow_patch (Patch *patch, const RwPlane *whole, guint8 *seen, int first)
{
  const float *colour = pixel_of (whole, first);

  *patch = (Patch){ .cells = patch->cells, .n = 1 };
  patch->cells[0] = first;
  seen[first] = TRUE;
  for (int i = 0; i < patch->n; i++) {
    int alike = 0;
    patch->is_on_edge |= is_on_edge (patch->cells[i]);
    for (int k = 1; k < 9; k += 2) {
      int cell = neighbour (patch->cells[i], k);
      const float *pixel = pixel_of (whole, cell);
      gboolean is_alike = pixel[RW_VALID] > 0 && is_near (pixel, colour, 0);
      alike += is_alike;
      patch->rim += !is_alike;
      patch->sharp_rim += pixel[RW_VALID] == 0 || !is_near (pixel, colour, SHARP_STEP);
      if (is_alike && !seen[cell]) {
        seen[cell] = TRUE;
        patch->cells[patch->n++] = cell;
      }
    }
    patch->is_solid |= alike == 4;
  }
}

static gboolean
is_fill (const RwFill *self, const Patch *patch, const float *colour, double resolution)
{
  double pixels = (double) patch->n * self->columns * self->rows / CELLS;
  gboolean is_black = is_level (colour, 0), is_white = is_level (colour, self->white);
  double least = patch->is_on_edge || self->has_codes ? LEAST_PATCH_M2
                 : is_black                           ? LEAST_BLACK_PATCH_M2
                 : is_white                           ? LEAST_WHITE_PATCH_M2
                                                      : LEAST_PATCH_M2;

  return patch->is_solid && patch->n >= LEAST_PATCH_CELLS && pixels >= LEAST_PATCH_PIXELS &&
         pixels * resolution * resolution >= least &&
         (self->has_codes || is_black || is_white ||
          patch->sharp_rim >= LEAST_SHARP_SHARE * patch->rim);
}

/* Whether what is left is mostly stretches of uneven ground. A drawing has only lines on its even
 * background, which is then no fill. */
static gboolean
leaves_a_photograph (const RwPlane *whole, const guint8 *is_filled)
{
  int left = 0, uneven = 0;

  for (int cell = 0; cell < CELLS; cell++) {
    int filled = 0, unlike = 0;
    if (is_filled[cell] || pixel_of (whole, cell)[RW_VALID] == 0)
      continue;
    for (int k = 0; k < 9; k++) {
      filled += is_filled[neighbour (cell, k)];
      unlike += !is_near (pixel_of (whole, neighbour (cell, k)), pixel_of (whole, cell), 0);
    }
    left++;
    uneven += filled == 0 && unlike > 4;
  }
  return uneven > left / 2;
}

void
rw_fill_find_patches (RwFill *self, const RwPlane *whole, double resolution)
{
  g_autofree guint8 *seen = g_new0 (guint8, CELLS);
  g_autofree guint8 *is_filled = g_new0 (guint8, CELLS);
  g_autofree int *cells = g_new (int, CELLS);
  Patch patch = { .cells = cells };

  for (int first = 0; first < CELLS; first++) {
    if (seen[first] || pixel_of (whole, first)[RW_VALID] == 0)
      continue;
    grow_patch (&patch, whole, seen, first);
    if (is_fill (self, &patch, pixel_of (whole, first), resolution))
      for (int i = 0; i < patch.n; i++)
        is_filled[patch.cells[i]] = TRUE;
  }
  if (!memchr (is_filled, TRUE, CELLS) || !leaves_a_photograph (whole, is_filled))
    return;

  /* A corner of a patch can slip between the cells, so it reaches two of them further. */
  for (int cell = 0; cell < CELLS; cell++) {
    if (is_filled[cell])
      add_colour (self, pixel_of (whole, cell));
    for (int k = 0; k < 81 && is_filled[cell]; k++)
      reach (self, neighbour (neighbour (cell, k / 9), k % 9));
  }
}

/* Whether the pixel and those on either side of it look like the fill. */
static gboolean
is_in_a_row (const RwFill *self, const RwPlane *plane, int x, int y)
{
  int right = plane->grid.width - 1, bottom = plane->grid.height - 1;

  return is_like (self, rw_plane_at (plane, x, y)) &&
         ((is_like (self, rw_plane_at (plane, MAX (x - 1, 0), y)) &&
           is_like (self, rw_plane_at (plane, MIN (x + 1, right), y))) ||
          (is_like (self, rw_plane_at (plane, x, MAX (y - 1, 0))) &&
           is_like (self, rw_plane_at (plane, x, MIN (y + 1, bottom)))));
}

void
rw_fill_mask (const RwFill *self, RwPlane *plane, RwPixelWindow w)
{
  int width = plane->grid.width, height = plane->grid.height;

  for (int y = 0; y < height && (self->n_colours || self->has_codes); y++) {
    int row = (int) ((w.y + (y + 0.5) * w.height / height) * RW_FILL_SIDE / self->rows);
    for (int x = 0; x < width; x++) {
      int column = (int) ((w.x + (x + 0.5) * w.width / width) * RW_FILL_SIDE / self->columns);
      const float *pixel = rw_plane_at (plane, x, y);
      if (!is_code (self, pixel) &&
          !(reaches (self, row * RW_FILL_SIDE + column) && is_in_a_row (self, plane, x, y)))
        continue;
      for (int k = 0; k < 9; k++)
        rw_plane_at (plane, CLAMP (x + k % 3 - 1, 0, width - 1),
                     CLAMP (y + k / 3 - 1, 0, height - 1))[RW_VALID] = 0;
    }
  }
}
