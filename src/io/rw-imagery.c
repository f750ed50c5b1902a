#include "rw-imagery.h"

#include "rw-bands.h"
#include "rw-colour.h"

#include <gdal_alg.h>

enum {
  LATTICE = 32
}; /* cells between exactly projected points; the rest are interpolated */

#define FINEST_PIXEL_M 0.001
#define LARGEST_SIDE_M 5e7

/* What a thread needs to itself in order to read. */
typedef struct {
  GDALDatasetH dataset;
  void *transformer; /* pixels to the ground, and back */
} Reader;

struct RwImagery {
  char *path, *crs, *ground_crs;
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

/* Without @ground_crs, the reader converts to the file's own CRS. */
static gboolean
reader_aim (Reader *reader, const char *path, const char *ground_crs, GError **error)
{
  g_autofree char *target = ground_crs ? g_strconcat ("DST_SRS=", ground_crs, NULL) : NULL;
  char *options[] = { target, NULL };

  g_clear_pointer (&reader->transformer, GDALDestroyGenImgProjTransformer);
  reader->transformer = GDALCreateGenImgProjTransformer2 (reader->dataset, NULL, options);
  if (reader->transformer)
    return TRUE;
  return rw_fail (
      error, RW_ERROR_INPUT,
      _ ("%s: the image has no position on the ground; give it a world file or control points"),
      path);
}

static Reader *
reader_new (const char *path, const char *ground_crs, GError **error)
{
  g_autoptr (Reader) reader = g_new0 (Reader, 1);

  reader->dataset = rw_gdal_open (path, GDAL_OF_RASTER, error);
  if (!reader->dataset)
    return NULL;
  if (GDALGetRasterCount (reader->dataset) == 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: the file holds no image, or several; make a VRT of the one you want"),
                 path);
    return NULL;
  }
  return reader_aim (reader, path, ground_crs, error) ? g_steal_pointer (&reader) : NULL;
}

static RwPoint
reader_convert (const Reader *reader, gboolean to_pixels, RwPoint p)
{
  double z = 0;
  int done = FALSE;
  GDALGenImgProjTransform (reader->transformer, to_pixels, 1, &p.x, &p.y, &z, &done);
  return done ? p : rw_point (NAN, NAN);
}

static gboolean
locate (RwImagery *self, Reader *reader, GError **error)
{
  RwPoint middle = rw_point (self->columns / 2.0, self->rows / 2.0);

  self->crs = rw_gdal_wkt (GDALGetSpatialRef (reader->dataset));
  if (!self->crs)
    self->crs = rw_gdal_wkt (GDALGetGCPSpatialRef (reader->dataset));
  self->ground_crs = rw_crs_ground_for (self->crs, reader_convert (reader, FALSE, middle));
  if (!reader_aim (reader, self->path, self->ground_crs, error))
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
  if (self->resolution > FINEST_PIXEL_M && self->bounds.x1 - self->bounds.x0 < LARGEST_SIDE_M &&
      self->bounds.y1 - self->bounds.y0 < LARGEST_SIDE_M)
    return TRUE;
  return rw_fail (error, RW_ERROR_INPUT,
                  _ ("%s: its coordinates do not fit its coordinate system, or it has none; set "
                     "one with “gdal_edit.py -a_srs”"),
                  self->path);
}

RwImagery *
rw_imagery_open (const char *path, GError **error)
{
  g_autoptr (Reader) reader = reader_new (path, NULL, error);
  if (!reader)
    return NULL;

  g_autoptr (RwImagery) self = g_atomic_rc_box_new0 (RwImagery);
  self->path = g_strdup (path);
  self->columns = GDALGetRasterXSize (reader->dataset);
  self->rows = GDALGetRasterYSize (reader->dataset);
  self->readers = g_async_queue_new_full ((GDestroyNotify) reader_free);
  if (!rw_bands_choose (&self->bands, reader->dataset, path, error) ||
      !locate (self, reader, error))
    return NULL;
  return g_steal_pointer (&self);
}

RwImagery *
rw_imagery_new_shifted (const RwImagery *self, RwPoint shift)
{
  RwImagery *moved = g_atomic_rc_box_new (RwImagery);
  RwPoint by = rw_sub (shift, self->shift);

  *moved = *self;
  moved->path = g_strdup (self->path);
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
  for (int k = 0; k < RW_COLOUR_CHANNELS; k++)
    out[k] = (1 - v) * (a[k] + u * (b[k] - a[k])) + v * (c[k] + u * (d[k] - c[k]));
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
  RwPixelWindow window = { (int) (needed.x0 / factor) * factor, (int) (needed.y0 / factor) * factor,
                           0, 0 };
  int width = (int) ceil ((needed.x1 - window.x) / factor),
      height = (int) ceil ((needed.y1 - window.y) / factor);
  window.width = MIN (width * factor, self->columns - window.x);
  window.height = MIN (height * factor, self->rows - window.y);

  g_autoptr (RwPlane) source = rw_bands_read (&self->bands, reader->dataset, self->path, window,
                                              width, height, cancellable, error);
  if (!source)
    return NULL;
  double scale_x = (double) width / window.width, scale_y = (double) height / window.height;
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++) {
      const RwPoint *corner = lattice + y / LATTICE * across + x / LATTICE;
      double u = (double) (x % LATTICE) / LATTICE, v = (double) (y % LATTICE) / LATTICE;
      RwPoint p = rw_mix (rw_mix (corner[0], corner[1], u),
                          rw_mix (corner[across], corner[across + 1], u), v);
      sample (source, (p.x - window.x) * scale_x - 0.5, (p.y - window.y) * scale_y - 0.5,
              rw_plane_at (result, x, y));
    }
  return g_steal_pointer (&result);
}

RwPlane *
rw_imagery_read (RwImagery *self, const RwGrid *grid, GCancellable *cancellable, GError **error)
{
  Reader *reader = g_async_queue_try_pop (self->readers);

  if (!reader)
    reader = reader_new (self->path, self->ground_crs, error);
  if (!reader)
    return NULL;
  RwGrid in_file = { grid->left - self->shift.x, grid->top - self->shift.y, grid->step, grid->width,
                     grid->height };
  RwPlane *result = warp (self, reader, &in_file, cancellable, error);
  if (result)
    result->grid = *grid;
  g_async_queue_push (self->readers, reader);
  return result;
}
