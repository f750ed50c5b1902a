/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-warning.h"

G_LOCK_DEFINE_STATIC (handler);
static RwWarningFunc current;
static gpointer current_data;

void
rw_warnings_set_handler (RwWarningFunc handler, gpointer data)
{
  G_LOCK (handler);
  current = handler;
  current_data = data;
  G_UNLOCK (handler);
}

void
rw_warn (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *given = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *text = g_utf8_make_valid (given, -1); /* a file's name need not be */

  G_LOCK (handler);
  if (current)
    current (text, current_data);
  G_UNLOCK (handler);
}
