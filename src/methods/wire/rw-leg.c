/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-leg.h"

#include "appearance/rw-ridge.h"
#include "rw-wire.h"

#define CREST_REACH_M 9.0
#define CREST_SIGMA_M 4.5
#define LOWEST_CAP 0.05
#define SLIP_M 3.0
#define SLIP_FADES_M 8.0
#define INTENT_FADES_M 60.0
#define SURE_SUPPORT 0.85
#define PLAIN_BEND 0.4 /* more support than the straight line has */

/* A kind counts by this power of its share of the evidence under the clicks, but never less than a
 * floor, since the network may change its mind about the kind along one road. */
#define KIND_POWER 0.3
#define OTHER_KINDS 0.5
#define OTHER_PATHS 0.1 /* and a street beside a path, as sidewalks are */

void
rw_seeds_weigh_kinds (RwProbe *evidence, const RwLine *clicks, float weights[RW_N_WAY_KINDS])
{
  double sums[RW_N_WAY_KINDS] = { [RW_WAY_STREET] = LOWEST_CAP }, most = 0;

  for (int i = 0; i < clicks->n; i++) {
    float cell[RW_EVIDENCE_CHANNELS];
    rw_probe_read (evidence, clicks->p[i], cell);
    for (int k = 0; k < RW_N_WAY_KINDS; k++)
      sums[k] += cell[RW_EVIDENCE_AXIS_OF + k];
  }
  for (int k = 0; k < RW_N_WAY_KINDS; k++)
    most = fmax (most, sums[k]);
  for (int k = 0; k < RW_N_WAY_KINDS; k++) {
    gboolean is_apart = k == RW_WAY_PATH || (k == RW_WAY_STREET && sums[RW_WAY_PATH] == most);
    weights[k] =
        (float) fmax (pow (sums[k] / most, KIND_POWER), is_apart ? OTHER_PATHS : OTHER_KINDS);
  }
}

RwSeed
rw_seed_at (RwProbe *evidence, RwPoint click)
{
  RwSeed seed = { click, click, 0 };
  int reach = (int) CREST_REACH_M;
  double best = 0;

  for (int y = -reach; y <= reach; y++)
    for (int x = -reach; x <= reach; x++) {
      RwPoint point = rw_add (click, rw_point (x, y));
      float cell[RW_EVIDENCE_CHANNELS];
      rw_probe_read (evidence, point, cell);
      double score =
          cell[RW_EVIDENCE_AXIS] * exp (-0.5 * (x * x + y * y) / rw_square (CREST_SIGMA_M));
      if (score > best) {
        best = score;
        seed = (RwSeed){ click, point, cell[RW_EVIDENCE_AXIS] };
      }
    }
  return seed;
}

gboolean
rw_seed_is_deliberate (const RwSeed *self)
{
  return rw_distance (self->click, self->crest) > SLIP_M;
}

static gboolean
capped_evidence (const float *cell, float *likeness, gconstpointer cap)
{
  gboolean seen = rw_wire_model_evidence (cell, likeness, NULL);

  for (int k = 0; k < RW_WIRE_HEADINGS; k++)
    likeness[k] = fminf (likeness[k], *(const float *) cap);
  return seen;
}

RwLine *
rw_leg_find (RwProbe *evidence, const RwSeed *from, const RwSeed *to)
{
  g_return_val_if_fail (evidence && from && to, NULL);

  /* An operator who clicks on a faint path does not want the plain road beside it. */
  float cap = (float) fmax (fmin (from->strength, to->strength), LOWEST_CAP);
  g_autoptr (RwLine) path = rw_wire_find (evidence, capped_evidence, &cap, from->crest, to->crest);

  return rw_ridge_fit (evidence, path, RW_PIN_BOTH);
}

gboolean
rw_leg_is_sure (RwProbe *evidence, const RwLine *leg, const RwSeed *from, const RwSeed *to)
{
  g_return_val_if_fail (evidence && leg && from && to, FALSE);

  g_autoptr (RwLine) chord = rw_line_new_from ((RwPoint[]){ from->click, to->click }, 2);
  double support = rw_ridge_support (evidence, leg);

  return support > rw_ridge_support (evidence, chord) + PLAIN_BEND ||
         (support > SURE_SUPPORT && !rw_seed_is_deliberate (from) && !rw_seed_is_deliberate (to));
}

/* The share of a seed's offset that is left at @station: 1 at the seed and 0 at @length. */
static double
share_left (const RwSeed *seed, double station, double length)
{
  double intent = rw_sigmoid (2 * (rw_distance (seed->click, seed->crest) - SLIP_M)),
         fades = SLIP_FADES_M + intent * (INTENT_FADES_M - SLIP_FADES_M);

  return exp (-station / fades) * expm1 (2 * (station - length) / fades) /
         expm1 (-2 * length / fades);
}

void
rw_leg_bend (RwLine *line, const RwSeed *from, const RwSeed *to)
{
  double length = fmax (rw_line_length (line), 1e-6);

  for (int i = 0; i < line->n; i++) {
    double station = length * i / (line->n - 1);
    line->p[i] =
        rw_step (line->p[i], rw_sub (from->click, from->crest), share_left (from, station, length));
    if (to)
      line->p[i] = rw_step (line->p[i], rw_sub (to->click, to->crest),
                            share_left (to, length - station, length));
  }
  line->p[0] = from->click;
  if (to)
    line->p[line->n - 1] = to->click;
}
