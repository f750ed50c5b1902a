/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-model.h"

#include "grids/rw-colour.h"
#include "numerics/rw-random.h"

#include <glib/gi18n.h>
#include <string.h>

static const char MAGIC[8] = "RWMODEL\n";
enum {
  FORMAT_VERSION = 1,
  HEADER_BYTES = sizeof MAGIC + 4,
  DIGEST_BYTES = 32
};

#define ROAD_PRIOR_LOGIT (-3.0F) /* about one cell in twenty is near a road */

/* Format 1. Cells are 2 m, and double at each pooling. */
static const struct {
  RwOp op;
  int outputs;
  int skip;
} DESIGN[RW_MODEL_LAYERS] = {
  { RW_OP_CONV, 32, 0 },
  { RW_OP_CONV, 32, 0 },
  { RW_OP_POOL, 32, 0 },
  { RW_OP_CONV, 64, 0 },
  { RW_OP_CONV, 64, 0 },
  { RW_OP_POOL, 64, 0 },
  { RW_OP_CONV, 96, 0 },
  { RW_OP_CONV, 96, 0 },
  { RW_OP_POOL, 96, 0 },
  { RW_OP_CONV, 128, 0 },
  { RW_OP_CONV, 128, 0 },
  { RW_OP_CONV, 128, 0 },
  { RW_OP_MIX, 96, 0 },
  { RW_OP_EXPAND, 96, 7 },
  { RW_OP_CONV, 96, 0 },
  { RW_OP_CONV, 96, 0 },
  { RW_OP_MIX, 64, 0 },
  { RW_OP_EXPAND, 64, 4 },
  { RW_OP_CONV, 64, 0 },
  { RW_OP_MIX, 32, 0 },
  { RW_OP_EXPAND, 32, 1 },
  { RW_OP_CONV, 32, 0 },
  { RW_OP_MIX, RW_MODEL_OUTPUTS, 0 },
};

static RwModel *
model_new (void)
{
  RwModel *self = g_atomic_rc_box_new0 (RwModel);

  for (int i = 0; i < RW_MODEL_LAYERS; i++) {
    RwModelLayer *layer = &self->layers[i];
    *layer = (RwModelLayer){ DESIGN[i].op, i ? DESIGN[i - 1].outputs : RW_MODEL_INPUTS,
                             DESIGN[i].outputs, DESIGN[i].skip, self->n_weights };
    if (rw_model_layer_side (layer))
      self->n_weights = rw_model_layer_bias (layer) + layer->outputs;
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
  RwModel *self = model_new ();
  RwRandom random = rw_random_new (seed, 0);
  const RwModelLayer *head = &self->layers[RW_MODEL_LAYERS - 1];

  for (const RwModelLayer *layer = self->layers; layer <= head; layer++) {
    double gain = layer == head ? 0.1 : layer->op == RW_OP_CONV ? 2 : 1;
    for (gsize i = layer->first; i < rw_model_layer_bias (layer); i++)
      self->weights[i] =
          (float) (rw_random_normal (&random) * sqrt (gain / rw_model_layer_rows (layer)));
  }
  self->weights[rw_model_layer_bias (head) + RW_OUTPUT_AXIS] = ROAD_PRIOR_LOGIT;
  self->weights[rw_model_layer_bias (head) + RW_OUTPUT_NEAR] = ROAD_PRIOR_LOGIT;
  return self;
}

RwModel *
rw_model_new_mix (const RwModel *a, const RwModel *b, double share)
{
  RwModel *self = model_new ();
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
    for (gsize k = 0; k < outputs; k++) {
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

  for (int i = 0; i < RW_MODEL_LAYERS; i++) {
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
  put_uint32 (bytes, FORMAT_VERSION);
  for (const RwModelLayer *layer = self->layers; layer < self->layers + RW_MODEL_LAYERS; layer++) {
    if (!rw_model_layer_side (layer))
      continue;
    float largest = G_MINFLOAT * G_MAXINT16;
    for (gsize i = layer->first; i < layer_end (layer); i++)
      largest = fmaxf (largest, fabsf (self->weights[i]));
    Float unit = { largest / G_MAXINT16 };
    put_uint32 (bytes, unit.bits);
    for (gsize i = layer->first; i < layer_end (layer); i++) {
      gint16 count = GINT16_TO_LE ((gint16) lrintf (self->weights[i] / unit.value));
      g_byte_array_append (bytes, (const guint8 *) &count, sizeof count);
    }
  }
  digest (bytes->data, bytes->len, sum);
  g_byte_array_append (bytes, sum, sizeof sum);
  return g_byte_array_free_to_bytes (bytes);
}

static gboolean
read_weights (RwModel *self, const guint8 *data, const guint8 *end)
{
  for (const RwModelLayer *layer = self->layers; layer < self->layers + RW_MODEL_LAYERS; layer++) {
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
  if (version > FORMAT_VERSION) {
    g_set_error (
        error, RW_ERROR, RW_ERROR_INPUT,
        _ ("%s: the model has format %u, from a newer Roadwright; this one reads up to %d"), name,
        version, FORMAT_VERSION);
    return NULL;
  }
  if (size > RW_MODEL_MOST_BYTES) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the model is larger than %d MB"), name,
                 RW_MODEL_MOST_BYTES >> 20);
    return NULL;
  }

  g_autoptr (RwModel) self = model_new ();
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
