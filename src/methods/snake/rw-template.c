/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-template.h"

#include "appearance/rw-evidence.h"
#include "appearance/rw-grey.h"

#define EVIDENCE_NOISE 0.15 /* standard deviation of one sample of the evidence */
#define STEP_M 0.5
#define TURN (12 * RW_DEGREE)
#define ALONG_M 2.0

enum {
  HALF = 52,      /* samples on either side of a seed */
  MOST_SHIFT = 7, /* samples by which a seed may miss the axis */
  TURNS = 3,      /* on either side of the initial heading */
  ROWS = 4,       /* profiles on either side of a seed */
  WIDEST = (int) (RW_WIDEST_ROAD_M / 2 / STEP_M),
  MOST_SEEDS = 24,
};

double
rw_template_shape (const RwTemplate *self, double offset, double blur)
{
  double scale = 1 / (G_SQRT2 * hypot (self->softness, blur));
  return 0.5 *
         (erf ((offset + self->width / 2) * scale) - erf ((offset - self->width / 2) * scale));
}

typedef struct {
  double score, contrast;
} Fit;

static double
mean_of (const double *cumulative, int from, int to)
{
  return (cumulative[to + 1] - cumulative[from]) / (to - from + 1);
}

/* Keeps in @best, for each polarity and half width, the ribbon that stands out most from both
 * sides. */
static void
try_heading (RwProbe *grey, RwPoint seed, double heading, Fit best[2][WIDEST + 1])
{
  double cumulative[2 * HALF + 2] = { 0 }, profile[2 * HALF + 1];
  RwPoint ahead = rw_direction (heading);

  for (int row = -ROWS; row <= ROWS; row++) {
    rw_grey_profile (grey, RW_GREY, rw_step (seed, ahead, row * ALONG_M), rw_left (ahead), STEP_M,
                     2 * HALF + 1, profile);
    for (int k = 0; k <= 2 * HALF; k++)
      cumulative[k + 1] += profile[k] / (2 * ROWS + 1);
  }
  for (int k = 1; k <= 2 * HALF + 1; k++)
    cumulative[k] += cumulative[k - 1];

  for (int half = (int) (RW_NARROWEST_ROAD_M / 2 / STEP_M); half <= WIDEST; half++)
    for (int centre = HALF - MOST_SHIFT; centre <= HALF + MOST_SHIFT; centre++) {
      int side = 2 + half / 2;
      double road = mean_of (cumulative, centre - half, centre + half);
      double left = road - mean_of (cumulative, centre - half - side, centre - half - 1),
             right = road - mean_of (cumulative, centre + half + 1, centre + half + side);
      Fit *fit = &best[left < 0][half];
      if (left * right > 0 && MIN (fabs (left), fabs (right)) > fit->score)
        *fit = (Fit){ MIN (fabs (left), fabs (right)), (left + right) / 2 };
    }
}

RwTemplate
rw_template_from_grey (RwProbe *grey, const RwLine *seeds, const RwLine *initial)
{
  double pixel = rw_mosaic_get_layout (grey->mosaic)->step, best = 0;
  RwTemplate self = { .channel = RW_GREY,
                      .valid_channel = RW_GREY_VALID,
                      .width = 7,
                      .softness = 0.6 * pixel,
                      .contrast = 0.1,
                      .noise = 0.5,
                      .coarsest = 3.5 };
  Fit total[2][WIDEST + 1] = { 0 };
  int used = MIN (seeds->n, MOST_SEEDS);

  for (int i = 0; i < used; i++) {
    RwPoint seed = seeds->p[i * seeds->n / used];
    double heading =
        rw_heading (rw_line_tangent (initial, rw_line_nearest (initial, seed).segment, 1));
    Fit here[2][WIDEST + 1] = { 0 };

    for (int turn = -TURNS; turn <= TURNS; turn++)
      try_heading (grey, seed, heading + turn * TURN, here);
    for (int dark = 0; dark < 2; dark++)
      for (int half = 0; half <= WIDEST; half++) {
        Fit *sum = &total[dark][half];
        sum->score += here[dark][half].score;
        sum->contrast += here[dark][half].contrast / used;
        if (i == used - 1 && sum->score > best) {
          best = sum->score;
          self.width = (2 * half + 1) * STEP_M;
          self.contrast = sum->contrast;
        }
      }
  }
  self.coarsest = self.width / 2;
  return self;
}

RwTemplate
rw_template_for_evidence (void)
{
  return (RwTemplate){ .channel = RW_EVIDENCE_AXIS,
                       .valid_channel = RW_EVIDENCE_VALID,
                       .width = 3.5,
                       .softness = 2.1,
                       .contrast = 1,
                       .noise = EVIDENCE_NOISE,
                       .coarsest = 0 };
}
