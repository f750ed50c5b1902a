/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "canvas/rw-line-painter.h"
#include "document/rw-files.h"
#include "rw-process.h"
#include "rw-tiles.h"
#include "window/rw-places.h"
#include "window/rw-window.h"

#include <glib/gi18n.h>

enum {
  EXIT_USAGE = 2
};

static gboolean demo, version;
static char *project, **files;

static const GOptionEntry OPTIONS[] = {
  { "demo", 0, 0, G_OPTION_ARG_NONE, &demo,
    N_ ("Open a drawn landscape, with an old map to revise"), NULL },
  { "project", 0, 0, G_OPTION_ARG_FILENAME, &project,
    N_ ("Open this project, or create it from the other files"), "FILE.gpkg" },
  { "version", 0, 0, G_OPTION_ARG_NONE, &version, N_ ("Print the version"), NULL },
  { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL, N_ ("[FILE…]") },
  G_OPTION_ENTRY_NULL,
};

/* A screen reader calls a control without a label by its tooltip or its placeholder. */
static gboolean
name_control (GSignalInvocationHint *hint, guint n, const GValue *values, gpointer data)
{
  GtkWidget *widget = g_value_get_object (values);
  g_autofree char *tooltip = gtk_widget_get_tooltip_text (widget);
  const char *name = tooltip                 ? tooltip
                     : GTK_IS_ENTRY (widget) ? gtk_entry_get_placeholder_text (GTK_ENTRY (widget))
                                             : NULL;

  if (name && !GTK_IS_LABEL (widget)) {
    const char *present = atk_object_get_name (gtk_widget_get_accessible (widget));
    if (!present || !*present)
      atk_object_set_name (gtk_widget_get_accessible (widget), name);
  }
  return TRUE;
}

static void
on_activate (GtkApplication *application)
{
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (style, "/org/roadwright/Roadwright/ui/style.css");
  gtk_style_context_add_provider_for_screen (gdk_screen_get_default (), GTK_STYLE_PROVIDER (style),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  gtk_window_set_default_icon_name (RW_APP_ID);
  if (rw_settings ())
    g_settings_bind (rw_settings (), "dark", gtk_settings_get_default (),
                     "gtk-application-prefer-dark-theme", G_SETTINGS_BIND_GET);

  RwWindow *window = rw_window_new (application);
  g_signal_add_emission_hook (g_signal_lookup ("map", GTK_TYPE_WIDGET), 0, name_control, NULL,
                              NULL);
  gtk_window_present (GTK_WINDOW (window));
  if (demo || project || files)
    rw_files_open (rw_window_get_document (window), (const char *const *) files, project, demo);
}

static gboolean
parse_options (int *argc, char ***argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);

  g_option_context_set_summary (
      context,
      _ ("Revises a road map. The files are imagery, road layers or a project, in any order."));
  g_option_context_add_main_entries (context, OPTIONS, GETTEXT_PACKAGE);
  if (!g_option_context_parse (context, argc, argv, error))
    return FALSE;
  if (project && !g_str_has_suffix (project, ".gpkg"))
    g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                 _ ("%s: a project’s name ends in .gpkg"), project);
  return *error == NULL;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  rw_process_init ();
  rw_process_prefer_latency ();
  gtk_disable_setlocale ();
  g_set_application_name (_ ("Roadwright"));
  if (!parse_options (&argc, &argv, &error)) {
    g_printerr ("roadwright: %s\n", error->message);
    return EXIT_USAGE;
  }
  if (version) {
    g_print ("roadwright %s\n", RW_VERSION);
    return EXIT_SUCCESS;
  }
  if (!gtk_init_check (NULL, NULL)) {
    g_printerr ("roadwright: %s\n", _ ("there is no display; roadwright-cli works without one"));
    return EXIT_FAILURE;
  }

  /* One process for each window: a project's own lock keeps two from writing to it. */
  g_autoptr (GtkApplication) application =
      gtk_application_new (RW_APP_ID, G_APPLICATION_NON_UNIQUE);
  g_signal_connect (application, "activate", G_CALLBACK (on_activate), NULL);
  int status = g_application_run (G_APPLICATION (application), 0, NULL);
  rw_tiles_wait_for_workers ();
  rw_line_painter_wait_for_threads ();
  return status;
}
