/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of the benchmark that reach below the command line. bench.py runs it.
 *
 *   bench IMAGE FOLDER < chords
 *
 * It prints one figure to a line. For each "x0 y0 x1 y1" read, it times the wire and writes the
 * evidence in the wire's window to FOLDER, for a peer to search. */
#include "appearance/rw-appearance-network.h"
#include "appearance/rw-evidence.h"
#include "grids/rw-colour.h"
#include "network/rw-network.h"
#include "numerics/rw-blas.h"
#include "phase-field/rw-phase-field-private.h"
#include "phase-field/rw-relaxation.h"
#include "phase-field/rw-segment.h"
#include "rw-parallel.h"
#include "rw-process.h"
#include "scene/rw-scene.h"
#include "wire/rw-wire.h"

#include <stdio.h>

enum {
  MATRIX_SIDE = 2048,
  WINDOW_SIDE = 640,
  REPEATS = 3,
  MOST_EXPLICIT_STEPS = 20000,
  CHECK_EVERY = 20
};

static double
now (void)
{
  return (double) g_get_monotonic_time () / 1e6;
}

static void
multiply (int index, gpointer seconds)
{
  gsize cells = (gsize) MATRIX_SIDE * MATRIX_SIDE;
  g_autofree float *matrices = g_new (float, 3 * cells);

  for (gsize i = 0; i < 3 * cells; i++)
    matrices[i] = 1;
  double start = now ();
  for (int i = 0; i < REPEATS; i++)
    rw_blas_multiply (MATRIX_SIDE, MATRIX_SIDE, MATRIX_SIDE, 1, matrices, FALSE, matrices + cells,
                      FALSE, 0, matrices + 2 * cells);
  ((double *) seconds)[index] = now () - start;
}

static void
convolve (int index, gpointer seconds)
{
  g_autoptr (RwPlane) colour =
      rw_plane_new ((RwGrid){ 0, 0, 1, WINDOW_SIDE, WINDOW_SIDE }, RW_COLOUR_CHANNELS);
  g_autoptr (RwFilters) filters = rw_filters_new (rw_starter_model (), FALSE);
  g_autoptr (RwNetwork) network = rw_network_new (filters, WINDOW_SIDE, WINDOW_SIDE);

  rw_network_forward (network, colour, NULL);
  double start = now ();
  for (int i = 0; i < REPEATS; i++)
    rw_network_forward (network, colour, NULL);
  ((double *) seconds)[index] = now () - start;
}

static double
rate_on_all_cores (RwParallelFunc func, double flops)
{
  g_autofree double *seconds = g_new0 (double, rw_parallel_threads ());
  double rate = 0;

  rw_parallel_for (rw_parallel_threads (), func, seconds);
  for (int i = 0; i < rw_parallel_threads (); i++)
    rate += REPEATS * flops / seconds[i] / 1e9;
  return rate;
}

/* The best that FFTW can do at that size, with a measured plan. */
static void
time_transforms (int width, int height)
{
  float *values = fftwf_alloc_real ((gsize) width * height);
  fftwf_complex *spectrum = fftwf_alloc_complex ((gsize) (width / 2 + 1) * height);
  fftwf_plan plans[] = { fftwf_plan_dft_r2c_2d (height, width, values, spectrum, FFTW_MEASURE),
                         fftwf_plan_dft_c2r_2d (height, width, spectrum, values, FFTW_MEASURE) };

  memset (values, 0, (gsize) width * height * sizeof *values);
  double start = now ();
  for (int i = 0; i < 2 * RW_SEGMENT_FOURIER_STEPS; i++)
    fftwf_execute (plans[i % 2]);
  printf ("transforms_s %g\n", (now () - start) / RW_SEGMENT_FOURIER_STEPS);
  for (int i = 0; i < 2; i++)
    fftwf_destroy_plan (plans[i]);
  fftwf_free (values);
  fftwf_free (spectrum);
}

static void
time_solvers (const RwPlane *evidence)
{
  RwPhasePrior prior = rw_segment_evidence_prior ();
  g_autoptr (RwPlane) data = rw_segment_evidence_data (evidence);
  g_autoptr (RwPhaseField) implicit = rw_phase_field_new (&prior, data, NULL);
  g_autoptr (RwPhaseField) explicit = rw_phase_field_new (&prior, data, NULL);
  double start = now (), spent = 0;

  for (int step = 0; step < RW_SEGMENT_FOURIER_STEPS; step++)
    rw_phase_field_step (implicit);
  printf ("step_s %g\n", (now () - start) / RW_SEGMENT_FOURIER_STEPS);
  g_autoptr (RwRelaxation) relaxation = rw_relaxation_new (implicit);
  for (int sweep = 0; sweep < RW_SEGMENT_MOST_SWEEPS; sweep++)
    rw_relaxation_sweep (relaxation);
  printf ("implicit_s %g\n", now () - start);
  rw_phase_field_restart (implicit);
  for (int step = 0; step < MOST_EXPLICIT_STEPS &&
                     rw_phase_field_get_energy (explicit) > rw_phase_field_get_energy (implicit);
       step += CHECK_EVERY) {
    start = now ();
    for (int i = 0; i < CHECK_EVERY; i++)
      rw_phase_field_step_explicitly (explicit);
    spent += now () - start;
    rw_phase_field_restart (explicit);
  }
  printf ("explicit_s %g\n", spent);
  time_transforms (implicit->width, implicit->height);
}

static void
time_wire (RwMosaic *evidence, const char *folder, int number, RwPoint from, RwPoint to)
{
  g_autoptr (RwPlane) window = rw_mosaic_read (evidence, rw_wire_window (from, to), NULL);
  g_autoptr (RwPlane) axis = rw_plane_channel (window, RW_EVIDENCE_AXIS);
  g_autofree char *path = g_strdup_printf ("%s/%d.f32", folder, number);
  g_auto (RwProbe) probe = rw_probe_new (evidence);
  RwPoint a = rw_grid_to_cell (&axis->grid, from), b = rw_grid_to_cell (&axis->grid, to);
  double start = now ();

  rw_line_free (rw_wire_find (&probe, rw_wire_model_evidence, NULL, from, to));
  printf ("wire %g %d %.0f %.0f %.0f %.0f\n", now () - start, axis->grid.width, a.y, a.x, b.y, b.x);
  g_file_set_contents (path, (const char *) axis->data,
                       (gssize) (rw_grid_cells (&axis->grid) * sizeof (float)), NULL);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  rw_process_init ();
  g_autoptr (RwScene) scene = argc == 3 ? rw_scene_open (argv[1], NULL, &error) : NULL;
  RwBox bounds = scene ? rw_imagery_get_bounds (rw_scene_get_imagery (scene)) : RW_BOX_EMPTY;
  double start = now ();
  g_autoptr (RwPlane) evidence =
      scene ? rw_mosaic_read (rw_scene_get_evidence (scene), bounds, &error) : NULL;
  if (!evidence) {
    g_printerr ("%s\n", error ? error->message : "Usage: bench IMAGE FOLDER < chords");
    return 1;
  }
  printf ("km2_per_s %g\n",
          (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0) / 1e6 / (now () - start));
  printf ("sgemm_gflops %g\n", rate_on_all_cores (multiply, 2 * pow (MATRIX_SIDE, 3)));
  printf ("network_gflops %g\n",
          rate_on_all_cores (convolve, rw_model_flops_per_pixel (rw_starter_model ()) *
                                           WINDOW_SIDE * WINDOW_SIDE));
  time_solvers (evidence);

  char text[200];
  for (int number = 0; fgets (text, sizeof text, stdin); number++) {
    double xy[4];
    char *rest = text;
    for (int i = 0; i < 4; i++)
      xy[i] = g_ascii_strtod (rest, &rest);
    time_wire (rw_scene_get_evidence (scene), argv[2], number, rw_point (xy[0], xy[1]),
               rw_point (xy[2], xy[3]));
  }
  return 0;
}
