/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints an orthophoto of fields, woods, houses and their shadows around given roads. */
#pragma once

#include "grids/rw-plane.h"

typedef struct {
  const RwLine *axis;
  double width; /* metres */
  gboolean has_houses;
} RwLandscapeRoad;

/* Colour, as in rw-colour.h. */
RwPlane *rw_landscape_draw (RwGrid grid, const RwLandscapeRoad *roads, int n_roads);
