/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the roads that a map lacks, in one block. */
#pragma once

#include "phase-field/rw-segment.h"
#include "rw-search.h"

/* Appends to @suggestions: first the kinds of way that the map holds, and then the others. */
gboolean rw_discover (RwSearch *search, const RwSegmentOptions *options, GPtrArray *suggestions,
                      const RwProgress *progress, GError **error);
