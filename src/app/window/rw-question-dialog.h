/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Asks how an ambiguous file is to be read, and opens it again with the answer as a hint. */
#pragma once

#include "document/rw-files.h"

#include <gtk/gtk.h>

/* A handler of the document's "question". */
void rw_question_dialog_ask (RwDocument *document, const RwQuestion *question, GtkWindow *parent);
/* Asks which bands of the open imagery to use. */
void rw_question_dialog_bands (GtkWindow *parent, RwDocument *document);

/* A handler of the document's "confirmation". */
void rw_question_dialog_confirm (RwDocument *document, const RwConfirmation *confirmation,
                                 GtkWindow *parent);
