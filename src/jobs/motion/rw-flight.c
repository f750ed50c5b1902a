/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-flight.h"

#include "grids/rw-filter.h"
#include "motion/rw-locate.h"
#include "rw-parallel.h"

#include <glib/gi18n.h>

enum {
  SMALLEST_SIDE = 96,
  MOST_CELLS = 40 << 20, /* of the panorama; the sums take 32 bytes for each */
  SEARCH_EVERY = 8       /* reads, once the first few searches for a lost camera have failed */
};

void
rw_flight_clear (RwFlight *self)
{
  g_clear_pointer (&self->video, rw_video_free);
  g_clear_pointer (&self->panorama, rw_panorama_free);
}

gboolean
rw_flight_open (RwFlight *self, const char *path, GError **error)
{
  g_autoptr (RwVideo) video = rw_video_open (path, error);
  if (!video)
    return FALSE;

  const RwGrid *grid = &rw_video_get_first (video)->grid;
  if (MIN (grid->width, grid->height) < SMALLEST_SIDE)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the frames are under %d pixels on a side"), path,
                    SMALLEST_SIDE);
  if (self->video) { /* a clip with more pixels most likely shows as much ground */
    double finer = sqrt ((double) rw_grid_cells (grid) /
                         (double) rw_grid_cells (&rw_video_get_first (self->video)->grid));
    self->factor = MAX (1, (int) lround (self->factor * finer));
    rw_video_free (self->video);
  }
  self->video = g_steal_pointer (&video);
  self->path = path;
  self->read = self->lost = 0;
  self->drift = RW_HOMOGRAPHY_IDENTITY;
  return TRUE;
}

static RwPlane *
prepare (const RwFlight *self, const RwFrame *frame)
{
  g_autoptr (RwPlane) reduced = rw_frame_reduce (frame, self->factor);
  return rw_plane_blur (reduced, self->blur, (int) ceil (2.5 * self->blur));
}

RwPlane *
rw_flight_start (RwFlight *self, int factor, double blur, GError **error)
{
  g_autoptr (RwFrame) frame = NULL;

  if (!rw_video_read (self->video, 0, &frame, error))
    return NULL;
  self->factor = factor;
  self->blur = blur;
  self->pose = RW_POSE_SAME;
  self->read = 1;

  RwPlane *first = prepare (self, frame);
  self->panorama = rw_panorama_new (first);
  return first;
}

typedef struct {
  const RwFlight *flight;
  RwStabiliser *stabiliser;
  RwFrame *frames[RW_FLIGHT_BATCH];
  RwPose poses[RW_FLIGHT_BATCH];
  RwPlane **aligned;
  int n;
} Batch;

static gboolean
align_from (Batch *batch, int index, RwPlane *plane, RwPose start)
{
  RwPose *pose = &batch->poses[index];

  *pose = start;
  if (!rw_stabiliser_align (batch->stabiliser, plane, pose))
    return FALSE;

  RwGrid grid =
      rw_panorama_choose_grid (batch->flight->panorama, rw_pose_get_footprint (pose, &plane->grid));
  batch->aligned[index] = rw_pose_warp (pose, plane, &grid);
  return TRUE;
}

/* From where the frame is expected. */
static void
align_frame (int index, gpointer data)
{
  Batch *batch = data;
  const RwFlight *flight = batch->flight;
  g_autoptr (RwPlane) plane = prepare (flight, batch->frames[index]);
  RwPose expected = flight->pose;

  for (int k = 0; k <= index; k++)
    expected.to_frame = rw_homography_chain (expected.to_frame, flight->drift);
  batch->aligned[index] = NULL;
  align_from (batch, index, plane, expected);
}

/* Returns the index of the last frame that aligned, or -1. Where the camera has changed its pace, a
 * frame is not where it was expected, and is sought again from the one before. */
static int
align_batch (RwFlight *self, Batch *batch)
{
  g_autoptr (RwStabiliser) stabiliser = rw_panorama_new_stabiliser (
      self->panorama, rw_pose_get_footprint (&self->pose, &rw_video_get_first (self->video)->grid));
  int last = -1;

  batch->stabiliser = stabiliser;
  rw_parallel_for (batch->n, align_frame, batch);
  for (int i = 0; i < batch->n; i++) {
    g_autoptr (RwPlane) plane = batch->aligned[i] ? NULL : prepare (self, batch->frames[i]);
    if (!plane || align_from (batch, i, plane, last < 0 ? self->pose : batch->poses[last]))
      last = i;
  }
  batch->stabiliser = NULL;
  return last;
}

/* Searching costs as much as many frames, so it is done ever more seldom while it fails. */
static gboolean
find_again (RwFlight *self, const Batch *batch)
{
  int lost = self->lost++;
  if ((lost & (lost - 1)) != 0 && lost % SEARCH_EVERY != 0)
    return FALSE;

  g_autoptr (RwPlane) plane = prepare (self, batch->frames[batch->n / 2]);
  self->drift = RW_HOMOGRAPHY_IDENTITY;
  return rw_locate_frame (self->panorama, plane, &self->pose);
}

/* The drift is only the shift of the frame's centre, as the rest is mostly noise. */
static void
follow_camera (RwFlight *self, const Batch *batch, int last)
{
  RwPoint centre = rw_box_centre (rw_grid_bounds (&rw_video_get_first (self->video)->grid));
  RwHomography moved =
      rw_homography_chain (rw_homography_invert (self->pose.to_frame), batch->poses[last].to_frame);
  RwPoint shift = rw_sub (centre, rw_homography_apply (&moved, centre));

  self->drift = rw_homography_normalising (rw_scale (shift, 1.0 / (last + 1)), 1);
  self->pose = batch->poses[last];
  self->lost = 0;
}

static gboolean
extend_panorama (RwFlight *self, const Batch *batch, GError **error)
{
  for (int i = batch->n - 1; i >= 0; i--) /* the last frame has the widest new strip */
    if (batch->aligned[i])
      self->has_grown |= rw_panorama_add (self->panorama, batch->aligned[i]) > 0;

  RwGrid grid = rw_panorama_get_grid (self->panorama);
  if (rw_grid_cells (&grid) <= MOST_CELLS)
    return TRUE;
  for (int i = 0; i < batch->n; i++)
    g_clear_pointer (&batch->aligned[i], rw_plane_unref);
  return rw_fail (error, RW_ERROR_INPUT,
                  _ ("%s: by frame %d the camera has covered more ground than one mosaic holds; "
                     "cut the video into shorter flights"),
                  self->path, self->read);
}

int
rw_flight_read (RwFlight *self, int stride, int wanted, RwPlane **aligned, GError **error)
{
  Batch batch = { .flight = self, .aligned = aligned };
  gboolean done = TRUE;

  while (batch.n < wanted &&
         (done = rw_video_read (self->video, stride - 1, &batch.frames[batch.n], error)) &&
         batch.frames[batch.n])
    batch.n++;
  self->read += batch.n * stride;
  self->has_grown = self->is_at_last = FALSE;
  if (done && batch.n > 0) {
    int last = align_batch (self, &batch);

    if (last < 0 && find_again (self, &batch))
      last = align_batch (self, &batch);
    if (last >= 0)
      follow_camera (self, &batch, last);
    self->is_at_last = last == batch.n - 1;
    done = extend_panorama (self, &batch, error);
  }
  for (int i = 0; i < batch.n; i++)
    rw_frame_free (batch.frames[i]);
  return done ? batch.n : -1;
}

gboolean
rw_flight_report (const RwFlight *self, const RwProgress *progress, GError **error)
{
  int count = rw_video_count (self->video);
  return rw_progress_report (progress, fmin (1, self->read / (count ? count : self->read + 500.0)),
                             error);
}
