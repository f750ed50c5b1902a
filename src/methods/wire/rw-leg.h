/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The road between two clicks, on evidence. A click says more than where the line must pass: how
 * faint this road is, and whether the operator wants the line beside the evidence's crest. */
#pragma once

#include "grids/rw-mosaic.h"

typedef struct {
  RwPoint click;
  RwPoint crest;   /* of the evidence nearby */
  double strength; /* of the evidence there */
} RwSeed;

RwSeed rw_seed_at (RwProbe *evidence, RwPoint click);
/* Whether the click is further from the crest than a slip of the hand. */
gboolean rw_seed_is_deliberate (const RwSeed *self);

/* A smooth, dense line along the evidence, from crest to crest. */
RwLine *rw_leg_find (RwProbe *evidence, const RwSeed *from, const RwSeed *to);

/* Moves the ends of such a line from the crests to exactly the clicks. A deliberate click takes a
 * long stretch with it. @to may be NULL for a free end. */
void rw_leg_bend (RwLine *line, const RwSeed *from, const RwSeed *to);
