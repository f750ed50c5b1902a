/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Values to offer for a road, from the rest of the map. */
#pragma once

#include "project/rw-project.h"

/* The field that holds a road's class, or -1. */
int rw_presets_find_class_field (const RwProject *project);
/* The classes in use, commonest first; for OpenStreetMap's field, also its usual ones. */
GStrv rw_presets_get_classes (const RwProject *project);

/* The road that a new road @id runs straight on from, if that has values that it lacks; or NULL. */
const RwRoad *rw_presets_find_continued (const RwProject *project, gint64 id);
/* Whether a field of this name describes one feature and not its road, as a key or a length does.
 */
gboolean rw_presets_is_own_field (const char *name);
/* Fills the nulls of @id from that road, but for keys and lengths. Call it inside an edit. */
void rw_presets_continue (RwProject *project, gint64 id);
