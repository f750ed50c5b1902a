/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-placement.h"

#include "grids/rw-colour.h"
#include "grids/rw-frame.h"
#include "raster/rw-raster-output.h"
#include "rw-crs.h"
#include "rw-output.h"
#include "text/rw-text-table.h"

#include <errno.h>
#include <glib/gi18n.h>

#define FURTHEST_DIAGONALS 2.0 /* an oblique view is cut off this far from its centre */

static const struct {
  const char *name;
  int first, n; /* channels of the flow; none for a picture */
  gboolean is_first_frame;
} RASTERS[] = {
  { .name = "frame.tif", .is_first_frame = TRUE },
  { .name = RW_MOTION_MOSAIC },
  { .name = "score.tif", .first = RW_FLOW_SCORE, .n = 1 },
  { .name = "flow.tif", .first = RW_FLOW_X, .n = 2 },
  { .name = "consistency.tif", .first = RW_FLOW_CONSISTENCY, .n = 1 },
  { .name = "specificity.tif", .first = RW_FLOW_SPECIFICITY, .n = 1 },
};

void
rw_control_clear (RwControl *self)
{
  g_clear_pointer (&self->frame, rw_line_free);
  g_clear_pointer (&self->ground, rw_line_free);
  g_clear_pointer (&self->ground_crs, g_free);
}

gboolean
rw_control_load (RwControl *self, const char *path, const char *ground_crs, GError **error)
{
  g_return_val_if_fail (self && path, FALSE);

  static const char *const columns[] = { "col|column|pixel|pixel_?x", "row|line|pixel_?y",
                                         "lon|long|lng|longitude", "lat|latitude", NULL };
  g_autofree char *text = rw_text_load (path, error);
  g_autoptr (RwTextTable) table = text ? rw_text_table_parse (text, path, columns, error) : NULL;

  *self = (RwControl){ rw_line_new (), rw_line_new (), NULL };
  for (int i = 0; table && i < rw_text_table_count (table); i++) {
    double v[4];
    if (!rw_text_table_get_numbers (table, i, 0, 4, v, error))
      return FALSE;
    if (fabs (v[2]) > 360 || fabs (v[3]) > 90)
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: point %d is not a longitude and a latitude in degrees"), path, i + 1);
    rw_line_add (self->frame, rw_frame_flip (rw_point (v[0], v[1])));
    rw_line_add (self->ground, rw_point (v[2], v[3]));
  }
  if (!table)
    return FALSE;

  self->ground_crs =
      ground_crs ? g_strdup (ground_crs) : rw_crs_ground_for (RW_CRS_WGS84, self->ground->p[0]);
  g_autoptr (RwTransform) transform =
      rw_transform_new (RW_CRS_WGS84, self->ground_crs, path, error);
  return transform &&
         (rw_transform_points (transform, self->ground->p, self->ground->n) ||
          rw_fail (error, RW_ERROR_INPUT, _ ("%s: its points are far from this map"), path));
}

/* How the ground moves with the frame's x and y at @at. */
static void
differentiate (const RwHomography *to_ground, RwPoint at, RwPoint axes[2])
{
  for (int k = 0; k < 2; k++)
    axes[k] = rw_sub (rw_homography_apply (to_ground, rw_add (at, rw_point (!k, k))),
                      rw_homography_apply (to_ground, at));
}

gboolean
rw_control_fit (const RwControl *self, const char *name, RwHomography *to_ground, double *misfit,
                GError **error)
{
  g_return_val_if_fail (self && to_ground, FALSE);

  int n = MIN (self->frame->n, self->ground->n);
  RwPoint axes[2];

  if (n < RW_FEWEST_PAIRS)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: four points are needed, and there are %d"), name,
                    n);
  if (!rw_homography_fit (to_ground, self->frame->p, self->ground->p, n))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: the points lie nearly in a line, or two of them are swapped"), name);
  differentiate (to_ground, self->frame->p[0], axes);
  if (!(rw_cross (axes[0], axes[1]) > 0))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: the points mirror the frame; are two points or two columns swapped?"),
                    name);

  *misfit = 0;
  for (int i = 0; i < n; i++)
    *misfit = hypot (*misfit, rw_distance (rw_homography_apply (to_ground, self->frame->p[i]),
                                           self->ground->p[i]) /
                                  sqrt (n));
  return TRUE;
}

GPtrArray *
rw_place_carriageways (const GPtrArray *carriageways, const RwHomography *to_ground)
{
  g_return_val_if_fail (carriageways && to_ground, NULL);

  GPtrArray *roads = rw_roads_new ();

  for (guint i = 0; i < carriageways->len; i++) {
    const RwCarriageway *found = carriageways->pdata[i];
    g_autoptr (RwLine) line = rw_line_new ();

    for (int k = 0; k < found->line->n; k++) {
      RwPoint point = rw_homography_apply (to_ground, found->line->p[k]);
      if (isfinite (point.x))
        rw_line_add_distinct (line, point);
    }
    if (line->n < 2)
      continue;
    RwRoad *road = rw_road_new (g_steal_pointer (&line), RW_ORIGIN_MOTION);
    road->traffic = (RwTraffic){ found->both_ways ? RW_TRAVEL_BOTH : RW_TRAVEL_FORWARD,
                                 found->traffic, found->speed };
    g_ptr_array_add (roads, road);
  }
  return roads;
}

/* @plane, north up. */
static RwPlane *
rectify (const RwPlane *plane, const RwHomography *to_ground)
{
  RwHomography to_frame = rw_homography_invert (*to_ground);
  RwBox frame = rw_grid_bounds (&plane->grid), bounds = RW_BOX_EMPTY;
  RwPoint axes[2];

  differentiate (to_ground, rw_box_centre (frame), axes);
  double pixel = sqrt (rw_cross (axes[0], axes[1]));
  RwBox limit = rw_box_around (rw_homography_apply (to_ground, rw_box_centre (frame)),
                               FURTHEST_DIAGONALS * pixel *
                                   hypot (frame.x1 - frame.x0, frame.y1 - frame.y0) / 2);
  for (int k = 0; k < 4; k++) {
    RwPoint corner = rw_homography_apply (
        to_ground, rw_point (k % 2 ? frame.x1 : frame.x0, k / 2 ? frame.y0 : frame.y1));
    bounds = isfinite (corner.x) ? rw_box_include (bounds, corner) : limit;
  }

  RwPlane *result = rw_plane_new (
      rw_grid_covering (rw_box_intersection (bounds, limit), pixel * plane->grid.step),
      plane->channels);
  for (int y = 0; y < result->grid.height; y++)
    for (int x = 0; x < result->grid.width; x++) {
      RwPoint at = rw_homography_apply (&to_frame, rw_grid_to_ground (&result->grid, x, y));
      for (int c = 0; c < plane->channels && rw_box_contains (frame, at); c++)
        rw_plane_at (result, x, y)[c] = rw_plane_sample (plane, at, c);
    }
  return result;
}

/* With the flow for one frame, in the axes and units that @to_ground gives. */
static RwPlane *
convert_flow (const RwMotion *self, const RwHomography *to_ground)
{
  RwPlane *flow = rw_plane_new (self->flow->grid, RW_FLOW_CHANNELS);

  rw_plane_paste (flow, self->flow);
  for (int y = 0; y < flow->grid.height; y++)
    for (int x = 0; x < flow->grid.width; x++) {
      float *cell = rw_plane_at (flow, x, y);
      RwPoint axes[2];
      differentiate (to_ground, rw_grid_to_ground (&flow->grid, x, y), axes);
      RwPoint motion = rw_step (rw_scale (axes[0], cell[RW_FLOW_X]), axes[1], cell[RW_FLOW_Y]);
      cell[RW_FLOW_X] = (float) (motion.x * flow->grid.step / self->gap);
      cell[RW_FLOW_Y] = (float) (motion.y * flow->grid.step / self->gap);
    }
  return flow;
}

gboolean
rw_motion_check_rasters (const char *folder, gboolean overwrite, GError **error)
{
  if (!g_file_test (folder, G_FILE_TEST_EXISTS))
    return rw_output_check (folder, FALSE, error);
  for (guint i = 0; i < G_N_ELEMENTS (RASTERS); i++) {
    g_autofree char *path = g_build_filename (folder, RASTERS[i].name, NULL);
    if (!rw_output_check (path, overwrite, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
rw_motion_write_rasters (const RwMotion *self, const RwHomography *to_ground, const char *crs,
                         const char *folder, gboolean overwrite, GError **error)
{
  g_return_val_if_fail (self, FALSE);

  if (crs &&
      !isfinite (
          rw_homography_apply (to_ground, rw_box_centre (rw_grid_bounds (&self->mosaic->grid))).x))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the middle of the frame is not on the ground"),
                    folder);
  if (g_mkdir_with_parents (folder, 0777) != 0)
    return rw_fail (error, RW_ERROR_OUTPUT, "%s: %s", folder, g_strerror (errno));

  g_autoptr (RwPlane) converted = convert_flow (self, to_ground);
  g_autoptr (RwPlane) flow = crs ? rectify (converted, to_ground) : rw_plane_ref (converted);
  for (guint i = 0; i < G_N_ELEMENTS (RASTERS); i++) {
    g_autofree char *path = g_build_filename (folder, RASTERS[i].name, NULL);
    g_autoptr (RwOutput) output = rw_output_begin (path, overwrite, error);
    if (!output)
      return FALSE;

    const char *draft = rw_output_get_draft (output);
    RwPlane *seen = RASTERS[i].is_first_frame ? self->first : self->mosaic;
    g_autoptr (RwPlane) picture = RASTERS[i].n ? NULL
                                  : crs        ? rectify (seen, to_ground)
                                               : rw_plane_ref (seen);
    if (!(RASTERS[i].n ? rw_raster_write (flow, RASTERS[i].first, RASTERS[i].n, crs, draft, error)
                       : rw_raster_write_colour (picture, TRUE, crs, draft, error)) ||
        !rw_output_finish (output, error))
      return FALSE;
  }
  return TRUE;
}
