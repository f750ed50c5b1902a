/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dialogs that ask for files. */
#pragma once

#include "document/rw-document.h"

#include <gtk/gtk.h>

typedef enum {
  RW_CHOOSE_FILE,
  RW_CHOOSE_FILES,
  RW_CHOOSE_FOLDER,
  RW_CHOOSE_NEW_FOLDER
} RwChoice;

/* @paths has at least one, and NULL after the last. */
typedef void (*RwChosenFunc) (gpointer widget, const char *const *paths);

/* Over the window of @widget. @func is not called if the operator cancels. */
void rw_dialog_choose (gpointer widget, const char *title, RwChoice choice, RwChosenFunc func);

/* The same for a file to write, which is called @name at first. It asks before replacing one. */
void rw_dialog_choose_new (gpointer widget, const char *title, const char *name, RwChosenFunc func);

/* These hand their answers to rw-files.h. */
void rw_dialog_open (GtkWindow *parent, RwDocument *document);
void rw_dialog_name (GtkWindow *parent, RwDocument *document);
void rw_dialog_export (GtkWindow *parent, RwDocument *document);

/* The modal dialog called @id in the dialogs' description, and one of its objects. */
GtkWidget *rw_dialog_build (GtkWindow *parent, const char *id);
gpointer rw_dialog_part (gpointer dialog, const char *id);

/* Puts @name and the combo box @choice into a @row of @grid. The wheel scrolls past it. */
void rw_dialog_add_choice (GtkGrid *grid, int row, const char *name, GtkWidget *choice);

void rw_dialog_about (GtkWindow *parent);

/* A handler of "key-press-event" that closes @window on Ctrl+W. */
gboolean rw_dialog_close_on_key (GtkWindow *window, const GdkEventKey *event);
