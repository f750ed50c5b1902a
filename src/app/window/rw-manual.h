/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The manual, which the build makes from docs/ and a web browser shows. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

/* If no browser can be started, @document is told where the manual is. */
void rw_manual_show (GtkWindow *parent, RwDocument *document);
