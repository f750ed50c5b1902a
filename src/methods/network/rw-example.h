/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Labelled imagery to learn from. An example is set up by its maker, and then only read. */
#pragma once

#include "rw-labels.h"

/* What a crop can be drawn around: a way of each kind or of none, or a railway. */
enum {
  RW_SPOT_RAILWAY = RW_N_WAY_LABELS,
  RW_N_SPOTS
};

enum {
  RW_COVER_NO,
  RW_COVER_YES,
  RW_COVER_NOT_KNOWN,
};

typedef struct {
  RwGrid grid;    /* of RW_MODEL_PIXEL_M, or of half that where the imagery has such detail */
  guint8 *pixels; /* rw-colour.h, as bytes */
  GPtrArray *ways[RW_N_WAY_LABELS];
  RwLine *spots[RW_N_SPOTS]; /* points along those, where there is imagery to learn from */
  RwPlane *trust;            /* optional: how much the label at a place counts, from 0 to 1 */
  RwGrid cover_grid;
  guint8 *cover; /* optional: RW_COVER_YES and so on, for each RwCover of each cell */
  RwCompleteness completeness;
  int source;      /* examples with one number were labelled alike */
  RwBox held_back; /* ground that is not learned from, to test on; it may be empty */
} RwExample;

/* With @roads of unknown kind, which may be NULL. @trust may be NULL too. */
RwExample *rw_example_new (const RwPlane *colour, GPtrArray *roads, RwPlane *trust);
void rw_example_free (RwExample *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwExample, rw_example_free)

/* Adds the parts of @lines that bear on it. */
void rw_example_add_ways (RwExample *self, RwWayKind kind, const GPtrArray *lines);
/* Labels the cover, once the ways are there. @railways are lines; @water and @buildings are planes
 * of RW_MODEL_CELL_M over it, that hold 1 inside. Each is NULL where the source does not label it.
 * Canopy, and what else is plain from the imagery itself, is derived (rw-texture.h). */
void rw_example_label_cover (RwExample *self, const GPtrArray *railways, const RwPlane *water,
                             const RwPlane *buildings);
void rw_example_hold_back (RwExample *self, RwBox box);

/* Whether there is imagery at @ground that may be learned from. */
gboolean rw_example_is_usable (const RwExample *self, RwPoint ground);
