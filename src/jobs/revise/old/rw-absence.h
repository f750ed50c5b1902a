/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whether a mapped road is gone. */
#pragma once

#include "rw-verify.h"

/* A suggestion to remove @way, or NULL. Sets *@cause where the way does not show and yet nothing
 * can be concluded from that. */
RwSuggestion *rw_absence_judge (const RwVerifier *verifier, guint way, RwCause *cause);
