/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks one old road against the imagery. */
#pragma once

#include "lines/rw-realign.h"
#include "suggestions/rw-suggestion.h"

typedef enum {
  RW_VERDICT_CONFIRMED, /* it is there, within the tolerance */
  RW_VERDICT_MOVED,
  RW_VERDICT_GONE,   /* something else is plainly there */
  RW_VERDICT_HIDDEN, /* canopy, shadow, cloud or no data; or a bridge or a tunnel */
  RW_N_VERDICTS,
} RwVerdict;

typedef struct {
  RwProbe *evidence, *grey;
  double tolerance; /* metres */
} RwVerifier;

/* For a road that is moved or gone, sets *@suggestion, which does not yet name the road.
 * @through says that other roads meet it at both ends. */
RwVerdict rw_verify (const RwVerifier *self, const RwLine *road, const RwAlignment *alignment,
                     gboolean through, RwSuggestion **suggestion);
