/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Warnings: what a user should know about work that goes on all the same. The command line prints
 * them and lists them under `warnings` in its JSON, and the window shows them in its bar. */
#pragma once

#include <glib.h>

/* A translated sentence that names the file, where there is one. Any thread may warn. */
void rw_warn (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* It is called on the thread that warns, one call at a time, and must not itself warn. */
typedef void (*RwWarningFunc) (const char *text, gpointer data);
void rw_warnings_set_handler (RwWarningFunc handler, gpointer data);
