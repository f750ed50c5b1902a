/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ranks open suggestions by what the operator has decided on others like them. */
#pragma once

#include "rw-map.h"

typedef struct RwRanking RwRanking;

/* From the decisions in @map as they are now. */
RwRanking *rw_ranking_new (const RwMap *map);
void rw_ranking_free (RwRanking *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRanking, rw_ranking_free)

/* The chance that the operator wants @suggestion. Without decisions on its like, and for one that
 * the operator has corrected, that is its confidence. */
double rw_ranking_get (const RwRanking *self, const RwSuggestion *suggestion);
