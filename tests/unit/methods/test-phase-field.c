/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
#include "lines/rw-centre-lines.h"
#include "phase-field/rw-phase-field.h"
#include "phase-field/rw-relaxation.h"
#include "phase-field/rw-segment.h"
#include "rw-compare.h"
#include "support.h"

static RwPhaseField *
new_field (void)
{
  RwRandom random = rw_random_new (1, 0);
  g_autoptr (RwPlane) data = rw_plane_new ((RwGrid){ 0, 48, 1, 56, 48 }, 1);
  g_autoptr (RwPlane) old = rw_plane_new (data->grid, 1);
  RwPhasePrior prior = rw_phase_prior_for_width (6);

  prior.omega = 0.02;
  prior.omega_bar = 0.01;
  for (int y = 0; y < 48; y++)
    for (int x = 0; x < 56; x++) {
      *rw_plane_at (data, x, y) =
          (float) ((abs (y - 20) <= 3 ? 0.5 : -0.5) + 0.5 * rw_random_normal (&random));
      *rw_plane_at (old, x, y) = abs (y - 22) <= 3 ? 1 : -1;
    }
  return rw_phase_field_new (&prior, data, old);
}

static void
test_gradient_agrees_with_finite_differences (void)
{
  g_autoptr (RwPhaseField) field = new_field ();
  RwRandom random = rw_random_new (2, 0);
  gsize n;
  float *phi = rw_phase_field_get_values (field, &n);
  g_autofree float *gradient = g_new (float, n);
  const float h = 0.02F;

  for (gsize i = 0; i < n; i++)
    phi[i] = (float) rw_random_range (&random, -1, 1);
  rw_phase_field_restart (field);
  rw_phase_field_get_gradient (field, gradient);
  for (int round = 0; round < 40; round++) {
    int i = rw_random_below (&random, (int) n);
    float value = phi[i];
    double energies[2];
    for (int side = 0; side < 2; side++) {
      phi[i] = value + (side ? h : -h);
      rw_phase_field_restart (field);
      energies[side] = rw_phase_field_get_energy (field);
    }
    phi[i] = value;
    g_assert_cmpfloat_with_epsilon (gradient[i], (energies[1] - energies[0]) / (2 * h),
                                    0.03 + 0.005 * fabsf (gradient[i]));
  }
}

static void
test_energy_falls (void)
{
  for (int explicit = 0; explicit < 2; explicit ++) {
    g_autoptr (RwPhaseField) field = new_field ();
    double first = rw_phase_field_get_energy (field), last = first;
    for (int step = 0; step < 150; step++) {
      if (explicit) {
        rw_phase_field_step_explicitly (field);
        rw_phase_field_restart (field);
      } else {
        rw_phase_field_step (field);
      }
      g_assert_cmpfloat (rw_phase_field_get_energy (field), <=, last + 1e-5 * fabs (last));
      last = rw_phase_field_get_energy (field);
    }
    g_assert_cmpfloat (last, <, first - 100);
  }
}

/* The energy and the gradient come from the Fourier form, which the stencil must agree with. */
static void
test_relaxation_descends_to_a_minimum (void)
{
  g_autoptr (RwPhaseField) field = new_field ();
  double last = rw_phase_field_get_energy (field);
  gboolean moved = TRUE;
  gsize n;

  for (int round = 0; moved; round++) {
    g_autoptr (RwRelaxation) relaxation = rw_relaxation_new (field);
    for (int sweep = 0; sweep <= round && moved; sweep++)
      moved = rw_relaxation_sweep (relaxation);
    rw_phase_field_restart (field);
    g_assert_cmpfloat (rw_phase_field_get_energy (field), <=, last + 1e-5 * fabs (last));
    g_assert_cmpint (round, <, 100);
    last = rw_phase_field_get_energy (field);
  }

  rw_phase_field_get_values (field, &n);
  g_autofree float *gradient = g_new (float, n);
  rw_phase_field_get_gradient (field, gradient);
  for (gsize i = 0; i < n; i++)
    g_assert_cmpfloat (fabsf (gradient[i]), <, 0.051);
}

static void
test_parameters_meet_both_constraints (void)
{
  for (int width = 3; width <= 16; width++) {
    RwPhasePrior prior = rw_phase_prior_for_width (width);
    g_assert_true (rw_phase_prior_is_stable (&prior));
    g_assert_cmpfloat (rw_phase_prior_bar_energy (&prior, width), <,
                       rw_phase_prior_bar_energy (&prior, 0.9 * width));
    g_assert_cmpfloat (rw_phase_prior_bar_energy (&prior, width), <,
                       rw_phase_prior_bar_energy (&prior, 1.1 * width));
    prior.beta *= 100;
    g_assert_false (rw_phase_prior_is_stable (&prior));
  }
}

static void
test_mixture_recovers_its_parameters (void)
{
  enum {
    N = 20000
  };
  RwRandom random = rw_random_new (3, 0);
  g_autofree double *values = g_new (double, N);

  for (int i = 0; i < N; i++)
    values[i] = rw_random_chance (&random, 0.75) ? 0.3 + 0.05 * rw_random_normal (&random)
                                                 : 0.7 + 0.08 * rw_random_normal (&random);
  RwMixture mixture = rw_mixture_fit (values, N);
  int bright = mixture.mean[1] > mixture.mean[0];
  g_assert_cmpfloat_with_epsilon (mixture.weight[bright], 0.25, 0.02);
  g_assert_cmpfloat_with_epsilon (mixture.mean[bright], 0.7, 0.01);
  g_assert_cmpfloat_with_epsilon (mixture.sigma[!bright], 0.05, 0.005);

  for (int i = 0; i < N; i++)
    values[i] =
        -0.01 * log (rw_random_range (&random, 1e-9, 1) * rw_random_range (&random, 1e-9, 1) *
                     rw_random_range (&random, 1e-9, 1));
  RwGamma gamma = rw_gamma_fit (values, N);
  g_assert_cmpfloat_with_epsilon (gamma.shape, 3, 0.3);
  g_assert_cmpfloat_with_epsilon (gamma.scale, 0.01, 0.0015);
}

enum {
  ALL_TERMS,
  NO_NON_LOCAL,
  NO_OLD_MAP,
  COARSE_PRIOR,
  N_ABLATIONS
};

static void
ablate (const RwPlane *grey, const GPtrArray *truth, const GPtrArray *old, double *qualities)
{
  static const char *const names[] = { "all terms", "with the coarse prior and no non-local term",
                                       "without the old map", "with the coarse prior instead" };
  g_autoptr (RwPlane) coarse = rw_segment_coarsen (grey, 6);
  RwGreyStatistics statistics[2];

  for (int level = 0; level < 2; level++) {
    g_autoptr (RwGreySamples) samples = rw_grey_samples_new ();
    rw_grey_samples_add (samples, level ? coarse : grey, old, 6);
    g_assert_true (rw_grey_statistics_learn (&statistics[level], samples));
  }
  for (int k = 0; k < N_ABLATIONS; k++) {
    RwSegmentOptions options = { .width = 6,
                                 .without_non_local = k == NO_NON_LOCAL,
                                 .without_coarse = k == NO_OLD_MAP,
                                 .old_roads = k == ALL_TERMS ? old : NULL };
    g_autoptr (RwPlane) region = rw_segment_grey (grey, statistics, &options, NULL, NULL);
    g_autoptr (GPtrArray) lines = rw_centre_lines (region, options.width);
    qualities[k] = rw_compare (lines, truth, 3).quality;
    g_test_message ("%s: quality %.2f", names[k], qualities[k]);
  }
}

/* Peng et al.'s ablations, on noisy roads with trees over them and road-coloured roofs beside them.
 * The old map lacks one road and has one that is gone. */
static void
ablate_town (double noise, double *qualities)
{
  g_autoptr (GPtrArray) truth = rw_lines_new ();
  g_autoptr (GPtrArray) old = rw_lines_new ();
  g_autoptr (RwLine) trees = rw_line_new ();
  g_autoptr (RwLine) roofs = rw_line_new ();

  g_ptr_array_add (truth, wave (0, 320, 70, 15, 260));
  g_ptr_array_add (truth, LINE (60, 0, 75, 256));
  g_ptr_array_add (truth, LINE (0, 190, 320, 205));
  g_ptr_array_add (truth, LINE (240, 0, 225, 256));
  for (int i = 0; i < 3; i++)
    g_ptr_array_add (old, rw_line_copy (truth->pdata[i]));
  g_ptr_array_add (old, LINE (150, 63, 150, 197));
  for (int i = 0; i < 12; i++)
    rw_line_add (trees, rw_line_at (truth->pdata[i % 4], 35 + 17 * i));
  for (int i = 0; i < 14; i++)
    rw_line_add (roofs, rw_point (20 + 43 * (i % 7), i < 7 ? 135 : 25));
  g_autoptr (RwPlane) colour =
      draw_roads (&(Drawing){ 320, 256, 6, 0.42, 0.62, noise, trees, 4, roofs, 7 }, truth);
  g_autoptr (RwPlane) grey = rw_grey_from_colour (colour);
  ablate (grey, truth, old, qualities);
}

static void
test_a_plain_road_overrules_the_old_map (void)
{
  double qualities[N_ABLATIONS];

  ablate_town (0.05, qualities);
  g_assert_cmpfloat (qualities[ALL_TERMS], >, 0.9);
}

static void
test_either_prior_carries_faint_roads (void)
{
  double qualities[N_ABLATIONS];

  ablate_town (0.2, qualities);
  g_assert_cmpfloat (qualities[ALL_TERMS], >, qualities[NO_OLD_MAP] + 0.1);
  ablate_town (0.17, qualities);
  g_assert_cmpfloat (qualities[COARSE_PRIOR], >, qualities[NO_OLD_MAP] + 0.1);
  g_assert_cmpfloat (qualities[COARSE_PRIOR], >, qualities[NO_NON_LOCAL] + 0.05);
}

static void
test_a_region_becomes_a_network_with_widths (void)
{
  g_autoptr (GPtrArray) axes = rw_lines_new ();

  g_ptr_array_add (axes, LINE (0, 60, 200, 80));
  g_ptr_array_add (axes, LINE (100, 70, 110, 160));
  g_autoptr (RwPlane) region = rw_plane_new_distance ((RwGrid){ 0, 160, 1, 200, 160 }, axes, 20);
  for (gsize i = 0; i < rw_grid_cells (&region->grid); i++)
    region->data[i] = 4 - region->data[i];
  g_autoptr (GPtrArray) lines = rw_centre_lines (region, 8);
  g_autoptr (RwMap) map = rw_map_new ();

  g_assert_cmpuint (lines->len, ==, 3);
  g_assert_cmpfloat (rw_compare (lines, axes, 2).quality, >, 0.9);
  for (guint i = 0; i < lines->len; i++) {
    g_assert_cmpfloat_with_epsilon (rw_region_width (region, lines->pdata[i]), 8, 1);
    load_road (map, rw_line_copy (lines->pdata[i]));
  }
  g_assert_cmpint (count_networks (map), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/phase-field/gradient-agrees-with-finite-differences",
                   test_gradient_agrees_with_finite_differences);
  g_test_add_func ("/phase-field/energy-falls", test_energy_falls);
  g_test_add_func ("/phase-field/relaxation-descends-to-a-minimum",
                   test_relaxation_descends_to_a_minimum);
  g_test_add_func ("/phase-field/parameters-meet-both-constraints",
                   test_parameters_meet_both_constraints);
  g_test_add_func ("/phase-field/mixture-recovers-its-parameters",
                   test_mixture_recovers_its_parameters);
  g_test_add_func ("/phase-field/a-plain-road-overrules-the-old-map",
                   test_a_plain_road_overrules_the_old_map);
  g_test_add_func ("/phase-field/either-prior-carries-faint-roads",
                   test_either_prior_carries_faint_roads);
  g_test_add_func ("/phase-field/a-region-becomes-a-network-with-widths",
                   test_a_region_becomes_a_network_with_widths);
  return g_test_run ();
}
