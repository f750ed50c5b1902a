/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks the old roads of one block against the imagery. The map is right until the imagery proves
 * otherwise. */
#pragma once

#include "revise/survey/rw-assessment.h"
#include "rw-sighting.h"
#include "suggestions/rw-suggestion.h"

/* What the stages of verifying share. */
typedef struct {
  RwScene *scene;
  RwView *view;
  const RwSurroundings *around;
  const RwAssessment *assessment;
  const RwGuides *guides;
  double tolerance; /* metres */
  /* One for each way. Only ways for cars are realigned, and the others have NULL. */
  const RwSighting *sightings;
  const RwAlignment **alignments;
} RwVerifier;

/* Gives each way its verdict, and appends the suggestions for those that the block judges. The last
 * two members of @self are its own to set. Returns the roads that stand, each where it was found to
 * lie and with the kind that its class says. Adds to @claimed the lines of doubtful moves. */
GPtrArray *rw_verify (RwVerifier *self, GPtrArray *suggestions, GPtrArray *claimed);
