/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the topology findings, and offers to fix each or to mark it as intended. */
#pragma once

#include "document/rw-editor.h"

#include <gtk/gtk.h>

#define RW_TYPE_CHECKS_PANEL (rw_checks_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwChecksPanel, rw_checks_panel, RW, CHECKS_PANEL, GtkBox)

/* It emits "changed" when what it would draw has changed. */
void rw_checks_panel_set_editor (RwChecksPanel *self, const RwEditor *editor);

/* Rings the listed findings, while the panel shows. */
void rw_checks_panel_draw (RwChecksPanel *self, cairo_t *cr, const RwViewport *view);

/* As in the review, these go on, and decide the chosen finding if it is on screen. */
void rw_checks_panel_step (RwChecksPanel *self, int step);
void rw_checks_panel_fix (RwChecksPanel *self);
void rw_checks_panel_toggle_intended (RwChecksPanel *self);
