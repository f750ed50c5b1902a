/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-locate.h"

#include "rw-parallel.h"

#define ZOOM_STEP 1.26
#define LEAST_OVERLAP 0.3
#define LEAST_CORRELATION 0.5

enum {
  SMALLEST_SIDE = 20, /* cells of the frame, in the search */
  POINTS_A_SIDE = 14,
  POINTS = POINTS_A_SIDE * POINTS_A_SIDE,
  TURNS = 36,
  ZOOMS = 5,
  MOST_TRIED = 12
};

typedef struct {
  double score;
  RwPose pose;
} Guess;

/* Both planes are coarse. */
typedef struct {
  RwPlane *ground, *frame;
  Guess guesses[TURNS * ZOOMS];
} Search;

/* Points of the frame, as whole cells of the ground from where the frame's centre is. */
typedef struct {
  int x[POINTS], y[POINTS];
  double grey[POINTS];
} Pattern;

static Pattern
make_pattern (const Search *self, RwHomography to_frame)
{
  RwHomography from_frame = rw_homography_invert (to_frame);
  const RwGrid *grid = &self->frame->grid;
  double step = self->ground->grid.step;
  Pattern pattern;

  for (int k = 0; k < POINTS; k++) {
    int column = k % POINTS_A_SIDE, row = k / POINTS_A_SIDE;
    RwPoint at = rw_homography_apply (
        &from_frame, rw_grid_to_ground (grid, (column + 1.0) * grid->width / (POINTS_A_SIDE + 1),
                                        (row + 1.0) * grid->height / (POINTS_A_SIDE + 1)));

    pattern.x[k] = (int) lround (at.x / step);
    pattern.y[k] = (int) lround (-at.y / step);
    pattern.grey[k] = rw_plane_sample (
        self->frame,
        rw_homography_apply (&to_frame, rw_point (pattern.x[k] * step, -pattern.y[k] * step)), 0);
  }
  return pattern;
}

/* The correlation, lowered where few points overlap, as those agree more often by chance. */
static double
compare (const RwPlane *ground, const Pattern *pattern, int x, int y, RwPose *pose)
{
  double n = 0, a = 0, b = 0, aa = 0, ab = 0, bb = 0;

  for (int k = 0; k < POINTS; k++) {
    int column = x + pattern->x[k], row = y + pattern->y[k];
    if (column < 0 || row < 0 || column >= ground->grid.width || row >= ground->grid.height ||
        isnan (*rw_plane_at (ground, column, row)))
      continue;

    double seen = *rw_plane_at (ground, column, row), grey = pattern->grey[k];
    n++;
    a += grey;
    b += seen;
    aa += grey * grey;
    ab += grey * seen;
    bb += seen * seen;
  }

  double own = n * aa - a * a, theirs = n * bb - b * b;
  if (n < LEAST_OVERLAP * POINTS || own <= 0 || theirs <= 0)
    return 0;
  pose->gain = sqrt (theirs / own);
  pose->bias = (b - pose->gain * a) / n;

  double correlation = (n * ab - a * b) / sqrt (own * theirs);
  return correlation < LEAST_CORRELATION ? 0 : atanh (fmin (correlation, 0.99)) * sqrt (n);
}

/* The best place for one turn and zoom. */
static void
guess (int index, gpointer data)
{
  Search *self = data;
  const RwGrid *grid = &self->ground->grid;
  int zoom = index / TURNS - ZOOMS / 2;
  RwPoint way = rw_scale (rw_direction (2 * G_PI * (index % TURNS) / TURNS),
                          pow (ZOOM_STEP, zoom) * self->frame->grid.step / grid->step),
          centre = rw_box_centre (rw_grid_bounds (&self->frame->grid));
  RwHomography to_frame = {
    { { way.x, -way.y, centre.x }, { way.y, way.x, centre.y }, { 0, 0, 1 } }
  };
  Pattern pattern = make_pattern (self, to_frame);

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++) {
      RwPose pose = RW_POSE_SAME;
      double score = compare (self->ground, &pattern, x, y, &pose);
      if (score <= self->guesses[index].score)
        continue;
      pose.to_frame = rw_homography_chain (
          rw_homography_normalising (rw_grid_to_ground (grid, x, y), 1), to_frame);
      self->guesses[index] = (Guess){ score, pose };
    }
}

static int
compare_guesses (const void *a, const void *b)
{
  double x = ((const Guess *) a)->score, y = ((const Guess *) b)->score;
  return (x < y) - (x > y);
}

static void
halve (RwPlane **plane)
{
  g_autoptr (RwPlane) before = *plane;
  *plane = rw_stabiliser_halve (before);
}

gboolean
rw_locate_frame (const RwPanorama *panorama, RwPlane *frame, RwPose *pose)
{
  g_return_val_if_fail (panorama && frame && pose, FALSE);

  g_autofree Search *search = g_new0 (Search, 1);

  search->ground = rw_panorama_cut (panorama, rw_panorama_get_grid (panorama));
  search->frame = rw_plane_ref (frame);
  while (MIN (search->frame->grid.width, search->frame->grid.height) >= 2 * SMALLEST_SIDE &&
         MIN (search->ground->grid.width, search->ground->grid.height) >= 2) {
    halve (&search->ground);
    halve (&search->frame);
  }

  g_autoptr (RwPlane) seen = search->ground; /* the frame's centre may lie beyond it */
  search->ground = rw_plane_cut (seen, rw_grid_grow (&seen->grid, SMALLEST_SIDE / 2), NAN);
  rw_parallel_for (TURNS * ZOOMS, guess, search);
  rw_plane_unref (search->ground);
  rw_plane_unref (search->frame);

  qsort (search->guesses, G_N_ELEMENTS (search->guesses), sizeof (Guess), compare_guesses);
  for (int k = 0; k < MOST_TRIED && search->guesses[k].score > 0; k++) {
    RwPose trial = search->guesses[k].pose;
    g_autoptr (RwStabiliser) stabiliser =
        rw_panorama_new_stabiliser (panorama, rw_pose_get_footprint (&trial, &frame->grid));

    if (rw_stabiliser_align (stabiliser, frame, &trial)) {
      *pose = trial;
      return TRUE;
    }
  }
  return FALSE;
}
