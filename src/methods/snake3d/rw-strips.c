/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-strips.h"

#include "grids/rw-colour.h"
#include "grids/rw-filter.h"

#define NARROWEST_M 2.5
#define WIDEST_M 36.0
#define VERGE_SHARE 0.25    /* of the width, on either side, that the template takes in */
#define LEAST_NOISE 0.005   /* grey levels */
#define CORRELATED 3.0      /* samples that count as one */
#define MOST_OFF_CENTRE 0.3 /* of the width */

enum {
  PROJECT_EVERY = 8,
  WIDTH_RUN = 6 /* stations whose profiles are averaged before edges are sought */
};

/* A row for each vertex, and a column for each sample from right to left; NaN where unseen. */
static RwPlane *
sample_strip (const RwView *view, const RwSpaceCurve *curve, int half, double step, double blur)
{
  g_autoptr (RwPlane) strip = rw_plane_new (rw_grid_of_size (2 * half + 1, curve->plan->n), 1);

  for (int i = 0; i < curve->plan->n; i++) {
    RwPoint normal = rw_left (rw_line_tangent (curve->plan, i, 1)), ends[2] = { 0 };
    for (int k = 0; k <= 2 * half; k++) {
      float cell[RW_GREY_CHANNELS] = { 0 };
      for (int end = k > 0; end < 2 && k % PROJECT_EVERY == 0; end++) {
        RwPoint at = rw_step (curve->plan->p[i], normal, (k + end * PROJECT_EVERY - half) * step);
        ends[0] = ends[1];
        ends[1] =
            rw_pixel_to_frame (view->camera->project (view->camera, (RwSpot){ at, curve->z[i] }));
      }
      RwPoint p = rw_mix (ends[0], ends[1], (double) (k % PROJECT_EVERY) / PROJECT_EVERY);
      if (rw_box_contains (rw_mosaic_get_layout (view->grey->mosaic)->bounds, p))
        rw_probe_read (view->grey, p, cell);
      *rw_plane_at (strip, k, i) = cell[RW_GREY_VALID] > 0.99 ? cell[RW_GREY] : NAN;
    }
  }

  /* Across only: rows are further apart than columns, and a gap in one must not spread. */
  for (int i = 0; i < curve->plan->n && blur > 0; i++) {
    RwPlane row = { { 0, 0, 1, strip->grid.width, 1 }, 1, rw_plane_at (strip, 0, i) };
    g_autoptr (RwPlane) soft = rw_plane_blur (&row, blur / step, (int) ceil (2 * blur / step));
    memcpy (row.data, soft->data, strip->grid.width * sizeof *row.data);
  }
  return g_steal_pointer (&strip);
}

static double
mean_between (const double *profile, int from, int to)
{
  double sum = 0;
  for (int k = MIN (from, to); k <= MAX (from, to); k++)
    sum += profile[k];
  return sum / (ABS (to - from) + 1);
}

static double
roughness_between (const double *profile, int from, int to)
{
  double mean = mean_between (profile, from, to), sum = 0;
  for (int k = from; k <= to; k++)
    sum += fabs (profile[k] - mean);
  return sum / (to - from + 1);
}

/* How much samples @centre ± @half are an even band that stands out from both its sides. */
static double
ribbon_score (const double *profile, int centre, int half)
{
  int side = 2 + half / 3;
  double inside = mean_between (profile, centre - half, centre + half);
  double left = fabs (inside - mean_between (profile, centre + half + 1, centre + half + side)),
         right = fabs (inside - mean_between (profile, centre - half - 1, centre - half - side));
  double score =
      sqrt (left * right) - 0.5 * roughness_between (profile, centre - half, centre + half);
  return isnan (score) ? 0 : score;
}

/* Unlike rw_grey_measure_width, this starts from a curve that may lie beside the road, in frames
 * whose pixels may be as wide as the road. So it looks for a band, not for two edges. */
double
rw_strips_measure_width (const RwView *view, const RwSpaceCurve *curve, double pixel)
{
  double step = fmax (pixel / 2, 0.25), best = 0, width = fmax (NARROWEST_M, 1.5 * pixel);
  int widest = (int) (fmax (WIDEST_M, 4 * pixel) / 2 / step), reach = 2 * widest + 8;
  g_autoptr (RwPlane) strip = sample_strip (view, curve, reach, step, 0);
  g_autofree double *profile = g_new0 (double, 2 * reach + 1);
  g_autofree double *scores = g_new0 (double, widest + 1);

  for (int first = 0; first < strip->grid.height; first += WIDTH_RUN) {
    int n = MIN (WIDTH_RUN, strip->grid.height - first);
    for (int k = 0; k <= 2 * reach; k++) {
      profile[k] = 0;
      for (int i = 0; i < n; i++)
        profile[k] += *rw_plane_at (strip, k, first + i) / n;
    }
    for (int half = MAX (1, (int) (NARROWEST_M / 2 / step)); half <= widest; half++) {
      int slack = (int) (MOST_OFF_CENTRE * half + 2 * pixel / step);
      double here = 0;
      for (int centre = reach - slack; centre <= reach + slack; centre++)
        here = fmax (here, ribbon_score (profile, centre, half));
      scores[half] += n * here;
    }
  }
  for (int half = 1; half <= widest; half++)
    if (scores[half] > best) {
      best = scores[half];
      width = (2 * half + 1) * step;
    }
  return width;
}

static int
count_half (RwStripScale scale)
{
  return (int) ceil (((0.5 + VERGE_SHARE) * scale.width + 1.5 * scale.blur) / scale.step) + 2;
}

static GPtrArray *
sample_strips (const RwView *views, int n, const RwSpaceCurve *curve, RwStripScale scale)
{
  GPtrArray *strips = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_plane_unref);

  for (int v = 0; v < n; v++)
    g_ptr_array_add (strips,
                     sample_strip (&views[v], curve, count_half (scale), scale.step, scale.blur));
  return strips;
}

double
rw_strips_agreement (const RwView *views, int n, const RwSpaceCurve *curve, RwStripScale scale)
{
  g_autoptr (GPtrArray) strips = sample_strips (views, n, curve, scale);
  int columns = 2 * count_half (scale) + 1;
  g_autofree double *a = g_new0 (double, 2 * (gsize) columns);
  double *b = a + columns, sum = 0, count = 1e-9;

  for (int v = 1; v < n; v++)
    for (int i = 0; i < curve->plan->n; i++) {
      int seen = 0;
      for (int k = 0; k < columns; k++) {
        a[seen] = *rw_plane_at (strips->pdata[0], k, i);
        b[seen] = *rw_plane_at (strips->pdata[v], k, i);
        seen += isfinite (a[seen] + b[seen]) != 0;
      }
      if (3 * seen > 2 * columns) {
        sum += rw_correlation (a, b, seen);
        count++;
      }
    }
  return sum / count;
}

/* The median of all profiles, each less its own mean, so that what hides the road is left out. */
static double *
make_template (const GPtrArray *strips, int columns, int rows)
{
  g_autofree double *means = g_new0 (double, (gsize) rows * strips->len);
  g_autofree double *values = g_new0 (double, (gsize) rows * strips->len);
  double *template = g_new0 (double, columns);

  for (int r = 0; r < rows * (int) strips->len; r++)
    for (int k = columns / 4; k < columns - columns / 4; k++)
      means[r] +=
          *rw_plane_at (strips->pdata[r / rows], k, r % rows) / (columns - 2 * (columns >> 2));
  for (int k = 0; k < columns; k++) {
    int n = 0;
    for (int r = 0; r < rows * (int) strips->len; r++) {
      values[n] = *rw_plane_at (strips->pdata[r / rows], k, r % rows) - means[r];
      n += isfinite (values[n]) != 0;
    }
    rw_sort_values (values, n);
    template[k] = n ? mean_between (values, n / 4, n - 1 - n / 4) : NAN;
  }
  return template;
}

/* How far left of the template's middle the road's axis is: midway between its two edges. */
static double
find_axis (const double *template, int columns, RwStripScale scale)
{
  double reach = fmax (MOST_OFF_CENTRE * scale.width, 2 * scale.blur), sum = 0;

  for (int side = -1; side <= 1; side += 2) {
    double moment = 0, total = 1e-30;
    for (int k = 1; k < columns - 1; k++) {
      double offset = (k - (columns - 1) / 2.0) * scale.step,
             from_edge = offset - side * scale.width / 2;
      double weight = pow (template[k + 1] - template[k - 1], 4);
      if (side * offset > 0 && fabs (from_edge) < reach && isfinite (weight)) {
        moment += weight * from_edge;
        total += weight;
      }
    }
    sum += moment / total;
  }
  return sum / 2;
}

/* Equation 2-4 for one profile, which has a brightness and a contrast of its own. Unlike in one
 * image (rw-photometry.h), the template is measured from all frames, so its gradient is the surer
 * one. */
static RwShift
match_profile (const float *profile, const double *template, int columns, RwStripScale scale)
{
  enum {
    T,
    G,
    D,
    TERMS
  }; /* template, grey level and the template's derivative */
  double sums[TERMS] = { 0 }, products[TERMS][TERMS] = { 0 }, n = 0;

  for (int k = 1; k < columns - 1; k++) {
    double v[TERMS] = { template[k], profile[k],
                        (template[k + 1] - template[k - 1]) / (2 * scale.step) };
    if (isnan (v[T] + v[G] + v[D]))
      continue;
    n++;
    for (int i = 0; i < TERMS; i++) {
      sums[i] += v[i];
      for (int j = 0; j < TERMS; j++)
        products[i][j] += v[i] * v[j];
    }
  }
  if (3 * n < 2 * (columns - 2))
    return (RwShift){ 0 };
  for (int i = 0; i < TERMS; i++)
    for (int j = 0; j < TERMS; j++)
      products[i][j] -= sums[i] * sums[j] / n;

  double contrast = CLAMP (products[T][G] / (products[T][T] + 1e-12), 0.5, 2);
  double normal = rw_square (contrast) * products[D][D] + 1e-12;
  double shift = contrast * (contrast * products[T][D] - products[G][D]) / normal;
  double limit = fmax (scale.blur, scale.step) * 2; /* as far as the linearisation can be trusted */
  double squares =
      products[G][G] - 2 * contrast * products[T][G] + rw_square (contrast) * products[T][T];
  return (RwShift){ .shift = CLAMP (shift, -limit, limit),
                    .weight = normal,
                    .squares = fmax (0, squares),
                    .samples = n };
}

/* Weights are in units of a typical profile's variance. */
static void
reweigh (RwShift *shifts, int n, RwStripScale scale, gboolean steep)
{
  double correlated = CORRELATED * fmax (1, scale.blur / scale.step),
         typical = rw_shifts_reweigh (shifts, n, rw_square (LEAST_NOISE),
                                      steep ? RW_WEIGHTS_STEEP : RW_WEIGHTS_FLAT);

  for (int i = 0; i < n; i++) {
    shifts[i].weight /= typical * correlated;
    shifts[i].squares /= typical;
  }
}

RwShift *
rw_strips_observe (const RwView *views, int n, const RwSpaceCurve *curve, RwStripScale scale,
                   gboolean steep)
{
  g_autoptr (GPtrArray) strips = sample_strips (views, n, curve, scale);
  int columns = 2 * count_half (scale) + 1, rows = curve->plan->n;
  g_autofree double *template = make_template (strips, columns, rows);
  double axis = find_axis (template, columns, scale);
  RwShift *shifts = g_new0 (RwShift, (gsize) n * rows);

  for (int r = 0; r < n * rows; r++) {
    shifts[r] = match_profile (rw_plane_at (strips->pdata[r / rows], 0, r % rows), template,
                               columns, scale);
    shifts[r].shift += axis;
  }
  reweigh (shifts, n * rows, scale, steep);
  return shifts;
}
