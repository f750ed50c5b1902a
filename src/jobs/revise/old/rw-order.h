/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the order of the ways across a street when some of them move. */
#pragma once

#include "rw-patches.h"

/* @lines are what rw_redraw has made of @patch. If they would pass or touch a path that runs
 * alongside, the paths there are displaced too, and their new lines are added. FALSE if they would
 * pass or touch another road. */
gboolean rw_order_keep (const RwVerifier *verifier, const RwPatch *patch, GPtrArray *lines);
