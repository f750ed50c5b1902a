/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which suggestions the review panel lists. Any thread may use it. */
#pragma once

#include "rw-map.h"

/* Every suggestion is in one list. The open ones are in that of their RwSuggestionGroup. */
typedef enum {
  RW_LIST_FLAGGED = RW_N_GROUPS,
  RW_LIST_DISMISSED,
  RW_LIST_ACCEPTED,
  RW_N_LISTS
} RwSuggestionList;

typedef struct {
  int list;
  int kind;     /* or -1 for any */
  double least; /* confidence */
  /* Otherwise they go by neighbourhood: first the likely ones of the sheet, then the rest. */
  gboolean best_first;
} RwSuggestionFilter;

int rw_suggestion_get_list (const RwSuggestion *suggestion);
gboolean rw_suggestion_filter_passes (const RwSuggestionFilter *self,
                                      const RwSuggestion *suggestion);
/* The open ones of @map that pass, a shift first. */
GPtrArray *rw_suggestion_filter_get_open (const RwSuggestionFilter *self, const RwMap *map);
