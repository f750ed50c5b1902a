/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The foot of a window that has background work of its own: an error if there is one, what is
 * expected next, and progress with Cancel. */
#pragma once

#include "document/rw-activities.h"

#include <gtk/gtk.h>

#define RW_TYPE_WORK_BAR (rw_work_bar_get_type ())
G_DECLARE_FINAL_TYPE (RwWorkBar, rw_work_bar, RW, WORK_BAR, GtkBox)

/* Their failures show here. They are abandoned when the bar is destroyed. */
RwActivities *rw_work_bar_get_activities (RwWorkBar *self);

void rw_work_bar_hint (RwWorkBar *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* NULL takes the message away. */
void rw_work_bar_fail (RwWorkBar *self, const char *message);
void rw_work_bar_warn (RwWorkBar *self, const char *message);
