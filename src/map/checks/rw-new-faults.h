/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The faults of topology that a trial (rw-map.h) has brought about, as opposed to those that the
 * map had before it. */
#pragma once

#include "rw-checks.h"

/* The innermost trial's, as RwFindings. Two roads that have come to share a segment count as a
 * duplicate. The map is as it was afterwards. */
GArray *rw_new_faults_find (RwMap *map);
/* Mends those that need no judgement of the operator's, and gives the ones that are left. */
GArray *rw_new_faults_mend (RwMap *map);
