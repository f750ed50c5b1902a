/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Divides a suggestion, so that the operator can decide on a piece of it. The piece keeps the
 * suggestion's id, and the rest stays open under new ones. Call these inside an edit (rw-map.h). */
#pragma once

#include "rw-map.h"

/* The piece is part @index of the open compound @id. */
void rw_partial_take_part (RwMap *map, gint64 id, guint index);
/* The piece is the stretch of the open, simple suggestion @id between the places on its line that
 * are nearest to @a and @b. For a removal, the road is split there. Fails, and changes nothing, if
 * the stretch is too short or the suggestion is out of date. */
gboolean rw_partial_take_stretch (RwMap *map, gint64 id, RwPoint a, RwPoint b, GError **error);
