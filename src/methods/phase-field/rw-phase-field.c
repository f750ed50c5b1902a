/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-phase-field-private.h"

#include <string.h>

#define STABILISER 1.6      /* times λ: damps the explicit part of a step */
#define STRONGEST_FORCE 0.5 /* of λ: a stronger one would push φ out of its wells */

G_LOCK_DEFINE_STATIC (planner);

/* The next size with no prime factor above 5. */
static int
quick_size (int n)
{
  for (n += n % 2;; n += 2) {
    int rest = n;
    for (int prime = 2; prime <= 5; prime++)
      while (rest % prime == 0)
        rest /= prime;
    if (rest == 1)
      return n;
  }
}

static void
make_symbol (RwPhaseField *self)
{
  int reach = (int) (2 * self->prior.range), columns = self->width / 2 + 1;
  g_autofree double *across = g_new0 (double, columns);
  float lowest = 0;

  memset (self->work, 0, self->cells * sizeof (float));
  for (int y = -reach; y <= reach; y++)
    for (int x = -reach; x <= reach; x++)
      self->work[(y + self->height) % self->height * self->width +
                 (x + self->width) % self->width] =
          (float) rw_phase_interaction (hypot (x, y) / self->prior.range);
  fftwf_execute (self->forward);

  for (int x = 0; x < columns; x++)
    across[x] = 2 - 2 * cos (2 * G_PI * x / self->width);
  for (int y = 0; y < self->height; y++) {
    double down = 2 - 2 * cos (2 * G_PI * y / self->height);
    for (int x = 0, i = y * columns; x < columns; x++, i++) {
      self->symbol[i] =
          (float) ((across[x] + down) * (1 - self->prior.beta * self->spectrum[i][0]));
      lowest = MIN (lowest, self->symbol[i]);
    }
  }
  self->stabiliser = (float) (STABILISER * self->prior.lambda +
                              2 * MAX (self->prior.omega, self->prior.omega_bar)) -
                     lowest;
}

/* The padding continues the nearest edge, so that roads run out of the window as they are. */
static int
unpad (int i, int size, int padded)
{
  return i < size ? i : i - size < (padded - size) / 2 ? size - 1 : 0;
}

static void
load_terms (RwPhaseField *self, const RwPlane *data, const RwPlane *old)
{
  const RwPhasePrior *prior = &self->prior;
  double most = STRONGEST_FORCE * prior->lambda;

  for (int y = 0, i = 0; y < self->height; y++)
    for (int x = 0; x < self->width; x++, i++) {
      int column = unpad (x, self->grid.width, self->width),
          row = unpad (y, self->grid.height, self->height);
      double force = *rw_plane_at (data, column, row) / (2 * prior->weight); /* equation 5 */
      double phi0 = old ? *rw_plane_at (old, column, row) : 0;
      /* Equation 4, with its lost signs: ω on the old roads, ω̄ off them. */
      double weight = old ? (prior->omega * (1 + phi0) + prior->omega_bar * (1 - phi0)) / 2 : 0;

      self->force[i] = (float) (CLAMP (force, -most, most) + 2 * weight * phi0);
      self->pull[i] = (float) (2 * weight);
      self->constant += weight * phi0 * phi0;
      self->phi[i] = (float) (prior->alpha / prior->lambda);
    }
}

RwPhaseField *
rw_phase_field_new (const RwPhasePrior *prior, const RwPlane *data, const RwPlane *old)
{
  RwPhaseField *self = g_new0 (RwPhaseField, 1);
  int padding = (int) ceil (4 * prior->range) + 4;

  self->prior = *prior;
  self->grid = data->grid;
  self->width = quick_size (data->grid.width + padding);
  self->height = quick_size (data->grid.height + padding);
  self->cells = (gsize) self->width * self->height;
  self->waves = (gsize) (self->width / 2 + 1) * self->height;
  self->phi = fftwf_alloc_real (self->cells);
  self->previous = fftwf_alloc_real (self->cells);
  self->work = fftwf_alloc_real (self->cells);
  self->spectrum = fftwf_alloc_complex (self->waves);
  self->force = g_new (float, self->cells);
  self->pull = g_new (float, self->cells);
  self->symbol = g_new (float, self->waves);

  /* Measured plans would differ from run to run, and so would the rounding. */
  G_LOCK (planner);
  self->forward =
      fftwf_plan_dft_r2c_2d (self->height, self->width, self->work, self->spectrum, FFTW_ESTIMATE);
  self->backward =
      fftwf_plan_dft_c2r_2d (self->height, self->width, self->spectrum, self->work, FFTW_ESTIMATE);
  G_UNLOCK (planner);

  make_symbol (self);
  load_terms (self, data, old);
  rw_phase_field_restart (self);
  return self;
}

void
rw_phase_field_free (RwPhaseField *self)
{
  G_LOCK (planner);
  fftwf_destroy_plan (self->forward);
  fftwf_destroy_plan (self->backward);
  G_UNLOCK (planner);
  fftwf_free (self->phi);
  fftwf_free (self->previous);
  fftwf_free (self->work);
  fftwf_free (self->spectrum);
  g_free (self->force);
  g_free (self->pull);
  g_free (self->symbol);
  g_free (self);
}

RwPlane *
rw_phase_field_get_region (const RwPhaseField *self)
{
  RwPlane *region = rw_plane_new (self->grid, 1);
  float threshold = (float) (self->prior.alpha / self->prior.lambda);

  for (int y = 0; y < self->grid.height; y++)
    for (int x = 0; x < self->grid.width; x++)
      *rw_plane_at (region, x, y) = self->phi[y * self->width + x] - threshold;
  return region;
}

float *
rw_phase_field_get_values (RwPhaseField *self, gsize *n)
{
  *n = self->cells;
  return self->phi;
}

/* W (equation 2), and the data and old-map terms. */
static double
local_energy (const RwPhaseField *self, const float *phi)
{
  float lambda = (float) self->prior.lambda, alpha = (float) self->prior.alpha;
  double sum = self->constant;

#pragma omp simd reduction(+ : sum)
  for (gsize i = 0; i < self->cells; i++) {
    float p = phi[i], square = p * p;
    sum += lambda * square * (square / 4 - 0.5F) + alpha * p * (1 - square / 3) +
           p * (self->pull[i] * p / 2 - self->force[i]);
  }
  return sum;
}

/* The gradient and non-local terms (equations 2 and 3) of the field whose spectrum is at hand. */
static double
spectral_energy (const RwPhaseField *self)
{
  int columns = self->width / 2 + 1;
  double sum = 0;

  for (gsize first = 0; first < self->waves; first += columns) {
    const float *wave = self->spectrum[first], *symbol = self->symbol + first;
    int last = columns - 1;
#pragma omp simd reduction(+ : sum)
    for (int x = 0; x < columns; x++)
      sum += symbol[x] * (wave[2 * x] * wave[2 * x] + wave[2 * x + 1] * wave[2 * x + 1]);
    /* All columns but these two also stand for their mirror images. */
    sum -= (symbol[0] * (rw_square (wave[0]) + rw_square (wave[1])) +
            symbol[last] * (rw_square (wave[2 * last]) + rw_square (wave[2 * last + 1]))) /
           2;
  }
  return sum;
}

void
rw_phase_field_restart (RwPhaseField *self)
{
  memcpy (self->previous, self->phi, self->cells * sizeof (float));
  fftwf_execute_dft_r2c (self->forward, self->phi, self->spectrum);
  self->energy = spectral_energy (self) / (double) self->cells + local_energy (self, self->phi);
  self->run = 0;
}

double
rw_phase_field_get_energy (const RwPhaseField *self)
{
  return self->energy;
}

void
rw_phase_field_apply_symbol (RwPhaseField *self, float *values)
{
  float scale = 1 / (float) self->cells;

  fftwf_execute_dft_r2c (self->forward, values, self->spectrum);
  for (gsize i = 0; i < self->waves; i++) {
    self->spectrum[i][0] *= scale * self->symbol[i];
    self->spectrum[i][1] *= scale * self->symbol[i];
  }
  fftwf_execute (self->backward);
}

void
rw_phase_field_get_gradient (RwPhaseField *self, float *gradient)
{
  float lambda = (float) self->prior.lambda, alpha = (float) self->prior.alpha;

  rw_phase_field_apply_symbol (self, self->phi);
  for (gsize i = 0; i < self->cells; i++)
    gradient[i] = self->work[i] +
                  rw_phase_local_slope (lambda, alpha, self->pull[i], self->force[i], self->phi[i]);
}

void
rw_phase_field_step_explicitly (RwPhaseField *self)
{
  /* The stiffest mode is the finest ripple (k² = 8) in a well, whose curvature is up to 3λ. */
  float step = (float) (1.9 / (8 + 3 * self->prior.lambda));

  rw_phase_field_get_gradient (self, self->previous);
  for (gsize i = 0; i < self->cells; i++)
    self->phi[i] -= step * self->previous[i];
}

/* Leaves the next field in `work`, and returns its energy. The linear terms are implicit, so
 * only the local ones limit the step. */
static double
propose (RwPhaseField *self, float momentum, float stabiliser)
{
  float lambda = (float) self->prior.lambda, alpha = (float) self->prior.alpha,
        scale = 1 / (float) self->cells;
  float *restrict work = self->work;

  for (gsize i = 0; i < self->cells; i++) {
    float ahead = self->phi[i] + momentum * (self->phi[i] - self->previous[i]);
    work[i] = stabiliser * ahead -
              rw_phase_local_slope (lambda, alpha, self->pull[i], self->force[i], ahead);
  }
  fftwf_execute (self->forward);
  for (gsize i = 0; i < self->waves; i++) {
    float factor = scale / (stabiliser + self->symbol[i]);
    self->spectrum[i][0] *= factor;
    self->spectrum[i][1] *= factor;
  }
  double energy = spectral_energy (self) * (double) self->cells;
  fftwf_execute (self->backward);
  return energy + local_energy (self, self->work);
}

int
rw_phase_field_step (RwPhaseField *self)
{
  float threshold = (float) (self->prior.alpha / self->prior.lambda);
  double energy = propose (self, (float) self->run / (float) (self->run + 3), self->stabiliser);
  int crossed = 0;

  self->run++;
  if (!(energy <= self->energy)) {
    self->run = 0;
    energy = propose (self, 0, 2 * self->stabiliser);
    if (!(energy <= self->energy))
      return 0;
  }
  for (gsize i = 0; i < self->cells; i++)
    crossed += (self->phi[i] > threshold) != (self->work[i] > threshold);

  float *spare = self->previous;
  self->previous = self->phi;
  self->phi = spare;
  memcpy (self->phi, self->work, self->cells * sizeof (float));
  self->energy = energy;
  return crossed;
}
