/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The popover that guides Extract and Revise: the kinds of way to add, the operator's layers, and
 * where the road evidence comes from. */
#pragma once

#include "document/rw-display.h"

#include <gtk/gtk.h>

#define RW_TYPE_JOB_OPTIONS (rw_job_options_get_type ())
G_DECLARE_FINAL_TYPE (RwJobOptions, rw_job_options, RW, JOB_OPTIONS, GtkPopover)

void rw_job_options_set_document (RwJobOptions *self, RwDocument *document, RwDisplay *display);
/* Outlines the area that bounds the work, if there is one. */
void rw_job_options_draw (RwJobOptions *self, cairo_t *cr, const RwViewport *view);
