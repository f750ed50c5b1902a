/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws new roads fairly, and runs them straight into the roads that they meet. */
#pragma once

#include "rw-search.h"

/* A fair line for each of the dense @lines, which share their ends at junctions. An end that lies
 * on one of the search's roads still does. */
GPtrArray *rw_joining_draw (const RwSearch *search, const GPtrArray *lines);
