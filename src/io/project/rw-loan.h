/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lends a project's file to a worker, for an edit that would hold the project's own thread too
 * long. Meanwhile the project can be read as it was. It refuses every edit, and its settings are
 * written when the loan ends. */
#pragma once

#include "rw-project.h"

typedef struct RwLoan RwLoan;

RwLoan *rw_loan_new (RwProject *project, GError **error);
/* On the worker. It is a copy of the map, with its steps of undo, whose commits go to the file. */
RwMap *rw_loan_open_map (RwLoan *self);
/* Whether the project has been freed meanwhile. What the worker commits is stored all the same. */
gboolean rw_loan_is_orphaned (const RwLoan *self);
/* On the project's thread, once the worker has ended. The project's map takes on all that was
 * committed. It fails if the settings cannot be written, and frees @self either way. */
gboolean rw_loan_end (RwLoan *self, GError **error);

gboolean rw_project_is_lent (const RwProject *self);
