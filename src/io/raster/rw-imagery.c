/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-imagery.h"

#include "grids/rw-colour.h"
#include "rw-bands.h"
#include "rw-hints.h"
#include "rw-service.h"
#include "rw-stages.h"
#include "rw-subdatasets.h"
#include "rw-tile-set.h"
#include "rw-vrt.h"

#include <cpl_vsi.h>
#include <gdal_alg.h>

enum {
  LATTICE = 32
}; /* cells between exactly projected points; the rest are interpolated */

#define FINEST_PIXEL_M 0.001
#define COARSEST_PIXEL_M 1000.0
#define ON_PIXEL 1e-4
#define SAME_SIZE 0.02 /* as a share */
#define LARGEST_SIDE_M 5e7
#define WIDEST_SERVICE_M 1e6 /* no one projection serves more */
#define SLOW_PIXELS 1e8      /* to show whole without overviews */

/* What a thread needs to itself in order to read. */
typedef struct {
  GDALDatasetH dataset;
  void *transformer; /* pixels to the ground, and back */
  double pixel;      /* in its place, for imagery that has only a size */
} Reader;

struct RwImagery {
  char *path, *crs, *ground_crs;
  char *mosaic; /* what GDAL opens, if that is not the path */
  gboolean is_whole_service, is_slow;
  double pixel;  /* as the user has given it, or 0 */
  int tile_side; /* of an XYZ server, where it is not the usual one */
  int columns, rows;
  RwBox bounds;
  RwPoint shift;
  double resolution;
  RwBands bands;
  GAsyncQueue *readers; /* those not in use */
};

static void
reader_free (Reader *reader)
{
  if (reader->transformer)
    GDALDestroyGenImgProjTransformer (reader->transformer);
  if (reader->dataset)
    GDALClose (reader->dataset);
  g_free (reader);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Reader, reader_free)

/* Until there is a ground CRS, the reader converts to the file's own. */
static gboolean
reader_aim (Reader *reader, const RwImagery *self, GError **error)
{
  g_autofree char *source = self->ground_crs ? g_strconcat ("SRC_SRS=", self->crs, NULL) : NULL;
  g_autofree char *target =
      self->ground_crs ? g_strconcat ("DST_SRS=", self->ground_crs, NULL) : NULL;
  char *options[] = { source, target, NULL };

  g_clear_pointer (&reader->transformer, GDALDestroyGenImgProjTransformer);
  reader->transformer = GDALCreateGenImgProjTransformer2 (reader->dataset, NULL, options);
  reader->pixel = self->pixel;
  return reader->transformer || (self->pixel > 0 && !self->crs) ||
         rw_fail (error, RW_ERROR_NEEDS_PIXEL_SIZE,
                  _ ("%s: the image has no position on the ground: no world file, and no control "
                     "points"),
                  self->path);
}

static GDALDatasetH
open_dataset (const RwImagery *self, GError **error)
{
  if (!self->mosaic)
    return rw_gdal_open (self->path, GDAL_OF_RASTER, error);

  rw_gdal_begin ();
  GDALDatasetH dataset = GDALOpenEx (self->mosaic, GDAL_OF_RASTER, NULL, NULL, NULL);
  if (!dataset)
    rw_gdal_fail (error, RW_ERROR_INPUT, self->path, _ ("the imagery cannot be opened"));
  return dataset;
}

static Reader *
reader_new (const RwImagery *self, GError **error)
{
  g_autoptr (Reader) reader = g_new0 (Reader, 1);

  reader->dataset = open_dataset (self, error);
  if (!reader->dataset)
    return NULL;
  if (!self->columns && !rw_subdatasets_check (reader->dataset, self->path, error))
    return NULL;
  return reader_aim (reader, self, error) ? g_steal_pointer (&reader) : NULL;
}

static RwPoint
reader_convert (const Reader *reader, gboolean to_pixels, RwPoint p)
{
  double z = 0;
  int done = FALSE;

  if (!reader->transformer)
    return rw_scale (rw_point (p.x, -p.y), to_pixels ? 1 / reader->pixel : reader->pixel);
  GDALGenImgProjTransform (reader->transformer, to_pixels, 1, &p.x, &p.y, &z, &done);
  return done ? p : rw_point (NAN, NAN);
}

static gboolean
describe_mosaic (RwImagery *self, GError **error)
{
  g_autofree char *layer = rw_hints_get (self->path, RW_HINT_LAYER);
  g_autofree char *area = rw_hints_get (self->path, RW_HINT_AREA);
  gboolean is_tiles = rw_tile_set_is (self->path);

  self->mosaic = is_tiles ? rw_tile_set_describe (self->path, error)
                          : rw_service_describe_sized (self->path, self->tile_side);
  self->is_whole_service = self->mosaic && !is_tiles && !area;
  if (layer && !self->mosaic && !is_tiles)
    self->mosaic = rw_subdatasets_find (self->path, error);
  if ((is_tiles || layer) && !self->mosaic)
    return FALSE;
  if (!area)
    return TRUE;

  g_auto (GDALDatasetH) whole = open_dataset (self, error);
  g_free (self->mosaic);
  self->mosaic = whole ? rw_vrt_describe_area (whole, area, self->path, error) : NULL;
  return self->mosaic != NULL;
}

static gboolean
read_hints (RwImagery *self, GError **error)
{
  g_autofree char *crs = rw_hints_get (self->path, RW_HINT_CRS);
  g_autofree char *pixel = rw_hints_get (self->path, RW_HINT_PIXEL);
  char *rest = NULL;

  self->pixel = pixel ? g_ascii_strtod (g_strdelimit (pixel, ",", '.'), &rest) : 0;
  if (pixel && (*rest || !(self->pixel > FINEST_PIXEL_M && self->pixel < COARSEST_PIXEL_M)))
    return rw_fail (error, RW_ERROR_NEEDS_PIXEL_SIZE, _ ("%s: “%s” is not a pixel size in metres"),
                    self->path, pixel);
  self->crs = crs ? rw_crs_parse (crs, error) : NULL;
  return (self->crs || !crs) && describe_mosaic (self, error);
}

static gboolean
locate (RwImagery *self, Reader *reader, const char *ground_crs, GError **error)
{
  RwPoint middle = rw_point (self->columns / 2.0, self->rows / 2.0);

  if (!self->crs)
    self->crs = rw_gdal_wkt (GDALGetSpatialRef (reader->dataset));
  if (!self->crs)
    self->crs = rw_gdal_wkt (GDALGetGCPSpatialRef (reader->dataset));
  self->ground_crs = ground_crs && self->crs
                         ? g_strdup (ground_crs)
                         : rw_crs_ground_for (self->crs, reader_convert (reader, FALSE, middle));
  if (!reader_aim (reader, self, error))
    return FALSE;

  self->bounds = RW_BOX_EMPTY;
  for (int i = 0; i <= 8; i++)
    for (int j = 0; j <= 8; j++)
      self->bounds = rw_box_include (
          self->bounds,
          reader_convert (reader, FALSE,
                          rw_point (self->columns * (i / 8.0), self->rows * (j / 8.0))));

  RwPoint centre = reader_convert (reader, FALSE, middle);
  RwPoint across =
      rw_sub (reader_convert (reader, FALSE, rw_add (middle, rw_point (1, 0))), centre);
  RwPoint down = rw_sub (reader_convert (reader, FALSE, rw_add (middle, rw_point (0, 1))), centre);
  self->resolution = sqrt (fabs (rw_cross (across, down)));
  if (self->is_whole_service && !(self->resolution * self->columns < WIDEST_SERVICE_M))
    return rw_fail (error, RW_ERROR_NEEDS_AREA,
                    _ ("%s: this service covers too much of the world to open whole"), self->path);
  /* Only a pixel size that agrees with them shows that such coordinates are metres. */
  if (!self->crs && !(fabs (self->resolution - self->pixel) < SAME_SIZE * self->pixel))
    return rw_fail (
        error, RW_ERROR_NEEDS_IMAGE_CRS,
        _ ("%s: it has coordinates, %g to a pixel, but does not name their coordinate system"),
        self->path, self->resolution);
  if (self->resolution > FINEST_PIXEL_M && self->bounds.x1 - self->bounds.x0 < LARGEST_SIDE_M &&
      self->bounds.y1 - self->bounds.y0 < LARGEST_SIDE_M)
    return TRUE;
  return rw_fail (error, RW_ERROR_NEEDS_IMAGE_CRS,
                  _ ("%s: its coordinates do not fit its coordinate system"), self->path);
}

static RwImagery *
open_sized (const char *path, const char *ground_crs, RwChooseBandsFunc choose, int tile_side,
            GError **error)
{
  g_autoptr (RwImagery) self = g_atomic_rc_box_new0 (RwImagery);

  self->path = g_strdup (path);
  self->tile_side = tile_side;
  self->readers = g_async_queue_new_full ((GDestroyNotify) reader_free);
  g_autoptr (Reader) reader = read_hints (self, error) ? reader_new (self, error) : NULL;
  if (!reader)
    return NULL;
  self->columns = GDALGetRasterXSize (reader->dataset);
  self->rows = GDALGetRasterYSize (reader->dataset);
  self->is_slow = (double) self->columns * self->rows > SLOW_PIXELS &&
                  GDALGetOverviewCount (GDALGetRasterBand (reader->dataset, 1)) == 0;
  if (!locate (self, reader, ground_crs, error) ||
      !choose (&self->bands, reader->dataset, path, self->resolution, error))
    return NULL;
  g_async_queue_push (self->readers, g_steal_pointer (&reader)); /* with its headers read */
  return g_steal_pointer (&self);
}

/* An XYZ server does not say how large its tiles are, other than by sending one. */
static RwImagery *
open_on (const char *path, const char *ground_crs, RwChooseBandsFunc choose, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autoptr (GError) cause = NULL;
  RwImagery *self = open_sized (path, ground_crs, choose, 0, &cause);

  if (self)
    return self;
  if (rw_service_find_tile_side (cause))
    return open_sized (path, ground_crs, choose, rw_service_find_tile_side (cause), error);
  g_propagate_error (error, g_steal_pointer (&cause));
  return NULL;
}

RwImagery *
rw_imagery_open (const char *path, GError **error)
{
  return open_on (path, NULL, rw_bands_choose, error);
}

RwImagery *
rw_imagery_open_over (const char *path, const RwImagery *other, GError **error)
{
  g_autoptr (RwImagery) self = open_on (path, other->ground_crs, rw_bands_choose, error);

  if (!self || rw_box_overlaps (self->bounds, other->bounds))
    return g_steal_pointer (&self);
  g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the image does not overlap the map"), path);
  return NULL;
}

RwImagery *
rw_imagery_open_probabilities (const char *path, const RwImagery *other, GError **error)
{
  g_return_val_if_fail (path && other, NULL);

  g_autoptr (RwImagery) self =
      open_on (path, other->ground_crs, rw_bands_choose_probability, error);

  if (self && !self->crs != !other->crs)
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: only one of this raster and the imagery has a coordinate system"), path);
  else if (self && !rw_box_overlaps (self->bounds, other->bounds))
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the raster does not overlap the imagery"),
                 path);
  else
    return g_steal_pointer (&self);
  return NULL;
}

char *
rw_imagery_describe_files (const RwImagery *self)
{
  g_auto (GDALDatasetH) dataset = open_dataset (self, NULL);
  char **files = dataset ? GDALGetFileList (dataset) : NULL;
  g_autoptr (GPtrArray) tiles = rw_tile_set_list (self->path);
  GString *text = g_string_new (self->path);
  VSIStatBufL status;

  for (guint i = 0; i < tiles->len; i++) /* a mosaic may not name them itself */
    files = CSLAddString (files, tiles->pdata[i]);
  for (char **file = files; file && *file; file++)
    if (VSIStatL (*file, &status) == 0)
      g_string_append_printf (text, " %lld %lld", (long long) status.st_size,
                              (long long) status.st_mtime);
  CSLDestroy (files);
  return g_string_free (text, FALSE);
}

gboolean
rw_imagery_is_grey (const RwImagery *self)
{
  return self->bands.is_grey;
}

gboolean
rw_imagery_needs_overviews (const RwImagery *self)
{
  return self->is_slow;
}

char *
rw_imagery_write_overviews (const RwImagery *self, const char *path, const RwProgress *progress,
                            GError **error)
{
  static const RwHint still_needed[] = { RW_HINT_BANDS, RW_HINT_CRS, RW_HINT_PIXEL };
  g_autofree char *given = rw_hints_get_path (self->path);
  g_autofree char *full = g_canonicalize_filename (given, NULL);
  g_auto (GDALDatasetH) dataset =
      self->mosaic ? open_dataset (self, error) : rw_gdal_open (full, GDAL_OF_RASTER, error);
  char *name = dataset && rw_vrt_write_with_overviews (dataset, path, progress, error)
                   ? g_strdup (path)
                   : NULL;

  for (guint i = 0; name && i < G_N_ELEMENTS (still_needed); i++) {
    g_autofree char *before = name;
    g_autofree char *value = rw_hints_get (self->path, still_needed[i]);
    name = rw_hints_add (before, still_needed[i], value);
  }
  return name;
}

RwImagery *
rw_imagery_new_shifted (const RwImagery *self, RwPoint shift)
{
  RwImagery *moved = g_atomic_rc_box_new (RwImagery);
  RwPoint by = rw_sub (shift, self->shift);

  *moved = *self;
  moved->path = g_strdup (self->path);
  moved->mosaic = g_strdup (self->mosaic);
  moved->crs = g_strdup (self->crs);
  moved->ground_crs = g_strdup (self->ground_crs);
  moved->readers = g_async_queue_ref (self->readers);
  moved->shift = shift;
  moved->bounds = (RwBox){ self->bounds.x0 + by.x, self->bounds.y0 + by.y, self->bounds.x1 + by.x,
                           self->bounds.y1 + by.y };
  return moved;
}

RwPoint
rw_imagery_get_shift (const RwImagery *self)
{
  return self->shift;
}

RwImagery *
rw_imagery_ref (RwImagery *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
imagery_clear (gpointer data)
{
  RwImagery *self = data;
  g_free (self->path);
  g_free (self->mosaic);
  g_free (self->crs);
  g_free (self->ground_crs);
  g_async_queue_unref (self->readers);
}

void
rw_imagery_unref (RwImagery *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, imagery_clear);
}

const char *
rw_imagery_get_path (const RwImagery *self)
{
  return self->path;
}
const char *
rw_imagery_get_crs (const RwImagery *self)
{
  return self->crs;
}
const char *
rw_imagery_get_ground_crs (const RwImagery *self)
{
  return self->ground_crs;
}
RwBox
rw_imagery_get_bounds (const RwImagery *self)
{
  return self->bounds;
}
double
rw_imagery_get_resolution (const RwImagery *self)
{
  return self->resolution;
}

static void
sample (const RwPlane *source, double x, double y, float *out)
{
  int right = source->grid.width - 1, bottom = source->grid.height - 1;
  if (!(x >= -0.5 && y >= -0.5 && x <= right + 0.5 && y <= bottom + 0.5))
    return;

  x = MAX (x, 0);
  y = MAX (y, 0);
  int x0 = (int) x, y0 = (int) y, x1 = MIN (x0 + 1, right), y1 = MIN (y0 + 1, bottom);
  float u = (float) (x - x0), v = (float) (y - y0);
  const float *a = rw_plane_at (source, x0, y0), *b = rw_plane_at (source, x1, y0),
              *c = rw_plane_at (source, x0, y1), *d = rw_plane_at (source, x1, y1);
#pragma omp simd
  for (int k = 0; k < RW_COLOUR_CHANNELS; k++)
    out[k] = (1 - v) * (a[k] + u * (b[k] - a[k])) + v * (c[k] + u * (d[k] - c[k]));
}

/* The first @n of LATTICE steps from @from to @to. Where they fall on whole pixels, as a north-up
 * image's do on the screen, that is a copy. */
static void
sample_run (const RwPlane *source, RwPoint from, RwPoint to, int n, float *out)
{
  RwPoint whole = rw_point (round (from.x), round (from.y)),
          step = rw_scale (rw_sub (to, from), 1.0 / LATTICE);

  if (fabs (from.x - whole.x) + fabs (from.y - whole.y) + fabs (to.x - whole.x - LATTICE) +
              fabs (to.y - whole.y) <
          ON_PIXEL &&
      rw_box_contains ((RwBox){ 0, 0, source->grid.width - n, source->grid.height - 1 }, whole)) {
    memcpy (out, rw_plane_at (source, (int) whole.x, (int) whole.y),
            (gsize) n * RW_COLOUR_CHANNELS * sizeof *out);
    return;
  }
  for (int i = 0; i < n; i++)
    sample (source, from.x + i * step.x, from.y + i * step.y, out + i * RW_COLOUR_CHANNELS);
}

/* GDAL's warper would do, but it sets up for every call, and cannot pick pixels from a huge
 * mosaic without overviews. Here GDAL projects a lattice and reads one reduced window. */
static RwPlane *
warp (RwImagery *self, Reader *reader, const RwGrid *grid, GCancellable *cancellable,
      GError **error)
{
  g_autoptr (RwPlane) result = rw_plane_new (*grid, RW_COLOUR_CHANNELS);
  int across = grid->width / LATTICE + 2, down = grid->height / LATTICE + 2;
  g_autofree RwPoint *lattice = g_new0 (RwPoint, (gsize) across * down);
  double reduction = MAX (1, grid->step / self->resolution);
  RwBox needed = RW_BOX_EMPTY;

  for (int j = 0; j < down; j++)
    for (int i = 0; i < across; i++) {
      lattice[j * across + i] =
          reader_convert (reader, TRUE, rw_grid_to_ground (grid, i * LATTICE, j * LATTICE));
      RwPoint inside = reader_convert (reader, TRUE,
                                       rw_grid_to_ground (grid, MIN (i * LATTICE, grid->width - 1),
                                                          MIN (j * LATTICE, grid->height - 1)));
      if (isfinite (inside.x))
        needed = rw_box_include (needed, inside);
    }

  /* Whole reductions on a fixed raster of source pixels leave no seam between windows. */
  int factor = (int) (reduction + 0.25);
  needed = rw_box_intersection (rw_box_grow (needed, factor),
                                (RwBox){ 0, 0, self->columns, self->rows });
  if (!(needed.x0 < needed.x1 && needed.y0 < needed.y1))
    return g_steal_pointer (&result);
  RwPixelWindow window = { .x = (int) (needed.x0 / factor) * factor,
                           .y = (int) (needed.y0 / factor) * factor };
  int width = (int) ceil ((needed.x1 - window.x) / factor),
      height = (int) ceil ((needed.y1 - window.y) / factor);
  window.width = MIN (width * factor, self->columns - window.x);
  window.height = MIN (height * factor, self->rows - window.y);

  g_autoptr (RwPlane) source = rw_bands_read (&self->bands, reader->dataset, self->path, window,
                                              width, height, cancellable, error);
  if (!source)
    return NULL;
  double scale_x = (double) width / window.width, scale_y = (double) height / window.height;
  for (int i = 0; i < across * down; i++)
    lattice[i] = rw_point ((lattice[i].x - window.x) * scale_x - 0.5,
                           (lattice[i].y - window.y) * scale_y - 0.5);
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x += LATTICE) {
      const RwPoint *corner = lattice + y / LATTICE * across + x / LATTICE;
      double v = (double) (y % LATTICE) / LATTICE;
      sample_run (source, rw_mix (corner[0], corner[across], v),
                  rw_mix (corner[1], corner[across + 1], v), MIN (LATTICE, grid->width - x),
                  rw_plane_at (result, x, y));
    }
  return g_steal_pointer (&result);
}

RwPlane *
rw_imagery_read (RwImagery *self, const RwGrid *grid, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (self != NULL && grid != NULL, NULL);

  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_READING);
  Reader *reader = g_async_queue_try_pop (self->readers);

  if (!reader)
    reader = reader_new (self, error);
  if (!reader)
    return NULL;
  RwGrid in_file = *grid;
  in_file.left -= self->shift.x;
  in_file.top -= self->shift.y;
  RwPlane *result = warp (self, reader, &in_file, cancellable, error);
  if (result)
    result->grid = *grid;
  g_async_queue_push_front (self->readers, reader); /* it has the blocks next to these */
  return result;
}
