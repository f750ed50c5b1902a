/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operator's decisions on suggestions. Each is one step of undo, and tells the operator why if
 * it cannot be made. */
#pragma once

#include "document/rw-automatic.h"
#include "document/rw-editor.h"
#include "rw-suggestion-filter.h"

/* The open suggestion that a key may decide. If it is not on screen, it is brought there instead,
 * and this returns NULL. */
const RwSuggestion *rw_decision_get_subject (const RwEditor *editor);

/* These fail with @error where the map refuses the decision, which the caller is to show. They
 * report any other failure themselves. */
void rw_decision_make (const RwEditor *editor, RwAutomatic *automatic, RwDecision decision,
                       gboolean despite_faults, GError **error);
/* Accepts the part of a compound that is nearest to @from, or else the stretch as far as @to. */
gboolean rw_decision_accept_piece (const RwEditor *editor, RwPoint from, RwPoint to,
                                   GError **error);

void rw_decision_flag (RwDocument *document, gint64 id, const char *note);
void rw_decision_reopen (const RwEditor *editor);

void rw_decision_accept_all (RwDocument *document, RwAutomatic *automatic,
                             RwSuggestionFilter filter, double confidence);
/* Those that pass @filter, are open and lie wholly in @box. A shift is left open. */
void rw_decision_dismiss_all (RwDocument *document, RwSuggestionFilter filter, RwBox box);
