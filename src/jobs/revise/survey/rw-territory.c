/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-territory.h"

#include "grids/rw-colour.h"

#define LEAST_RADIUS_M 400.0
#define RADIUS_MESHES 3.0
#define FRINGE_M 60.0 /* a street this near to the outermost ones still belongs with them */
#define FAR 1e9F

enum {
  CELLS_A_RADIUS = 16,
  MOST_CELLS = 2048, /* along a side */
  MOST_PROBES = 24,  /* likewise */
};

/* Turns a plane of 0 and FAR into the distances from the zeros, to within 8 %. */
static void
spread (RwPlane *plane)
{
  const RwGrid *grid = &plane->grid;
  static const int before[][2] = { { -1, 0 }, { -1, -1 }, { 0, -1 }, { 1, -1 } };

  for (int way = 1; way >= -1; way -= 2)
    for (gsize i = 0; i < rw_grid_cells (grid); i++) {
      gsize cell = way > 0 ? i : rw_grid_cells (grid) - 1 - i;

      for (gsize k = 0; k < G_N_ELEMENTS (before); k++) {
        int x = (int) (cell % grid->width) + way * before[k][0],
            y = (int) (cell / grid->width) + way * before[k][1];
        if (x >= 0 && y >= 0 && x < grid->width && y < grid->height)
          plane->data[cell] =
              fminf (plane->data[cell],
                     *rw_plane_at (plane, x, y) + (float) (grid->step * (k % 2 ? G_SQRT2 : 1)));
      }
    }
}

static RwPlane *
new_far (RwGrid grid)
{
  RwPlane *plane = rw_plane_new (grid, 1);

  for (gsize i = 0; i < rw_grid_cells (&grid); i++)
    plane->data[i] = FAR;
  return plane;
}

static RwPlane *
measure_distances (const GPtrArray *roads, RwGrid grid)
{
  RwPlane *plane = new_far (grid);

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status == RW_STATUS_ADDED || !rw_box_overlaps (road->bounds, rw_grid_bounds (&grid)))
      continue;

    g_autoptr (RwLine) points = rw_line_resample (road->line, grid.step);
    for (int k = 0; k < points->n; k++) {
      RwPoint cell = rw_grid_to_cell (&grid, points->p[k]);
      if (cell.x > -0.5 && cell.y > -0.5 && cell.x < grid.width - 0.5 && cell.y < grid.height - 0.5)
        *rw_plane_at (plane, (int) lround (cell.x), (int) lround (cell.y)) = 0;
    }
  }
  spread (plane);
  return plane;
}

/* 0 at the centres that a disc of @radius reaches from the plane's edge, and FAR elsewhere. */
static RwPlane *
roll_disc (const RwPlane *distances, double radius)
{
  int width = distances->grid.width, height = distances->grid.height;
  RwPlane *centres = new_far (distances->grid);
  g_autoptr (GArray) open = g_array_new (FALSE, FALSE, sizeof (int));

  for (int i = 0; i < width * height; i++)
    if (i < width || i >= width * (height - 1) || i % width == 0 || i % width == width - 1)
      g_array_append_val (open, i);
  while (open->len) {
    int i = g_array_index (open, int, open->len - 1);

    g_array_set_size (open, open->len - 1);
    if (i < 0 || i >= width * height || centres->data[i] == 0 || distances->data[i] < radius)
      continue;
    centres->data[i] = 0;
    g_array_append_vals (open, (int[]){ i - 1, i + 1, i - width, i + width }, 4);
  }
  return centres;
}

/* What cannot be read counts as data here; the block that needs it reports the failure. */
static gboolean
has_data (RwImagery *imagery, RwPoint point)
{
  RwGrid grid = rw_grid_covering (rw_box_around (point, 0), rw_imagery_get_resolution (imagery));
  g_autoptr (RwPlane) colour = rw_imagery_read (imagery, &grid, NULL, NULL);

  return !colour || colour->data[RW_VALID] > 0;
}

/* A map is not expected to run on into a collar. Single pixels are probed, since reading the
 * imagery coarsely would read all of a file that has no overviews. */
static void
keep_centres_on_data (RwPlane *centres, RwImagery *imagery, double radius)
{
  const RwGrid *grid = &centres->grid;
  RwBox box = rw_imagery_get_bounds (imagery);
  g_autoptr (RwPlane) probes = rw_plane_new (
      rw_grid_covering (box,
                        fmax (radius / 4, fmax (box.x1 - box.x0, box.y1 - box.y0) / MOST_PROBES)),
      1);

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++) {
      RwPoint point = rw_grid_to_ground (grid, x, y), cell = rw_grid_to_cell (&probes->grid, point);
      float *centre = rw_plane_at (centres, x, y);

      if (*centre == 0 && rw_box_contains (box, point)) {
        float *probe =
            rw_plane_at (probes, CLAMP ((int) lround (cell.x), 0, probes->grid.width - 1),
                         CLAMP ((int) lround (cell.y), 0, probes->grid.height - 1));
        if (*probe == 0)
          *probe = has_data (imagery, point) ? 1 : -1;
        if (*probe > 0)
          continue;
      }
      *centre = FAR;
    }
}

/* Whether much of a map of @metres lies outside @box. It has then not been cut to the imagery, and
 * where it ends is its own border. */
static gboolean
runs_on (const GPtrArray *roads, RwBox box, gint64 metres)
{
  gint64 outside = 0;

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status != RW_STATUS_ADDED && !rw_box_overlaps (road->bounds, box))
      outside += llround (rw_line_length (road->line));
  }
  return 3 * outside > metres;
}

RwPlane *
rw_territory_new (const RwMap *map, RwImagery *imagery)
{
  g_autoptr (GPtrArray) roads = rw_map_collect (map, RW_ITEM_ROAD, RW_BOX_ALL);
  RwBox bounds = RW_BOX_EMPTY;
  gint64 metres = 0; /* whole ones, so that the order of the roads does not matter */

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status != RW_STATUS_ADDED) {
      bounds = rw_box_union (bounds, road->bounds);
      metres += llround (rw_line_length (road->line));
    }
  }
  if (metres == 0)
    return NULL;

  double mesh = (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0) / (double) metres,
         radius = fmax (LEAST_RADIUS_M, RADIUS_MESHES * mesh);
  RwBox box = rw_box_grow (rw_imagery_get_bounds (imagery), 3 * radius);
  RwGrid grid = rw_grid_covering (
      box,
      ceil (fmax (radius / CELLS_A_RADIUS, fmax (box.x1 - box.x0, box.y1 - box.y0) / MOST_CELLS)));
  g_autoptr (RwPlane) distances = measure_distances (roads, grid);
  RwPlane *territory = roll_disc (distances, radius);

  if (!runs_on (roads, rw_box_grow (rw_imagery_get_bounds (imagery), radius), metres))
    keep_centres_on_data (territory, imagery, radius);
  spread (territory);
  for (gsize i = 0; i < rw_grid_cells (&grid); i++)
    territory->data[i] = (float) (territory->data[i] > radius || distances->data[i] < FRINGE_M);
  return territory;
}
