/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The attribute table: every road's fields, to sort, search and edit. A row that is chosen is
 * selected on the canvas above. */
#pragma once

#include "document/rw-editor.h"

#include <gtk/gtk.h>

#define RW_TYPE_TABLE_PANEL (rw_table_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwTablePanel, rw_table_panel, RW, TABLE_PANEL, GtkBox)

void rw_table_panel_set_editor (RwTablePanel *self, const RwEditor *editor);
/* Shows it, ready for a search to be typed. */
void rw_table_panel_open (RwTablePanel *self);
