/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Joins new roads that run straight on through a junction, so that the operator decides on a
 * street, not on each block of it. */
#pragma once

#include "suggestions/rw-suggestion.h"

/* @additions share their ends at junctions, and those stay as vertices. Only additions of much the
 * same confidence are joined, and none across an old road. */
void rw_join_strokes (GPtrArray *additions);
