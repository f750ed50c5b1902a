/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tracker's observations from learned evidence: each particle is weighed by the probability
 * of a road axis at its own place and heading. */
#pragma once

#include "grids/rw-mosaic.h"
#include "rw-tracker.h"

/* @evidence must outlive the observer. @support is that of the road so far (rw_ridge_support): a
 * road that was faint where the operator clicked is followed while it is as faint. */
RwObserver *rw_evidence_observer_new (RwProbe *evidence, double support);
