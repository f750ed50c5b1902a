/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows and edits the attributes of the selected roads. What is typed is stored when Enter is
 * pressed or the field is left. */
#pragma once

#include "document/rw-selection.h"

#include <gtk/gtk.h>

#define RW_TYPE_ROAD_PANEL (rw_road_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwRoadPanel, rw_road_panel, RW, ROAD_PANEL, GtkBox)

void rw_road_panel_set_document (RwRoadPanel *self, RwDocument *document, RwSelection *selection);

/* Stores what is still being typed. */
void rw_road_panel_flush (RwRoadPanel *self);

/* Whether Enter was pressed on a value that its field cannot hold, and which is still there. */
gboolean rw_road_panel_has_refused (RwRoadPanel *self);
