/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-network.h"

#include "grids/rw-colour.h"
#include "rw-winograd.h"

#include <string.h>

/* These bring stretched imagery to about unit variance. */
#define COLOUR_GAIN 4.0F
#define DETAIL_GAIN 12.0F

/* Tensor i is the input of layer i, and tensor i + 1 its output. */
struct RwNetwork {
  const RwFilters *filters;
  const RwModel *model;
  RwTensor values[RW_MODEL_MOST_LAYERS + 1];
  RwTensor gradients[RW_MODEL_MOST_LAYERS + 1];
  RwTensor turns[2]; /* without training, the values that are read only once take turns in these */
  float *scratch;
};

static gboolean
is_skip (const RwModel *model, int layer)
{
  for (int i = 0; i < model->n_layers; i++)
    if (model->layers[i].op == RW_OP_EXPAND && model->layers[i].skip == layer)
      return TRUE;
  return FALSE;
}

RwNetwork *
rw_network_new (const RwFilters *filters, int width, int height)
{
  g_return_val_if_fail (width % RW_MODEL_STRIDE == 0 && height % RW_MODEL_STRIDE == 0, NULL);

  RwNetwork *self = g_new0 (RwNetwork, 1);
  const RwModel *model = filters->model;
  int halvings = 1, turn = 0;

  self->filters = filters;
  self->model = model;
  self->scratch = g_aligned_alloc0 (RW_WINOGRAD_SCRATCH, sizeof (float), 64);
  for (int k = 0; k < 2 && !filters->for_training; k++)
    rw_tensor_init (&self->turns[k], width / 2, height / 2, RW_MODEL_OUTPUTS);
  for (int i = 0; i <= model->n_layers; i++) {
    RwOp op = i ? model->layers[i - 1].op : RW_OP_CONV;
    int channels = i ? model->layers[i - 1].outputs : model->layers[0].inputs;

    halvings = MAX (1, halvings + (op == RW_OP_POOL) - (op == RW_OP_EXPAND));
    if (filters->for_training || is_skip (model, i - 1))
      rw_tensor_init (&self->values[i], width >> halvings, height >> halvings, channels);
    else
      self->values[i] = (RwTensor){ .width = width >> halvings,
                                    .height = height >> halvings,
                                    .channels = channels,
                                    .data = self->turns[turn++ % 2].data };
  }
  return self;
}

void
rw_network_free (RwNetwork *self)
{
  for (int i = 0; i <= RW_MODEL_MOST_LAYERS; i++) {
    rw_tensor_clear (&self->values[i]);
    rw_tensor_clear (&self->gradients[i]);
  }
  rw_tensor_clear (&self->turns[0]);
  rw_tensor_clear (&self->turns[1]);
  g_aligned_free (self->scratch);
  g_free (self);
}

static void
load (const RwPlane *colour, const RwPlane *detail, RwTensor *input)
{
  for (int y = 0; y < 2 * input->height; y++)
    for (int x = 0; x < 2 * input->width; x++) {
      const float *pixel = rw_plane_at (colour, x, y);
      float *cell = rw_tensor_at (input, x / 2, y / 2) + RW_COLOUR_CHANNELS * (x % 2 + 2 * (y % 2));
      for (int c = RW_RED; c <= RW_BLUE; c++)
        cell[c] = COLOUR_GAIN * (pixel[c] - 0.5F * pixel[RW_VALID]);
      cell[RW_VALID] = pixel[RW_VALID];
      for (int k = 0; k < 4 && input->channels > RW_MODEL_COLOUR_INPUTS; k++)
        cell[RW_MODEL_COLOUR_INPUTS + k] = detail ? DETAIL_GAIN * rw_plane_at (detail, x, y)[k] : 0;
    }
}

static void
pool (const RwTensor *in, RwTensor *out)
{
  int n = in->channels;

  for (int y = 0; y < out->height; y++)
    for (int x = 0; x < out->width; x++) {
      const float *upper = rw_tensor_at (in, 2 * x, 2 * y),
                  *lower = rw_tensor_at (in, 2 * x, 2 * y + 1);
      float *restrict result = rw_tensor_at (out, x, y);
      for (int c = 0; c < n; c++) {
        float a = MAX (upper[c], upper[n + c]), b = MAX (lower[c], lower[n + c]);
        result[c] = MAX (a, b);
      }
    }
}

static void
expand (const RwTensor *in, const RwTensor *skip, RwTensor *out)
{
  for (int y = 0; y < out->height; y++)
    for (int x = 0; x < out->width; x++) {
      const float *coarse = rw_tensor_at (in, x / 2, y / 2), *fine = rw_tensor_at (skip, x, y);
      float *restrict result = rw_tensor_at (out, x, y);
      for (int c = 0; c < out->channels; c++)
        result[c] = coarse[c] + fine[c];
    }
}

static void
convolve (RwNetwork *self, int index, const RwTensor *in, const float *filter, const float *bias,
          float floor, RwTensor *out)
{
  if (rw_filters_use_winograd (self->filters, index))
    rw_winograd_kernels (0)->apply (in, filter, bias, floor, out, self->scratch);
  else
    rw_conv_kernels (0)->apply (in, filter, bias, rw_model_layer_side (&self->model->layers[index]),
                                floor, out);
}

const RwTensor *
rw_network_forward (RwNetwork *self, const RwPlane *colour, const RwPlane *detail)
{
  const RwModel *model = self->model;

  load (colour, detail, &self->values[0]);
  rw_tensor_zero_border (&self->values[0]);
  for (int i = 0; i < model->n_layers; i++) {
    const RwModelLayer *layer = &model->layers[i];
    RwTensor *in = &self->values[i], *out = &self->values[i + 1];

    if (layer->op == RW_OP_POOL)
      pool (in, out);
    else if (layer->op == RW_OP_EXPAND)
      expand (in, &self->values[layer->skip + 1], out);
    else
      convolve (self, i, in, self->filters->forwards[i],
                model->weights + rw_model_layer_bias (layer),
                layer->op == RW_OP_CONV ? 0 : -G_MAXFLOAT, out);
    rw_tensor_zero_border (out);
  }
  return &self->values[model->n_layers];
}

RwTensor *
rw_network_get_logit_gradient (RwNetwork *self)
{
  for (int i = 1; i <= self->model->n_layers && !self->gradients[i].data; i++)
    rw_tensor_init (&self->gradients[i], self->values[i].width, self->values[i].height,
                    self->values[i].channels);
  return &self->gradients[self->model->n_layers];
}

/* Every pooled tensor is also a skip connection, whose gradient is there already. */
static void
pool_backward (const RwTensor *in, const RwTensor *out, const RwTensor *out_gradient,
               RwTensor *in_gradient)
{
  for (int y = 0; y < in->height; y++)
    for (int x = 0; x < in->width; x++) {
      const float *value = rw_tensor_at (in, x, y), *most = rw_tensor_at (out, x / 2, y / 2);
      const float *g = rw_tensor_at (out_gradient, x / 2, y / 2);
      float *restrict result = rw_tensor_at (in_gradient, x, y);
      for (int c = 0; c < in->channels; c++) {
        float passed = g[c];
        result[c] += value[c] == most[c] ? passed : 0;
      }
    }
}

static void
expand_backward (const RwTensor *out_gradient, RwTensor *in_gradient, RwTensor *skip_gradient)
{
  int n = out_gradient->channels;

  memcpy (skip_gradient->data, out_gradient->data, rw_tensor_size (out_gradient) * sizeof (float));
  for (int y = 0; y < in_gradient->height; y++)
    for (int x = 0; x < in_gradient->width; x++) {
      const float *upper = rw_tensor_at (out_gradient, 2 * x, 2 * y),
                  *lower = rw_tensor_at (out_gradient, 2 * x, 2 * y + 1);
      float *restrict result = rw_tensor_at (in_gradient, x, y);
      for (int c = 0; c < n; c++)
        result[c] = upper[c] + upper[n + c] + lower[c] + lower[n + c];
    }
}

static void
conv_backward (RwNetwork *self, int index, float *gradient)
{
  const RwModelLayer *layer = &self->model->layers[index];
  const float *restrict value = self->values[index + 1].data;
  RwTensor *in = &self->values[index], *out_gradient = &self->gradients[index + 1];
  float *restrict g = out_gradient->data, *restrict bias = gradient + rw_model_layer_bias (layer);
  float floor = layer->op == RW_OP_CONV ? 0 : -G_MAXFLOAT;
  gsize size = rw_tensor_size (out_gradient);
  int outputs = layer->outputs;

  for (gsize i = 0; i < size; i += outputs)
    for (int c = 0; c < outputs; c++) {
      float passed = g[i + c];
      passed = value[i + c] > floor ? passed : 0;
      g[i + c] = passed;
      bias[c] += passed;
    }
  if (rw_filters_use_winograd (self->filters, index))
    rw_winograd_kernels (0)->gradient (in, out_gradient, gradient + layer->first, self->scratch);
  else
    rw_conv_kernels (0)->gradient (in, out_gradient, rw_model_layer_side (layer),
                                   gradient + layer->first);
  if (index > 0)
    convolve (self, index, out_gradient, self->filters->backwards[index], NULL, -G_MAXFLOAT,
              &self->gradients[index]);
}

void
rw_network_backward (RwNetwork *self, float *gradient)
{
  const RwModel *model = self->model;

  for (int i = model->n_layers - 1; i >= 0; i--) {
    const RwModelLayer *layer = &model->layers[i];

    if (layer->op == RW_OP_POOL)
      pool_backward (&self->values[i], &self->values[i + 1], &self->gradients[i + 1],
                     &self->gradients[i]);
    else if (layer->op == RW_OP_EXPAND)
      expand_backward (&self->gradients[i + 1], &self->gradients[i],
                       &self->gradients[layer->skip + 1]);
    else
      conv_backward (self, i, gradient);
  }
}
