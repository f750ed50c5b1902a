/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "grids/rw-colour.h"
#include "network/rw-network.h"
#include "network/rw-training.h"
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
test_gradient_agrees_with_finite_differences (void)
{
  g_autoptr (GPtrArray) axes = rw_lines_new ();
  g_ptr_array_add (axes, LINE (0, 10, 32, 20));
  g_autoptr (RwPlane) colour = draw_roads (
      &(Drawing){
          .width = 32, .height = 32, .road_width = 6, .ground = 0.3, .road = 0.7, .noise = 0.1 },
      axes);
  g_autoptr (RwPlane) labels = rw_labels_new ((RwGrid){ 0, 32, 2, 16, 16 }, axes);
  g_autoptr (RwModel) model = rw_model_new_random (1);
  g_autoptr (RwNetwork) network = rw_network_new (model, 32, 32, TRUE);
  g_autofree float *gradient = g_new0 (float, model->n_weights);

  rw_training_loss (rw_network_forward (network, model, colour), labels,
                    rw_network_get_logit_gradient (network));
  rw_network_backward (network, model, gradient);

  /* Along each layer's own gradient, the slope is that gradient's length. */
  for (int k = 0; k < RW_MODEL_LAYERS; k++) {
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
      losses[side] = rw_training_loss (rw_network_forward (network, moved, colour), labels, NULL);
    }
    g_assert_cmpfloat (length, >, 0);
    g_assert_cmpfloat_with_epsilon ((losses[1] - losses[0]) / 0.02 / length, 1, 0.05);
  }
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
  g_autoptr (RwNetwork) first = rw_network_new (model, 32, 32, FALSE);
  g_autoptr (RwNetwork) second = rw_network_new (model, 32, 32, FALSE);

  for (gsize i = 0; i < rw_grid_cells (&colour->grid) * RW_COLOUR_CHANNELS;
       i += RW_COLOUR_CHANNELS) {
    for (int c = RW_RED; c <= RW_BLUE; c++)
      colour->data[i + c] = (float) rw_random_range (&random, 0, 1);
    for (int c = RW_RED; c <= RW_BLUE; c++)
      grey->data[i + c] = rw_luma (colour->data + i);
    colour->data[i + RW_VALID] = grey->data[i + RW_VALID] = 1;
  }
  const RwTensor *expected = rw_network_forward (first, model, grey),
                 *found = rw_network_forward (second, blind, colour);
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

static void
test_format_1_still_opens (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (
      g_test_get_filename (G_TEST_DIST, "fixtures", "format-1.model.gz", NULL));
  g_autoptr (GFileInputStream) packed = g_file_read (file, NULL, NULL);
  g_autoptr (GZlibDecompressor) gzip = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  g_autoptr (GInputStream) plain =
      g_converter_input_stream_new (G_INPUT_STREAM (packed), G_CONVERTER (gzip));
  g_autofree char *data = g_malloc (RW_MODEL_MOST_BYTES);
  gsize size;

  g_assert_true (g_input_stream_read_all (plain, data, RW_MODEL_MOST_BYTES, &size, NULL, NULL));
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);
  g_autoptr (RwModel) model = rw_model_new_from_bytes (bytes, "fixture", NULL);
  g_assert_nonnull (model);
  for (gsize i = 0; i < model->n_weights; i++)
    g_assert_cmpfloat_with_epsilon (model->weights[i], ((int) (i % 7) - 3) / 30.0, 1e-4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/network/every-kernel-agrees-with-plain-loops",
                   test_every_kernel_agrees_with_plain_loops);
  g_test_add_func ("/network/gradient-agrees-with-finite-differences",
                   test_gradient_agrees_with_finite_differences);
  g_test_add_func ("/network/a-bad-model-is-refused-by-name", test_a_bad_model_is_refused_by_name);
  g_test_add_func ("/network/format-1-still-opens", test_format_1_still_opens);
  g_test_add_func ("/network/a-colour-blind-model-sees-grey", test_a_colour_blind_model_sees_grey);
  return g_test_run ();
}
