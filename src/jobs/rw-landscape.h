/* Paints an orthophoto of fields, woods, houses and their shadows around given roads. */
#pragma once

#include "rw-plane.h"

typedef struct {
  const RwLine *axis;
  double width; /* metres */
  gboolean has_houses;
} RwLandscapeRoad;

/* Colour, as in rw-colour.h. */
RwPlane *rw_landscape_draw (RwGrid grid, const RwLandscapeRoad *roads, int n_roads);
