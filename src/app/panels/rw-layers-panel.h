/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the layers, with a switch and an opacity for each, and explains the lines. */
#pragma once

#include "document/rw-display.h"

#include <gtk/gtk.h>

#define RW_TYPE_LAYERS_PANEL (rw_layers_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwLayersPanel, rw_layers_panel, RW, LAYERS_PANEL, GtkBox)

void rw_layers_panel_set_document (RwLayersPanel *self, RwDocument *document, RwDisplay *display);
