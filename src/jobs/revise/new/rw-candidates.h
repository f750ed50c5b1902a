/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Verifies lines that come from elsewhere: OpenStreetMap, a developer's plan, GPS tracks. */
#pragma once

#include "rw-search.h"

/* Appends a suggestion, with the line's values, for each stretch of the search's candidates that
 * the map lacks and the imagery confirms. */
void rw_candidates_verify (RwSearch *search, GPtrArray *suggestions);
