/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-network.h"

#include "grids/rw-colour.h"

#include <string.h>

#define INPUT_GAIN 4.0F /* brings stretched imagery to about unit variance */

/* Tensor i is the input of layer i, and tensor i + 1 its output. */
struct RwNetwork {
  RwTensor values[RW_MODEL_LAYERS + 1];
  RwTensor gradients[RW_MODEL_LAYERS + 1];
  RwTensor
      scratch[2]; /* without training, the values that are read only once take turns in these */
  float *turned;  /* one layer's weights, for the way back */
};

static gboolean
is_skip (const RwModel *model, int layer)
{
  for (int i = 0; i < RW_MODEL_LAYERS; i++)
    if (model->layers[i].op == RW_OP_EXPAND && model->layers[i].skip == layer)
      return TRUE;
  return FALSE;
}

RwNetwork *
rw_network_new (const RwModel *model, int width, int height, gboolean for_training)
{
  RwNetwork *self = g_new0 (RwNetwork, 1);
  int halvings = 1, turn = 0;

  for (int k = 0; k < 2 && !for_training; k++)
    rw_tensor_init (&self->scratch[k], width / 2, height / 2, RW_MODEL_OUTPUTS);
  for (int i = 0; i <= RW_MODEL_LAYERS; i++) {
    RwOp op = i ? model->layers[i - 1].op : RW_OP_CONV;
    int channels = i ? model->layers[i - 1].outputs : RW_MODEL_INPUTS;

    halvings = MAX (1, halvings + (op == RW_OP_POOL) - (op == RW_OP_EXPAND));
    if (for_training || is_skip (model, i - 1))
      rw_tensor_init (&self->values[i], width >> halvings, height >> halvings, channels);
    else
      self->values[i] = (RwTensor){ width >> halvings, height >> halvings, channels,
                                    self->scratch[turn++ % 2].data, NULL };
  }
  return self;
}

void
rw_network_free (RwNetwork *self)
{
  for (int i = 0; i <= RW_MODEL_LAYERS; i++) {
    rw_tensor_clear (&self->values[i]);
    rw_tensor_clear (&self->gradients[i]);
  }
  rw_tensor_clear (&self->scratch[0]);
  rw_tensor_clear (&self->scratch[1]);
  g_aligned_free (self->turned);
  g_free (self);
}

static void
load (const RwPlane *colour, RwTensor *input)
{
  for (int y = 0; y < 2 * input->height; y++)
    for (int x = 0; x < 2 * input->width; x++) {
      const float *pixel = rw_plane_at (colour, x, y);
      float *cell = rw_tensor_at (input, x / 2, y / 2) + RW_COLOUR_CHANNELS * (x % 2 + 2 * (y % 2));
      for (int c = RW_RED; c <= RW_BLUE; c++)
        cell[c] = INPUT_GAIN * (pixel[c] - 0.5F * pixel[RW_VALID]);
      cell[RW_VALID] = pixel[RW_VALID];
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

const RwTensor *
rw_network_forward (RwNetwork *self, const RwModel *model, const RwPlane *colour)
{
  load (colour, &self->values[0]);
  rw_tensor_zero_border (&self->values[0]);
  for (int i = 0; i < RW_MODEL_LAYERS; i++) {
    const RwModelLayer *layer = &model->layers[i];
    RwTensor *in = &self->values[i], *out = &self->values[i + 1];

    if (layer->op == RW_OP_POOL)
      pool (in, out);
    else if (layer->op == RW_OP_EXPAND)
      expand (in, &self->values[layer->skip + 1], out);
    else
      rw_conv_kernels (0)->apply (
          in, model->weights + layer->first, model->weights + rw_model_layer_bias (layer),
          rw_model_layer_side (layer), layer->op == RW_OP_CONV ? 0 : -G_MAXFLOAT, out);
    rw_tensor_zero_border (out);
  }
  return &self->values[RW_MODEL_LAYERS];
}

RwTensor *
rw_network_get_logit_gradient (RwNetwork *self)
{
  for (int i = 1; i <= RW_MODEL_LAYERS && !self->gradients[i].data; i++)
    rw_tensor_init (&self->gradients[i], self->values[i].width, self->values[i].height,
                    self->values[i].channels);
  return &self->gradients[RW_MODEL_LAYERS];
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
conv_backward (RwNetwork *self, const RwModel *model, int index, float *gradient)
{
  const RwModelLayer *layer = &model->layers[index];
  const float *value = self->values[index + 1].data, *weights = model->weights + layer->first;
  RwTensor *out_gradient = &self->gradients[index + 1];
  float *restrict g = out_gradient->data, *restrict bias = gradient + rw_model_layer_bias (layer);
  gsize size = rw_tensor_size (out_gradient);
  int side = rw_model_layer_side (layer), taps = side * side, inputs = layer->inputs,
      outputs = layer->outputs;

  if (layer->op == RW_OP_CONV)
    for (gsize i = 0; i < size; i++) {
      float passed = g[i];
      g[i] = value[i] > 0 ? passed : 0;
    }
  for (gsize i = 0; i < size; i += outputs)
    for (int c = 0; c < outputs; c++)
      bias[c] += g[i + c];
  rw_conv_kernels (0)->gradient (&self->values[index], out_gradient, side, gradient + layer->first);
  if (index == 0)
    return;

  /* The way back is a convolution with the taps turned half a turn and the channels swapped. */
  if (!self->turned)
    self->turned = g_aligned_alloc (model->n_weights, sizeof (float), 64);
  for (int tap = 0; tap < taps; tap++)
    for (int o = 0; o < outputs; o++)
      for (int i = 0; i < inputs; i++)
        self->turned[((taps - 1 - tap) * outputs + o) * inputs + i] =
            weights[(tap * inputs + i) * outputs + o];
  rw_conv_kernels (0)->apply (out_gradient, self->turned, NULL, side, -G_MAXFLOAT,
                              &self->gradients[index]);
}

void
rw_network_backward (RwNetwork *self, const RwModel *model, float *gradient)
{
  for (int i = RW_MODEL_LAYERS - 1; i >= 0; i--) {
    const RwModelLayer *layer = &model->layers[i];

    if (layer->op == RW_OP_POOL)
      pool_backward (&self->values[i], &self->values[i + 1], &self->gradients[i + 1],
                     &self->gradients[i]);
    else if (layer->op == RW_OP_EXPAND)
      expand_backward (&self->gradients[i + 1], &self->gradients[i],
                       &self->gradients[layer->skip + 1]);
    else
      conv_backward (self, model, i, gradient);
  }
}
