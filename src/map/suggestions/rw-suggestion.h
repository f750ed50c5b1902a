/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A change that Revise proposes and the operator decides on. Like a road, it is a counted
 * reference that never changes once shared.
 *
 * A simple suggestion is about one road. A compound one is a single decision on several simple
 * ones, its parts. Lines are on the ground, in metres. */
#pragma once

#include "geometry/rw-line.h"
#include "rw-way.h"

/* One line for each kind: its constant, its word in files, and its RwSuggestionType
 * (rw-suggestion-type.h), which a file in kinds/ defines. */
#define RW_SUGGESTION_KINDS(KIND)                                                                  \
  KIND (RW_SUGGEST_SHIFT, "shift", rw_suggest_shift)       /* the whole map, along the line */     \
  KIND (RW_SUGGEST_ADD, "add", rw_suggest_add)             /* a new road along the line */         \
  KIND (RW_SUGGEST_MOVE, "move", rw_suggest_move)          /* `road`, onto the line */             \
  KIND (RW_SUGGEST_REMOVE, "remove", rw_suggest_remove)    /* `road`, which lies along the line */ \
  KIND (RW_SUGGEST_REBUILD, "rebuild", rw_suggest_rebuild) /* parts of several kinds */

#define RW_KIND_CONSTANT(constant, name, type) constant,
typedef enum {
  RW_SUGGESTION_KINDS (RW_KIND_CONSTANT) RW_N_SUGGESTION_KINDS
} RwSuggestionKind;
#undef RW_KIND_CONSTANT

typedef enum {
  RW_DECISION_OPEN,
  RW_DECISION_ACCEPTED,
  RW_DECISION_DISMISSED,
  RW_DECISION_IMAGERY_MOVED, /* a shift, answered by moving the imagery the other way */
  RW_DECISION_FLAGGED,       /* put aside, to be looked at in the field */
  RW_N_DECISIONS,
} RwDecision;

/* Only the wanted ones are ever accepted in bulk. */
typedef enum {
  RW_GROUP_WANTED,
  RW_GROUP_LEFT_OUT, /* a kind of way that this map leaves out */
  RW_GROUP_BEYOND,   /* beyond the map's territory */
  RW_N_GROUPS,
} RwSuggestionGroup;

enum {
  RW_N_TRAITS = 8
};

typedef struct {
  gint64 id;
  RwSuggestionKind kind;
  RwDecision decision;
  RwLine *line;    /* a compound's is a copy of its first part's */
  gint64 road;     /* 0 for a compound */
  gint64 joins[2]; /* the roads on which a new road's start and end lie, or 0 */
  double width;    /* metres; 0 if unknown */
  double confidence;
  RwWayKind way;
  RwSuggestionGroup group;
  char *reason; /* one line for the operator, owned; or NULL */
  GStrv values; /* for a new road's fields: names and values in turn, owned; or NULL */
  /* Alike suggestions have near traits: within about 0.5 they count as the same case, and from 2
   * apart as unrelated. All zeros says that nothing is known. */
  float traits[RW_N_TRAITS];
  char *note;       /* the operator's, owned; or NULL */
  RwLine *proposed; /* `line` as it was before the operator corrected it, owned; or NULL */
  GPtrArray *parts; /* a compound's two or more simple suggestions; otherwise NULL */
} RwSuggestion;

/* Takes @line. */
RwSuggestion *rw_suggestion_new (RwSuggestionKind kind, RwLine *line, double confidence);
/* One decision on copies of all @parts, none of which is a shift. Its kind is theirs, or "rebuild"
 * if they differ; a single part stays simple. Its confidence is their mean by length. Its way,
 * group, reason and traits are those of its first part, which is the longest that is no removal.
 * The caller may change all these before sharing it. */
RwSuggestion *rw_suggestion_new_compound (const GPtrArray *parts);
/* A copy to change, whose parts are copies too. */
RwSuggestion *rw_suggestion_copy (const RwSuggestion *self);
RwSuggestion *rw_suggestion_ref (RwSuggestion *self);
void rw_suggestion_unref (RwSuggestion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSuggestion, rw_suggestion_unref)

/* These change a suggestion that is not yet shared. */
void rw_suggestion_set_reason (RwSuggestion *self, const char *reason);
/* A NULL @value is passed over. */
void rw_suggestion_add_value (RwSuggestion *self, const char *name, const char *value);
void rw_suggestion_translate (RwSuggestion *self, RwPoint by);
/* Every line that it holds, borrowed, to be changed in place and all in the same way. */
GPtrArray *rw_suggestion_get_all_lines (RwSuggestion *self);

/* A simple suggestion is its own only part. */
guint rw_suggestion_count_parts (const RwSuggestion *self);
const RwSuggestion *rw_suggestion_get_part (const RwSuggestion *self, guint index);
/* These are over all its parts. */
RwBox rw_suggestion_get_bounds (const RwSuggestion *self);
double rw_suggestion_get_length (const RwSuggestion *self);
double rw_suggestion_get_distance (const RwSuggestion *self, RwPoint point);
/* Whether it moves or removes the road with this id. */
gboolean rw_suggestion_is_about (const RwSuggestion *self, gint64 road);

/* The vector of a shift; zero for NULL. */
RwPoint rw_suggestion_get_shift (const RwSuggestion *self);

/* An array that owns a reference to each suggestion. */
GPtrArray *rw_suggestions_new (void);

/* The words for these in files, in order; NULL after the last. */
extern const char *const rw_suggestion_kind_names[];
extern const char *const rw_decision_names[];
extern const char *const rw_suggestion_group_names[];
/* In the user's language. */
const char *rw_suggestion_group_get_label (RwSuggestionGroup group);

#define RW_SUGGESTION_PART_VARIANT "(xyya(dd)xxxddyymsasad)"
#define RW_SUGGESTION_VARIANT "(" RW_SUGGESTION_PART_VARIANT "a" RW_SUGGESTION_PART_VARIANT ")"

/* A floating reference, which keeps every member exactly but the operator's `note` and `proposed`.
 */
GVariant *rw_suggestion_to_variant (const RwSuggestion *self);
/* NULL for what is no suggestion. */
RwSuggestion *rw_suggestion_from_variant (GVariant *variant);
