/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tracking on evidence: runs of the particle filter, joined at the corners that are too sharp for
 * it. */
#pragma once

#include "grids/rw-mosaic.h"
#include "rw-tracker.h"

/* Carries a dense @line on from its last vertex. @limits hears of all of it. */
void rw_follow (RwProbe *evidence, RwLine *line, const RwTrackLimits *limits, RwStop *stop);
