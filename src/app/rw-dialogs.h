/* The dialogs that ask for files. Each hands its answer to rw-files.h. */
#pragma once

#include "rw-document.h"

#include <gtk/gtk.h>

void rw_dialog_open (GtkWindow *parent, RwDocument *document);
void rw_dialog_name (GtkWindow *parent, RwDocument *document);
void rw_dialog_export (GtkWindow *parent, RwDocument *document);

/* The window called @id in the dialogs' description, shown over @parent. */
void rw_dialog_show (GtkWindow *parent, const char *id);
