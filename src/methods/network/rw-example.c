/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-example.h"

#include "geometry/rw-geometry.h"
#include "grids/rw-colour.h"
#include "rw-texture.h"

#define SPOT_SPACING_M 10.0
#define LABEL_MARGIN_M 10.0
#define RAILWAY_M 3.0 /* from its axis; up to twice as far is neither railway nor not */
#define ON_WAY_M 2.0
#define BESIDE_STREET_M 24.0 /* houses and their shadows are as rough as trees */
#define NEARLY_ALL 0.9F
#define LIT 0.3F

gboolean
rw_example_is_usable (const RwExample *self, RwPoint ground)
{
  RwPoint cell = rw_grid_to_cell (&self->grid, ground);
  gsize x = (gsize) CLAMP (cell.x, 0, self->grid.width - 1),
        y = (gsize) CLAMP (cell.y, 0, self->grid.height - 1);

  return rw_box_contains (rw_grid_bounds (&self->grid), ground) &&
         self->pixels[(y * self->grid.width + x) * RW_COLOUR_CHANNELS + RW_VALID] > 0 &&
         !rw_box_contains (self->held_back, ground) &&
         (!self->trust || rw_plane_sample (self->trust, ground, 0) > 0);
}

static void
add_spots (RwExample *self, int spot, const RwLine *line)
{
  g_autoptr (RwLine) even = rw_line_resample (line, SPOT_SPACING_M);

  for (int j = 0; j < even->n; j++)
    if (rw_example_is_usable (self, even->p[j]))
      rw_line_add (self->spots[spot], even->p[j]);
}

void
rw_example_add_ways (RwExample *self, RwWayKind kind, const GPtrArray *lines)
{
  g_return_if_fail (kind <= RW_WAY_UNKNOWN && lines);

  RwBox reach = rw_box_grow (rw_grid_bounds (&self->grid), LABEL_MARGIN_M);
  guint before = self->ways[kind]->len;
  for (guint i = 0; i < lines->len; i++)
    if (rw_box_overlaps (reach, rw_line_bounds (lines->pdata[i])))
      g_ptr_array_extend_and_steal (self->ways[kind], rw_line_clip (lines->pdata[i], reach));
  for (guint i = before; i < self->ways[kind]->len; i++)
    add_spots (self, kind, self->ways[kind]->pdata[i]);
}

RwExample *
rw_example_new (const RwPlane *colour, GPtrArray *roads, RwPlane *trust)
{
  g_return_val_if_fail (colour && colour->channels == RW_COLOUR_CHANNELS, NULL);

  RwExample *self = g_new (RwExample, 1);
  gsize size = rw_grid_cells (&colour->grid) * RW_COLOUR_CHANNELS;
  *self = (RwExample){ .grid = colour->grid,
                       .pixels = g_new (guint8, size),
                       .trust = trust ? rw_plane_ref (trust) : NULL,
                       .completeness = rw_completeness_of_street_map,
                       .held_back = RW_BOX_EMPTY };
  for (gsize i = 0; i < size; i++)
    self->pixels[i] = (guint8) (colour->data[i] * 255 + 0.499F);
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    self->ways[k] = rw_lines_new ();
  for (int k = 0; k < RW_N_SPOTS; k++)
    self->spots[k] = rw_line_new ();
  if (roads)
    rw_example_add_ways (self, RW_WAY_UNKNOWN, roads);
  return self;
}

void
rw_example_free (RwExample *self)
{
  for (int k = 0; k < RW_N_WAY_LABELS; k++)
    g_ptr_array_unref (self->ways[k]);
  for (int k = 0; k < RW_N_SPOTS; k++)
    rw_line_free (self->spots[k]);
  rw_plane_unref (self->trust);
  g_free (self->pixels);
  g_free (self->cover);
  g_free (self);
}

void
rw_example_hold_back (RwExample *self, RwBox box)
{
  self->held_back = box;
  for (int k = 0; k < RW_N_SPOTS; k++) {
    RwLine *spots = self->spots[k];
    int kept = 0;

    for (int i = 0; i < spots->n; i++)
      if (!rw_box_contains (box, spots->p[i]))
        spots->p[kept++] = spots->p[i];
    spots->n = kept;
  }
}

static RwPlane *
measure_texture (const RwExample *self)
{
  int n = (int) lround (RW_MODEL_PIXEL_M / self->grid.step);
  RwGrid grid = { .left = self->grid.left,
                  .top = self->grid.top,
                  .step = RW_MODEL_PIXEL_M,
                  .width = (self->grid.width + n - 1) / n,
                  .height = (self->grid.height + n - 1) / n };
  g_autoptr (RwPlane) colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);
  const guint8 *pixel = self->pixels;

  for (int y = 0; y < self->grid.height; y++)
    for (int x = 0; x < self->grid.width; x++)
      for (int c = 0; c < RW_COLOUR_CHANNELS; c++)
        rw_plane_at (colour, x / n, y / n)[c] += (float) *pixel++ / (float) (255 * n * n);
  return rw_texture_measure (colour);
}

static guint8
answer (gboolean yes, gboolean no)
{
  return no ? RW_COVER_NO : yes ? RW_COVER_YES : RW_COVER_NOT_KNOWN;
}

void
rw_example_label_cover (RwExample *self, const GPtrArray *railways, const RwPlane *water,
                        const RwPlane *buildings)
{
  g_autoptr (RwPlane) texture = measure_texture (self);
  g_autoptr (GPtrArray) streets = g_ptr_array_new ();
  RwGrid grid = self->cover_grid = texture->grid;

  g_ptr_array_extend (streets, self->ways[RW_WAY_STREET], NULL, NULL);
  g_ptr_array_extend (streets, self->ways[RW_WAY_SERVICE], NULL, NULL);
  g_ptr_array_extend (streets, self->ways[RW_WAY_UNKNOWN], NULL, NULL);
  g_autoptr (RwPlane) to_street = rw_plane_new_distance (grid, streets, BESIDE_STREET_M + 1);
  g_autoptr (RwPlane) to_railway =
      railways ? rw_plane_new_distance (grid, railways, 2 * RAILWAY_M + 1) : NULL;
  for (guint i = 0; railways && i < railways->len; i++)
    add_spots (self, RW_SPOT_RAILWAY, railways->pdata[i]);

  g_free (self->cover);
  self->cover = g_new (guint8, rw_grid_cells (&grid) * RW_N_COVERS);
  for (gsize i = 0; i < rw_grid_cells (&grid); i++) {
    RwPoint at = rw_grid_to_ground (&grid, (int) (i % grid.width), (int) (i / grid.width));
    const float *look = texture->data + i * RW_TEXTURE_CHANNELS;
    guint8 *cover = self->cover + i * RW_N_COVERS;
    gboolean on_way = to_street->data[i]<ON_WAY_M, rough = look[RW_TEXTURE_ROUGH]> NEARLY_ALL,
             smooth = look[RW_TEXTURE_SMOOTH] > NEARLY_ALL,
             still = look[RW_TEXTURE_STILL] > NEARLY_ALL,
             built = buildings && rw_plane_sample (buildings, at, 0) > 0.5F,
             wet = water && rw_plane_sample (water, at, 0) > 0.5F,
             railway = to_railway && to_railway->data[i] < RAILWAY_M,
             wood = rough && to_street->data[i] > BESIDE_STREET_M;

    cover[RW_COVER_RAILWAY] =
        answer (railway, to_railway ? to_railway->data[i] > 2 * RAILWAY_M : on_way || still);
    cover[RW_COVER_WATER] = water ? answer (wet, !wet) : answer (still, on_way || rough);
    cover[RW_COVER_BUILDING] = answer (built, buildings ? !built : on_way || still);
    cover[RW_COVER_CLOUD] = RW_COVER_NO;
    cover[RW_COVER_SHADOW] =
        answer (FALSE, look[RW_TEXTURE_BRIGHTNESS] > LIT || wet || (still && !water) || wood);
    cover[RW_COVER_CANOPY] = answer (wood, smooth || still || built || wet || railway);
  }
}
