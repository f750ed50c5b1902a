/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The review desk: it lists the suggestions that pass its filters, steps through them, and shows
 * how far the review has come. */
#pragma once

#include "document/rw-automatic.h"
#include "document/rw-editor.h"

#include <gtk/gtk.h>

#define RW_TYPE_REVIEW_PANEL (rw_review_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwReviewPanel, rw_review_panel, RW, REVIEW_PANEL, GtkBox)

void rw_review_panel_set_editor (RwReviewPanel *self, const RwEditor *editor,
                                 RwAutomatic *automatic);

/* Flies to the next suggestion for a @step of 1, and to the one before for -1. */
void rw_review_panel_step (RwReviewPanel *self, int step);
/* Decides on the current one. However that is done, the panel then shows the next. */
void rw_review_panel_decide (RwReviewPanel *self, RwDecision decision);
/* Asks for a note, and then flags the current one. */
void rw_review_panel_flag (RwReviewPanel *self);
/* Dismisses the listed ones that lie wholly in @box. */
void rw_review_panel_dismiss_within (RwReviewPanel *self, RwBox box);
