/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trains a model from the open project, or from an image and a map, and says whether it beats the
 * starter. The main window can be used meanwhile. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

#define RW_TYPE_TRAIN_WINDOW (rw_train_window_get_type ())
G_DECLARE_FINAL_TYPE (RwTrainWindow, rw_train_window, RW, TRAIN_WINDOW, GtkWindow)

/* @document must outlive it. Closing it only hides it. */
GtkWindow *rw_train_window_new (RwDocument *document);
