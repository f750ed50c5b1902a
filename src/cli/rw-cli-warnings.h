/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where a command's warnings go (rw-warning.h): to standard error, and into its JSON result. */
#pragma once

#include "rw-warning.h"

#include <json-glib/json-glib.h>

/* From this call on, each different warning is printed once, and kept. */
void rw_cli_collect_warnings (void);
/* Adds `warnings` to the object that @builder has open, closes it and prints it. */
void rw_cli_print_result (JsonBuilder *builder);
