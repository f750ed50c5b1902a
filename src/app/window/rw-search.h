/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a command, the roads of a name, or a place by its coordinates, as the operator types. */
#pragma once

#include "document/rw-editor.h"
#include "rw-catalogue.h"

#define RW_TYPE_SEARCH (rw_search_get_type ())
G_DECLARE_FINAL_TYPE (RwSearch, rw_search, RW, SEARCH, GtkPopover)

/* It opens at the top of @over, whose window has the actions. It borrows @catalogue. */
RwSearch *rw_search_new (GtkWidget *over, const RwEditor *editor, const GArray *catalogue);
void rw_search_open (RwSearch *self);
