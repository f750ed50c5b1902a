/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Mends a network of centre lines with the evidence that it came from. */
#pragma once

#include "grids/rw-mosaic.h"

/* Centres *@lines on the evidence, and bridges the gaps that a tree or a shadow has left between
 * a loose end and the road ahead of it. Lines run from junction to junction, before and after. */
void rw_repair_network (GPtrArray **lines, RwProbe *evidence);
