/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The attribute table: every road's fields, to sort and search. A row that is chosen is selected on
 * the canvas, and the Road panel edits it. */
#pragma once

#include "document/rw-editor.h"

#include <gtk/gtk.h>

#define RW_TYPE_TABLE_WINDOW (rw_table_window_get_type ())
G_DECLARE_FINAL_TYPE (RwTableWindow, rw_table_window, RW, TABLE_WINDOW, GtkWindow)

GtkWindow *rw_table_window_new (const RwEditor *editor);
