/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the ways of a displaced patch anew. Outside its stretches they keep their own vertices. */
#pragma once

#include "rw-patches.h"

/* An array with a place for each way of the surroundings: its new line, or NULL. The new lines
 * agree on their junctions, and those with a way that stays are on that way's line. */
GPtrArray *rw_redraw (const RwVerifier *verifier, const RwPatch *patch);
