/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Layers that are laid over the imagery to guide a job, and are not edited: the area to work in,
 * buildings and water to avoid, or lines from elsewhere. Any thread may read a loaded overlay. */
#pragma once

#include "raster/rw-imagery.h"
#include "rw-index.h"

typedef struct {
  GPtrArray *rings; /* closed RwLines: the outline, and then its holes */
  RwBox bounds;
} RwPolygon;

typedef struct {
  RwLine *line;
  GStrv values; /* field names and values in turn, without nulls; OpenStreetMap's tags singly */
} RwOverlayLine;

typedef struct {
  GPtrArray *polygons; /* RwPolygon */
  GPtrArray *lines;    /* RwOverlayLine */
  RwIndex *index;      /* of the polygons */
} RwOverlay;

typedef enum {
  RW_OVERLAY_POLYGONS = 1,
  RW_OVERLAY_LINES = 2,
} RwOverlayContent;

/* The shapes that come near @imagery, whole and on its ground, from all the file's layers or from
 * the one that a hint in @name picks (rw-hints.h). A layer without a CRS takes the imagery's. It
 * fails if the file has none of @content, or none of it there. Of OpenStreetMap's ways, lines alone
 * are the roads and paths, and anything else is all of them. */
RwOverlay *rw_overlay_load (const char *name, RwOverlayContent content, const RwImagery *imagery,
                            GError **error);
void rw_overlay_free (RwOverlay *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOverlay, rw_overlay_free)

/* Whether @point is in one of the polygons, and not in a hole of that one. */
gboolean rw_overlay_contains (const RwOverlay *self, RwPoint point);
