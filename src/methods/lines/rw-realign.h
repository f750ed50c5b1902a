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

/* Where one place on a line may seek its road. Left is 0 and right is 1. */
typedef struct {
  const float *kinds; /* how much the evidence of each RwWayKind counts; NULL for its own mix */
  double reach[2];    /* metres to each side; evidence beyond that is another road's */
  int beside[2];      /* the nearest line that runs alongside, which moves with it; or -1 */
} RwLeeway;

/* Narrows @leeway, which starts without limits, for line @index at @point. */
typedef void (*RwLeewayFunc) (guint index, RwPoint point, RwPoint along, RwLeeway *leeway,
                              gpointer data);

/* An RwAlignment for each of @lines. Vertices at @anchors, which may be NULL, stay. */
GPtrArray *rw_realign (RwProbe *evidence, const GPtrArray *lines, const RwLine *anchors);
/* The same for lines that must each keep to a road of their own. */
GPtrArray *rw_realign_within (RwProbe *evidence, const GPtrArray *lines, const RwLine *anchors,
                              RwLeewayFunc limit, gpointer data);
/* One line on its own, where it lies. */
RwLine *rw_realign_line (RwProbe *evidence, const RwLine *line, const RwLine *anchors);
