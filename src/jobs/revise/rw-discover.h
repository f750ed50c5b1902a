/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the roads that a map lacks, in one block. */
#pragma once

#include "phase-field/rw-segment.h"
#include "rw-road.h"
#include "scene/rw-scene.h"
#include "suggestions/rw-suggestion.h"

/* Appends to @suggestions. @roads are the old ones around @block, each where it was found
 * to lie. */
gboolean rw_discover (RwScene *scene, RwBox block, const GPtrArray *roads,
                      const RwSegmentOptions *options, GPtrArray *suggestions,
                      const RwProgress *progress, GError **error);
