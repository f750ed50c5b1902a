/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Stores what the operator has typed for some roads, in the Road panel or the table. */
#pragma once

#include "document/rw-document.h"

/* @column is a field of the layer, or the one after the last for the width. It is one step of undo.
 * A value that does not fit is reported, and changes nothing. */
gboolean rw_values_store (RwDocument *document, const GPtrArray *roads, guint column,
                          const char *typed);
