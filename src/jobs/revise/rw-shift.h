/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revise's first question: whether the whole map is off the imagery. */
#pragma once

#include "rw-map.h"
#include "scene/rw-scene.h"

/* A few blocks that are spread over @area and rich in old roads, as an array of RwBox. */
GArray *rw_revise_choose_samples (const RwMap *map, RwBox area);

/* *@shift is NULL if there is none. */
gboolean rw_revise_find_shift (RwScene *scene, const RwMap *map, RwBox area, RwSuggestion **shift,
                               const RwProgress *progress, GError **error);
