/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The weights of the road network's detector, a small U-Net, and their file format
 * (docs/formats.md). A model is a counted reference, and is not changed once shared. */
#pragma once

#include "rw-error.h"
#include "rw-way.h"

enum {
  RW_MODEL_FORMAT = 2,         /* of new models */
  RW_MODEL_COLOUR_INPUTS = 16, /* 2 × 2 pixels of red, green, blue and validity */
  RW_MODEL_DETAIL_INPUTS = 16, /* from format 2: how each quarter of those pixels differs */
  RW_MODEL_OUTPUTS = 32,       /* a whole block for the kernels, of which some mean nothing */
  RW_MODEL_STRIDE = 16,        /* a window's sides are multiples of this many pixels */
  RW_MODEL_MOST_BYTES = 16 << 20,
  RW_HEADINGS = 8, /* over half a turn, from east, anticlockwise */
};

/* What else a model recognises: first what is no road, then what hides the ground. */
typedef enum {
  RW_COVER_RAILWAY,
  RW_COVER_WATER,
  RW_COVER_BUILDING,
  RW_COVER_CLOUD,
  RW_COVER_SHADOW,
  RW_COVER_CANOPY,
  RW_N_COVERS,
} RwCover;

/* The logits that the network gives for each cell. The kinds of way exclude each other, and each
 * logit is against "no way". Format 1 has the first ten, and takes every road for a street. */
enum {
  RW_OUTPUT_AXIS,    /* a street's axis passes within about 2.5 m */
  RW_OUTPUT_NEAR,    /* within about 5 m */
  RW_OUTPUT_HEADING, /* given an axis: it has this heading */
  RW_OUTPUT_LESSER_WAYS = RW_OUTPUT_HEADING + RW_HEADINGS, /* axis and near of each other kind */
  RW_OUTPUT_COVER = RW_OUTPUT_LESSER_WAYS + 2 * (RW_N_WAY_KINDS - 1),
  RW_OUTPUTS_USED = RW_OUTPUT_COVER + RW_N_COVERS,
};

/* Where the logit of @kind is, for @reach RW_OUTPUT_AXIS or RW_OUTPUT_NEAR. */
static inline int
rw_output_of_way (int kind, int reach)
{
  return (kind == RW_WAY_STREET ? 0 : RW_OUTPUT_LESSER_WAYS + 2 * (kind - 1)) + reach;
}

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
  RW_MODEL_MOST_LAYERS = 24
};

typedef struct {
  int format;
  int n_layers;
  RwModelLayer layers[RW_MODEL_MOST_LAYERS];
  gsize n_weights;
  float *weights;
} RwModel;

/* Whether it tells the kinds of way apart, recognises cover, and reads detail. */
static inline gboolean
rw_model_has_kinds (const RwModel *self)
{
  return self->format >= 2;
}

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
/* A copy in the newest format, to train further. It gives about the same evidence, all of it for
 * streets. */
RwModel *rw_model_new_upgraded (const RwModel *model);
/* Of one format. The weights @share of the way from @a to @b. */
RwModel *rw_model_new_mix (const RwModel *a, const RwModel *b, double share);
/* The same model, made to see every image as grey. */
RwModel *rw_model_new_colour_blind (const RwModel *model);
/* @name is what an error calls the model. */
RwModel *rw_model_new_from_bytes (GBytes *bytes, const char *name, GError **error);
GBytes *rw_model_to_bytes (const RwModel *self);
RwModel *rw_model_ref (RwModel *self);
void rw_model_unref (RwModel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwModel, rw_model_unref)

/* The floating-point operations of plain convolutions, for one pixel of input. */
double rw_model_flops_per_pixel (const RwModel *self);
