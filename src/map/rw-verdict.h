/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What Revise has concluded about a road of the old map, and why it could conclude no more. */
#pragma once

#include <glib.h>

typedef enum {
  RW_VERDICT_NONE,      /* Revise has not looked at it */
  RW_VERDICT_CONFIRMED, /* it is there, within the tolerance */
  RW_VERDICT_MOVED,
  RW_VERDICT_GONE, /* something else is plainly there */
  RW_VERDICT_HIDDEN,
  RW_VERDICT_NOT_JUDGED,
  RW_N_VERDICTS,
} RwVerdict;

typedef enum {
  RW_CAUSE_NONE,
  /* What hides a road. */
  RW_CAUSE_CANOPY,
  RW_CAUSE_SHADOW,
  RW_CAUSE_CLOUD,
  RW_CAUSE_NO_DATA,
  RW_CAUSE_BRIDGE_OR_TUNNEL,
  /* Why a road is not judged. */
  RW_CAUSE_TOO_FAINT, /* or too narrow */
  RW_CAUSE_COARSE_PIXELS,
  RW_CAUSE_UNKNOWN_DATUM,
  RW_CAUSE_MAP_FAR_OFF,
  RW_CAUSE_OUTSIDE_AREA,
  RW_CAUSE_TOO_SHORT,
  RW_CAUSE_NONE_CONFIRMED_NEARBY,
  RW_CAUSE_AMBIGUOUS_NEIGHBOUR,
  RW_N_CAUSES,
} RwCause;

/* The verdict on one road. */
typedef struct {
  gint64 road;
  RwVerdict verdict;
  RwCause cause;
} RwJudgement;

/* The words for these in files, in order; NULL after the last. */
extern const char *const rw_verdict_names[];
extern const char *const rw_cause_names[];

/* In the user's language: "hidden", "tree canopy". */
const char *rw_verdict_get_label (RwVerdict verdict);
const char *rw_cause_get_label (RwCause cause);
/* Both together: "hidden: tree canopy". */
char *rw_verdict_describe (RwVerdict verdict, RwCause cause);
