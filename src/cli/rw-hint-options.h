/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The options that say how to read a command's image or map. They become hints (rw-hints.h). */
#pragma once

#include "rw-cli.h"

void rw_hint_options_add (GOptionContext *context, const RwCommand *command);
/* Adds them to the operands called IMAGE and MAP, and to --old. */
void rw_hint_options_apply (const RwCommand *command, char **operands);
/* Which option answers @error, as a sentence; NULL if none does. */
const char *rw_hint_options_advise (const GError *error);
