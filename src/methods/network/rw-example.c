/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-example.h"

#include "grids/rw-colour.h"
#include "rw-model.h"

G_STATIC_ASSERT ((int) RW_LABEL_WEIGHT == (int) RW_OUTPUTS_USED);

#define AXIS_SIGMA_M 2.0 /* the labels are about this good */
#define NEAR_M 5.0
#define LABEL_REACH_M 8.0
#define HEADING_SIGMA (16 * RW_DEGREE)
#define SPOT_SPACING_M 10.0
#define CROPS_ON_ROADS 0.75

static const guint8 *
pixel_at (const RwExample *self, int x, int y)
{
  static const guint8 nothing[RW_COLOUR_CHANNELS];
  if (x < 0 || y < 0 || x >= self->grid.width || y >= self->grid.height)
    return nothing;
  return self->pixels + ((gsize) y * self->grid.width + x) * RW_COLOUR_CHANNELS;
}

static gboolean
is_usable (const RwExample *self, RwPoint ground)
{
  RwPoint cell = rw_grid_to_cell (&self->grid, ground);
  return rw_box_contains (rw_grid_bounds (&self->grid), ground) &&
         pixel_at (self, (int) cell.x, (int) cell.y)[RW_VALID] > 0 &&
         (!self->trust || rw_plane_sample (self->trust, ground, 0) > 0);
}

RwExample *
rw_example_new (const RwPlane *colour, GPtrArray *roads, RwPlane *trust)
{
  RwExample *self = g_new (RwExample, 1);
  gsize size = rw_grid_cells (&colour->grid) * RW_COLOUR_CHANNELS;

  *self = (RwExample){ colour->grid, g_new (guint8, size), g_ptr_array_ref (roads), rw_line_new (),
                       trust ? rw_plane_ref (trust) : NULL };
  for (gsize i = 0; i < size; i++)
    self->pixels[i] = (guint8) (colour->data[i] * 255 + 0.499F);
  for (guint i = 0; i < roads->len; i++) {
    g_autoptr (RwLine) even = rw_line_resample (roads->pdata[i], SPOT_SPACING_M);
    for (int j = 0; j < even->n; j++)
      if (is_usable (self, even->p[j]))
        rw_line_add (self->spots, even->p[j]);
  }
  return self;
}

void
rw_example_free (RwExample *self)
{
  g_free (self->pixels);
  g_ptr_array_unref (self->roads);
  rw_line_free (self->spots);
  rw_plane_unref (self->trust);
  g_free (self);
}

void
rw_crop_clear (RwCrop *self)
{
  g_clear_pointer (&self->colour, rw_plane_unref);
  g_clear_pointer (&self->labels, rw_plane_unref);
}

static void
label_segment (RwPlane *labels, RwPoint a, RwPoint b)
{
  RwCellRange range =
      rw_grid_range (&labels->grid, rw_box_grow (rw_box_spanning (a, b), LABEL_REACH_M));
  double heading = rw_heading (rw_sub (b, a));
  float agreement[RW_HEADINGS];

  for (int k = 0; k < RW_HEADINGS; k++)
    agreement[k] = (float) exp (
        -0.5 * rw_square (remainder (heading - k * G_PI / RW_HEADINGS, G_PI) / HEADING_SIGMA));
  for (int y = range.y0; y <= range.y1; y++)
    for (int x = range.x0; x <= range.x1; x++) {
      double distance = rw_segment_distance (a, b, rw_grid_to_ground (&labels->grid, x, y));
      if (distance > LABEL_REACH_M)
        continue;
      float *cell = rw_plane_at (labels, x, y), near = (float) rw_sigmoid (2 * (NEAR_M - distance));
      cell[RW_OUTPUT_AXIS] =
          fmaxf (cell[RW_OUTPUT_AXIS], (float) exp (-0.5 * rw_square (distance / AXIS_SIGMA_M)));
      cell[RW_OUTPUT_NEAR] = fmaxf (cell[RW_OUTPUT_NEAR], near);
      for (int k = 0; k < RW_HEADINGS; k++)
        cell[RW_OUTPUT_HEADING + k] = fmaxf (cell[RW_OUTPUT_HEADING + k], near * agreement[k]);
    }
}

RwPlane *
rw_labels_new (RwGrid grid, const GPtrArray *roads)
{
  RwPlane *labels = rw_plane_new (grid, RW_LABEL_CHANNELS);

  for (guint i = 0; i < roads->len; i++) {
    const RwLine *line = roads->pdata[i];
    for (int j = 1; j < line->n; j++)
      if (!rw_same (line->p[j - 1], line->p[j]))
        label_segment (labels, line->p[j - 1], line->p[j]);
  }
  for (gsize i = 0; i < rw_grid_cells (&grid); i++) {
    float *cell = labels->data + i * RW_LABEL_CHANNELS;
    cell[RW_LABEL_WEIGHT] = 1;
    cell[RW_LABEL_HEADING_WEIGHT] = cell[RW_OUTPUT_NEAR];
    for (int k = 0; k < RW_HEADINGS && cell[RW_OUTPUT_NEAR] > 0; k++)
      cell[RW_OUTPUT_HEADING + k] /= cell[RW_OUTPUT_NEAR];
  }
  return labels;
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

static Pose
choose_pose (const RwExample *self, int side, RwAugmentation augmentation, RwRandom *random)
{
  RwBox bounds = rw_grid_bounds (&self->grid);
  Pose pose;

  if (self->spots->n && rw_random_chance (random, CROPS_ON_ROADS))
    bounds = rw_box_around (self->spots->p[rw_random_below (random, self->spots->n)],
                            side * RW_MODEL_PIXEL_M / 3);
  for (int attempt = 0; attempt < 8; attempt++) {
    pose.centre.x = rw_random_range (random, bounds.x0, bounds.x1);
    pose.centre.y = rw_random_range (random, bounds.y0, bounds.y1);
    if (is_usable (self, pose.centre))
      break;
  }

  double zoom = !augmentation                     ? 1
                : rw_random_chance (random, 0.12) ? rw_random_range (random, 1.2, 2)
                                                  : exp (rw_random_range (random, -0.22, 0.18));
  pose.east = rw_scale (rw_direction (rw_random_range (random, 0, 2 * G_PI)), 1 / zoom);
  pose.north = rw_scale (rw_left (pose.east), rw_random_chance (random, 0.5) ? 1 : -1);
  return pose;
}

static RwPlane *
resample (const RwExample *self, const Pose *pose, RwGrid grid)
{
  RwPlane *colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);

  for (int row = 0; row < grid.height; row++)
    for (int column = 0; column < grid.width; column++) {
      RwPoint cell =
          rw_grid_to_cell (&self->grid, to_ground (pose, rw_grid_to_ground (&grid, column, row)));
      int x = (int) floor (cell.x), y = (int) floor (cell.y);
      float u = (float) (cell.x - x), v = (float) (cell.y - y),
            *out = rw_plane_at (colour, column, row);
      for (int corner = 0; corner < 4; corner++) {
        const guint8 *pixel = pixel_at (self, x + corner % 2, y + corner / 2);
        float weight = (corner % 2 ? u : 1 - u) * (corner / 2 ? v : 1 - v) / 255;
        for (int c = 0; c < RW_COLOUR_CHANNELS; c++)
          out[c] += weight * (float) pixel[c];
      }
    }
  return colour;
}

RwCrop
rw_example_crop (const RwExample *self, int side, RwAugmentation augmentation, RwRandom *random)
{
  Pose pose = choose_pose (self, side, augmentation, random);
  RwBox box = rw_box_around (rw_point (0, 0), side * RW_MODEL_PIXEL_M / 2);
  RwBox reach = rw_box_around (pose.centre, side * RW_MODEL_PIXEL_M * rw_norm (pose.east));
  g_autoptr (GPtrArray) roads = rw_lines_new ();

  for (guint i = 0; i < self->roads->len; i++) {
    if (!rw_box_overlaps (reach, rw_line_bounds (self->roads->pdata[i])))
      continue;
    RwLine *line = rw_line_copy (self->roads->pdata[i]);
    for (int j = 0; j < line->n; j++)
      line->p[j] = to_crop (&pose, line->p[j]);
    g_ptr_array_add (roads, line);
  }

  RwGrid cells = rw_grid_covering (box, RW_MODEL_CELL_M);
  RwCrop crop = { resample (self, &pose, rw_grid_covering (box, RW_MODEL_PIXEL_M)),
                  rw_labels_new (cells, roads) };
  for (int y = 0; y < cells.height; y++)
    for (int x = 0; x < cells.width; x++) {
      float weight = rw_plane_at (crop.colour, 2 * x, 2 * y)[RW_VALID];
      if (self->trust)
        weight *=
            rw_plane_sample (self->trust, to_ground (&pose, rw_grid_to_ground (&cells, x, y)), 0);
      rw_plane_at (crop.labels, x, y)[RW_LABEL_WEIGHT] *= weight;
      rw_plane_at (crop.labels, x, y)[RW_LABEL_HEADING_WEIGHT] *= weight;
    }
  if (augmentation)
    rw_augment (crop.colour, roads, augmentation, random);
  return crop;
}
