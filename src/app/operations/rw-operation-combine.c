/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes one road of the selected ones, and asks where their values differ. */
#include "edits/rw-combine.h"
#include "rw-operations.h"
#include "window/rw-dialogs.h"

#include <glib/gi18n.h>

static gboolean
applies (const RwEditor *editor)
{
  return rw_selection_count (editor->selection) >= 2;
}

static void
combine (const RwEditor *editor, const GPtrArray *roads, const GPtrArray *conflicts)
{
  g_autoptr (GError) error = NULL;
  RwMap *map = rw_document_begin (editor->document);
  gint64 id = rw_combine (map, roads, conflicts, &error);

  if (error) {
    rw_map_abandon (map);
    rw_document_report (editor->document, error);
  } else if (rw_document_commit_by_hand (editor->document, _ ("Combine"))) {
    rw_selection_set_road (editor->selection, id, FALSE);
  }
}

/* The dialog is modal, so the selection is still the one that it asks about. */
static void
on_response (GtkWidget *dialog, int response, const RwEditor *editor)
{
  const GPtrArray *conflicts = g_object_get_data (G_OBJECT (dialog), "choices");
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);

  for (guint i = 0; i < conflicts->len; i++)
    ((RwConflict *) conflicts->pdata[i])->chosen = gtk_combo_box_get_active (
        GTK_COMBO_BOX (gtk_grid_get_child_at (rw_dialog_part (dialog, "conflicts"), 1, (int) i)));
  if (response == GTK_RESPONSE_ACCEPT && applies (editor))
    combine (editor, roads, conflicts);
  gtk_widget_destroy (dialog);
}

static GtkWidget *
make_choice (const RwConflict *conflict)
{
  GtkWidget *choice = g_object_new (GTK_TYPE_COMBO_BOX_TEXT, "hexpand", TRUE, NULL);

  for (guint i = 0; i < conflict->values->len; i++) {
    const char *value = conflict->values->pdata[i];
    g_autofree char *text = g_utf8_make_valid (value ? value : _ ("(empty)"), -1);
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (choice), text);
  }
  gtk_combo_box_set_active (GTK_COMBO_BOX (choice), (int) conflict->chosen);
  return choice;
}

/* Takes @conflicts. */
static void
ask (const RwEditor *editor, GPtrArray *conflicts)
{
  GtkWidget *dialog = rw_dialog_build (
      gtk_application_get_active_window (GTK_APPLICATION (g_application_get_default ())),
      "combine");
  GtkGrid *grid = rw_dialog_part (dialog, "conflicts");
  RwEditor *kept = g_memdup2 (editor, sizeof *editor);

  for (guint i = 0; i < conflicts->len; i++) {
    g_autofree char *name =
        g_utf8_make_valid (((const RwConflict *) conflicts->pdata[i])->name, -1);
    rw_dialog_add_choice (grid, (int) i, name, make_choice (conflicts->pdata[i]));
  }
  g_object_set_data_full (G_OBJECT (dialog), "choices", conflicts,
                          (GDestroyNotify) g_ptr_array_unref);
  g_object_set_data_full (G_OBJECT (dialog), "editor", kept, g_free);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), kept);
  gtk_widget_child_focus (GTK_WIDGET (grid), GTK_DIR_TAB_FORWARD);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
edit (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) conflicts =
      rw_combine_list_conflicts (rw_document_get_map (editor->document), roads, &error);

  if (!conflicts)
    rw_document_say (editor->document, RW_NOTICE_STATUS, "%s", error->message);
  else if (conflicts->len)
    ask (editor, g_steal_pointer (&conflicts));
  else
    combine (editor, roads, NULL);
}

const RwOperation rw_operation_combine = {
  .name = "combine",
  .label = N_ ("Combine"),
  .key = "c",
  .advice = N_ ("To combine roads, select them with Shift and press C."),
  .applies = applies,
  .edit = edit,
};
