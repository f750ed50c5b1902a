/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search for new roads in one block: what it goes by, and the roads that it knows so far. */
#pragma once

#include "revise/old/rw-sighting.h"
#include "revise/survey/rw-assessment.h"
#include "suggestions/rw-suggestion.h"

#define RW_COVERED_M 7.0 /* a line this near to a road is that road */

typedef struct {
  RwScene *scene;
  RwView *view;
  const RwSurroundings *around;
  const RwAssessment *assessment;
  const RwGuides *guides;
  RwSpecification specification;
  RwBox block, window; /* the window has the block's margin */
  double tolerance;
  /* The old roads that stand, each where it was found to lie, and then the new ones so far, whose
   * id is 0. */
  GPtrArray *roads;
  const GPtrArray *claimed; /* the lines that doubtful suggestions would move old roads onto */
} RwSearch;

/* Those of the search's roads that cars use. */
GPtrArray *rw_search_get_carriageways (const RwSearch *self);
/* The first of its roads that passes through @point, or NULL. */
const RwRoad *rw_search_find_road_at (const RwSearch *self, RwPoint point);
/* Whether this @end of @line is on one of those roads, or runs out of the window or the imagery. */
gboolean rw_search_leads_on (const RwSearch *self, const RwLine *line, int end);
/* Appends the parts of @addition that lie in the block to @suggestions, and makes it one of the
 * search's roads. */
void rw_search_keep (RwSearch *self, const RwSuggestion *addition, GPtrArray *suggestions);
