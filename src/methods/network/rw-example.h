/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Labelled imagery to learn from, and the random crops that training draws from it. */
#pragma once

#include "grids/rw-plane.h"
#include "numerics/rw-random.h"
#include "rw-augmentation.h"

typedef struct {
  RwGrid grid;
  guint8 *pixels;   /* rw-colour.h, as bytes */
  GPtrArray *roads; /* RwLine */
  RwLine *spots;    /* points along the roads, on valid pixels */
  RwPlane *trust;   /* optional: how much the label at a place counts, from 0 to 1 */
} RwExample;

/* @colour has pixels of RW_MODEL_PIXEL_M. */
RwExample *rw_example_new (const RwPlane *colour, GPtrArray *roads, RwPlane *trust);
void rw_example_free (RwExample *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwExample, rw_example_free)

/* The channels of a crop's labels: a target for each output, then these weights. */
enum {
  RW_LABEL_WEIGHT = 10,
  RW_LABEL_HEADING_WEIGHT,
  RW_LABEL_CHANNELS
};

typedef struct {
  RwPlane *colour;
  RwPlane *labels;
} RwCrop;

void rw_crop_clear (RwCrop *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwCrop, rw_crop_clear)

/* A square of @side pixels, turned and mirrored at random. With @augmentation it is also rescaled
 * and made to look as if from another sensor. */
RwCrop rw_example_crop (const RwExample *self, int side, RwAugmentation augmentation,
                        RwRandom *random);
/* The labels for @roads over @grid, with every weight 1 where it applies. */
RwPlane *rw_labels_new (RwGrid grid, const GPtrArray *roads);
