/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lists the undecided suggestions, and steps through those that pass its filters. */
#pragma once

#include "document/rw-automatic.h"
#include "document/rw-editor.h"
#include "suggestions/rw-suggestion.h"

#include <gtk/gtk.h>

#define RW_TYPE_REVIEW_PANEL (rw_review_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwReviewPanel, rw_review_panel, RW, REVIEW_PANEL, GtkBox)

void rw_review_panel_set_editor (RwReviewPanel *self, const RwEditor *editor,
                                 RwAutomatic *automatic);

/* Flies to the next suggestion for a @step of 1, and to the one before for -1. */
void rw_review_panel_step (RwReviewPanel *self, int step);

/* Decides on the current one, and flies to the next. */
void rw_review_panel_decide (RwReviewPanel *self, RwDecision decision);
