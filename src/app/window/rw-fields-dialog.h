/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets what becomes of each field in a split, and adds fields to the map. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

void rw_fields_dialog_show (GtkWindow *parent, RwDocument *document);
