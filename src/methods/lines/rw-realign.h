/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds where old roads lie in the imagery, up to RW_REALIGN_REACH_M from where they are mapped.
 *
 * Points along the roads each get a displacement that trades the evidence there against its size
 * and against its neighbours' displacements. A vertex that roads share is one point, so junctions
 * are solved jointly. The minimum is found by min-sum belief propagation, which along a single
 * road is exact dynamic programming. */
#pragma once

#include "grids/rw-mosaic.h"

#define RW_REALIGN_REACH_M 14.0

typedef struct {
  RwLine *from; /* points along the old road, among them its ends and shared vertices */
  RwLine *to;   /* where each of them lies */
} RwAlignment;

/* An RwAlignment for each of @lines. Vertices at @anchors, which may be NULL, stay. */
GPtrArray *rw_realign (RwProbe *evidence, const GPtrArray *lines, const RwLine *anchors);
/* One line on its own, where it lies. */
RwLine *rw_realign_line (RwProbe *evidence, const RwLine *line, const RwLine *anchors);
