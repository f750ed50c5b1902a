/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a network is to answer for each cell, and how far its answer is from that. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-conv.h"
#include "rw-model.h"

/* Labelled ways come in one array of RwLine for each kind, and one more for ways of unknown kind.
 */
#define RW_N_WAY_LABELS (RW_WAY_UNKNOWN + 1)
#define RW_LABEL_UNKNOWN (-1.0F)

/* The channels of labels. */
enum {
  RW_LABEL_AXIS,                                        /* of a way of unknown kind */
  RW_LABEL_NEAR,                                        /* the same */
  RW_LABEL_HEADING,                                     /* of any way */
  RW_LABEL_KINDS = RW_LABEL_HEADING + RW_HEADINGS,      /* axis and near for each kind */
  RW_LABEL_COVER = RW_LABEL_KINDS + 2 * RW_N_WAY_KINDS, /* from 0 to 1, or RW_LABEL_UNKNOWN */
  RW_LABEL_WEIGHT = RW_LABEL_COVER + RW_N_COVERS,
  RW_LABEL_HEADING_WEIGHT,
  RW_LABEL_CHANNELS
};

/* The share of the ways of each kind that a source of labels is taken to hold. */
typedef struct {
  float share[RW_N_WAY_KINDS];
} RwCompleteness;

/* That of a road map without classes: all its streets, and few of the lesser ways. */
extern const RwCompleteness rw_completeness_of_street_map;

/* The labels for @ways over @grid, with every weight 1 where it applies and no cover known.
 * An array of @ways may be NULL. */
RwPlane *rw_labels_new_for_kinds (RwGrid grid, GPtrArray *const ways[RW_N_WAY_LABELS]);
/* The same for @roads of unknown kind. */
RwPlane *rw_labels_new (RwGrid grid, const GPtrArray *roads);
/* Labels @lines, of one @kind, on top of what is there. The cover along them is then not known. */
void rw_labels_add (RwPlane *labels, RwWayKind kind, GPtrArray *lines);

typedef struct {
  double ways; /* the part of it that is about where ways are, and of which kind */
  double total;
} RwLoss;

/* The weighted cross-entropy of @model's @logits against @labels, for each cell. A cell without a
 * label counts against a kind of way only as far as the source is complete in that kind, so no
 * source teaches that what it leaves out is no road. It is a proper scoring rule, and no class is
 * oversampled within a crop, so the probabilities come out calibrated.
 * Writes its gradient to @gradient, if there is one. */
RwLoss rw_labels_loss (const RwPlane *labels, const RwCompleteness *completeness,
                       const RwModel *model, const RwTensor *logits, RwTensor *gradient);
