/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-centre.h"

#include "appearance/rw-grey.h"
#include "grids/rw-filter.h"

#define SPACING_M 2.0
#define SAMPLE_M 0.25
#define ALONG_SIGMA_M 8.0  /* over which cars and shadows are averaged away */
#define OFFSET_SIGMA_M 0.8 /* how far off the middle a line from the evidence tends to be */
#define PLAIN_EDGE 0.04    /* grey levels a metre, at which edges and evidence count alike */
#define PIN_FADES_M 6.0

/* In samples. */
enum {
  FURTHEST_OFFSET = 8,
  NARROWEST_HALF = 5,
  WIDEST_HALF = 28,
  SLOPE_REACH = 2,
  HALF = WIDEST_HALF + FURTHEST_OFFSET + SLOPE_REACH,
  SAMPLES = 2 * HALF + 1
};

static double
slope_at (const float *middle, int k)
{
  return (middle[k + SLOPE_REACH] - middle[k - SLOPE_REACH]) / (2 * SLOPE_REACH * SAMPLE_M);
}

/* How far to the left the middle of a band lies that is darker or lighter than both its sides. Each
 * place counts by the strength of its best pair of edges, and so does "here", by PLAIN_EDGE. */
static double
find_offset (const float *profile)
{
  double moment = 0, total = 0, best = 0;

  for (int offset = -FURTHEST_OFFSET; offset <= FURTHEST_OFFSET; offset++) {
    double product = 0;
    for (int half = NARROWEST_HALF; half <= WIDEST_HALF; half++)
      product = fmax (product, -slope_at (profile + HALF, offset - half) *
                                   slope_at (profile + HALF, offset + half));

    double weight =
        rw_square (product) * exp (-0.5 * rw_square (offset * SAMPLE_M / OFFSET_SIGMA_M));
    moment += weight * offset * SAMPLE_M;
    total += weight;
    best = fmax (best, sqrt (weight));
  }
  return total > 0 ? moment / total * best / (best + rw_square (PLAIN_EDGE)) : 0;
}

RwLine *
rw_centre_between_edges (RwProbe *grey, const RwLine *line, RwPins pins)
{
  g_return_val_if_fail (grey && line, NULL);

  if (!rw_evidence_has_detail (rw_mosaic_get_layout (grey->mosaic)->step))
    return rw_line_copy (line);

  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  g_autoptr (RwPlane) profiles = rw_plane_new (rw_grid_of_size (points->n, 1), SAMPLES);
  RwLine *centred = rw_line_copy (points);

  for (int i = 0; i < points->n; i++) {
    double values[SAMPLES];
    rw_grey_profile (grey, RW_GREY, points->p[i], rw_left (rw_line_tangent (points, i, 2)),
                     SAMPLE_M, SAMPLES, values);
    for (int k = 0; k < SAMPLES; k++)
      rw_plane_at (profiles, i, 0)[k] = (float) values[k];
  }

  g_autoptr (RwPlane) means =
      rw_plane_blur (profiles, ALONG_SIGMA_M / SPACING_M, (int) (2 * ALONG_SIGMA_M / SPACING_M));
  for (int i = 0; i < points->n; i++) {
    int from_pin =
        MIN (pins & RW_PIN_START ? i : G_MAXINT, pins & RW_PIN_END ? points->n - 1 - i : G_MAXINT);
    centred->p[i] = rw_step (points->p[i], rw_left (rw_line_tangent (points, i, 2)),
                             find_offset (rw_plane_at (means, i, 0)) *
                                 fmin (1, from_pin * SPACING_M / PIN_FADES_M));
  }
  return centred;
}
