/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The menu of what can be done to the road under the pointer. */
#pragma once

#include "document/rw-editor.h"
#include "rw-catalogue.h"

/* Selects that road, unless it is selected already, and opens the menu over @canvas. Away from any
 * road it offers only what applies there, if anything does. */
void rw_context_menu_open (GtkWidget *canvas, const RwEditor *editor, const GArray *catalogue);
