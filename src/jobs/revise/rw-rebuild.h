/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes one suggestion of those that are one change on the ground. */
#pragma once

#include "suggestions/rw-suggestion.h"

/* Drops the moves and removals of roads that a roundabout among @suggestions rebuilds. */
void rw_rebuild_drop_overruled (GPtrArray *suggestions);
/* Joins, in place, the removals that continue one another, and a removal with the new road that
 * takes its place. Sure suggestions are never joined with doubtful ones. */
void rw_rebuild_join (GPtrArray *suggestions);
