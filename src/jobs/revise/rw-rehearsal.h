/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tries a block's suggestions on a copy of its roads, and amends those that would be refused for a
 * small fault of topology. One bad junction should not cost the operator a whole patch. */
#pragma once

#include "old/rw-surroundings.h"

/* @suggestions are not yet shared, and are changed in place. Moves come before new roads. */
void rw_rehearse (const RwOldMap *old, const RwSurroundings *around, GPtrArray *suggestions);
