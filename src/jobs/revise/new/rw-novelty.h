/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Judges a line that the map lacks: what kind of way it is, and whether this map wants it. */
#pragma once

#include "rw-search.h"

/* The lines that one was found with. */
typedef struct {
  const GPtrArray *lines;
  gboolean are_candidates;
} RwCompany;

/* The mean chance that the evidence along @line is of a way that this map wants. */
double rw_novelty_get_chance (const RwSearch *search, const RwLine *line);
/* Sets the confidence, kind, group, reason, traits and width of @addition. A candidate may already
 * have a kind. FALSE if it is not worth listing. */
gboolean rw_novelty_judge (const RwSearch *search, RwSuggestion *addition,
                           const RwCompany *company);
