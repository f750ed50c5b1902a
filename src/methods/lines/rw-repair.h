/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Mends a network of centre lines with the evidence that it came from. */
#pragma once

#include "grids/rw-mosaic.h"

/* Centres *@lines on the evidence, and bridges the gaps that a tree or a shadow has left between
 * a loose end and the road ahead of it. Drops weak dead ends, and stubs at the imagery's edge.
 * Lines run from junction to junction, before and after. */
void rw_repair_network (GPtrArray **lines, RwProbe *evidence);

/* The likeliest course of a road across a gap, from exactly @from to exactly @to. Writes how much
 * the evidence doubts it (rw_ridge_doubt). Every method that reads evidence closes its gaps with
 * this. */
RwLine *rw_repair_find_bridge (RwProbe *evidence, RwPoint from, RwPoint to, double *doubt);
