/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times the 3 × 3 convolutions of the starter over one tile, on one core: with our kernels, and
 * with oneDNN's and XNNPACK's where Debian 12's versions of those are installed. Each library gets
 * its weights and tensors in the form that it likes best. It prints a name and seconds on each
 * line. */
#include "network/rw-model.h"
#include "network/rw-winograd.h"
#include "numerics/rw-random.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#ifdef HAVE_ONEDNN
#include <dnnl.h>
#endif
#ifdef HAVE_XNNPACK
#include <xnnpack.h>
#endif

enum {
  TILE_CELLS = 320,
  ROUNDS = 5
};

typedef struct {
  int side, inputs, outputs;
  float *weights; /* with the biases after them */
  RwTensor in, out;
} Layer;

static double
now (void)
{
  struct timespec time;

  clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &time);
  return (double) time.tv_sec + 1e-9 * (double) time.tv_nsec;
}

#define LEAST_TIME(seconds, statement)                                                             \
  for (int round = 0; round < ROUNDS; round++) {                                                   \
    double start = now ();                                                                         \
    statement;                                                                                     \
    (seconds) = fmin (seconds, now () - start);                                                    \
  }

static const float *
get_biases (const Layer *layer)
{
  return layer->weights + (gsize) 9 * layer->inputs * layer->outputs;
}

static double
time_direct (Layer *layer)
{
  double seconds = INFINITY;

  LEAST_TIME (seconds, rw_conv_kernels (0)->apply (&layer->in, layer->weights, get_biases (layer),
                                                   3, 0, &layer->out));
  return seconds;
}

static double
time_winograd (Layer *layer)
{
  const RwWinogradKernels *kernels = rw_winograd_kernels (0);
  float *prepared = g_aligned_alloc0 ((gsize) RW_WINOGRAD_POINTS * layer->inputs * layer->outputs,
                                      sizeof (float), 64);
  float *scratch = g_aligned_alloc0 (RW_WINOGRAD_SCRATCH, sizeof (float), 64);
  double seconds = INFINITY;

  kernels->prepare (layer->weights, layer->inputs, layer->outputs, prepared);
  LEAST_TIME (seconds,
              kernels->apply (&layer->in, prepared, get_biases (layer), 0, &layer->out, scratch));
  g_aligned_free (prepared);
  g_aligned_free (scratch);
  return seconds;
}

#ifdef HAVE_ONEDNN
static double
time_onednn (Layer *layer)
{
  const dnnl_dims_t shapes[] = { { 1, layer->inputs, layer->side, layer->side },
                                 { layer->outputs, layer->inputs, 3, 3 },
                                 { 1, layer->outputs, layer->side, layer->side } };
  const dnnl_dims_t ones = { 1, 1 };
  const dnnl_query_t queries[] = { dnnl_query_src_md, dnnl_query_weights_md, dnnl_query_dst_md };
  dnnl_exec_arg_t arguments[] = { { DNNL_ARG_SRC }, { DNNL_ARG_WEIGHTS }, { DNNL_ARG_DST } };
  dnnl_memory_desc_t tensors[3];
  dnnl_convolution_desc_t convolution;
  dnnl_primitive_desc_t choice;
  dnnl_primitive_t primitive;
  dnnl_engine_t engine;
  dnnl_stream_t stream;
  double seconds = INFINITY;

  dnnl_engine_create (&engine, dnnl_cpu, 0);
  dnnl_stream_create (&stream, engine, dnnl_stream_default_flags);
  for (int k = 0; k < 3; k++)
    dnnl_memory_desc_init_by_tag (&tensors[k], 4, shapes[k], dnnl_f32, dnnl_format_tag_any);
  dnnl_convolution_forward_desc_init (&convolution, dnnl_forward_inference, dnnl_convolution_auto,
                                      &tensors[0], &tensors[1], NULL, &tensors[2], ones, ones,
                                      ones);
  if (dnnl_primitive_desc_create (&choice, &convolution, NULL, engine, NULL) != dnnl_success)
    g_error ("oneDNN has no such convolution");
  dnnl_primitive_create (&primitive, choice);
  for (int k = 0; k < 3; k++)
    dnnl_memory_create (&arguments[k].memory, dnnl_primitive_desc_query_md (choice, queries[k], 0),
                        engine,
                        k == 0   ? layer->in.data
                        : k == 1 ? layer->weights
                                 : layer->out.data);
  LEAST_TIME (seconds, dnnl_primitive_execute (primitive, stream, 3, arguments);
              dnnl_stream_wait (stream));
  for (int k = 0; k < 3; k++)
    dnnl_memory_destroy (arguments[k].memory);
  dnnl_primitive_destroy (primitive);
  dnnl_primitive_desc_destroy (choice);
  dnnl_stream_destroy (stream);
  dnnl_engine_destroy (engine);
  return seconds;
}
#endif

#ifdef HAVE_XNNPACK
static double
time_xnnpack (Layer *layer)
{
  xnn_operator_t convolution;
  double seconds = INFINITY;

  if (xnn_initialize (NULL) != xnn_status_success ||
      xnn_create_convolution2d_nhwc_f32 (1, 1, 1, 1, 3, 3, 1, 1, 1, 1, 1, layer->inputs,
                                         layer->outputs, layer->inputs, layer->outputs,
                                         layer->weights, get_biases (layer), 0, INFINITY, 0,
                                         &convolution) != xnn_status_success ||
      xnn_setup_convolution2d_nhwc_f32 (convolution, 1, layer->side, layer->side, layer->in.data,
                                        layer->out.data, NULL) != xnn_status_success)
    g_error ("XNNPACK has no such convolution");
  LEAST_TIME (seconds, xnn_run_operator (convolution, NULL));
  xnn_delete_operator (convolution);
  return seconds;
}
#endif

static const struct {
  const char *name;
  double (*time) (Layer *layer);
} KERNELS[] = {
  { "winograd", time_winograd },
  { "direct", time_direct },
#ifdef HAVE_ONEDNN
  { "oneDNN", time_onednn },
#endif
#ifdef HAVE_XNNPACK
  { "XNNPACK", time_xnnpack },
#endif
};

int
main (void)
{
  g_autoptr (RwModel) model = rw_model_new_random (1);
  RwRandom random = rw_random_new (1, 0);
  double seconds[G_N_ELEMENTS (KERNELS)] = { 0 };
  int side = TILE_CELLS;

  for (int i = 0; i < model->n_layers; i++) {
    const RwModelLayer *design = &model->layers[i];
    side = design->op == RW_OP_POOL ? side / 2 : design->op == RW_OP_EXPAND ? 2 * side : side;
    if (design->op != RW_OP_CONV)
      continue;

    Layer layer = { .side = side,
                    .inputs = design->inputs,
                    .outputs = design->outputs,
                    .weights = model->weights + design->first };
    rw_tensor_init (&layer.in, side, side, layer.inputs);
    rw_tensor_init (&layer.out, side, side, layer.outputs);
    for (gsize k = 0; k < rw_tensor_size (&layer.in); k++)
      layer.in.data[k] = (float) rw_random_range (&random, 0, 1);
    for (gsize k = 0; k < G_N_ELEMENTS (KERNELS); k++)
      seconds[k] += KERNELS[k].time (&layer);
    rw_tensor_clear (&layer.in);
    rw_tensor_clear (&layer.out);
  }
  for (gsize k = 0; k < G_N_ELEMENTS (KERNELS); k++)
    printf ("%s %g\n", KERNELS[k].name, seconds[k]);
  return 0;
}
