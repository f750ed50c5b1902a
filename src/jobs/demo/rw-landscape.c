/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-landscape.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"
#include "numerics/rw-random.h"

#include <cairo.h>

#define FIELD_M 125.0
#define PLOT_M 31.0
#define SHADOW ((RwPoint){ -0.45, 0.55 }) /* metres for each metre of height */

typedef struct {
  double r, g, b;
} Colour;

typedef struct {
  cairo_t *cr; /* in metres from the south-west corner, y up */
  RwRandom random;
  RwBox bounds;
  RwPlane *to_road; /* metres from the nearest axis */
  RwLine *trees, *houses;
} Painter;

static double
between (Painter *p, double low, double high)
{
  return rw_random_range (&p->random, low, high);
}
static RwPoint
local (const Painter *p, RwPoint ground)
{
  return rw_sub (ground, rw_point (p->bounds.x0, p->bounds.y0));
}
static void
ink (const Painter *p, Colour c, double shade)
{
  cairo_set_source_rgb (p->cr, c.r * shade, c.g * shade, c.b * shade);
}
static void
shadow_ink (const Painter *p)
{
  cairo_set_source_rgba (p->cr, 0.03, 0.05, 0.09, 0.55);
}

static void
path (const Painter *p, const RwPoint *points, int n)
{
  for (int i = 0; i < n; i++)
    cairo_line_to (p->cr, local (p, points[i]).x, local (p, points[i]).y);
}

static void
stroke (const Painter *p, const RwPoint *points, int n, double width)
{
  path (p, points, n);
  cairo_set_line_width (p->cr, width);
  cairo_stroke (p->cr);
}

static void
disc (const Painter *p, RwPoint centre, double radius)
{
  cairo_arc (p->cr, local (p, centre).x, local (p, centre).y, radius, 0, 2 * G_PI);
  cairo_fill (p->cr);
}

static void
bar (const Painter *p, RwPoint centre, RwPoint along, double length, double width)
{
  stroke (p,
          (RwPoint[]){ rw_step (centre, along, -length / 2), rw_step (centre, along, length / 2) },
          2, width);
}

static RwPoint
field_corner (const Painter *p, int i, int j)
{
  RwRandom random = rw_random_new (7, (guint64) (i + 9) * 64 + j + 9);
  double x = i + 0.18 * j + rw_random_range (&random, -0.2, 0.2);
  double y = j - 0.12 * i + rw_random_range (&random, -0.2, 0.2);
  return rw_point (p->bounds.x0 + x * FIELD_M, p->bounds.y0 + y * FIELD_M * 0.85);
}

static void
paint_field (Painter *p, const RwPoint *corner)
{
  static const Colour crops[] = { { 0.36, 0.45, 0.25 }, { 0.43, 0.49, 0.28 }, { 0.56, 0.52, 0.34 },
                                  { 0.45, 0.38, 0.28 }, { 0.31, 0.41, 0.24 }, { 0.49, 0.5, 0.3 } };
  gboolean wood = rw_random_chance (&p->random, 0.17);

  ink (p,
       wood ? (Colour){ 0.2, 0.25, 0.15 }
            : crops[rw_random_below (&p->random, G_N_ELEMENTS (crops))],
       between (p, 0.92, 1.06));
  path (p, corner, 4);
  cairo_fill (p->cr);
  for (int k = 0; k < 40 && !wood; k++) {
    cairo_set_source_rgba (p->cr, 0.1, 0.1, 0, between (p, 0.02, 0.08));
    stroke (p,
            (RwPoint[]){ rw_mix (corner[0], corner[1], k / 40.0),
                         rw_mix (corner[3], corner[2], k / 40.0) },
            2, 1.2);
  }

  int trees = wood ? 330 : rw_random_chance (&p->random, 0.6) ? 16 : 0; /* a wood, or a hedge */
  for (int k = 0; k < trees; k++) {
    double u = between (p, 0, 1), v = between (p, 0, wood ? 1 : 0.03);
    rw_line_add (p->trees,
                 rw_mix (rw_mix (corner[0], corner[1], u), rw_mix (corner[3], corner[2], u), v));
  }
}

static gboolean
near_house (const Painter *p, RwPoint point, double reach)
{
  for (int i = 0; i < p->houses->n; i++)
    if (rw_distance (p->houses->p[i], point) < reach)
      return TRUE;
  return FALSE;
}

static void
paint_house (Painter *p, RwPoint gate, RwPoint along, RwPoint away, double setback)
{
  static const Colour roofs[] = {
    { 0.66, 0.36, 0.27 }, { 0.42, 0.42, 0.45 }, { 0.56, 0.32, 0.26 }, { 0.76, 0.74, 0.7 }
  };
  RwPoint centre = rw_step (gate, away, setback), drive = rw_step (gate, along, 9);
  Colour roof = roofs[rw_random_below (&p->random, G_N_ELEMENTS (roofs))];
  double length = between (p, 11, 16), depth = between (p, 8, 10);

  if (rw_plane_sample (p->to_road, centre, 0) < setback - 2 || near_house (p, centre, 24))
    return;
  rw_line_add (p->houses, centre);
  ink (p, (Colour){ 0.35, 0.46, 0.26 }, between (p, 0.85, 1.1));
  bar (p, centre, along, PLOT_M - 3, 2 * setback - 8);
  ink (p, (Colour){ 0.58, 0.56, 0.52 }, between (p, 0.8, 1));
  stroke (p, (RwPoint[]){ drive, rw_step (drive, away, setback) }, 2, 2.6);
  shadow_ink (p);
  bar (p, rw_step (centre, SHADOW, 4), along, length + 1, depth + 1);
  for (int side = -1; side <= 1; side += 2) {
    ink (p, roof, 1 - 0.25 * side * rw_dot (away, SHADOW));
    bar (p, rw_step (centre, away, side * depth / 4), along, length, depth / 2 + 0.1);
  }
  rw_line_add (p->trees,
               rw_step (rw_step (centre, away, between (p, 9, 14)), along, between (p, -13, 13)));
}

static void
paint_roadside (Painter *p, const RwLandscapeRoad *road)
{
  g_autoptr (RwLine) plots = rw_line_resample (road->axis, PLOT_M);

  for (int i = 1; i + 1 < plots->n; i++)
    for (int side = -1; side <= 1; side += 2) {
      RwPoint along = rw_line_tangent (plots, i, 1), away = rw_scale (rw_left (along), side);
      if (road->has_houses && rw_random_chance (&p->random, 0.6))
        paint_house (p, plots->p[i], along, away, road->width / 2 + between (p, 14, 18));
      if (rw_random_chance (&p->random, 0.25))
        rw_line_add (p->trees, rw_step (rw_step (plots->p[i], along, -12), away,
                                        road->width / 2 + between (p, 1.5, 4)));
    }
}

static void
paint_traffic (Painter *p, const RwLandscapeRoad *road)
{
  static const Colour paints[] = {
    { 0.92, 0.92, 0.92 }, { 0.15, 0.17, 0.22 }, { 0.7, 0.15, 0.13 }, { 0.2, 0.33, 0.6 }
  };
  g_autoptr (RwLine) even = rw_line_resample (road->axis, 10);

  for (int i = 1; i + 1 < even->n; i++) {
    RwPoint along = rw_line_tangent (even, i, 1);
    ink (p, paints[0], 0.95);
    if (road->width >= 7)
      bar (p, even->p[i], along, 4, 0.25);
    if (!rw_random_chance (&p->random, 0.07))
      continue;
    ink (p, paints[rw_random_below (&p->random, G_N_ELEMENTS (paints))], 1);
    bar (p, rw_step (even->p[i], rw_left (along), road->width / (i % 2 ? 4 : -4)), along, 4.3, 1.8);
  }
}

static void
paint_trees (Painter *p)
{
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < p->trees->n; i++) {
      RwRandom random = rw_random_new (11, i);
      RwPoint at = p->trees->p[i];
      double radius = rw_random_range (&random, 2.8, 5.2),
             shade = rw_random_range (&random, 0.8, 1.25);
      if (rw_plane_sample (p->to_road, at, 0) < 5.5 || near_house (p, at, 10))
        continue;

      shadow_ink (p);
      if (pass == 0)
        disc (p, rw_step (at, SHADOW, 1.3 * radius), radius);
      for (int k = 0; pass == 1 && k < 12; k++) {
        RwPoint way = rw_direction (rw_random_range (&random, 0, 2 * G_PI));
        ink (p, (Colour){ 0.2, 0.32, 0.16 },
             shade * (k ? 1.05 - 0.45 * rw_dot (way, SHADOW) : 0.8));
        disc (p, rw_step (at, way, k ? radius * rw_random_range (&random, 0.2, 0.7) : 0),
              k ? radius * 0.36 : radius);
      }
    }
}

static void
paint (Painter *p, const RwLandscapeRoad *roads, int n_roads)
{
  static const struct {
    Colour colour;
    double wider; /* metres */
  } coats[] = {
    { { 0.42, 0.43, 0.33 }, 2.5 }, /* verge */
    { { 0.78, 0.78, 0.76 }, 0 },   /* kerb */
    { { 0.57, 0.57, 0.57 }, -1 },  /* pavement */
  };

  for (int j = -2; j < (p->bounds.y1 - p->bounds.y0) / FIELD_M + 4; j++)
    for (int i = -3; i < (p->bounds.x1 - p->bounds.x0) / FIELD_M + 2; i++)
      paint_field (p, (RwPoint[]){ field_corner (p, i, j), field_corner (p, i + 1, j),
                                   field_corner (p, i + 1, j + 1), field_corner (p, i, j + 1) });
  for (int i = 0; i < n_roads; i++)
    paint_roadside (p, &roads[i]);

  cairo_set_line_cap (p->cr, CAIRO_LINE_CAP_ROUND);
  for (gsize k = 0; k < G_N_ELEMENTS (coats); k++)
    for (int i = n_roads - 1; i >= 0; i--) {
      ink (p, coats[k].colour, 1 - 0.012 * i);
      stroke (p, roads[i].axis->p, roads[i].axis->n, roads[i].width + coats[k].wider);
    }
  cairo_set_line_cap (p->cr, CAIRO_LINE_CAP_BUTT);
  for (int i = 0; i < n_roads; i++)
    paint_traffic (p, &roads[i]);
  paint_trees (p);
}

static RwPlane *
make_noise (Painter *p, double step)
{
  RwPlane *noise = rw_plane_new (rw_grid_covering (p->bounds, step), 1);
  for (gsize i = 0; i < rw_grid_cells (&noise->grid); i++)
    noise->data[i] = (float) rw_random_normal (&p->random);
  return noise;
}

/* What a camera would make of the painting: mottled, grainy and a little soft. */
static RwPlane *
photograph (Painter *p, cairo_surface_t *surface, RwGrid grid)
{
  g_autoptr (RwPlane) colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);
  g_autoptr (RwPlane) patches = make_noise (p, 16);
  g_autoptr (RwPlane) tufts = make_noise (p, 2);

  cairo_surface_flush (surface);
  for (int y = 0; y < grid.height; y++) {
    const guint32 *row = (const guint32 *) (cairo_image_surface_get_data (surface) +
                                            (gsize) y * cairo_image_surface_get_stride (surface));
    for (int x = 0; x < grid.width; x++) {
      RwPoint ground = rw_grid_to_ground (&grid, x, y);
      double light = 1 + 0.03 * rw_plane_sample (patches, ground, 0) +
                     0.03 * rw_plane_sample (tufts, ground, 0) +
                     0.04 * rw_random_normal (&p->random);
      for (int c = RW_RED; c <= RW_BLUE; c++)
        rw_plane_at (colour, x, y)[c] = (float) (light * (row[x] >> (16 - 8 * c) & 255) / 255);
      rw_plane_at (colour, x, y)[RW_VALID] = 1;
    }
  }
  return rw_plane_blur (colour, 0.6, 1);
}

RwPlane *
rw_landscape_draw (RwGrid grid, const RwLandscapeRoad *roads, int n_roads)
{
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, grid.width, grid.height);
  g_autoptr (GPtrArray) axes = rw_lines_new ();
  g_autoptr (RwLine) trees = rw_line_new ();
  g_autoptr (RwLine) houses = rw_line_new ();

  for (int i = 0; i < n_roads; i++)
    g_ptr_array_add (axes, rw_line_copy (roads[i].axis));
  g_autoptr (RwPlane) to_road =
      rw_plane_new_distance (rw_grid_covering (rw_grid_bounds (&grid), 2), axes, 30);
  Painter painter = { .cr = cairo_create (surface),
                      .random = rw_random_new (3, 0),
                      .bounds = rw_grid_bounds (&grid),
                      .to_road = to_road,
                      .trees = trees,
                      .houses = houses };

  cairo_translate (painter.cr, 0, grid.height);
  cairo_scale (painter.cr, 1 / grid.step, -1 / grid.step);
  cairo_set_line_join (painter.cr, CAIRO_LINE_JOIN_ROUND);
  paint (&painter, roads, n_roads);

  RwPlane *colour = photograph (&painter, surface, grid);
  cairo_destroy (painter.cr);
  cairo_surface_destroy (surface);
  return colour;
}
