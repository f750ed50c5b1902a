/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What bounds and guides a run of Revise, besides the old map: the operator's own layers, and the
 * map's territory. Once loaded, any thread may read them. */
#pragma once

#include "rw-map.h"
#include "vector/rw-overlay.h"

/* Each may be NULL. */
typedef struct {
  const char *area;         /* polygons to work in */
  const char *const *avoid; /* layers on which no new road runs; NULL after the last */
  const char *candidates;   /* lines from elsewhere */
} RwGuideFiles;

typedef struct {
  RwOverlay *area, *candidates; /* or NULL */
  GPtrArray *avoid;             /* RwOverlay */
  RwPlane *territory;           /* NULL where all is territory, as within an area */
} RwGuides;

RwGuides *rw_guides_load (const RwGuideFiles *files, const RwMap *map, RwImagery *imagery,
                          GError **error);
void rw_guides_free (RwGuides *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwGuides, rw_guides_free)

/* RW_BOX_ALL without an area. */
RwBox rw_guides_get_bounds (const RwGuides *self);
gboolean rw_guides_is_within (const RwGuides *self, RwPoint point);
gboolean rw_guides_is_territory (const RwGuides *self, RwPoint point);
/* The share of @line that is in the area, and that is in the territory. */
double rw_guides_share_within (const RwGuides *self, const RwLine *line);
double rw_guides_share_in_territory (const RwGuides *self, const RwLine *line);
/* A text that changes with the operator's layers, wherever their files are. */
char *rw_guides_digest (const RwGuides *self);
