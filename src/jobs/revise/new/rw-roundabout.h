/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the junctions that have been rebuilt as roundabouts. */
#pragma once

#include "rw-search.h"

/* For each round ring of @network that has old roads across its island, appends one suggestion that
 * adds the ring and removes what lies inside it. The ring becomes one of the search's roads. */
void rw_roundabouts_find (RwSearch *search, const GPtrArray *network, GPtrArray *suggestions);
