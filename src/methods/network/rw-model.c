/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-model.h"

#include "grids/rw-colour.h"
#include "numerics/rw-random.h"

#include <glib/gi18n.h>
#include <string.h>

static const char MAGIC[8] = "RWMODEL\n";
enum {
  HEADER_BYTES = sizeof MAGIC + 4,
  DIGEST_BYTES = 32
};

#define ROAD_PRIOR_LOGIT (-3.0F) /* about one cell in twenty is near a road */

#define ABSENT_LOGIT (-5.0F) /* of what an older format cannot recognise */

/* Cells are 2 m, and double at each pooling. */
static const struct {
  RwOp op;
  int outputs;
  int skip;
  int since; /* the format that brought it in, after the first */
} DESIGN[RW_MODEL_MOST_LAYERS] = {
  { .op = RW_OP_CONV, .outputs = 32 },
  { .op = RW_OP_CONV, .outputs = 32 },
  { .op = RW_OP_POOL, .outputs = 32 },
  { .op = RW_OP_CONV, .outputs = 64 },
  { .op = RW_OP_CONV, .outputs = 64 },
  { .op = RW_OP_POOL, .outputs = 64 },
  { .op = RW_OP_CONV, .outputs = 96 },
  { .op = RW_OP_CONV, .outputs = 96 },
  { .op = RW_OP_POOL, .outputs = 96 },
  { .op = RW_OP_CONV, .outputs = 128 },
  { .op = RW_OP_CONV, .outputs = 128 },
  { .op = RW_OP_CONV, .outputs = 128 },
  { .op = RW_OP_MIX, .outputs = 96 },
  { .op = RW_OP_EXPAND, .outputs = 96, .skip = 7 },
  { .op = RW_OP_CONV, .outputs = 96 },
  { .op = RW_OP_CONV, .outputs = 96 },
  { .op = RW_OP_MIX, .outputs = 64 },
  { .op = RW_OP_EXPAND, .outputs = 64, .skip = 4 },
  { .op = RW_OP_CONV, .outputs = 64 },
  { .op = RW_OP_MIX, .outputs = 32 },
  { .op = RW_OP_EXPAND, .outputs = 32, .skip = 1 },
  { .op = RW_OP_CONV, .outputs = 32 },
  { .op = RW_OP_CONV, .outputs = 32, .since = 2 },
  { .op = RW_OP_MIX, .outputs = RW_MODEL_OUTPUTS },
};

static RwModel *
model_new (int format)
{
  RwModel *self = g_atomic_rc_box_new0 (RwModel);
  int inputs = RW_MODEL_COLOUR_INPUTS + (format >= 2 ? RW_MODEL_DETAIL_INPUTS : 0);

  self->format = format;
  for (int i = 0; i < RW_MODEL_MOST_LAYERS; i++) {
    if (DESIGN[i].since > format)
      continue;
    RwModelLayer *layer = &self->layers[self->n_layers++];
    *layer = (RwModelLayer){ .op = DESIGN[i].op,
                             .inputs = inputs,
                             .outputs = DESIGN[i].outputs,
                             .skip = DESIGN[i].skip,
                             .first = self->n_weights };
    if (rw_model_layer_side (layer))
      self->n_weights = rw_model_layer_bias (layer) + layer->outputs;
    inputs = layer->outputs;
  }
  self->weights = g_aligned_alloc0 (self->n_weights, sizeof (float), 64);
  return self;
}

RwModel *
rw_model_ref (RwModel *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
model_clear (gpointer self)
{
  g_aligned_free (((RwModel *) self)->weights);
}

void
rw_model_unref (RwModel *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, model_clear);
}

RwModel *
rw_model_new_random (guint64 seed)
{
  RwModel *self = model_new (RW_MODEL_FORMAT);
  RwRandom random = rw_random_new (seed, 0);
  const RwModelLayer *head = &self->layers[self->n_layers - 1];

  for (const RwModelLayer *layer = self->layers; layer <= head; layer++) {
    double gain = layer == head ? 0.1 : layer->op == RW_OP_CONV ? 2 : 1;
    for (gsize i = layer->first; i < rw_model_layer_bias (layer); i++)
      self->weights[i] =
          (float) (rw_random_normal (&random) * sqrt (gain / rw_model_layer_rows (layer)));
  }
  for (int k = 0; k < RW_OUTPUTS_USED; k++)
    if (k < RW_OUTPUT_HEADING || k >= RW_OUTPUT_LESSER_WAYS)
      self->weights[rw_model_layer_bias (head) + k] = ROAD_PRIOR_LOGIT;
  return self;
}

/* Inputs that only @layer has keep their weights of zero. */
static void
copy_layer (RwModel *self, const RwModelLayer *layer, const RwModel *model,
            const RwModelLayer *source)
{
  gsize tap = (gsize) source->inputs * source->outputs;

  for (int k = 0; k < rw_model_layer_side (source) * rw_model_layer_side (source); k++)
    memcpy (self->weights + layer->first + (gsize) k * layer->inputs * layer->outputs,
            model->weights + source->first + k * tap, tap * sizeof (float));
  if (rw_model_layer_side (source))
    memcpy (self->weights + rw_model_layer_bias (layer),
            model->weights + rw_model_layer_bias (source), source->outputs * sizeof (float));
}

RwModel *
rw_model_new_upgraded (const RwModel *model)
{
  if (model->format == RW_MODEL_FORMAT)
    return rw_model_new_mix (model, model, 0);

  RwModel *self = model_new (RW_MODEL_FORMAT);
  const RwModelLayer *source = model->layers, *head = &self->layers[self->n_layers - 1];
  for (int i = 0; i < self->n_layers; i++) {
    const RwModelLayer *layer = &self->layers[i];

    if (DESIGN[i].since <= model->format)
      copy_layer (self, layer, model, source++);
    else /* its middle tap passes each channel on */
      for (int c = 0; c < layer->outputs; c++)
        self->weights[layer->first + (gsize) (4 * layer->inputs + c) * layer->outputs + c] = 1;
  }
  for (int row = 0; row <= head->inputs; row++) {
    float *weights = self->weights + head->first + (gsize) row * head->outputs;
    for (int k = RW_OUTPUT_LESSER_WAYS; k < RW_MODEL_OUTPUTS; k++)
      weights[k] = (k < RW_OUTPUT_COVER ? weights[k % 2] : 0) +
                   (row == head->inputs ? ABSENT_LOGIT : 0); /* the last row is the bias */
  }
  return self;
}

RwModel *
rw_model_new_mix (const RwModel *a, const RwModel *b, double share)
{
  g_return_val_if_fail (a->format == b->format, NULL);

  RwModel *self = model_new (a->format);
  for (gsize i = 0; i < self->n_weights; i++)
    self->weights[i] = a->weights[i] + (float) share * (b->weights[i] - a->weights[i]);
  return self;
}

RwModel *
rw_model_new_colour_blind (const RwModel *model)
{
  RwModel *self = rw_model_new_mix (model, model, 0);
  gsize outputs = self->layers[0].outputs;

  for (int row = 0; row < rw_model_layer_rows (&self->layers[0]); row += RW_COLOUR_CHANNELS)
    for (gsize k = 0; k < outputs && row % self->layers[0].inputs < RW_MODEL_COLOUR_INPUTS; k++) {
      float *weight = self->weights + row * outputs + k, sum = 0;
      for (int c = RW_RED; c <= RW_BLUE; c++)
        sum += weight[c * outputs];
      for (int c = RW_RED; c <= RW_BLUE; c++)
        weight[c * outputs] = sum * rw_luma ((float[]){ c == RW_RED, c == RW_GREEN, c == RW_BLUE });
    }
  return self;
}

double
rw_model_flops_per_pixel (const RwModel *self)
{
  double cells = 0.25, flops = 0;

  for (int i = 0; i < self->n_layers; i++) {
    const RwModelLayer *layer = &self->layers[i];
    cells *= layer->op == RW_OP_POOL ? 0.25 : layer->op == RW_OP_EXPAND ? 4 : 1;
    flops += 2 * cells * rw_model_layer_rows (layer) * layer->outputs;
  }
  return flops;
}

static void
digest (const guint8 *data, gsize size, guint8 *result)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  gsize length = DIGEST_BYTES;
  g_checksum_update (checksum, data, (gssize) size);
  g_checksum_get_digest (checksum, result, &length);
}

static void
put_uint32 (GByteArray *bytes, guint32 value)
{
  value = GUINT32_TO_LE (value);
  g_byte_array_append (bytes, (const guint8 *) &value, sizeof value);
}

static guint32
get_uint32 (const guint8 *data)
{
  return data[0] | data[1] << 8 | data[2] << 16 | (guint32) data[3] << 24;
}

typedef union {
  float value;
  guint32 bits;
} Float;

static gsize
layer_end (const RwModelLayer *layer)
{
  return rw_model_layer_bias (layer) + layer->outputs;
}

GBytes *
rw_model_to_bytes (const RwModel *self)
{
  GByteArray *bytes = g_byte_array_new ();
  guint8 sum[DIGEST_BYTES];

  g_byte_array_append (bytes, (const guint8 *) MAGIC, sizeof MAGIC);
  put_uint32 (bytes, self->format);
  for (const RwModelLayer *layer = self->layers; layer < self->layers + self->n_layers; layer++) {
    if (!rw_model_layer_side (layer))
      continue;
    float largest = G_MINFLOAT * G_MAXINT16;
    for (gsize i = layer->first; i < layer_end (layer); i++)
      largest = MAX (largest, fabsf (self->weights[i]));
    Float unit = { largest / G_MAXINT16 };
    put_uint32 (bytes, unit.bits);

    gsize n = layer_end (layer) - layer->first;
    g_autofree gint16 *counts = g_new (gint16, n);
    for (gsize i = 0; i < n; i++)
      counts[i] = GINT16_TO_LE ((gint16) lrintf (self->weights[layer->first + i] / unit.value));
    g_byte_array_append (bytes, (const guint8 *) counts, n * sizeof *counts);
  }
  digest (bytes->data, bytes->len, sum);
  g_byte_array_append (bytes, sum, sizeof sum);
  return g_byte_array_free_to_bytes (bytes);
}

static gboolean
read_weights (RwModel *self, const guint8 *data, const guint8 *end)
{
  for (const RwModelLayer *layer = self->layers; layer < self->layers + self->n_layers; layer++) {
    if (!rw_model_layer_side (layer))
      continue;
    if ((gsize) (end - data) < 4 + 2 * (layer_end (layer) - layer->first))
      return FALSE;
    Float unit = { .bits = get_uint32 (data) };
    if (!(unit.value >= 0 && unit.value < 1))
      return FALSE;
    data += 4;
    for (gsize i = layer->first; i < layer_end (layer); i++, data += 2)
      self->weights[i] = unit.value * (float) (gint16) (data[0] | data[1] << 8);
  }
  return data == end;
}

RwModel *
rw_model_new_from_bytes (GBytes *bytes, const char *name, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  guint8 sum[DIGEST_BYTES];

  if (size < HEADER_BYTES + DIGEST_BYTES || memcmp (data, MAGIC, sizeof MAGIC) != 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: not a Roadwright model"), name);
    return NULL;
  }
  guint32 version = get_uint32 (data + sizeof MAGIC);
  if (version > RW_MODEL_FORMAT) {
    g_set_error (
        error, RW_ERROR, RW_ERROR_INPUT,
        _ ("%s: the model has format %u, from a newer Roadwright; this one reads up to %d"), name,
        version, RW_MODEL_FORMAT);
    return NULL;
  }
  if (size > RW_MODEL_MOST_BYTES) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the model is larger than %d MB"), name,
                 RW_MODEL_MOST_BYTES >> 20);
    return NULL;
  }

  g_autoptr (RwModel) self = model_new ((int) MAX (version, 1));
  const guint8 *end = data + size - DIGEST_BYTES;
  digest (data, end - data, sum);
  if (version == 0 || memcmp (sum, end, sizeof sum) != 0 ||
      !read_weights (self, data + HEADER_BYTES, end)) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the model is damaged or cut short"),
                 name);
    return NULL;
  }
  return g_steal_pointer (&self);
}
