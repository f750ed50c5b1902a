/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the imagery shows along a mapped line: its road, other ground, or something that hides it.
 */
#pragma once

#include "rw-verdict.h"
#include "rw-way.h"
#include "scene/rw-scene.h"

#define RW_SEEN 0.3 /* the support at which a place counts as road */

/* One thread's view of a scene. */
typedef struct {
  RwProbe evidence, grey, finest_grey;
  gboolean has_cover;
} RwView;

RwView rw_view_new (RwScene *scene);
void rw_view_clear (RwView *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwView, rw_view_clear)
gboolean rw_view_check (const RwView *self, GError **error);

/* How much the evidence of each kind speaks for a line whose class is @kind. */
const float *rw_sighting_weights (RwWayKind kind);
/* How strongly a way of @kind shows within about 5 m: from 0 to 1, or -1 without imagery. */
double rw_sighting_support_at (RwProbe *evidence, RwWayKind kind, RwPoint point, RwPoint along);
/* The same for its very axis; 0 without imagery. */
double rw_sighting_axis_at (RwProbe *evidence, RwWayKind kind, RwPoint point, RwPoint along);
/* RW_CAUSE_NONE where the ground itself shows. */
RwCause rw_sighting_find_cover (RwView *view, RwPoint point, RwPoint along);

/* All but the logarithm are shares of the line's length. */
typedef struct {
  double seen;
  double bare;                /* the ground shows, and is no road */
  double built, wet;          /* of that: a roof, and water */
  double hidden[RW_N_CAUSES]; /* it does not show, and this is in the way */
  double log_support;         /* the mean */
} RwSighting;

/* The ends, where the evidence is another road's, are left out. */
RwSighting rw_sight (RwView *view, RwWayKind kind, const RwLine *line);
/* What hides most of it, and in *@share how much is hidden by anything. */
RwCause rw_sighting_get_cause (const RwSighting *self, double *share);
