/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows a document's notices, and the warnings of the layers below, until their cause has gone. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

#define RW_TYPE_INFO_BAR (rw_info_bar_get_type ())
G_DECLARE_FINAL_TYPE (RwInfoBar, rw_info_bar, RW, INFO_BAR, GtkInfoBar)

/* A process has one such bar. */
void rw_info_bar_set_document (RwInfoBar *self, RwDocument *document);
