/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-lanes.h"

#include "geometry/rw-geometry.h"
#include "grids/rw-colour.h"

#define STEP_M 3.0
#define SHORTEST_M 70.0
#define LANE_WINDING 0.007 /* by which the curvature drifts in a step, at most */
#define STRAIGHT_WINDING 0.0006
#define SHARE_DITCH 0.25
#define SHARE_EARTH 0.25
#define SHARE_HAIRPINS 0.012 /* of the steps */
#define LEAST_CHROMA 0.035F  /* roofs and pavements are greyer than fields */
#define DARK 0.15F

enum {
  ATTEMPTS = 6,
  MOST_STEPS = 70,   /* each way */
  BLOCKED_STEPS = 3, /* in a row, which end a lane */
  QUARTERS = 4,
};

/* Whether a lane could run at @at. Beyond the crop it can. */
static gboolean
is_open (const RwCrop *crop, RwPoint at)
{
  if (!rw_box_contains (rw_grid_bounds (&crop->colour->grid), at))
    return TRUE;

  float red = rw_plane_sample (crop->colour, at, RW_RED),
        green = rw_plane_sample (crop->colour, at, RW_GREEN),
        blue = rw_plane_sample (crop->colour, at, RW_BLUE);
  for (int k = RW_COVER_RAILWAY; k <= RW_COVER_BUILDING; k++)
    if (rw_plane_sample (crop->labels, at, RW_LABEL_COVER + k) > 0)
      return FALSE;
  return green < DARK || (green - blue > LEAST_CHROMA && red - green < 3 * LEAST_CHROMA);
}

/* Goes on from the end of @line, with a curvature that drifts. */
static void
wind_on (const RwCrop *crop, RwLine *line, double heading, double winding, RwRandom *random)
{
  double curvature = 0;
  int blocked = 0, hairpin = 0;

  for (int i = 0; i < MOST_STEPS && blocked < BLOCKED_STEPS; i++) {
    if (hairpin > 0) {
      curvature = --hairpin ? curvature : 0;
    } else if (winding > STRAIGHT_WINDING && rw_random_chance (random, SHARE_HAIRPINS)) {
      curvature = (rw_random_chance (random, 0.5) ? 1 : -1) / rw_random_range (random, 8, 20);
      hairpin = (int) (rw_random_range (random, 1.2, 3) / fabs (curvature) / STEP_M);
    } else {
      curvature = 0.9 * curvature + winding * rw_random_normal (random);
    }
    heading += curvature * STEP_M;
    rw_line_add (line, rw_step (line->p[line->n - 1], rw_direction (heading), STEP_M));
    blocked = is_open (crop, line->p[line->n - 1]) ? 0 : blocked + 1;
  }
  line->n -= blocked;
}

static RwLine *
draw_course (const RwCrop *crop, double most_winding, RwRandom *random)
{
  RwBox bounds = rw_grid_bounds (&crop->colour->grid);

  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    g_autoptr (RwLine) line = rw_line_new ();
    double x = rw_random_range (random, bounds.x0, bounds.x1);
    double y = rw_random_range (random, bounds.y0, bounds.y1);
    double heading = rw_random_range (random, 0, 2 * G_PI);
    double winding = rw_random_range (random, 0, most_winding);

    rw_line_add (line, rw_point (x, y));
    wind_on (crop, line, heading, winding, random);
    rw_line_reverse (line);
    wind_on (crop, line, heading + G_PI, winding, random);

    int inside = 0;
    for (int i = 0; i < line->n; i++)
      inside += rw_box_contains (bounds, line->p[i]);
    if (inside * STEP_M > SHORTEST_M)
      return g_steal_pointer (&line);
  }
  return NULL;
}

typedef struct {
  float tint[3];
  float half_width, edge; /* metres; the edge is where it fades into the verge */
  float opacity;
  float median; /* how much grass grows between the wheels */
  float shade;  /* ground darker than this is taken to be in shadow, and so is the lane there */
} Surface;

static Surface
choose_surface (RwWayKind kind, RwRandom *random)
{
  gboolean paved = kind == RW_WAY_STREET;
  float tone = (float) rw_random_range (random, 0.4, 0.9);
  float warmth =
      (float) (paved ? rw_random_range (random, -0.04, 0.05) : rw_random_range (random, 0.08, 0.2));
  Surface surface = { .tint = { tone * (1 + warmth / 2), tone, tone * (1 - warmth) } };

  surface.half_width =
      (float) (paved ? rw_random_range (random, 1.4, 2.7) : rw_random_range (random, 1, 1.7));
  surface.edge = (float) rw_random_range (random, 0.5, paved ? 1.1 : 2);
  surface.opacity =
      (float) (paved ? rw_random_range (random, 0.8, 0.97) : rw_random_range (random, 0.45, 0.8));
  surface.median = paved ? 0 : (float) rw_random_range (random, 0, 0.9);
  surface.shade = (float) rw_random_range (random, 0.15, 0.3);
  return surface;
}

static float
coverage (const Surface *surface, float distance)
{
  float inside = (surface->half_width - distance) / surface->edge + 0.5F;
  return surface->opacity * CLAMP (inside, 0, 1) * (1 - surface->median * MAX (0, 1 - distance));
}

/* @distance has a cell for each quarter of a pixel. */
static void
paint_pixel (RwCrop *crop, int x, int y, const RwPlane *distance, const Surface *surface)
{
  float *pixel = rw_plane_at (crop->colour, x, y), cover[QUARTERS], mean = 0;

  for (int k = 0; k < QUARTERS; k++) {
    cover[k] = coverage (surface, *rw_plane_at (distance, 2 * x + k % 2, 2 * y + k / 2));
    mean += cover[k] / QUARTERS;
  }
  if (mean == 0)
    return;

  float luma = rw_luma (pixel), light = pixel[RW_VALID] * MIN (1, 0.1F + luma / surface->shade);
  float contrast = light * rw_luma (surface->tint) - luma;
  for (int c = RW_RED; c <= RW_BLUE; c++)
    pixel[c] += mean * (light * surface->tint[c] - pixel[c]);
  for (int k = 0; k < QUARTERS && crop->detail; k++) {
    float *detail = rw_plane_at (crop->detail, x, y) + k;
    *detail = (1 - cover[k]) * *detail + (cover[k] - mean) * contrast;
  }
}

static void
paint (RwCrop *crop, const GPtrArray *lines, const Surface *surface)
{
  const RwGrid *grid = &crop->colour->grid;
  g_autoptr (RwPlane) distance =
      rw_plane_new_distance (rw_grid_covering (rw_grid_bounds (grid), grid->step / 2), lines,
                             surface->half_width + surface->edge);

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      paint_pixel (crop, x, y, distance, surface);
}

void
rw_lanes_paint (RwCrop *crop, RwRandom *random)
{
  g_return_if_fail (crop && random);

  RwLine *course = draw_course (crop, LANE_WINDING, random);
  if (!course)
    return;

  g_autoptr (GPtrArray) lines = rw_lines_new ();
  RwWayKind kind = rw_random_chance (random, SHARE_EARTH) ? RW_WAY_TRACK : RW_WAY_STREET;
  Surface surface = choose_surface (kind, random);

  g_ptr_array_add (lines, course);
  paint (crop, lines, &surface);
  rw_labels_add (crop->labels, kind, lines);
}

/* Adds the stretches of @course, moved @by, that lie on open ground and off the labelled ways. */
static void
add_open_stretches (const RwCrop *crop, const RwLine *course, RwPoint by, GPtrArray *lines)
{
  for (int i = 1; i < course->n; i++) {
    RwPoint ends[2] = { rw_add (course->p[i - 1], by), rw_add (course->p[i], by) };

    if ((is_open (crop, ends[0]) || is_open (crop, ends[1])) &&
        rw_plane_sample (crop->labels, ends[0], RW_LABEL_HEADING_WEIGHT) == 0)
      g_ptr_array_add (lines, rw_line_new_from (ends, 2));
  }
}

static Surface
choose_field_surface (gboolean is_ditch, RwRandom *random)
{
  gboolean is_pale = !is_ditch && rw_random_chance (random, 0.35);
  float tone =
      (float) (is_pale ? rw_random_range (random, 0.5, 0.8) : rw_random_range (random, 0.08, 0.3));
  float green = (float) (is_pale ? 1 : rw_random_range (random, 1, 1.4));
  Surface surface = { .tint = { tone, tone * green, 0.75F * tone }, .edge = 1, .shade = DARK };

  surface.half_width = (float) rw_random_range (random, 0.8, is_ditch ? 3 : 1.4);
  surface.opacity = (float) rw_random_range (random, 0.15, is_ditch ? 0.9 : 0.55);
  surface.median = is_ditch ? 0 : (float) rw_random_range (random, 0.5, 1);
  return surface;
}

void
rw_lanes_paint_field_lines (RwCrop *crop, RwRandom *random)
{
  g_return_if_fail (crop && random);

  g_autoptr (RwLine) course = draw_course (crop, STRAIGHT_WINDING, random);
  if (!course)
    return;

  g_autoptr (GPtrArray) lines = rw_lines_new ();
  gboolean is_ditch = rw_random_chance (random, SHARE_DITCH);
  Surface surface = choose_field_surface (is_ditch, random);
  RwPoint across = rw_scale (rw_left (rw_towards (course->p[0], rw_line_last (course))),
                             rw_random_range (random, 12, 36));
  int each_side = is_ditch ? 0 : 1 + rw_random_below (random, 4);

  for (int k = -each_side; k <= each_side; k++)
    add_open_stretches (crop, course, rw_scale (across, k), lines);
  paint (crop, lines, &surface);
}
