/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-cli.h"

#include "rw-cli-warnings.h"

#include <glib-unix.h>
#include <stdio.h>

enum {
  BAR_WIDTH = 40
};

RwCliOptions rw_cli;

static int shown_percent = -1;

static void
draw_bar (double fraction, gpointer data)
{
  int percent = (int) (100 * fraction);
  char bar[BAR_WIDTH + 1] = "";

  if (percent == shown_percent || !isatty (STDERR_FILENO))
    return;
  shown_percent = percent;
  for (int i = 0; i < BAR_WIDTH; i++)
    bar[i] = i < fraction * BAR_WIDTH ? '#' : '.';
  g_printerr ("\r[%s] %3d %%", bar, percent);
}

static gboolean
on_signal (gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
  return G_SOURCE_CONTINUE;
}

static gpointer
watch_signals (gpointer data)
{
  while (TRUE)
    g_main_context_iteration (NULL, TRUE);
  return NULL;
}

const RwProgress *
rw_cli_progress (void)
{
  static RwProgress progress;

  if (!progress.cancellable) {
    progress = rw_progress_new (g_cancellable_new (), draw_bar, NULL);
    g_unix_signal_add (SIGINT, on_signal, progress.cancellable);
    g_unix_signal_add (SIGTERM, on_signal, progress.cancellable);
    g_thread_unref (g_thread_new ("rw-signals", watch_signals, NULL));
  }
  return &progress;
}

void
rw_cli_progress_end (void)
{
  if (shown_percent >= 0)
    g_printerr ("\r%*s\r", BAR_WIDTH + 9, "");
  shown_percent = -1;
}

gboolean
rw_cli_export (RwExport *export, const char *crs, RwExportContent content, GError **error)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);
  RwExportOptions options = { .crs = crs, .content = content, .overwrite = rw_cli.overwrite };

  if (!rw_progress_check (rw_cli_progress (), error) ||
      !rw_export_write (export, rw_cli.output, &options, notes, error))
    return FALSE;
  rw_cli_progress_end ();
  for (guint i = 0; i < notes->len; i++)
    rw_warn ("%s: %s", rw_cli.output, (const char *) notes->pdata[i]);
  return TRUE;
}

void
rw_cli_print_json (JsonBuilder *builder)
{
  g_autoptr (JsonNode) root = json_builder_get_root (builder);
  g_autofree char *text = json_to_string (root, FALSE);

  puts (text); /* JSON is UTF-8 whatever the locale */
  fflush (stdout);
}

void
rw_cli_print_figures (const RwFigure *figures, int n)
{
  g_autoptr (JsonBuilder) builder = json_builder_begin_object (json_builder_new ());

  rw_cli_progress_end ();
  for (int i = 0; i < n; i++) {
    double value = figures[i].value;
    gboolean whole = value == floor (value);
    if (!rw_cli.json)
      g_print ("%-14s %.*f\n", figures[i].name, whole ? 0 : 3, value);
    json_builder_set_member_name (builder, figures[i].name);
    if (whole)
      json_builder_add_int_value (builder, (gint64) value);
    else
      json_builder_add_double_value (builder, value);
  }
  if (rw_cli.json)
    rw_cli_print_result (builder);
}

void
rw_cli_print_kilometres (RwExport *export)
{
  static const char *const names[RW_N_STATUSES] = { "unchanged_km", "edited_km", "moved_km",
                                                    "added_km", "removed_km" };
  RwFigure figures[RW_N_STATUSES];

  for (RwStatus status = 0; status < RW_N_STATUSES; status++)
    figures[status] = (RwFigure){ names[status], rw_export_get_kilometres (export, status) };
  rw_cli_print_figures (figures, RW_N_STATUSES);
}
