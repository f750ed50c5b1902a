/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The phase field's classic data term (Peng et al., sections 2.2 and 3.1): on and off the road,
 * a mixture of two Gaussians for the grey level and a gamma distribution for its local variance. */
#pragma once

#include "grids/rw-plane.h"

typedef struct {
  double weight[2], mean[2], sigma[2];
} RwMixture;
typedef struct {
  double shape, scale;
} RwGamma;

/* By expectation and maximisation. */
RwMixture rw_mixture_fit (const double *values, int n);
/* By least squares on the histogram. */
RwGamma rw_gamma_fit (const double *values, int n);

/* Samples of both classes, gathered from any number of windows. Index 1 is the road. */
typedef struct RwGreySamples RwGreySamples;

RwGreySamples *rw_grey_samples_new (void);
void rw_grey_samples_free (RwGreySamples *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwGreySamples, rw_grey_samples_free)
/* @grey has the grey channels of rw-colour.h, and @roads are axes of roads @width metres wide. */
void rw_grey_samples_add (RwGreySamples *self, const RwPlane *grey, const GPtrArray *roads,
                          double width);

typedef struct {
  RwMixture level[2];
  RwGamma variance[2];
} RwGreyStatistics;

/* FALSE if there are too few samples of either class. */
gboolean rw_grey_statistics_learn (RwGreyStatistics *self, const RwGreySamples *samples);
/* The log likelihood ratio of road to ground in each cell. */
RwPlane *rw_grey_statistics_apply (const RwGreyStatistics *self, const RwPlane *grey);
