/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The weights of the road network's detector, a small U-Net, and their file format
 * (docs/formats.md). A model is a counted reference, and is not changed once shared. */
#pragma once

#include "rw-error.h"

enum {
  RW_MODEL_INPUTS = 16, /* 2 × 2 pixels of red, green, blue and validity */
  RW_MODEL_OUTPUTS =
      32, /* a whole block for the kernels; the first RW_OUTPUTS_USED mean something */
  RW_MODEL_STRIDE = 16, /* a window's sides are multiples of this many pixels */
  RW_MODEL_MOST_BYTES = 16 << 20,
  RW_HEADINGS = 8, /* over half a turn, from east, anticlockwise */
};

/* The logits that the network gives for each cell. */
enum {
  RW_OUTPUT_AXIS,    /* an axis passes within about 2.5 m */
  RW_OUTPUT_NEAR,    /* an axis passes within about 5 m */
  RW_OUTPUT_HEADING, /* given an axis: it has this heading */
  RW_OUTPUTS_USED = RW_OUTPUT_HEADING + RW_HEADINGS,
};

#define RW_MODEL_PIXEL_M 1.0
#define RW_MODEL_CELL_M 2.0

typedef enum {
  RW_OP_CONV,   /* 3 × 3, rectified */
  RW_OP_MIX,    /* 1 × 1, linear */
  RW_OP_POOL,   /* the maximum of 2 × 2 */
  RW_OP_EXPAND, /* doubled in size, plus the output of layer `skip` */
} RwOp;

typedef struct {
  RwOp op;
  int inputs, outputs;
  int skip;
  gsize first; /* where its weights start; its biases follow them */
} RwModelLayer;

enum {
  RW_MODEL_LAYERS = 23
};

typedef struct {
  RwModelLayer layers[RW_MODEL_LAYERS];
  gsize n_weights;
  float *weights;
} RwModel;

static inline int
rw_model_layer_side (const RwModelLayer *self)
{
  return self->op == RW_OP_CONV ? 3 : self->op == RW_OP_MIX;
}
/* The weights are a matrix of this many rows, with a column for each output. */
static inline int
rw_model_layer_rows (const RwModelLayer *self)
{
  return rw_model_layer_side (self) * rw_model_layer_side (self) * self->inputs;
}
static inline gsize
rw_model_layer_bias (const RwModelLayer *self)
{
  return self->first + (gsize) rw_model_layer_rows (self) * self->outputs;
}

RwModel *rw_model_new_random (guint64 seed);
/* The weights @share of the way from @a to @b. */
RwModel *rw_model_new_mix (const RwModel *a, const RwModel *b, double share);
/* The same model, made to see every image as grey. */
RwModel *rw_model_new_colour_blind (const RwModel *model);
/* @name is what an error calls the model. */
RwModel *rw_model_new_from_bytes (GBytes *bytes, const char *name, GError **error);
GBytes *rw_model_to_bytes (const RwModel *self);
RwModel *rw_model_ref (RwModel *self);
void rw_model_unref (RwModel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwModel, rw_model_unref)

/* The floating-point operations of the convolutions, for one pixel of input. */
double rw_model_flops_per_pixel (const RwModel *self);
