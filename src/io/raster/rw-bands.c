/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-bands.h"

#include "grids/rw-colour.h"
#include "rw-hints.h"
#include "rw-service.h"
#include "rw-stretch.h"
#include "rw-warning.h"

#define MOST_TRACED_PIXELS 1e8   /* without overviews, tracing a collar reads them all */
#define OVERVIEW_SLACK 1.2       /* an overview may be this much too coarse, as in GDAL */
#define MOST_SEARCHED_PIXELS 1e7 /* for fill that no sample has shown */

/* Of a raster of road probabilities. */
#define ROUNDING 0.02     /* by which resampling may overshoot its range */
#define LEAST_HIGHEST 0.4 /* of the range: some place is about as likely a road as not */
#define UNLIKELY 0.15
#define LEAST_UNLIKELY 0.4 /* of the ground */

enum {
  SURVEY_SIDE = 1024,
  SAMPLES_ACROSS = 6,
  SAMPLE_SIDE = 128,
  MOST_AVERAGED = 8, /* a greater reduction picks pixels, which spares reading most of them */
};

static int CPL_STDCALL
go_on (double fraction, const char *message, void *cancellable)
{
  return !g_cancellable_is_cancelled (cancellable);
}

/* The coarsest overview that serves @reduction; or @band itself. */
static GDALRasterBandH
find_overview (GDALRasterBandH band, double reduction)
{
  GDALRasterBandH best = band;

  for (int i = 0; i < GDALGetOverviewCount (band); i++) {
    GDALRasterBandH overview = GDALGetOverview (band, i);
    if (overview && GDALGetRasterBandXSize (overview) < GDALGetRasterBandXSize (best) &&
        GDALGetRasterBandXSize (overview) * reduction * OVERVIEW_SLACK >=
            GDALGetRasterBandXSize (band))
      best = overview;
  }
  return best;
}

/* Reads @w, which is in the pixels of @dataset, from a band of any size. */
static CPLErr
read_scaled (GDALDatasetH dataset, GDALRasterBandH band, RwPixelWindow w, void *data, int width,
             int height, GDALDataType type, GSpacing pixel, GDALRasterIOExtraArg extra)
{
  int columns = GDALGetRasterBandXSize (band), rows = GDALGetRasterBandYSize (band);
  double across = (double) columns / GDALGetRasterXSize (dataset),
         down = (double) rows / GDALGetRasterYSize (dataset);

  extra.bFloatingPointWindowValidity = columns != GDALGetRasterXSize (dataset);
  extra.dfXOff = w.x * across;
  extra.dfYOff = w.y * down;
  extra.dfXSize = fmin (w.width * across, columns - extra.dfXOff);
  extra.dfYSize = fmin (w.height * down, rows - extra.dfYOff);

  int x = (int) extra.dfXOff, y = (int) extra.dfYOff;
  return GDALRasterIOEx (band, GF_Read, x, y, CLAMP ((int) lround (extra.dfXSize), 1, columns - x),
                         CLAMP ((int) lround (extra.dfYSize), 1, rows - y), data, width, height,
                         type, pixel, pixel * width, &extra);
}

/* The bands' own values, with the mask in RW_VALID. */
static RwPlane *
read_once (const RwBands *self, GDALDatasetH dataset, const char *path, RwPixelWindow w, int width,
           int height, GCancellable *cancellable, GError **error)
{
  g_autoptr (RwPlane) plane = rw_plane_new ((RwGrid){ 0, 0, 1, width, height }, RW_COLOUR_CHANNELS);
  GSpacing pixel = RW_COLOUR_CHANNELS * sizeof (float);
  int index[3] = { self->index[0], self->index[1], self->index[2] };
  GDALRasterIOExtraArg extra;

  INIT_RASTERIO_EXTRA_ARG (extra);
  extra.eResampleAlg = self->has_palette || self->picks_pixels || w.width > MOST_AVERAGED * width
                           ? GRIORA_NearestNeighbour
                           : GRIORA_Average;
  extra.pfnProgress = go_on;
  extra.pProgressData = cancellable;
  rw_gdal_begin ();

  /* Asked for less than its full size, a VRT opens all its tiles, even if it has overviews. */
  double reduction = g_str_equal (GDALGetDriverShortName (GDALGetDatasetDriver (dataset)), "VRT")
                         ? (double) w.width / width
                         : 0;
  GDALRasterBandH first = GDALGetRasterBand (dataset, index[0]);
  gboolean is_reduced = reduction > 1 && find_overview (first, reduction) != first;
  CPLErr result = is_reduced
                      ? CE_None
                      : GDALDatasetRasterIOEx (dataset, GF_Read, w.x, w.y, w.width, w.height,
                                               plane->data, width, height, GDT_Float32, self->count,
                                               index, pixel, pixel * width, sizeof (float), &extra);
  for (int b = 0; is_reduced && b < self->count && result == CE_None; b++)
    result = read_scaled (dataset,
                          find_overview (GDALGetRasterBand (dataset, self->index[b]), reduction), w,
                          plane->data + b, width, height, GDT_Float32, pixel, extra);

  /* A no-data value hides a pixel only where every band has it: deep shadow is often 0 in one. */
  int flags = GDALGetMaskFlags (first);
  int masks = flags & GMF_ALL_VALID || self->ignores_alpha ? 0
              : flags & GMF_PER_DATASET                    ? 1
                                                           : self->count;
  gsize cells = rw_grid_cells (&plane->grid);
  g_autofree guint8 *mask = g_new0 (guint8, cells);
  extra.eResampleAlg = GRIORA_NearestNeighbour;
  for (int b = 0; b < masks && result == CE_None; b++) {
    GDALRasterBandH band = GDALGetRasterBand (dataset, index[b]),
                    overview = is_reduced ? find_overview (band, reduction) : band;
    GDALRasterBandH source = GDALGetMaskFlags (overview) == flags
                                 ? GDALGetMaskBand (overview)
                                 : find_overview (GDALGetMaskBand (band), reduction);
    result = read_scaled (dataset, source, w, mask, width, height, GDT_Byte, 1, extra);
    for (gsize i = 0; i < cells; i++)
      plane->data[i * RW_COLOUR_CHANNELS + RW_VALID] += mask[i] > 0 ? 1.0F : 0.0F;
  }
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (result != CE_None || rw_gdal_failed ()) {
    rw_gdal_fail (error, RW_ERROR_INPUT, path,
                  _ ("its pixels cannot be read; it may be damaged, cut short or out of reach"));
    return NULL;
  }

  for (gsize i = 0; i < cells; i++) {
    float *p = plane->data + i * RW_COLOUR_CHANNELS;
    if (self->has_palette) {
      const guint8 *entry = self->palette[(int) p[0] & 255];
      for (int c = RW_RED; c <= RW_BLUE; c++)
        p[c] = entry[c];
    } else if (self->count == 1) {
      p[RW_GREEN] = p[RW_BLUE] = p[RW_RED];
    }
    p[RW_VALID] = (masks == 0 || p[RW_VALID] > 0) && isfinite (p[RW_RED] + p[RW_GREEN] + p[RW_BLUE])
                      ? 1.0F
                      : 0.0F;
  }
  rw_fill_mask (&self->fill, plane, w);
  return g_steal_pointer (&plane);
}

static RwPlane *
read_values (const RwBands *self, GDALDatasetH dataset, const char *path, RwPixelWindow w,
             int width, int height, GCancellable *cancellable, GError **error)
{
  for (int attempt = 0;; attempt++) {
    g_autoptr (GError) cause = NULL;
    RwPlane *plane = read_once (self, dataset, path, w, width, height, cancellable, &cause);

    if (plane)
      return plane;
    if (!rw_service_wait (cause, attempt, cancellable)) {
      g_propagate_error (error, g_steal_pointer (&cause));
      return NULL;
    }
    GDALFlushCache (dataset); /* or a tile that failed might stay there as an empty one */
  }
}

RwPlane *
rw_bands_read (const RwBands *self, GDALDatasetH dataset, const char *path, RwPixelWindow window,
               int width, int height, GCancellable *cancellable, GError **error)
{
  RwPlane *plane = read_values (self, dataset, path, window, width, height, cancellable, error);
  float low[RW_COLOUR_CHANNELS] = { 0 }, gain[RW_COLOUR_CHANNELS] = { [RW_VALID] = 1 };

  for (int c = RW_RED; c <= RW_BLUE; c++) {
    low[c] = (float) self->low[c];
    gain[c] = (float) (1 / (self->high[c] - self->low[c]));
  }
  for (gsize i = 0; plane && i < rw_grid_cells (&plane->grid); i++) {
    float *p = plane->data + i * RW_COLOUR_CHANNELS;
    RwPixel *pixel = (RwPixel *) p, value = (*pixel - *(RwPixel *) low) * *(RwPixel *) gain;
    *pixel = p[RW_VALID] > 0 ? rw_pixel_clamp (value) : (RwPixel){ 0 };
  }
  return plane;
}

static gboolean
parse_indices (RwBands *self, const char *text, int bands, const char *path, GError **error)
{
  g_auto (GStrv) words = g_strsplit_set (text, ",; ", -1);
  int count = 0;

  for (char **word = words; *word && count >= 0; word++) {
    gint64 band;
    if (count < 3 && g_ascii_string_to_signed (*word, 10, 1, bands, &band, NULL))
      self->index[count++] = (int) band;
    else if (**word)
      count = -1;
  }
  self->count = count;
  return count == 1 || count == 3 ||
         rw_fail (error, RW_ERROR_NEEDS_BANDS,
                  _ ("%s: “%s” is not one or three of its bands, which are 1 to %d"), path, text,
                  bands);
}

/* Returns whether each has been named. */
static gboolean
find_colours (RwBands *self, GDALDatasetH dataset)
{
  static const char *const names[] = { "red", "green", "blue" };
  int found = 0;

  /* A description counts for more: GDAL calls any three bytes red, green and blue. */
  for (int described = 0; described < 2; described++)
    for (int b = GDALGetRasterCount (dataset); b >= 1; b--)
      for (int c = RW_RED; c <= RW_BLUE; c++) {
        GDALRasterBandH band = GDALGetRasterBand (dataset, b);
        if (described ? EQUAL (GDALGetDescription (band), names[c])
                      : (int) GDALGetRasterColorInterpretation (band) == GCI_RedBand + c) {
          self->index[c] = b;
          found |= 1 << c;
        }
      }
  return found == 7;
}

gboolean
rw_bands_identify (RwBands *self, GDALDatasetH dataset, const char *path, GError **error)
{
  int bands = GDALGetRasterCount (dataset);
  GDALColorTableH table = GDALGetRasterColorTable (GDALGetRasterBand (dataset, 1));
  g_autofree char *wanted = rw_hints_get (path, RW_HINT_BANDS);

  *self = (RwBands){ .count = bands >= 3 ? 3 : 1, .index = { 1, 2, 3 } };
  self->are_named = wanted || (self->count == 3 && find_colours (self, dataset));
  if (wanted && !parse_indices (self, wanted, bands, path, error))
    return FALSE;
  self->has_palette = table && self->count == 1 && GDALGetColorEntryCount (table) <= 256;
  for (int i = 0; self->has_palette && i < GDALGetColorEntryCount (table); i++) {
    GDALColorEntry entry;
    GDALGetColorEntryAsRGB (table, i, &entry);
    self->palette[i][RW_RED] = (guint8) entry.c1;
    self->palette[i][RW_GREEN] = (guint8) entry.c2;
    self->palette[i][RW_BLUE] = (guint8) entry.c3;
  }
  return TRUE;
}

/* The @k-th of the samples. The last is the last corner, where a file that was cut short fails. */
static RwPixelWindow
sample_window (GDALDatasetH dataset, int k)
{
  int columns = GDALGetRasterXSize (dataset), rows = GDALGetRasterYSize (dataset);
  int width = MIN (SAMPLE_SIDE, columns), height = MIN (SAMPLE_SIDE, rows);

  return (RwPixelWindow){
    (int) ((gint64) (columns - width) * (k % SAMPLES_ACROSS) / (SAMPLES_ACROSS - 1)),
    (int) ((gint64) (rows - height) * (k / SAMPLES_ACROSS) / (SAMPLES_ACROSS - 1)), width, height
  };
}

gboolean
rw_bands_alpha_is_a_colour (GDALDatasetH dataset, int index)
{
  GDALRasterBandH band = GDALGetRasterBand (dataset, index);
  guint8 values[SAMPLE_SIDE * SAMPLE_SIDE];
  int varied = 0, all = 0;

  for (int k = 0; k < SAMPLES_ACROSS * SAMPLES_ACROSS && GDALGetMaskFlags (band) & GMF_ALPHA; k++) {
    RwPixelWindow w = sample_window (dataset, k);
    if (GDALRasterIO (GDALGetMaskBand (band), GF_Read, w.x, w.y, w.width, w.height, values, w.width,
                      w.height, GDT_Byte, 0, 0) != CE_None)
      break;
    for (int i = 0; i < w.width * w.height; i++) {
      varied += values[i] > 0 && values[i] < G_MAXUINT8;
      all += values[i] > 0;
    }
  }
  return varied > all / 2;
}

/* A look at the whole raster costs little if it is small or has overviews of its own. */
static gboolean
trace_fill (const RwBands *self, RwFill *fill, GDALDatasetH dataset, const char *path,
            double resolution, GError **error)
{
  double pixels = (double) fill->columns * fill->rows;
  gboolean has_overviews = GDALGetOverviewCount (GDALGetRasterBand (dataset, self->index[0])) > 0;
  gboolean is_tiff = g_str_equal (GDALGetDriverShortName (GDALGetDatasetDriver (dataset)), "GTiff");
  gboolean seeks_patches = resolution > 0 && !self->has_palette;
  gboolean is_worth_it =
      fill->n_colours || (seeks_patches && fill->is_likely)
          ? pixels <= MOST_TRACED_PIXELS || has_overviews
          : seeks_patches && (pixels <= MOST_SEARCHED_PIXELS || (has_overviews && is_tiff));
  if (!is_worth_it)
    return TRUE;

  RwBands picking = *self;
  picking.picks_pixels = TRUE;
  g_autoptr (RwPlane) whole = read_values (
      &picking, dataset, path, (RwPixelWindow){ .width = fill->columns, .height = fill->rows },
      RW_FILL_SIDE, RW_FILL_SIDE, NULL, error);
  if (whole)
    rw_fill_trace (fill, whole);
  if (whole && seeks_patches)
    rw_fill_find_patches (fill, whole, resolution);
  return whole != NULL;
}

static gboolean
is_described_as_no_colour (const RwBands *self, GDALDatasetH dataset)
{
  for (int c = 0; c < self->count; c++)
    if (g_regex_match_simple ("\\b(nir|swir|cir|ir)\\d?\\b|infra|coastal|aerosol|edge|yellow|ndvi",
                              GDALGetDescription (GDALGetRasterBand (dataset, self->index[c])),
                              G_REGEX_CASELESS | G_REGEX_RAW, 0))
      return TRUE;
  return FALSE;
}

static void
warn_of_bands (const RwBands *self, GDALDatasetH dataset, const char *name,
               gboolean is_false_colour)
{
  g_autofree char *wanted = rw_hints_get (name, RW_HINT_BANDS);
  g_autofree char *path = rw_hints_get_path (name);
  int bands = GDALGetRasterCount (dataset);
  gboolean is_open =
      !self->are_named &&
      bands > (GDALGetMaskFlags (GDALGetRasterBand (dataset, 1)) & GMF_ALPHA ? 4 : 3);

  if (!wanted && self->count == 3 &&
      (is_false_colour || is_open || is_described_as_no_colour (self, dataset)))
    rw_warn (
        _ ("%s: bands %d, %d and %d of its %d were taken for red, green and blue, which they "
           "may not be. Name the right ones with --bands, or with “Imagery Bands” in the window."),
        path, self->index[0], self->index[1], self->index[2], bands);
}

gboolean
rw_bands_choose (RwBands *self, GDALDatasetH dataset, const char *path, double resolution,
                 GError **error)
{
  g_autoptr (GPtrArray) samples = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_plane_unref);
  RwFill fill;

  if (!rw_bands_identify (self, dataset, path, error))
    return FALSE;

  gboolean bytes = GDALGetRasterDataType (GDALGetRasterBand (dataset, self->index[0])) == GDT_Byte;
  self->ignores_alpha = rw_bands_alpha_is_a_colour (dataset, self->index[0]);
  rw_fill_init (&fill, GDALGetRasterXSize (dataset), GDALGetRasterYSize (dataset), bytes);
  for (int k = 0; k < SAMPLES_ACROSS * SAMPLES_ACROSS; k++) {
    RwPixelWindow window = sample_window (dataset, k);
    RwPlane *plane =
        read_values (self, dataset, path, window, window.width, window.height, NULL, error);
    if (!plane)
      return FALSE;
    g_ptr_array_add (samples, plane);
    rw_fill_look (&fill, plane, window);
  }
  if (!trace_fill (self, &fill, dataset, path, resolution, error))
    return FALSE;
  self->fill = fill;
  for (guint k = 0; k < samples->len; k++)
    rw_fill_mask (&fill, samples->pdata[k], sample_window (dataset, (int) k));

  RwStretch stretch = rw_stretch_find (samples, bytes);
  memcpy (self->low, stretch.low, sizeof self->low);
  memcpy (self->high, stretch.high, sizeof self->high);
  self->is_grey = (self->count == 1 && !self->has_palette) || stretch.is_grey;
  if (resolution > 0)
    warn_of_bands (self, dataset, path, stretch.is_false_colour);
  return TRUE;
}

typedef struct {
  double lowest, highest;
  double all, coloured, unlikely[2]; /* pixels; the last two for a range to 1, and to 255 */
} Survey;

static gboolean
survey_window (Survey *survey, const RwBands *self, GDALDatasetH dataset, const char *path,
               RwPixelWindow window, GError **error)
{
  g_autoptr (RwPlane) plane =
      read_values (self, dataset, path, window, MIN (window.width, SURVEY_SIDE),
                   MIN (window.height, SURVEY_SIDE), NULL, error);

  for (gsize i = 0; plane && i < rw_grid_cells (&plane->grid); i++) {
    const float *p = plane->data + i * RW_COLOUR_CHANNELS;
    if (p[RW_VALID] == 0)
      continue;
    survey->all++;
    survey->coloured += p[RW_RED] != p[RW_GREEN] || p[RW_GREEN] != p[RW_BLUE];
    survey->unlikely[0] += p[RW_RED] < UNLIKELY;
    survey->unlikely[1] += p[RW_RED] < UNLIKELY * G_MAXUINT8;
    survey->lowest = fmin (survey->lowest, p[RW_RED]);
    survey->highest = fmax (survey->highest, p[RW_RED]);
  }
  return plane != NULL;
}

gboolean
rw_bands_choose_probability (RwBands *self, GDALDatasetH dataset, const char *path,
                             double resolution, GError **error)
{
  RwPixelWindow whole = { .width = GDALGetRasterXSize (dataset),
                          .height = GDALGetRasterYSize (dataset) };
  g_autofree char *wanted = rw_hints_get (path, RW_HINT_BANDS);
  Survey survey = { 0 };
  int has_no_data;

  if (!rw_bands_identify (self, dataset, path, error))
    return FALSE;
  /* A mask often declares its 0 as no data, and means "no road". Its palette only shows it. */
  GDALRasterBandH band = GDALGetRasterBand (dataset, self->index[0]);
  self->ignores_alpha = GDALGetRasterNoDataValue (band, &has_no_data) == 0 && has_no_data;
  self->has_palette = FALSE;
  self->is_grey = TRUE;

  if (!survey_window (&survey, self, dataset, path, whole, error))
    return FALSE;
  /* Reduced, a thin line is faint. */
  for (int k = 0; k < SAMPLES_ACROSS * SAMPLES_ACROSS; k++)
    if (!survey_window (&survey, self, dataset, path, sample_window (dataset, k), error))
      return FALSE;

  gboolean in_bytes = survey.highest > 1 + ROUNDING;
  double range = in_bytes ? G_MAXUINT8 : 1;
  if (survey.coloured > 0 ||
      (!wanted && GDALGetRasterCount (dataset) == 2 && !(GDALGetMaskFlags (band) & GMF_ALPHA)))
    return rw_fail (
        error, RW_ERROR_INPUT,
        _ ("%s: road probabilities are one band, and this raster has %d. If one of them is "
           "the roads’, add “|bands=” and its number to the name."),
        path, GDALGetRasterCount (dataset));
  if (survey.lowest < -ROUNDING * range || survey.highest > (1 + ROUNDING) * range ||
      survey.highest < LEAST_HIGHEST * range)
    return rw_fail (
        error, RW_ERROR_INPUT,
        _ ("%s: its values run from %g to %g, but road probabilities run from 0 to 1, or "
           "from 0 to 255"),
        path, survey.lowest, survey.highest);
  if (survey.unlikely[in_bytes] < LEAST_UNLIKELY * survey.all)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: most of the ground would be road. This may be a picture, or the "
                       "probability of the background."),
                    path);
  for (int c = RW_RED; c <= RW_BLUE; c++)
    self->high[c] = range;
  return TRUE;
}
