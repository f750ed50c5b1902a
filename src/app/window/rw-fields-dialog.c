/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-fields-dialog.h"

#include "rw-dialogs.h"

#include <glib/gi18n.h>

static RwDocument *
document_of (GtkWidget *dialog)
{
  return g_object_get_data (G_OBJECT (dialog), "document");
}

static const RwSchema *
schema_of (GtkWidget *dialog)
{
  return rw_map_get_schema (rw_document_get_map (document_of (dialog)));
}

static void
tell (GtkWidget *dialog, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  gtk_label_set_text (rw_dialog_part (dialog, "outcome"), valid);
}

/* The two ends of a range share their policy, so one choice may change two rows. */
static void
show_policies (GtkWidget *dialog)
{
  for (int field = 0; field < rw_schema_count_fields (schema_of (dialog)); field++)
    gtk_combo_box_set_active (
        GTK_COMBO_BOX (gtk_grid_get_child_at (rw_dialog_part (dialog, "policies"), 1, field)),
        (int) rw_schema_get_use (schema_of (dialog), field)->policy);
}

static void
on_policy (GtkComboBox *choice, GtkWidget *dialog)
{
  int field = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (choice), "field"));
  RwPolicy policy = gtk_combo_box_get_active (choice);
  g_autoptr (GError) error = NULL;

  if (policy == rw_schema_get_use (schema_of (dialog), field)->policy)
    return;
  if (!rw_project_set_policy (rw_document_get_project (document_of (dialog)), field, policy,
                              &error))
    tell (dialog, error->message);
  show_policies (dialog);
}

static void
list_new_fields (GtkWidget *dialog)
{
  GtkGrid *grid = rw_dialog_part (dialog, "policies");

  for (int field = 0; field < rw_schema_count_fields (schema_of (dialog)); field++) {
    if (gtk_grid_get_child_at (grid, 0, field))
      continue;
    g_autofree char *name = g_utf8_make_valid (rw_schema_get_name (schema_of (dialog), field), -1);
    GtkWidget *choice = g_object_new (GTK_TYPE_COMBO_BOX_TEXT, "hexpand", TRUE, NULL);
    for (RwPolicy policy = 0; policy < RW_N_POLICIES; policy++)
      gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (choice), rw_policy_get_label (policy));
    g_object_set_data (G_OBJECT (choice), "field", GINT_TO_POINTER (field));
    g_signal_connect (choice, "changed", G_CALLBACK (on_policy), dialog);
    rw_dialog_add_choice (grid, field, name, choice);
  }
  show_policies (dialog);
}

static void
on_add (GtkWidget *dialog)
{
  GtkEntry *entry = rw_dialog_part (dialog, "new_name");
  g_autofree char *name = g_strstrip (g_strdup (gtk_entry_get_text (entry)));
  g_autofree char *added = g_strdup_printf (_ ("The map now has the field “%s”."), name);
  g_autoptr (GError) error = NULL;

  if (!rw_project_add_field (rw_document_get_project (document_of (dialog)), name,
                             gtk_combo_box_get_active (rw_dialog_part (dialog, "new_kind")),
                             &error)) {
    tell (dialog, error->message);
    return;
  }
  g_signal_emit_by_name (document_of (dialog), "fields-changed");
  gtk_entry_set_text (entry, "");
  tell (dialog, added);
  list_new_fields (dialog);
}

void
rw_fields_dialog_show (GtkWindow *parent, RwDocument *document)
{
  GtkWidget *dialog = rw_dialog_build (parent, "fields");

  g_object_set_data (G_OBJECT (dialog), "document", document);
  list_new_fields (dialog);
  g_signal_connect_swapped (rw_dialog_part (dialog, "add"), "clicked", G_CALLBACK (on_add), dialog);
  g_signal_connect_swapped (rw_dialog_part (dialog, "new_name"), "activate", G_CALLBACK (on_add),
                            dialog);
  g_signal_connect (dialog, "response", G_CALLBACK (gtk_widget_destroy), NULL);
  g_signal_connect_object (document, "closing", G_CALLBACK (gtk_widget_destroy), dialog,
                           G_CONNECT_SWAPPED);
  gtk_widget_grab_focus (rw_dialog_part (dialog, "new_name"));
  gtk_window_present (GTK_WINDOW (dialog));
}
