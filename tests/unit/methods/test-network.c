/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "grids/rw-colour.h"
#include "network/rw-lanes.h"
#include "network/rw-network.h"
#include "network/rw-training.h"
#include "network/rw-winograd.h"
#include "support.h"

static void
fill (RwTensor *tensor, RwRandom *random)
{
  for (int y = 0; y < tensor->height; y++)
    for (int i = 0; i < tensor->width * tensor->channels; i++)
      rw_tensor_at (tensor, 0, y)[i] = (float) rw_random_normal (random);
}

static void
compare_kernels (const RwConvKernels *kernels, int side, int inputs, int outputs)
{
  RwRandom random = rw_random_new (side, inputs);
  int n = side * side * inputs * outputs;
  g_autofree float *weights = g_new0 (float, n + outputs);
  g_autofree float *gradient = g_new0 (float, n);
  g_autofree double *expected = g_new0 (double, n);
  RwTensor in, out, back;

  rw_tensor_init (&in, 13, 11, inputs);
  rw_tensor_init (&out, 13, 11, outputs);
  rw_tensor_init (&back, 13, 11, outputs);
  fill (&in, &random);
  fill (&back, &random);
  for (int i = 0; i < n + outputs; i++)
    weights[i] = (float) rw_random_normal (&random);
  kernels->apply (&in, weights, weights + n, side, 0, &out);
  kernels->gradient (&in, &back, side, gradient);

  for (int y = 0; y < in.height; y++)
    for (int x = 0; x < in.width; x++)
      for (int o = 0; o < outputs; o++) {
        double sum = weights[n + o];
        for (int k = 0; k < side * side * inputs; k++) {
          float value = rw_tensor_at (&in, x + k / inputs % side - side / 2,
                                      y + k / inputs / side - side / 2)[k % inputs];
          sum += value * weights[k * outputs + o];
          expected[k * outputs + o] += value * rw_tensor_at (&back, x, y)[o];
        }
        g_assert_cmpfloat_with_epsilon (rw_tensor_at (&out, x, y)[o], fmax (sum, 0), 1e-3);
      }
  for (int i = 0; i < n; i++)
    g_assert_cmpfloat_with_epsilon (gradient[i], expected[i], 1e-3);
  rw_tensor_clear (&in);
  rw_tensor_clear (&out);
  rw_tensor_clear (&back);
}

static void
test_every_kernel_agrees_with_plain_loops (void)
{
  for (int rank = 0; rw_conv_kernels (rank); rank++) {
    g_test_message ("%s", rw_conv_kernels (rank)->name);
    compare_kernels (rw_conv_kernels (rank), 3, 16, 32);
    compare_kernels (rw_conv_kernels (rank), 3, 48, 64);
    compare_kernels (rw_conv_kernels (rank), 1, 64, 32);
  }
}

static void
compare_winograd (int rank, int width, int height, int inputs, int outputs)
{
  const RwWinogradKernels *fast = rw_winograd_kernels (rank);
  RwRandom random = rw_random_new (width, inputs);
  int n = 9 * inputs * outputs;
  g_autofree float *weights = g_new0 (float, n + outputs);
  g_autofree float *gradients = g_new0 (float, 2 * n);
  float *prepared = g_aligned_alloc0 ((gsize) RW_WINOGRAD_POINTS * inputs * outputs, 4, 64);
  float *scratch = g_aligned_alloc0 (RW_WINOGRAD_SCRATCH, 4, 64);
  RwTensor in, back, out[2];

  rw_tensor_init (&in, width, height, inputs);
  rw_tensor_init (&back, width, height, outputs);
  rw_tensor_init (&out[0], width, height, outputs);
  rw_tensor_init (&out[1], width, height, outputs);
  fill (&in, &random);
  fill (&back, &random);
  for (int i = 0; i < n + outputs; i++)
    weights[i] = (float) rw_random_normal (&random);
  rw_conv_kernels (0)->apply (&in, weights, weights + n, 3, 0, &out[0]);
  rw_conv_kernels (0)->gradient (&in, &back, 3, gradients);
  fast->prepare (weights, inputs, outputs, prepared);
  fast->apply (&in, prepared, weights + n, 0, &out[1], scratch);
  fast->gradient (&in, &back, gradients + n, scratch);

  for (int y = 0; y < height; y++)
    for (int i = 0; i < width * outputs; i++)
      g_assert_cmpfloat_with_epsilon (rw_tensor_at (&out[0], 0, y)[i],
                                      rw_tensor_at (&out[1], 0, y)[i], 0.01);
  for (int i = 0; i < n; i++)
    g_assert_cmpfloat_with_epsilon (gradients[i], gradients[n + i], 0.02);
  rw_tensor_clear (&in);
  rw_tensor_clear (&back);
  rw_tensor_clear (&out[0]);
  rw_tensor_clear (&out[1]);
  g_aligned_free (prepared);
  g_aligned_free (scratch);
}

static void
test_winograd_agrees_with_the_direct_kernels (void)
{
  for (int rank = 0; rw_winograd_kernels (rank); rank++) {
    compare_winograd (rank, 13, 11, 32, 64);
    compare_winograd (rank, 2, 2, 128, 128);
    compare_winograd (rank, 32, 20, 96, 32);
  }
}

static RwPlane *
draw_one_road (int side, GPtrArray *axes)
{
  g_ptr_array_add (axes, LINE (0, 0.3 * side, side, 0.6 * side));
  return draw_roads (&(Drawing){ .width = side,
                                 .height = side,
                                 .road_width = 6,
                                 .ground = 0.3,
                                 .road = 0.7,
                                 .noise = 0.1 },
                     axes);
}

static double
get_loss (const RwModel *model, const RwPlane *colour, const RwPlane *labels, float *gradient)
{
  g_autoptr (RwFilters) filters = rw_filters_new (model, gradient != NULL);
  g_autoptr (RwNetwork) network = rw_network_new (filters, 32, 32);
  RwLoss loss = rw_labels_loss (labels, &rw_completeness_of_street_map, model,
                                rw_network_forward (network, colour, NULL),
                                gradient ? rw_network_get_logit_gradient (network) : NULL);

  if (gradient)
    rw_network_backward (network, gradient);
  return loss.total;
}

static void
test_gradient_agrees_with_finite_differences (void)
{
  g_autoptr (GPtrArray) axes = rw_lines_new ();
  g_autoptr (GPtrArray) paths = rw_lines_new ();
  g_autoptr (RwPlane) colour = draw_one_road (32, axes);
  g_ptr_array_add (paths, LINE (25, 0, 20, 32));
  g_autoptr (RwPlane) labels = rw_labels_new_for_kinds (
      (RwGrid){ .top = 32, .step = 2, .width = 16, .height = 16 },
      (GPtrArray *[RW_N_WAY_LABELS]){ [RW_WAY_PATH] = paths, [RW_WAY_UNKNOWN] = axes });
  g_autoptr (RwModel) model = rw_model_new_random (1);
  g_autofree float *gradient = g_new0 (float, model->n_weights);

  rw_plane_at (labels, 3, 3)[RW_LABEL_COVER + RW_COVER_WATER] = 1;
  get_loss (model, colour, labels, gradient);

  /* Along each layer's own gradient, the slope is that gradient's length. */
  for (int k = 0; k < model->n_layers; k++) {
    const RwModelLayer *layer = &model->layers[k];
    gsize end = rw_model_layer_bias (layer) + layer->outputs;
    double length = 0, losses[2];
    if (!rw_model_layer_side (layer))
      continue;
    for (gsize i = layer->first; i < end; i++)
      length = hypot (length, gradient[i]);
    for (int side = 0; side < 2; side++) {
      g_autoptr (RwModel) moved = rw_model_new_mix (model, model, 0);
      for (gsize i = layer->first; i < end; i++)
        moved->weights[i] += (float) ((side ? 0.01 : -0.01) * gradient[i] / length);
      losses[side] = get_loss (moved, colour, labels, NULL);
    }
    g_assert_cmpfloat (length, >, 0);
    g_assert_cmpfloat_with_epsilon ((losses[1] - losses[0]) / 0.02 / length, 1, 0.05);
  }
}

/* The loss of a model that is sure of a service road everywhere, where none is labelled. */
static double
get_cost_of_service_roads (float completeness)
{
  g_autoptr (GPtrArray) none = rw_lines_new ();
  g_autoptr (RwPlane) labels =
      rw_labels_new ((RwGrid){ .top = 8, .step = 2, .width = 4, .height = 4 }, none);
  g_autoptr (RwModel) model = rw_model_new_random (1);
  RwTensor logits;

  rw_tensor_init (&logits, 4, 4, RW_MODEL_OUTPUTS);
  for (int i = 0; i < 16; i++)
    for (int reach = RW_OUTPUT_AXIS; reach <= RW_OUTPUT_NEAR; reach++)
      for (int k = 0; k < RW_N_WAY_KINDS; k++)
        rw_tensor_at (&logits, i % 4, i / 4)[rw_output_of_way (k, reach)] =
            k == RW_WAY_SERVICE ? 12 : -12;

  RwCompleteness source = { { 1, completeness, 1, 1 } };
  double loss = rw_labels_loss (labels, &source, model, &logits, NULL).ways;
  rw_tensor_clear (&logits);
  return loss;
}

static void
test_a_source_teaches_nothing_about_what_it_leaves_out (void)
{
  g_assert_cmpfloat (get_cost_of_service_roads (0), <, 1e-3);
  /* -log (1 - completeness) */
  g_assert_cmpfloat_with_epsilon (get_cost_of_service_roads (0.75F),
                                  2 * get_cost_of_service_roads (0.5F), 1e-3);
  g_assert_cmpfloat (get_cost_of_service_roads (0.5F), >, 0.5);
}

static void
test_a_resumed_training_gives_the_same_model (void)
{
  g_autoptr (GPtrArray) axes = rw_lines_new ();
  g_autoptr (RwPlane) colour = draw_one_road (96, axes);
  g_autoptr (GPtrArray) examples =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_example_free);
  g_autoptr (RwModel) start = rw_model_new_random (1);
  RwTrainingPlan plan = {
    .steps = 2, .crops = 2, .crop_side = 32, .rate = 0.01, .augmentation = RW_AUGMENT_ANY
  };

  g_ptr_array_add (examples, rw_example_new (colour, axes, NULL));
  g_autoptr (RwTraining) first = rw_training_new (start, examples, &plan);
  g_autoptr (RwTraining) second = rw_training_new (start, examples, &plan);
  rw_training_run_to (first, 1, NULL, NULL);
  g_autoptr (GBytes) state = rw_training_save (first);
  g_assert_true (rw_training_restore (second, state));
  rw_training_run_to (first, 2, NULL, NULL);
  rw_training_run_to (second, 2, NULL, NULL);
  gsize size = start->n_weights * sizeof (float);
  g_assert_cmpmem (rw_training_get_model (first)->weights, size,
                   rw_training_get_model (second)->weights, size);
  g_assert_cmpint (memcmp (start->weights, rw_training_get_model (first)->weights, size), !=, 0);

  plan.seed++;
  g_autoptr (RwTraining) other = rw_training_new (start, examples, &plan);
  g_assert_false (rw_training_restore (other, state));
}

static RwCrop
new_even_crop (float red, float green, float blue)
{
  RwGrid grid = rw_grid_covering (rw_box_around (rw_point (0, 0), 64), RW_MODEL_PIXEL_M);
  RwCrop crop = { .colour = rw_plane_new (grid, RW_COLOUR_CHANNELS),
                  .labels = rw_labels_new (
                      rw_grid_covering (rw_grid_bounds (&grid), RW_MODEL_CELL_M), NULL) };

  for (gsize i = 0; i < rw_grid_cells (&grid); i++)
    ((RwPixel *) crop.colour->data)[i] = (RwPixel){ red, green, blue, 1 };
  return crop;
}

/* Counts the cells on the axis of a street, each of which must have been painted. */
static int
count_paved (const RwCrop *crop, float blue)
{
  int paved = 0;

  for (int y = 0; y < crop->labels->grid.height; y++)
    for (int x = 0; x < crop->labels->grid.width; x++) {
      const float *kinds = rw_plane_at (crop->labels, x, y) + RW_LABEL_KINDS;
      float change = rw_plane_at (crop->colour, 2 * x, 2 * y)[RW_BLUE] - blue;

      if (kinds[2 * RW_WAY_STREET + RW_LABEL_AXIS] > 0.95F) {
        g_assert_cmpfloat (change, >, 0.1);
        paved++;
      }
      if (kinds[2 * RW_WAY_STREET + RW_LABEL_NEAR] + kinds[2 * RW_WAY_TRACK + RW_LABEL_NEAR] < 0.5F)
        g_assert_cmpfloat (change, ==, 0);
    }
  return paved;
}

static void
test_a_lane_is_labelled_where_it_is_painted (void)
{
  int in_fields = 0, on_roofs = 0;

  for (int seed = 0; seed < 12; seed++) {
    RwRandom random = rw_random_new (seed, 0);
    g_auto (RwCrop) fields = new_even_crop (0.3F, 0.4F, 0.1F);
    g_auto (RwCrop) roofs = new_even_crop (0.5F, 0.5F, 0.5F);

    rw_lanes_paint (&fields, &random);
    rw_lanes_paint (&roofs, &random);
    in_fields += count_paved (&fields, 0.1F);
    on_roofs += count_paved (&roofs, 0.5F);
  }
  g_assert_cmpint (in_fields, >, 200);
  g_assert_cmpint (on_roofs, ==, 0);
}

static void
assert_refused (GBytes *good, gsize size, gsize flipped, const char *cause)
{
  guint8 *data = g_memdup2 (g_bytes_get_data (good, NULL), g_bytes_get_size (good));
  g_autoptr (GBytes) bytes = g_bytes_new_take (data, size);
  g_autoptr (GError) error = NULL;

  data[flipped] ^= 0x40;
  g_assert_null (rw_model_new_from_bytes (bytes, "my.model", &error));
  g_assert_true (g_str_has_prefix (error->message, "my.model: "));
  g_assert_nonnull (strstr (error->message, cause));
}

static void
test_a_colour_blind_model_sees_grey (void)
{
  RwRandom random = rw_random_new (5, 0);
  g_autoptr (RwPlane) colour = rw_plane_new ((RwGrid){ 0, 32, 1, 32, 32 }, RW_COLOUR_CHANNELS);
  g_autoptr (RwPlane) grey = rw_plane_new (colour->grid, RW_COLOUR_CHANNELS);
  g_autoptr (RwModel) model = rw_model_new_random (1);
  g_autoptr (RwModel) blind = rw_model_new_colour_blind (model);
  g_autoptr (RwFilters) seeing_filters = rw_filters_new (model, FALSE);
  g_autoptr (RwFilters) blind_filters = rw_filters_new (blind, FALSE);
  g_autoptr (RwNetwork) first = rw_network_new (seeing_filters, 32, 32);
  g_autoptr (RwNetwork) second = rw_network_new (blind_filters, 32, 32);

  for (gsize i = 0; i < rw_grid_cells (&colour->grid) * RW_COLOUR_CHANNELS;
       i += RW_COLOUR_CHANNELS) {
    for (int c = RW_RED; c <= RW_BLUE; c++)
      colour->data[i + c] = (float) rw_random_range (&random, 0, 1);
    for (int c = RW_RED; c <= RW_BLUE; c++)
      grey->data[i + c] = rw_luma (colour->data + i);
    colour->data[i + RW_VALID] = grey->data[i + RW_VALID] = 1;
  }
  const RwTensor *expected = rw_network_forward (first, grey, NULL),
                 *found = rw_network_forward (second, colour, NULL);
  for (int i = 0; i < expected->width; i++)
    g_assert_cmpfloat_with_epsilon (*rw_tensor_at (found, i, i), *rw_tensor_at (expected, i, i),
                                    1e-4);
}

static void
test_a_bad_model_is_refused_by_name (void)
{
  g_autoptr (RwModel) model = rw_model_new_random (1);
  g_autoptr (GBytes) bytes = rw_model_to_bytes (model);
  gsize size = g_bytes_get_size (bytes);

  g_assert_cmpuint (size, <, 2000000);
  assert_refused (bytes, size, 0, "not a");
  assert_refused (bytes, size, 8, "newer");
  assert_refused (bytes, size, size / 2, "damaged");
  assert_refused (bytes, size / 2, size - 1, "damaged");
}

static RwModel *
open_fixture (const char *name)
{
  g_autoptr (GFile) file =
      g_file_new_for_path (g_test_get_filename (G_TEST_DIST, "fixtures", name, NULL));
  g_autoptr (GFileInputStream) packed = g_file_read (file, NULL, NULL);
  g_autoptr (GZlibDecompressor) gzip = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  g_autoptr (GInputStream) plain =
      g_converter_input_stream_new (G_INPUT_STREAM (packed), G_CONVERTER (gzip));
  g_autofree char *data = g_malloc (RW_MODEL_MOST_BYTES);
  gsize size;

  g_assert_true (g_input_stream_read_all (plain, data, RW_MODEL_MOST_BYTES, &size, NULL, NULL));
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);
  return rw_model_new_from_bytes (bytes, name, NULL);
}

static void
test_every_format_still_opens (void)
{
  for (int format = 1; format <= RW_MODEL_FORMAT; format++) {
    g_autofree char *name = g_strdup_printf ("format-%d.model.gz", format);
    g_autoptr (RwModel) model = open_fixture (name);

    g_assert_cmpint (model->format, ==, format);
    for (gsize i = 0; i < model->n_weights; i++)
      g_assert_cmpfloat_with_epsilon (model->weights[i], ((int) (i % 7) - 3) / 30.0, 1e-4);
  }
}

static void
test_an_upgraded_model_sees_the_same_streets (void)
{
  RwRandom random = rw_random_new (2, 0);
  g_autoptr (RwModel) old = open_fixture ("format-1.model.gz");
  g_autoptr (GPtrArray) axes = rw_lines_new ();
  g_autoptr (RwPlane) colour = draw_one_road (32, axes);

  for (gsize i = 0; i < old->n_weights; i++)
    old->weights[i] = (float) (0.05 * rw_random_normal (&random));

  g_autoptr (RwModel) upgraded = rw_model_new_upgraded (old);
  g_autoptr (RwFilters) old_filters = rw_filters_new (old, FALSE);
  g_autoptr (RwFilters) new_filters = rw_filters_new (upgraded, FALSE);
  g_autoptr (RwNetwork) first = rw_network_new (old_filters, 32, 32);
  g_autoptr (RwNetwork) second = rw_network_new (new_filters, 32, 32);
  const RwTensor *expected = rw_network_forward (first, colour, NULL),
                 *found = rw_network_forward (second, colour, NULL);
  for (int i = 0; i < expected->width; i++)
    for (int k = 0; k < RW_OUTPUT_LESSER_WAYS; k++)
      g_assert_cmpfloat_with_epsilon (rw_tensor_at (found, i, i)[k],
                                      rw_tensor_at (expected, i, i)[k], 1e-3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/network/every-kernel-agrees-with-plain-loops",
                   test_every_kernel_agrees_with_plain_loops);
  g_test_add_func ("/network/gradient-agrees-with-finite-differences",
                   test_gradient_agrees_with_finite_differences);
  g_test_add_func ("/network/winograd-agrees-with-the-direct-kernels",
                   test_winograd_agrees_with_the_direct_kernels);
  g_test_add_func ("/network/a-source-teaches-nothing-about-what-it-leaves-out",
                   test_a_source_teaches_nothing_about_what_it_leaves_out);
  g_test_add_func ("/network/a-resumed-training-gives-the-same-model",
                   test_a_resumed_training_gives_the_same_model);
  g_test_add_func ("/network/a-lane-is-labelled-where-it-is-painted",
                   test_a_lane_is_labelled_where_it_is_painted);
  g_test_add_func ("/network/a-bad-model-is-refused-by-name", test_a_bad_model_is_refused_by_name);
  g_test_add_func ("/network/every-format-still-opens", test_every_format_still_opens);
  g_test_add_func ("/network/an-upgraded-model-sees-the-same-streets",
                   test_an_upgraded_model_sees_the_same_streets);
  g_test_add_func ("/network/a-colour-blind-model-sees-grey", test_a_colour_blind_model_sees_grey);
  return g_test_run ();
}
