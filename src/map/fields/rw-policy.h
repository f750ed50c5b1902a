/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What becomes of a field's values when a road is split, combined, reversed or reshaped, as guessed
 * from the names of the layer's fields and from a sample of its roads. */
#pragma once

#include "rw-road.h"

typedef enum {
  RW_POLICY_COPY,      /* both halves of a split road get the value */
  RW_POLICY_SHARE,     /* by length: an amount, or a range together with its other end */
  RW_POLICY_RECOMPUTE, /* it is the road's length, and follows every edit */
  RW_POLICY_CLEAR,     /* only the first half keeps it, or the half that has the end it is about */
  RW_N_POLICIES,
} RwPolicy;

/* The words for these in files, in order; NULL after the last. */
extern const char *const rw_policy_names[];
/* In the user's language. */
const char *rw_policy_get_label (RwPolicy policy);

typedef struct {
  RwPolicy policy;
  int other_end; /* the field that says the same of the road's other end, or -1 */
  int end;       /* then, the end that this one is about: 0 or 1 */
  int reversed;  /* the field that gets its value when the line is reversed; -1 if there is none */
  gboolean is_address; /* a house number, which is odd or even by the side of the road */
  double per_metre;    /* for a length, its unit; 0 if that is unknown */
} RwFieldUse;

/* For field @index of the NULL-terminated @names. @sample, which may be NULL, is an array of roads
 * that lie next to each other in the layer. */
RwFieldUse rw_field_use_guess (const char *const *names, int index, const GPtrArray *sample);
/* Whether all of @text, which may be NULL, is one finite number. */
gboolean rw_value_to_number (const char *text, double *number);
