/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fair drawing: redraws traced lines as roads are built, from straights and circular arcs. A
 * straight is one segment, a curve has few vertices, and a ring that is nearly round is a circle.
 * The result keeps within about 2 m of the traced line, which should be dense and not yet
 * simplified. */
#pragma once

#include "appearance/rw-ridge.h"

/* Pinned ends stay exactly, and the others move across the road onto the fit. A closed line stays
 * closed. */
RwLine *rw_fair_line (const RwLine *line, RwPins pins);

/* A new line for each of @lines, in the same order and direction. Lines that share an end still do.
 * A street is fitted as a whole through its junctions, each junction is put where its arms meet,
 * and a roundabout is one circle. Ends at the points of @fixed, which may be NULL, stay exactly. */
GPtrArray *rw_fair_network (const GPtrArray *lines, const RwLine *fixed);
