/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which squares of the sheet the operator has looked at, kept in the project's settings. */
#pragma once

#include "project/rw-project.h"

#define RW_VISIT_SQUARE_M 100.0
#define RW_VISIT_COARSEST_SCALE 1.0 /* metres a pixel; from further away, a road is not seen */

/* Marks the squares of @sheet that lie wholly in @view. */
gboolean rw_visits_mark (RwProject *project, RwBox sheet, RwBox view, GError **error);

/* The squares that have been looked at and touch @box, as an array of RwBox. */
GArray *rw_visits_get (const RwProject *project, RwBox box);

/* The share of @sheet's area that has been looked at. */
double rw_visits_get_share (const RwProject *project, RwBox sheet);
