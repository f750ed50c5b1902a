/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Applies suggestions to the map so that they leave no new fault of topology. A fault is mended on
 * the way where that takes no judgement; otherwise nothing is changed. Call these inside an edit.
 */
#pragma once

#include "rw-map.h"
#include "rw-progress.h"

/* The domain of a refusal that the operator may overrule. Its code is the RwFault. */
#define RW_FAULT_ERROR (rw_fault_error_quark ())
GQuark rw_fault_error_quark (void);

/* With @despite_faults, it mends what it can and leaves the rest. */
gboolean rw_accept_one (RwMap *map, const RwSuggestion *suggestion, gboolean despite_faults,
                        GError **error);
/* Applies as many of @suggestions, none of them a shift, as it can. Some are only sound together,
 * such as a street and its sidewalks. Gives the ones that it has applied, until it was cancelled
 * if it was. @progress may be NULL. */
GPtrArray *rw_accept_many (RwMap *map, const GPtrArray *suggestions, const RwProgress *progress);
