/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The list of the steps of undo and redo. */
#include "document/rw-bulk-edit.h"
#include "rw-window-private.h"

#include <glib/gi18n.h>

enum {
  MOST_LISTED = 100 /* either way from the present */
};

/* The row stands for the map as it is after @label, which is @back steps ago. */
static void
add_step (RwWindow *self, const char *label, int back)
{
  GtkWidget *row = gtk_list_box_row_new (),
            *text = g_object_new (GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "margin", 5, NULL);

  if (back <= 0)
    gtk_style_context_add_class (gtk_widget_get_style_context (text),
                                 back ? "dim-label" : "heading");
  g_object_set_data (G_OBJECT (row), "back", GINT_TO_POINTER (back));
  gtk_container_add (GTK_CONTAINER (row), text);
  gtk_container_add (GTK_CONTAINER (self->history_list), row);
  gtk_widget_show_all (row);
  if (back == 0)
    gtk_widget_grab_focus (row);
}

void
rw_window_list_history (RwWindow *self)
{
  const RwMap *map = rw_document_get_map (self->editor.document);

  for (GtkListBoxRow *row;
       (row = gtk_list_box_get_row_at_index (GTK_LIST_BOX (self->history_list), 0));)
    gtk_widget_destroy (GTK_WIDGET (row));
  if (!map)
    return;

  g_autoptr (GPtrArray) undone = rw_map_get_step_labels (map, RW_REDO);
  g_autoptr (GPtrArray) done = rw_map_get_step_labels (map, RW_UNDO);
  for (int i = (int) MIN (undone->len, MOST_LISTED); i > 0; i--)
    add_step (self, undone->pdata[i - 1], -i);
  for (int i = 0; i < (int) MIN (done->len, MOST_LISTED); i++)
    add_step (self, done->pdata[i], i);
  add_step (self, _ ("As it was opened"), (int) done->len);
}

void
rw_window_go_to_step (RwWindow *self, GtkListBoxRow *row)
{
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->history), FALSE);
  rw_window_focus_canvas (self);
  rw_bulk_edit_go_back (self->editor.document,
                        GPOINTER_TO_INT (g_object_get_data (G_OBJECT (row), "back")));
}
