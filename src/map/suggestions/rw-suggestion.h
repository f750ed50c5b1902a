/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A change that Revise proposes and the operator decides on. Like a road, it is a counted
 * reference that never changes once shared. */
#pragma once

#include "geometry/rw-line.h"

typedef enum {
  RW_SUGGEST_SHIFT,  /* the whole map, by the vector from the line's start to its end */
  RW_SUGGEST_ADD,    /* a new road along the line */
  RW_SUGGEST_MOVE,   /* `road`, onto the line */
  RW_SUGGEST_REMOVE, /* `road`, which lies along the line */
  RW_N_SUGGESTION_KINDS,
} RwSuggestionKind;

typedef enum {
  RW_DECISION_OPEN,
  RW_DECISION_ACCEPTED,
  RW_DECISION_DISMISSED,
  RW_DECISION_IMAGERY_MOVED, /* a shift, answered by moving the imagery the other way */
} RwDecision;

typedef struct {
  gint64 id;
  RwSuggestionKind kind;
  RwDecision decision;
  RwLine *line;
  gint64 road;
  gint64 joins[2]; /* the roads on which a new road's start and end lie, or 0 */
  double width;    /* metres; 0 if unknown */
  double confidence;
} RwSuggestion;

/* Takes @line. */
RwSuggestion *rw_suggestion_new (RwSuggestionKind kind, RwLine *line, double confidence);
RwSuggestion *rw_suggestion_copy (const RwSuggestion *self);
RwSuggestion *rw_suggestion_ref (RwSuggestion *self);
void rw_suggestion_unref (RwSuggestion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSuggestion, rw_suggestion_unref)

/* The vector of a shift; zero for NULL. */
RwPoint rw_suggestion_get_shift (const RwSuggestion *self);

/* An array that owns a reference to each suggestion. */
GPtrArray *rw_suggestions_new (void);

/* The words for these in files, in order; NULL after the last. */
extern const char *const rw_suggestion_kind_names[];
extern const char *const rw_decision_names[];
