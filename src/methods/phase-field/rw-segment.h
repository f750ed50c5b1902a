/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the road region of one window with the phase field, on either image model. */
#pragma once

#include "rw-grey-statistics.h"
#include "rw-phase-field.h"
#include "rw-progress.h"

/* The solver: Fourier steps settle the ground and seed the roads, and relaxation grows them. It
 * stops short of the very minimum, where a faint road has worn away from its gaps. */
#define RW_SEGMENT_FOURIER_STEPS 8
#define RW_SEGMENT_MOST_SWEEPS 60

/* The band in which the evidence speaks for an axis, whatever the road's own width. */
#define RW_SEGMENT_EVIDENCE_WIDTH_M 7.0

/* Shows the region so far, on the working thread. It may keep a reference. */
typedef void (*RwRegionFunc) (RwPlane *region, gpointer data);

typedef struct {
  double width; /* of the roads sought, metres; only grey levels need it */
  gboolean without_non_local;
  gboolean without_coarse;
  const GPtrArray *old_roads; /* axes for the prior, or NULL */
  RwRegionFunc preview;       /* may be NULL */
  gpointer preview_data;
} RwSegmentOptions;

/* The side of the fine cells on grey levels, for imagery of this @resolution. With an old map,
 * finer cells than a sixth of the width gain nothing. */
static inline double
rw_segment_grey_step (const RwSegmentOptions *options, double resolution)
{
  return CLAMP (resolution, options->width / (options->old_roads ? 6 : 24), options->width / 6);
}
/* The third level of a Haar decomposition, or else the last in which a road of @width still has
 * three cells. */
RwPlane *rw_segment_coarsen (const RwPlane *plane, double width);

/* These return a plane that is positive on roads. @statistics are for the fine and the coarse
 * cells; without old roads, the coarse result is the prior (section 4.2). */
RwPlane *rw_segment_grey (const RwPlane *grey, const RwGreyStatistics statistics[2],
                          const RwSegmentOptions *options, const RwProgress *progress,
                          GError **error);
RwPlane *rw_segment_evidence (const RwPlane *evidence, const RwSegmentOptions *options,
                              const RwProgress *progress, GError **error);

/* The prior and data term that rw_segment_evidence minimises. */
RwPhasePrior rw_segment_evidence_prior (void);
RwPlane *rw_segment_evidence_data (const RwPlane *evidence);
