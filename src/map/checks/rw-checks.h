/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Topology checks. A road's findings depend only on the roads within RW_CHECK_REACH_M of it along
 * the network, so they can be kept up to date edit by edit. */
#pragma once

#include "rw-map.h"

#define RW_CHECK_REACH_M 400.0 /* a smaller network than this, on its own, is an island */

/* One line for each check, in the order in which they run: the constant for its fault, the word
 * for that in files, and its RwCheck, which a file in this folder defines. */
#define RW_CHECKS(CHECK)                                                                           \
  CHECK (RW_FAULT_UNDERSHOOT, "undershoot", rw_check_undershoot)                                   \
  CHECK (RW_FAULT_OVERSHOOT, "overshoot", rw_check_overshoot)                                      \
  CHECK (RW_FAULT_CROSSING, "crossing", rw_check_crossing)                                         \
  CHECK (RW_FAULT_DUPLICATE, "duplicate", rw_check_duplicate)                                      \
  CHECK (RW_FAULT_SPIKE, "spike", rw_check_spike)                                                  \
  CHECK (RW_FAULT_SELF_CROSSING, "self-crossing", rw_check_self_crossing)                          \
  CHECK (RW_FAULT_ISLAND, "island", rw_check_island)

#define RW_CHECK_CONSTANT(constant, name, check) constant,
typedef enum {
  RW_CHECKS (RW_CHECK_CONSTANT) RW_N_FAULTS
} RwFault;
#undef RW_CHECK_CONSTANT

typedef struct {
  RwFault fault;
  gint64 road, other; /* `other` may be 0 */
  RwPoint at;
  RwPoint target; /* where an undershoot or overshoot should end */
} RwFinding;

/* The road that is being checked. */
typedef struct {
  const RwMap *map;
  const RwRoad *road;
  const GPtrArray *others; /* the other roads near it */
  GArray *findings;        /* its own so far */
} RwInspection;

typedef struct {
  const char *label, *explanation, *fix_label; /* to be translated */
  const char *warning;    /* likewise: that accepting a suggestion would leave this fault */
  gboolean is_whole_road; /* the fault is in no one place of it */
  /* Appends the road's findings, with rw_inspection_report. */
  void (*find) (const RwInspection *inspection);
  void (*fix) (const RwFinding *finding, RwMap *map);
  /* Puts right a fault that a suggestion has brought, if that takes no judgement and loses nothing,
   * and tells whether it did. May be NULL. */
  gboolean (*mend) (const RwFinding *finding, RwMap *map);
} RwCheck;

#define RW_CHECK_DECLARATION(constant, name, check) extern const RwCheck check;
RW_CHECKS (RW_CHECK_DECLARATION)
#undef RW_CHECK_DECLARATION

/* The words for faults in files, in order; NULL after the last. */
extern const char *const rw_fault_names[];
const RwCheck *rw_fault_get_check (RwFault fault);

/* Appends @road's findings to @findings. One between two roads belongs to one of them. */
void rw_check_road (const RwMap *map, const RwRoad *road, GArray *findings);
/* The setting under which a project notes that @finding is intended. */
char *rw_finding_get_key (const RwFinding *finding);
/* Mends it, inside an edit. A duplicate or an island is deleted. */
void rw_finding_fix (const RwFinding *finding, RwMap *map);

/* Adds @finding as one of the inspected road. */
static inline void
rw_inspection_report (const RwInspection *self, RwFinding finding)
{
  finding.road = self->road->id;
  g_array_append_val (self->findings, finding);
}
