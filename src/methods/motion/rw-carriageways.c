/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-carriageways.h"

#include "grids/rw-filter.h"
#include "rw-flow.h"

#define STEP_M 3.0
#define ALONG_SIGMA_M 7.0
#define ACROSS_SIGMA_M 7.0 /* so that neighbouring lanes are one ridge */
#define CLAIM_M 13.0       /* traffic this near to a line, and going its way, is that line's */
#define WIDEST_TURN (45 * RW_DEGREE)
#define SLOWEST_SHARE 0.15 /* of the usual speed; anything slower may be parallax */
#define DRIFT_SHARE                                                                                \
  0.3                /* a line that joins no other and is slower than this is smoke or a shadow */
#define SURE_LOG 2.0 /* of a score over the threshold; a busier lane pulls no harder */
#define MOST_LEAD 0.6
#define LEAST_COVER 0.07 /* of the window; one vehicle's trail covers about a fifth */
#define LONGEST_GAP_M 30.0
#define SHORTEST_M 54.0
#define SHORTEST_BRANCH_M 24.0
#define STEERING 0.15 /* the share of a sideways correction that is taken as a turn */

enum {
  FREE,
  TRIED,
  CLAIMED
};

typedef struct {
  const RwPlane *flow;
  double threshold, usual_speed, metre;
  guint8 *states; /* one for each cell */
} Follower;

/* The traffic around a place that goes about one way. */
typedef struct {
  double cover, claimed_share;
  double offset; /* to the left */
  double lead;   /* ahead, in σ; near ±1 beyond the end of a trail */
  RwPoint way;
  double speed, passes;
} View;

static void
carriageway_free (gpointer data)
{
  rw_line_free (((RwCarriageway *) data)->line);
  g_free (data);
}

GPtrArray *
rw_carriageways_new (void)
{
  return g_ptr_array_new_with_free_func (carriageway_free);
}

static RwPoint
motion_of (const float *cell)
{
  return rw_point (cell[RW_FLOW_X], cell[RW_FLOW_Y]);
}

static gboolean
is_traffic (const Follower *self, const float *cell)
{
  return cell[RW_FLOW_SCORE] > self->threshold &&
         rw_norm (motion_of (cell)) > SLOWEST_SHARE * self->usual_speed;
}

static gboolean
goes_along (const Follower *self, const float *cell, RwPoint way)
{
  return is_traffic (self, cell) &&
         rw_dot (motion_of (cell), way) > cos (WIDEST_TURN) * rw_norm (motion_of (cell));
}

static View
look (const Follower *self, RwPoint at, RwPoint way)
{
  const RwGrid *grid = &self->flow->grid;
  double along = ALONG_SIGMA_M * self->metre, across = ACROSS_SIGMA_M * self->metre, total = 1e-9;
  RwCellRange range = rw_grid_range (grid, rw_box_around (at, 2.2 * fmax (along, across)));
  View view = { 0 };

  for (int y = range.y0; y <= range.y1; y++)
    for (int x = range.x0; x <= range.x1; x++) {
      const float *cell = rw_plane_at (self->flow, x, y);
      if (!goes_along (self, cell, way))
        continue;
      RwPoint d = rw_sub (rw_grid_to_ground (grid, x, y), at);
      double left = rw_cross (way, d), speed = rw_norm (motion_of (cell));
      double near = exp (-0.5 * (rw_square (rw_dot (way, d) / along) + rw_square (left / across)));
      double weight = near * fmin (SURE_LOG, log (cell[RW_FLOW_SCORE] / self->threshold));

      view.cover += near * rw_square (grid->step) / (2 * G_PI * along * across);
      view.passes += near * cell[RW_FLOW_COUNT] * speed;
      view.claimed_share += weight * (self->states[(gsize) y * grid->width + x] == CLAIMED);
      view.offset += weight * left;
      view.lead += weight * rw_dot (way, d) / along;
      view.way = rw_step (view.way, motion_of (cell), weight / speed);
      view.speed += weight * speed;
      total += weight;
    }
  view.claimed_share /= total;
  view.offset /= total;
  view.lead /= total;
  view.speed /= total;
  view.way = rw_towards (rw_point (0, 0), view.way);
  return view;
}

/* Extends @line, with the traffic or against it. Returns whether it ran into a claimed road. */
static gboolean
extend (const Follower *self, RwLine *line, RwPoint way, double sign)
{
  double step = STEP_M * self->metre;
  RwBox bounds = rw_grid_bounds (&self->flow->grid);
  RwPoint at = rw_line_last (line);

  for (int missed = 0; missed * STEP_M < LONGEST_GAP_M && rw_box_contains (bounds, at);) {
    at = rw_step (at, way, sign * step);
    View view = look (self, at, way);
    if (view.cover < LEAST_COVER || fabs (view.lead) > MOST_LEAD) {
      missed++;
      continue;
    }
    if (view.claimed_share > 0.7)
      return TRUE;

    RwPoint correction = rw_scale (rw_left (way), CLAMP (view.offset, -step / 2, step / 2));
    at = rw_add (at, correction);
    way = rw_towards (rw_point (0, 0), rw_step (rw_add (way, view.way), correction,
                                                2 * sign * STEERING / ((missed + 1) * step)));
    RwPlace back = rw_line_nearest (line, at);
    if (!rw_box_contains (bounds, at) || back.distance < step / 2)
      break; /* off the frame, or once round a roundabout */
    rw_line_add (line, at);
    missed = 0;
  }
  return FALSE;
}

static void
mark (Follower *self, const RwLine *line, RwPoint only_way, double reach, guint8 state)
{
  const RwGrid *grid = &self->flow->grid;

  for (int i = 0; i < line->n; i++) {
    RwCellRange range = rw_grid_range (grid, rw_box_around (line->p[i], reach));
    RwPoint way = line->n > 1 ? rw_line_tangent (line, i, 2) : only_way;
    for (int y = range.y0; y <= range.y1; y++)
      for (int x = range.x0; x <= range.x1; x++) {
        guint8 *cell = &self->states[(gsize) y * grid->width + x];
        if (*cell < state && rw_distance (rw_grid_to_ground (grid, x, y), line->p[i]) < reach &&
            goes_along (self, rw_plane_at (self->flow, x, y), way))
          *cell = state;
      }
  }
}

/* The carriageway through @seed, or NULL if there is too little of it. */
static RwCarriageway *
follow (Follower *self, RwPoint seed, RwPoint way)
{
  g_autoptr (RwLine) line = rw_line_new_from (&seed, 1);
  View view;

  mark (self, line, way, STEP_M * self->metre, TRIED);
  for (int i = 0; i < 4; i++) {
    view = look (self, line->p[0], way);
    if (view.cover < LEAST_COVER || view.claimed_share > 0.5)
      return NULL;
    line->p[0] = rw_step (line->p[0], rw_left (way), view.offset);
    way = view.way;
  }
  gboolean branches = extend (self, line, way, -1);
  rw_line_reverse (line);
  branches |= extend (self, line, way, 1);

  if (line->n < 2)
    return NULL;

  RwCarriageway found = { 0 };
  for (int i = 0; i < line->n; i++) {
    view = look (self, line->p[i], rw_line_tangent (line, i, 2));
    found.traffic += view.passes / line->n;
    found.speed += view.speed / line->n;
  }
  gboolean kept =
      branches ? line->n * STEP_M >= SHORTEST_BRANCH_M
               : line->n * STEP_M >= SHORTEST_M && found.speed > DRIFT_SHARE * self->usual_speed;
  mark (self, line, way, (kept ? CLAIM_M : STEP_M) * self->metre, kept ? CLAIMED : TRIED);
  if (!kept)
    return NULL;

  g_autoptr (RwLine) even = rw_line_resample (line, STEP_M * self->metre);
  found.line = rw_line_smooth (even, 4);
  return g_memdup2 (&found, sizeof found);
}

static int
compare_scores (gconstpointer a, gconstpointer b, gpointer data)
{
  const float *cells = data;
  float x = cells[*(const gsize *) a * RW_FLOW_CHANNELS + RW_FLOW_SCORE],
        y = cells[*(const gsize *) b * RW_FLOW_CHANNELS + RW_FLOW_SCORE];
  return (x < y) - (x > y);
}

GPtrArray *
rw_carriageways_follow (const RwPlane *flow, double threshold, double metre)
{
  g_autofree guint8 *states = g_new0 (guint8, rw_grid_cells (&flow->grid));
  g_autoptr (GArray) seeds = g_array_new (FALSE, FALSE, sizeof (gsize));
  Follower self = {
    .flow = flow, .threshold = threshold, .usual_speed = 0, .metre = metre, .states = states
  };
  GPtrArray *carriageways = rw_carriageways_new ();
  double total = 1e-9;

  for (gsize i = 0; i < rw_grid_cells (&flow->grid); i++) {
    const float *cell = flow->data + i * RW_FLOW_CHANNELS;
    if (cell[RW_FLOW_SCORE] <= threshold)
      continue;
    g_array_append_val (seeds, i);
    self.usual_speed += cell[RW_FLOW_SCORE] * rw_norm (motion_of (cell));
    total += cell[RW_FLOW_SCORE];
  }
  self.usual_speed /= total;
  g_array_sort_with_data (seeds, compare_scores, flow->data);

  for (guint k = 0; k < seeds->len; k++) {
    gsize i = g_array_index (seeds, gsize, k), row = i / flow->grid.width;
    const float *cell = flow->data + i * RW_FLOW_CHANNELS;
    if (states[i] != FREE || !is_traffic (&self, cell))
      continue;
    RwCarriageway *found = follow (
        &self, rw_grid_to_ground (&flow->grid, (double) (i % flow->grid.width), (double) row),
        rw_towards (rw_point (0, 0), motion_of (cell)));
    if (found)
      g_ptr_array_add (carriageways, found);
  }
  return carriageways;
}
