/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks one old road against the imagery. */
#pragma once

#include "lines/rw-realign.h"
#include "rw-verdict.h"
#include "suggestions/rw-suggestion.h"

typedef struct {
  RwProbe *evidence, *grey;
  double tolerance; /* metres */
} RwVerifier;

/* For a road that is moved or gone, sets *@suggestion, which does not yet name the road.
 * @through says that other roads meet it at both ends. */
RwVerdict rw_verify (const RwVerifier *self, const RwLine *road, const RwAlignment *alignment,
                     gboolean through, RwSuggestion **suggestion);
