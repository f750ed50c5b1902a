/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-compare.h"

#include "rw-index.h"

#define SAMPLE_M 0.5

typedef struct {
  double length, matched, squares;
} Tally;

static Tally
match (const GPtrArray *lines, const GPtrArray *others, double buffer)
{
  g_autoptr (RwIndex) segments = rw_index_new ();
  Tally tally = { 0 };

  for (guint i = 0; i < others->len; i++) {
    const RwLine *line = others->pdata[i];
    for (int k = 0; k + 1 < line->n; k++)
      rw_index_add (segments, rw_box_spanning (line->p[k], line->p[k + 1]), &line->p[k]);
  }
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    for (int k = 0; k + 1 < line->n; k++) {
      RwPoint a = line->p[k], b = line->p[k + 1];
      g_autoptr (GPtrArray) near =
          rw_index_query (segments, rw_box_grow (rw_box_spanning (a, b), buffer));
      int pieces = 1 + (int) (rw_distance (a, b) / SAMPLE_M);
      double share = rw_distance (a, b) / pieces;

      tally.length += rw_distance (a, b);
      for (int j = 0; j < pieces && near->len; j++) {
        double distance = INFINITY;
        for (guint s = 0; s < near->len; s++) {
          const RwPoint *segment = near->pdata[s];
          distance = fmin (distance, rw_segment_distance (segment[0], segment[1],
                                                          rw_mix (a, b, (j + 0.5) / pieces)));
        }
        if (distance <= buffer) {
          tally.matched += share;
          tally.squares += share * distance * distance;
        }
      }
    }
  }
  return tally;
}

static double
ratio (double part, double whole)
{
  return whole > 0 ? part / whole : 0;
}

RwComparison
rw_compare (const GPtrArray *result, const GPtrArray *reference, double buffer)
{
  Tally found = match (result, reference, buffer), real = match (reference, result, buffer);
  return (RwComparison){
    .completeness = ratio (real.matched, real.length),
    .correctness = ratio (found.matched, found.length),
    /* The smaller of the two, so that drawing a road twice earns nothing. */
    .quality = ratio (MIN (found.matched, real.matched), found.length + real.length - real.matched),
    .rms = sqrt (ratio (found.squares, found.matched)),
    .result_length = found.length,
    .reference_length = real.length,
  };
}
