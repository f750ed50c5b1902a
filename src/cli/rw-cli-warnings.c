/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-cli-warnings.h"

#include "rw-cli.h"

#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static GPtrArray *warnings;

static void
print_warning (const char *text, gpointer data)
{
  if (g_ptr_array_find_with_equal_func (warnings, text, g_str_equal, NULL))
    return;
  g_ptr_array_add (warnings, g_strdup (text));
  /* It takes the place of any progress bar, which its next step draws again. */
  g_printerr ("%s%s\n", isatty (STDERR_FILENO) ? ERASE_LINE : "", text);
}

void
rw_cli_collect_warnings (void)
{
  warnings = g_ptr_array_new_with_free_func (g_free);
  rw_warnings_set_handler (print_warning, NULL);
}

void
rw_cli_print_result (JsonBuilder *builder)
{
  json_builder_begin_array (json_builder_set_member_name (builder, "warnings"));
  for (guint i = 0; i < warnings->len; i++)
    json_builder_add_string_value (builder, warnings->pdata[i]);
  rw_cli_print_json (json_builder_end_object (json_builder_end_array (builder)));
}
