/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Revise's work on each block: judges its old roads, and looks for new ones. */
#pragma once

#include "project/rw-journal.h"
#include "rw-revise.h"

/* An RwOutcome for each block of the part. The area lies within the imagery, and @shift may be
 * NULL. A block in @journal is only used while its roads are still the same. */
GPtrArray *rw_examine_blocks (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
                              const RwSuggestion *shift, RwJournal *journal,
                              const RwProgress *progress, GError **error);
