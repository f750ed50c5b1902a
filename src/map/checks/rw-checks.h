/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Topology checks. A road's findings depend only on the roads within RW_CHECK_REACH_M of it along
 * the network, so they can be kept up to date edit by edit. */
#pragma once

#include "rw-map.h"

#define RW_CHECK_REACH_M 400.0 /* a smaller network than this, on its own, is an island */

typedef enum {
  RW_FAULT_UNDERSHOOT,
  RW_FAULT_OVERSHOOT,
  RW_FAULT_CROSSING,
  RW_FAULT_DUPLICATE,
  RW_FAULT_SPIKE,
  RW_FAULT_SELF_CROSSING,
  RW_FAULT_ISLAND,
  RW_N_FAULTS,
} RwFault;

typedef struct {
  RwFault fault;
  gint64 road, other; /* `other` may be 0 */
  RwPoint at;
  RwPoint target; /* where an undershoot or overshoot should end */
} RwFinding;

/* The words for faults in files, in order; NULL after the last. */
extern const char *const rw_fault_names[];

/* Appends @road's findings to @findings. One between two roads belongs to one of them. */
void rw_check_road (const RwMap *map, const RwRoad *road, GArray *findings);
/* The setting under which a project notes that @finding is intended. */
char *rw_finding_get_key (const RwFinding *finding);
/* Mends it, inside an edit. A duplicate or an island is deleted. */
void rw_finding_fix (const RwFinding *finding, RwMap *map);
