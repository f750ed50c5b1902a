/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a constant offset between a map and the imagery. */
#pragma once

#include "grids/rw-mosaic.h"

/* The vector that brings @lines onto the evidence, and how sure that is, from 0 to 1. FALSE if
 * they lie well enough as they are, or are too few to tell. */
gboolean rw_find_offset (RwProbe *evidence, const GPtrArray *lines, RwPoint *offset,
                         double *confidence);
