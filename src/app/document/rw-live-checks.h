/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The topology findings of a document's map, kept up to date in idle time, edit by edit.
 * It emits "changed". */
#pragma once

#include "checks/rw-checks.h"
#include "rw-document.h"

#define RW_TYPE_LIVE_CHECKS (rw_live_checks_get_type ())
G_DECLARE_FINAL_TYPE (RwLiveChecks, rw_live_checks, RW, LIVE_CHECKS, GObject)

RwLiveChecks *rw_live_checks_new (RwDocument *document);

/* An array of RwFinding, by kind and then by road: those marked as @intended, or the others. */
GArray *rw_live_checks_get (RwLiveChecks *self, gboolean intended);
gboolean rw_live_checks_is_working (RwLiveChecks *self);

/* Fixes those of the @n @findings that the map still has, as one step. */
void rw_live_checks_fix (RwLiveChecks *self, const RwFinding *findings, guint n);
void rw_live_checks_set_intended (RwLiveChecks *self, RwFinding finding, gboolean intended);
