/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-frames.h"

#include "appearance/rw-grey.h"
#include "cameras/rw-orientations.h"
#include "raster/rw-terrain.h"
#include "rw-crs.h"

#include <glib/gi18n.h>

#define TOLERANCE_PX 0.15
#define LEAST_TOLERANCE_M 0.15

enum {
  TILE_CELLS = 256,
  TILES_A_FRAME = 48
};

typedef struct {
  RwPhoto *photo;
  RwCamera *camera;
  RwMosaic *grey;
} Frame;

struct RwFrames {
  GMutex lock; /* of the cameras */
  GArray *frames;
  RwTerrain terrain;
};

static void
frame_clear (gpointer data)
{
  Frame *frame = data;

  g_clear_pointer (&frame->grey, rw_mosaic_unref);
  rw_camera_free (frame->camera);
  rw_photo_unref (frame->photo);
}

static Frame *
frame_at (const RwFrames *self, int index)
{
  return &g_array_index (self->frames, Frame, index);
}

static RwPlane *
make_grey (const RwGrid *grid, gpointer photo, GError **error)
{
  g_autoptr (RwPlane) colour = rw_photo_read (photo, grid, error);
  return colour ? rw_grey_from_colour (colour) : NULL;
}

static gboolean
add_frame (RwFrames *self, const char *path, const RwOrientations *orientations, RwRpcBias bias,
           GError **error)
{
  Frame frame = { rw_photo_open (path, NULL, error) };
  if (!frame.photo)
    return FALSE;

  const RwGrid *grid = rw_photo_get_grid (frame.photo);
  if (!orientations || !rw_orientations_has (orientations, path))
    frame.camera = rw_rpc_open (path, self->terrain.crs, bias, orientations ? NULL : error);
  if (orientations && !frame.camera)
    frame.camera =
        rw_orientations_make_camera (orientations, path, grid->width, grid->height, error);
  frame.grey = rw_mosaic_new ((RwMosaicLayout){ .step = 1,
                                                .channels = RW_GREY_CHANNELS,
                                                .tile_cells = TILE_CELLS,
                                                .most_tiles = TILES_A_FRAME,
                                                .bounds = rw_grid_bounds (grid) },
                              make_grey, frame.photo, NULL);
  g_array_append_val (self->frames, frame);
  return frame.camera != NULL;
}

RwFrames *
rw_frames_open (const RwFrameFiles *files, GError **error)
{
  g_return_val_if_fail (files, NULL);

  g_autoptr (RwFrames) self = g_atomic_rc_box_new0 (RwFrames);
  g_autoptr (RwOrientations) orientations =
      files->cameras ? rw_orientations_load (files->cameras, files->interior, error) : NULL;
  const char *crs = orientations ? rw_orientations_get_crs (orientations) : NULL;

  g_mutex_init (&self->lock);
  self->frames = g_array_new (FALSE, FALSE, sizeof (Frame));
  g_array_set_clear_func (self->frames, frame_clear);
  if (crs && !rw_crs_is_metric (crs)) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: the cameras’ positions must be in metres"), files->cameras);
    return NULL;
  }
  if ((files->cameras && !orientations) ||
      !rw_terrain_open (&self->terrain, files->terrain, crs, error))
    return NULL;
  for (const char *const *path = files->frames; *path; path++)
    if (!add_frame (self, *path, orientations, files->bias, error))
      return NULL;
  return g_steal_pointer (&self);
}

RwFrames *
rw_frames_ref (RwFrames *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
frames_clear (gpointer data)
{
  RwFrames *self = data;

  g_array_unref (self->frames);
  rw_terrain_clear (&self->terrain);
  g_mutex_clear (&self->lock);
}

void
rw_frames_unref (RwFrames *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, frames_clear);
}

int
rw_frames_count (const RwFrames *self)
{
  return (int) self->frames->len;
}

RwPhoto *
rw_frames_get_photo (const RwFrames *self, int frame)
{
  return frame_at (self, frame)->photo;
}

const char *
rw_frames_get_crs (const RwFrames *self)
{
  return self->terrain.crs;
}

GPtrArray *
rw_frames_project (RwFrames *self, int frame, const RwSpaceCurve *curve)
{
  g_return_val_if_fail (self && curve, NULL);

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  const RwCamera *camera = frame_at (self, frame)->camera;
  RwBox bounds = rw_grid_bounds (rw_photo_get_grid (frame_at (self, frame)->photo));
  GPtrArray *lines = rw_lines_new ();
  RwLine *line = NULL;

  for (int i = 0; i < curve->plan->n; i++) {
    RwPoint at = rw_pixel_to_frame (camera->project (camera, rw_space_curve_at (curve, i)));
    if (!rw_box_contains (bounds, at)) {
      line = NULL;
      continue;
    }
    if (!line)
      g_ptr_array_add (lines, line = rw_line_new ());
    rw_line_add (line, at);
  }
  return lines;
}

RwSnake3d *
rw_frames_measure (RwFrames *self, int seeded, const RwLine *seeds, gboolean plain_weights,
                   GError **error)
{
  g_return_val_if_fail (self && seeds, NULL);

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  int n = rw_frames_count (self);
  g_autofree RwProbe *probes = g_new0 (RwProbe, n);
  g_autofree RwView *views = g_new0 (RwView, n);
  g_auto (RwProbe) terrain = rw_probe_new (self->terrain.mosaic);
  g_autoptr (RwLine) distinct = rw_line_new ();

  for (int i = 0; i < seeds->n; i++)
    rw_line_add_distinct (distinct, seeds->p[i]);
  for (int i = 0; i < n; i++) {
    const Frame *frame = frame_at (self, (seeded + i) % n);
    probes[i] = rw_probe_new (frame->grey);
    views[i] = (RwView){ frame->camera, &probes[i] };
  }
  RwSnake3d *snake = rw_snake3d_fit (&(RwSnake3dProblem){ .views = views,
                                                          .n_views = n,
                                                          .seeds = distinct,
                                                          .terrain = &terrain,
                                                          .lowest = self->terrain.lowest,
                                                          .highest = self->terrain.highest,
                                                          .plain_weights = plain_weights },
                                     error);
  for (int i = 0; i < n; i++)
    rw_probe_clear (&probes[i]);
  return snake;
}

char *
rw_snake3d_warn (const RwSnake3d *snake)
{
  double loose = 1 - rw_snake3d_get_fixed_share (snake);

  if (snake->views_used < 2)
    return g_strdup (_ ("Only one frame shows this road, so its height is the terrain model’s."));
  return loose > 0 ? g_strdup_printf (
                         _ ("The frames cannot fix the height along %.0f %% of this road. There it "
                            "is in one frame only, or runs along the line between the cameras."),
                         ceil (100 * loose))
                   : NULL;
}

RwSpaceCurve
rw_snake3d_tidy (const RwSnake3d *snake, GArray **kept)
{
  return rw_space_curve_simplify (&snake->curve,
                                  fmax (LEAST_TOLERANCE_M, TOLERANCE_PX * snake->pixel), kept);
}

RwRoad *
rw_frames_make_road (const RwFrames *self, const RwSnake3d *snake, const char *ground_crs,
                     GError **error)
{
  g_return_val_if_fail (self && snake, NULL);

  g_auto (RwSpaceCurve) curve = rw_snake3d_tidy (snake, NULL);
  const char *name = rw_photo_get_path (frame_at (self, 0)->photo);
  g_autoptr (RwTransform) transform = rw_transform_new (self->terrain.crs, ground_crs, name, error);

  if (!transform)
    return NULL;
  if (!rw_transform_points (transform, curve.plan->p, curve.plan->n)) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: this frame is far from the map"), name);
    return NULL;
  }

  RwRoad *road = rw_road_new (g_steal_pointer (&curve.plan), RW_ORIGIN_SNAKE3D);
  road->z = g_steal_pointer (&curve.z);
  road->width = snake->width > 3 * snake->pixel ? snake->width : 0;
  return road;
}
