/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the parts of the 3-D snake share: the frames that see a road, the terrain under it, and a
 * curve in space. */
#pragma once

#include "geometry/rw-camera.h"
#include "grids/rw-mosaic.h"

typedef struct {
  const RwCamera *camera;
  RwProbe *grey; /* rw-colour.h, in frame coordinates */
} RwView;

/* The terrain is a mosaic on the ground with these channels. */
enum {
  RW_TERRAIN_HEIGHT,
  RW_TERRAIN_VALID,
  RW_TERRAIN_CHANNELS
};

typedef struct {
  RwLine *plan;
  double *z; /* one for each vertex */
} RwSpaceCurve;

void rw_space_curve_clear (RwSpaceCurve *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwSpaceCurve, rw_space_curve_clear)

static inline RwSpot
rw_space_curve_at (const RwSpaceCurve *self, int i)
{
  return (RwSpot){ self->plan->p[i], self->z[i] };
}

/* Fewer vertices, within @tolerance in plan and in height. *@kept, if given, gets their indices. */
RwSpaceCurve rw_space_curve_simplify (const RwSpaceCurve *self, double tolerance, GArray **kept);

/* NaN where there is none. */
double rw_terrain_height (RwProbe *terrain, RwPoint at);
/* Monoplotting: where the ray through @pixel first meets the terrain, whose heights lie between
 * @lowest and @highest. Not finite if it does not. */
RwSpot rw_terrain_intersect (RwProbe *terrain, double lowest, double highest,
                             const RwCamera *camera, RwPoint pixel);

/* The pixels that @spot moves for a metre east, north and up (equation 3-3). FALSE if unseen. */
gboolean rw_camera_differentiate (const RwCamera *camera, RwSpot spot, RwPoint partials[3]);
/* The side of a pixel on level ground there, in metres; NaN if unseen. */
double rw_camera_ground_pixel (const RwCamera *camera, RwSpot spot);
