/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The printed sheet, from the window: to a printer, or to a file. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

/* Asks for a printer and paper, and prints @area. */
void rw_printing_ask (GtkWindow *parent, RwDocument *document, RwBox area);
/* Writes all of the map on A3 paper. */
void rw_printing_export (RwDocument *document, const char *path, gboolean overwrite);
