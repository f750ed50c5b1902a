/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What each kind of suggestion is called, how it is drawn, and how it is applied. */
#pragma once

#include "rw-map.h"

/* Beyond this, the road with that id is not the one that was meant. */
#define RW_FURTHEST_MOVE_M 60.0
/* The road that a new one ends on may not have been realigned yet. */
#define RW_JOIN_REACH_M 20.0

/* How a suggestion's line is drawn among the others. */
typedef enum {
  RW_DRAWN_NOT,
  RW_DRAWN_COMING, /* a road will lie here */
  RW_DRAWN_GOING,  /* the road that lies here will go */
} RwSuggestionPen;

typedef struct {
  const char *label;  /* in the review list; to be translated */
  const char *figure; /* what the command line calls their number */
  RwSuggestionPen pen;
  int turn; /* in bulk, the kinds are accepted in rising turns */
  /* A sentence for the operator on what it proposes. */
  char *(*explain) (const RwSuggestion *suggestion);
  /* Applies those of its parts that are of this kind, inside an edit. */
  gboolean (*apply) (RwMap *map, const RwSuggestion *suggestion, GError **error);
} RwSuggestionType;

#define RW_KIND_TYPE(constant, name, type) extern const RwSuggestionType type;
RW_SUGGESTION_KINDS (RW_KIND_TYPE)
#undef RW_KIND_TYPE

const RwSuggestionType *rw_suggestion_kind_get_type (RwSuggestionKind kind);
/* In the user's language. */
const char *rw_suggestion_kind_get_label (RwSuggestionKind kind);
/* What it proposes, followed by its reason. */
char *rw_suggestion_explain (const RwSuggestion *self);
/* Whether the operator may drag the vertices of its `line`. */
gboolean rw_suggestion_can_be_reshaped (const RwSuggestion *self);

/* The road that @part moves or removes. Fails if that is no longer the road that was meant. */
const RwRoad *rw_suggestion_find_road (const RwSuggestion *part, const RwMap *map, GError **error);
