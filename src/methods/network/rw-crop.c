/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-crop.h"

#include "grids/rw-colour.h"

#define SHARE_ENLARGED 0.08 /* up to twice, which shows roads wider than any source has */
#define SHARE_SHRUNK 0.15   /* of fine imagery, which shows streets narrower than any source has */
#define INSET 0.35          /* of its side: a crop's centre keeps this far inside the example */

void
rw_crop_clear (RwCrop *self)
{
  g_clear_pointer (&self->colour, rw_plane_unref);
  g_clear_pointer (&self->detail, rw_plane_unref);
  g_clear_pointer (&self->labels, rw_plane_unref);
  g_clear_pointer (&self->roads, g_ptr_array_unref);
}

/* Where a crop, whose own origin is its centre, lies on the ground. */
typedef struct {
  RwPoint centre, east, north;
} Pose;

static RwPoint
to_ground (const Pose *pose, RwPoint p)
{
  return rw_step (rw_step (pose->centre, pose->east, p.x), pose->north, p.y);
}

static RwPoint
to_crop (const Pose *pose, RwPoint ground)
{
  RwPoint d = rw_scale (rw_sub (ground, pose->centre), 1 / rw_dot (pose->east, pose->east));
  return rw_point (rw_dot (d, pose->east), rw_dot (d, pose->north));
}

static double
keep_inside (double value, double low, double high, double inset)
{
  inset = fmin (inset, (high - low) / 2);
  return CLAMP (value, low + inset, high - inset);
}

static double
choose_zoom (const RwExample *example, RwRandom *random)
{
  double choice = rw_random_range (random, 0, 1);

  if (choice < SHARE_ENLARGED)
    return rw_random_range (random, 1.2, 1.9);
  if (choice < SHARE_ENLARGED + SHARE_SHRUNK && example->grid.step < RW_MODEL_PIXEL_M)
    return rw_random_range (random, 0.55, 0.8);
  return exp (rw_random_range (random, -0.25, 0.18));
}

static Pose
choose_pose (const RwExample *example, int spot, int side, gboolean rescales, RwRandom *random)
{
  RwBox whole = rw_grid_bounds (&example->grid), bounds = whole;
  double side_m = side * RW_MODEL_PIXEL_M;
  Pose pose;

  if (spot >= 0 && example->spots[spot]->n)
    bounds = rw_box_around (
        example->spots[spot]->p[rw_random_below (random, example->spots[spot]->n)], side_m / 3);
  for (int attempt = 0; attempt < 8; attempt++) {
    pose.centre.x = keep_inside (rw_random_range (random, bounds.x0, bounds.x1), whole.x0, whole.x1,
                                 INSET * side_m);
    pose.centre.y = keep_inside (rw_random_range (random, bounds.y0, bounds.y1), whole.y0, whole.y1,
                                 INSET * side_m);
    if (rw_example_is_usable (example, pose.centre))
      break;
  }

  double zoom = rescales ? choose_zoom (example, random) : 1;
  pose.east = rw_scale (rw_direction (rw_random_range (random, 0, 2 * G_PI)), 1 / zoom);
  pose.north = rw_scale (rw_left (pose.east), rw_random_chance (random, 0.5) ? 1 : -1);
  return pose;
}

static inline RwPixel
widen (const guint8 *pixel)
{
  typedef int Counts __attribute__ ((vector_size (RW_COLOUR_CHANNELS * sizeof (int))));
  return __builtin_convertvector((Counts){ pixel[0], pixel[1], pixel[2], pixel[3] }, RwPixel);
}

/* Bilinear, at a place counted in the example's pixels. */
static inline RwPixel
sample (const RwExample *example, RwPoint at)
{
  int width = example->grid.width;

  if (!(at.x >= 0 && at.y >= 0 && at.x < width - 1 && at.y < example->grid.height - 1))
    return (RwPixel){ 0 };

  int x = (int) at.x, y = (int) at.y;
  float u = (float) (at.x - x), v = (float) (at.y - y);
  const guint8 *upper = example->pixels + ((gsize) y * width + x) * RW_COLOUR_CHANNELS,
               *lower = upper + (gsize) width * RW_COLOUR_CHANNELS;
  RwPixel above = widen (upper) * (1 - u) + widen (upper + RW_COLOUR_CHANNELS) * u,
          below = widen (lower) * (1 - u) + widen (lower + RW_COLOUR_CHANNELS) * u;
  return (above * (1 - v) + below * v) * (1.0F / 255);
}

static void
resample (const RwExample *example, const Pose *pose, RwGrid grid, RwCrop *crop)
{
  RwPoint origin =
      rw_grid_to_cell (&example->grid, to_ground (pose, rw_grid_to_ground (&grid, 0, 0)));
  double scale = grid.step / example->grid.step;
  RwPoint right = rw_point (scale * pose->east.x, -scale * pose->east.y),
          down = rw_point (-scale * pose->north.x, scale * pose->north.y);

  crop->colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);
  crop->detail = example->grid.step < grid.step ? rw_plane_new (grid, 4) : NULL;
  for (int row = 0; row < grid.height; row++)
    for (int column = 0; column < grid.width; column++) {
      RwPoint at = rw_step (rw_step (origin, right, column), down, row);
      float *pixel = rw_plane_at (crop->colour, column, row), quarters[4][RW_COLOUR_CHANNELS];

      if (!crop->detail) {
        *(RwPixel *) pixel = sample (example, at);
        continue;
      }
      for (int k = 0; k < 4; k++) {
        *(RwPixel *) quarters[k] =
            sample (example, rw_step (rw_step (at, right, k % 2 ? 0.25 : -0.25), down,
                                      k / 2 ? 0.25 : -0.25));
        *(RwPixel *) pixel += *(RwPixel *) quarters[k] * 0.25F;
      }
      for (int k = 0; k < 4; k++)
        rw_plane_at (crop->detail, column, row)[k] = rw_luma (quarters[k]) - rw_luma (pixel);
    }
}

static void
label_cover (const RwExample *example, RwPoint ground, float *label)
{
  RwPoint cell = rw_grid_to_cell (&example->cover_grid, ground);
  gsize x = (gsize) CLAMP (cell.x + 0.5, 0, example->cover_grid.width - 1),
        y = (gsize) CLAMP (cell.y + 0.5, 0, example->cover_grid.height - 1);
  const guint8 *cover = example->cover + (y * example->cover_grid.width + x) * RW_N_COVERS;

  for (int k = 0; k < RW_N_COVERS; k++)
    label[RW_LABEL_COVER + k] = cover[k] == RW_COVER_NOT_KNOWN ? RW_LABEL_UNKNOWN : cover[k];
}

static RwCrop
cut (const RwExample *example, const Pose *pose, int side, gboolean held_back)
{
  RwBox box = rw_box_around (rw_point (0, 0), side * RW_MODEL_PIXEL_M / 2);
  RwBox reach = rw_box_around (pose->centre, 0.8 * side * RW_MODEL_PIXEL_M * rw_norm (pose->east));
  RwGrid cells = rw_grid_covering (box, RW_MODEL_CELL_M);
  GPtrArray *ways[RW_N_WAY_LABELS];
  RwCrop crop = { .roads = rw_lines_new () };

  for (int kind = 0; kind < RW_N_WAY_LABELS; kind++) {
    ways[kind] = rw_lines_new ();
    for (guint i = 0; i < example->ways[kind]->len; i++) {
      if (!rw_box_overlaps (reach, rw_line_bounds (example->ways[kind]->pdata[i])))
        continue;
      RwLine *line = rw_line_copy (example->ways[kind]->pdata[i]);
      for (int j = 0; j < line->n; j++)
        line->p[j] = to_crop (pose, line->p[j]);
      g_ptr_array_add (ways[kind], line);
    }
  }
  crop.labels = rw_labels_new_for_kinds (cells, ways);
  for (int kind = 0; kind < RW_N_WAY_LABELS; kind++)
    if (kind == RW_WAY_STREET || kind == RW_WAY_UNKNOWN)
      g_ptr_array_extend_and_steal (crop.roads, ways[kind]);
    else
      g_ptr_array_unref (ways[kind]);

  resample (example, pose, rw_grid_covering (box, RW_MODEL_PIXEL_M), &crop);
  for (int y = 0; y < cells.height; y++)
    for (int x = 0; x < cells.width; x++) {
      RwPoint ground = to_ground (pose, rw_grid_to_ground (&cells, x, y));
      float *label = rw_plane_at (crop.labels, x, y);

      label[RW_LABEL_WEIGHT] = rw_box_contains (example->held_back, ground) == held_back
                                   ? rw_plane_at (crop.colour, 2 * x, 2 * y)[RW_VALID]
                                   : 0;
      if (example->trust)
        label[RW_LABEL_WEIGHT] *= rw_plane_sample (example->trust, ground, 0);
      if (example->cover)
        label_cover (example, ground, label);
    }
  return crop;
}

RwCrop
rw_crop_draw (const RwExample *example, int spot, int side, gboolean rescales, RwRandom *random)
{
  Pose pose = choose_pose (example, spot, side, rescales, random);
  return cut (example, &pose, side, FALSE);
}

RwCrop
rw_crop_held_back (const RwExample *example, RwPoint centre, int side)
{
  Pose pose = { rw_point (round (centre.x), round (centre.y)), rw_point (1, 0), rw_point (0, 1) };
  return cut (example, &pose, side, TRUE);
}
