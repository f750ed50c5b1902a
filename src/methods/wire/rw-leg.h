/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The road between two clicks, on evidence. A click says more than where the line must pass: how
 * faint this road is, and whether the operator wants the line beside the evidence's crest. */
#pragma once

#include "grids/rw-mosaic.h"
#include "rw-way.h"

typedef struct {
  RwPoint click;
  RwPoint crest;   /* of the evidence nearby */
  double strength; /* of the evidence there */
} RwSeed;

/* Writes how much each kind of way is to count as road (rw_evidence_select), for a line through
 * @clicks: fully for the kind that lies under them, and less for the others. */
void rw_seeds_weigh_kinds (RwProbe *evidence, const RwLine *clicks, float weights[RW_N_WAY_KINDS]);

RwSeed rw_seed_at (RwProbe *evidence, RwPoint click);
/* Whether the click is further from the crest than a slip of the hand. */
gboolean rw_seed_is_deliberate (const RwSeed *self);

/* A smooth, dense line along the evidence, from crest to crest. */
RwLine *rw_leg_find (RwProbe *evidence, const RwSeed *from, const RwSeed *to);

/* Whether the evidence is sure enough of such a @leg to overrule the straight line between its
 * clicks. Where it is not, the operator may be on a way that the network does not see. */
gboolean rw_leg_is_sure (RwProbe *evidence, const RwLine *leg, const RwSeed *from,
                         const RwSeed *to);

/* Moves the ends of such a line from the crests to exactly the clicks. A deliberate click takes a
 * long stretch with it. @to may be NULL for a free end. */
void rw_leg_bend (RwLine *line, const RwSeed *from, const RwSeed *to);
