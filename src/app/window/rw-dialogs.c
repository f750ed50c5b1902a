/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-dialogs.h"

#include "document/rw-files.h"
#include "rw-crs.h"
#include "rw-hints.h"
#include "rw-places.h"
#include "rw-printing.h"
#include "sheet/rw-page.h"
#include "vector/rw-formats.h"

#include <glib/gi18n.h>

#define DESCRIPTION "/org/roadwright/Roadwright/ui/dialogs.ui"

GtkWidget *
rw_dialog_build (GtkWindow *parent, const char *id)
{
  GtkBuilder *builder = gtk_builder_new ();

  gtk_builder_add_objects_from_resource (builder, DESCRIPTION, (char *[]){ (char *) id, NULL },
                                         NULL);
  GtkWidget *dialog = GTK_WIDGET (gtk_builder_get_object (builder, id));
  g_object_set_data (G_OBJECT (dialog), "builder", builder);
  g_signal_connect_swapped (dialog, "destroy", G_CALLBACK (g_object_unref), builder);
  g_object_set (dialog, "transient-for", parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
  return dialog;
}

gpointer
rw_dialog_part (gpointer dialog, const char *id)
{
  return gtk_builder_get_object (g_object_get_data (dialog, "builder"), id);
}

/* The named project, or else the old map or the imagery; NULL for the demo's. */
static char *
find_neighbour (RwDocument *document)
{
  RwProject *project = rw_document_get_project (document);

  if (project && !rw_places_is_unnamed (rw_project_get_path (project)))
    return g_strdup (rw_project_get_path (project));
  if (!project || rw_project_get (project, RW_SETTING_DEMO))
    return NULL;
  return rw_project_get_file (project, rw_project_has_old_map (project) ? RW_SETTING_OLD_MAP
                                                                        : RW_SETTING_IMAGERY);
}

static char *
without_extension (const char *name)
{
  const char *dot = strrchr (name, '.');
  return dot && dot > name ? g_strndup (name, dot - name) : g_strdup (name);
}

static GtkFileChooser *
ask (GtkWindow *parent, RwDocument *document, const char *id, const char *ending,
     GCallback on_response)
{
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (rw_dialog_build (parent, id));
  g_autofree char *known = find_neighbour (document);
  g_autofree char *neighbour = rw_hints_get_path (known);
  g_autofree char *folder =
      neighbour ? g_path_get_dirname (neighbour) : g_strdup (g_get_home_dir ());

  gtk_file_chooser_set_current_folder (chooser, folder);
  if (ending) {
    g_autofree char *base = g_filename_display_basename (neighbour ? neighbour : "demo");
    g_autofree char *stem = without_extension (base);
    g_autofree char *name = g_strdup_printf ("%s-%s.gpkg", stem, ending);
    gtk_file_chooser_set_current_name (chooser, name);
  }
  g_signal_connect_object (chooser, "response", on_response, document, 0);
  gtk_window_present (GTK_WINDOW (chooser));
  return chooser;
}

/* NULL if nothing was chosen. */
static GStrv
get_paths (GtkFileChooser *chooser, int response)
{
  GSList *chosen =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_filenames (chooser) : NULL;
  GStrv paths = chosen ? g_new0 (char *, g_slist_length (chosen) + 1) : NULL;

  for (int i = 0; chosen; chosen = g_slist_delete_link (chosen, chosen))
    paths[i++] = chosen->data;
  return paths;
}

static void
on_open (GtkFileChooser *chooser, int response, RwDocument *document)
{
  g_auto (GStrv) paths = get_paths (chooser, response);

  if (paths)
    rw_files_open (document, (const char *const *) paths, NULL, FALSE);
  gtk_widget_destroy (GTK_WIDGET (chooser));
}

static char *last_folder;

static void
on_chosen (GtkFileChooser *chooser, int response, gpointer widget)
{
  g_auto (GStrv) paths = get_paths (chooser, response);
  RwChosenFunc func = *(RwChosenFunc *) g_object_get_data (G_OBJECT (chooser), "func");

  gtk_widget_destroy (GTK_WIDGET (chooser));
  if (!paths)
    return;
  g_free (last_folder);
  last_folder = g_path_get_dirname (paths[0]);
  func (widget, (const char *const *) paths);
}

static void
present (GtkWidget *chooser, gpointer widget, RwChosenFunc func)
{
  gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (chooser),
                                       last_folder ? last_folder : g_get_home_dir ());
  g_object_set_data_full (G_OBJECT (chooser), "func", g_memdup2 (&func, sizeof func), g_free);
  g_signal_connect_object (chooser, "response", G_CALLBACK (on_chosen), widget, 0);
  gtk_window_present (GTK_WINDOW (chooser));
}

void
rw_dialog_choose (gpointer widget, const char *title, RwChoice choice, RwChosenFunc func)
{
  static const GtkFileChooserAction actions[] = { GTK_FILE_CHOOSER_ACTION_OPEN,
                                                  GTK_FILE_CHOOSER_ACTION_OPEN,
                                                  GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                                  GTK_FILE_CHOOSER_ACTION_CREATE_FOLDER };
  GtkWidget *chooser = rw_dialog_build (GTK_WINDOW (gtk_widget_get_toplevel (widget)), "open");

  g_object_set (chooser, "title", title, "select-multiple", choice == RW_CHOOSE_FILES, "action",
                actions[choice], NULL);
  if (choice == RW_CHOOSE_NEW_FOLDER)
    gtk_button_set_label (rw_dialog_part (chooser, "open_accept"), _ ("_Save"));
  present (chooser, widget, func);
}

void
rw_dialog_choose_new (gpointer widget, const char *title, const char *name, RwChosenFunc func)
{
  GtkWidget *chooser = rw_dialog_build (GTK_WINDOW (gtk_widget_get_toplevel (widget)), "name");

  gtk_window_set_title (GTK_WINDOW (chooser), title);
  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);
  present (chooser, widget, func);
}

void
rw_dialog_open (GtkWindow *parent, RwDocument *document)
{
  ask (parent, document, "open", NULL, G_CALLBACK (on_open));
}

/* The chosen path, or NULL. If it lacks an extension it gets @extension, and then nobody has
 * agreed to replace such a file. */
static char *
get_path (GtkFileChooser *chooser, int response, const char *extension, gboolean *confirmed)
{
  g_autofree char *path =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_filename (chooser) : NULL;

  *confirmed = path && strchr (strrchr (path, '/'), '.');
  return path ? g_strconcat (path, *confirmed ? "" : extension, NULL) : NULL;
}

static void
on_name (GtkFileChooser *chooser, int response, RwDocument *document)
{
  gboolean confirmed;
  g_autofree char *path =
      rw_document_get_project (document) ? get_path (chooser, response, ".gpkg", &confirmed) : NULL;

  if (path && !g_str_has_suffix (path, ".gpkg"))
    rw_document_say (document, RW_NOTICE_ERROR,
                     _ ("%s: a project’s name ends in .gpkg. For other formats, use Export."),
                     path);
  else if (path && !confirmed && g_file_test (path, G_FILE_TEST_EXISTS))
    rw_document_say (document, RW_NOTICE_ERROR,
                     _ ("%s: this file exists. To replace it, give its full name."), path);
  else if (path)
    rw_files_name (document, path);
  gtk_widget_destroy (GTK_WIDGET (chooser));
}

void
rw_dialog_name (GtkWindow *parent, RwDocument *document)
{
  ask (parent, document, "name", _ ("project"), G_CALLBACK (on_name));
}

static void
on_export (GtkFileChooser *chooser, int response, RwDocument *document)
{
  gboolean confirmed;
  g_autofree char *path =
      rw_document_get_project (document)
          ? get_path (chooser, response,
                      gtk_combo_box_get_active_id (rw_dialog_part (chooser, "format")), &confirmed)
          : NULL;

  if (path && rw_page_is_path (path))
    rw_printing_export (document, path, confirmed);
  else if (path)
    rw_files_export (document, path, gtk_entry_get_text (rw_dialog_part (chooser, "crs")),
                     gtk_combo_box_get_active (rw_dialog_part (chooser, "content")), confirmed);
  gtk_widget_destroy (GTK_WIDGET (chooser));
}

static void
on_format (GtkComboBox *format, GtkFileChooser *chooser)
{
  g_autofree char *present = gtk_file_chooser_get_current_name (chooser);
  g_autofree char *stem = without_extension (present);
  g_autofree char *name = g_strconcat (stem, gtk_combo_box_get_active_id (format), NULL);

  gtk_file_chooser_set_current_name (chooser, name);
}

void
rw_dialog_export (GtkWindow *parent, RwDocument *document)
{
  GtkFileChooser *chooser = ask (parent, document, "export", _ ("revised"), G_CALLBACK (on_export));
  g_autofree char *crs =
      rw_crs_get_name (rw_project_get_source (rw_document_get_project (document))->crs);

  gtk_entry_set_placeholder_text (rw_dialog_part (chooser, "crs"), crs);
  for (int i = 0; rw_formats[i].extension; i++)
    gtk_combo_box_text_insert (rw_dialog_part (chooser, "format"), i, rw_formats[i].extension,
                               _ (rw_formats[i].label));
  gtk_combo_box_set_active (rw_dialog_part (chooser, "format"), 0);
  g_signal_connect (rw_dialog_part (chooser, "format"), "changed", G_CALLBACK (on_format), chooser);
}

static gboolean
scroll_past (GtkWidget *choice)
{
  g_signal_stop_emission_by_name (choice, "scroll-event");
  return GDK_EVENT_PROPAGATE;
}

void
rw_dialog_add_choice (GtkGrid *grid, int row, const char *name, GtkWidget *choice)
{
  g_autoptr (GList) cells = gtk_cell_layout_get_cells (GTK_CELL_LAYOUT (choice));

  g_object_set (cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  g_signal_connect (choice, "scroll-event", G_CALLBACK (scroll_past), NULL);
  gtk_grid_attach (
      grid,
      g_object_new (GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "mnemonic-widget", choice, NULL),
      0, row, 1, 1);
  gtk_grid_attach (grid, choice, 1, row, 1, 1);
  gtk_widget_show_all (GTK_WIDGET (grid));
}

void
rw_dialog_about (GtkWindow *parent)
{
  static const char *sources[] = {
    "Massachusetts Roads: V. Mnih, 2013",
    "Pardubice: © ČÚZK (CC BY 4.0)",
    "Dubai: MBRSC; Humans in the Loop (CC0)",
    "California: USDA NAIP; Ventura et al. 2024 (CC BY 4.0)",
    "Namie: Namie Town, CrisisMappers Japan/DRONEBIRD (CC BY 4.0)",
    "Walferdange: ACT Luxembourg (CC0)",
    "Aosta: Regione Autonoma Valle d’Aosta (CC BY 4.0)",
    "© OpenStreetMap contributors (ODbL)",
    NULL,
  };
  GtkAboutDialog *dialog = GTK_ABOUT_DIALOG (rw_dialog_build (parent, "about"));

  gtk_about_dialog_set_version (dialog, RW_VERSION);
  gtk_about_dialog_add_credit_section (dialog, _ ("Training data"), sources);
  g_signal_connect (dialog, "response", G_CALLBACK (gtk_widget_destroy), NULL);
  gtk_window_set_default_size (GTK_WINDOW (dialog), 600, 440);
  gtk_window_present (GTK_WINDOW (dialog));
}

gboolean
rw_dialog_close_on_key (GtkWindow *window, const GdkEventKey *event)
{
  if (!(event->state & GDK_CONTROL_MASK) || gdk_keyval_to_lower (event->keyval) != GDK_KEY_w)
    return GDK_EVENT_PROPAGATE;
  gtk_window_close (window);
  return GDK_EVENT_STOP;
}
