/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Undo and redo, and the list of their steps. */
#include "rw-window-private.h"

#include <glib/gi18n.h>

enum {
  MOST_LISTED = 100 /* either way from the present */
};

static gboolean
take_step (RwDocument *document, gboolean back)
{
  RwMap *map = rw_document_get_map (document);
  g_autofree char *label =
      g_strdup (back ? rw_map_get_undo_label (map) : rw_map_get_redo_label (map));
  g_autoptr (GError) error = NULL;

  if (!label)
    rw_document_say (document, RW_NOTICE_STATUS, "%s",
                     back ? _ ("There is nothing to undo.") : _ ("There is nothing to redo."));
  else if (back ? rw_map_undo (map, &error) : rw_map_redo (map, &error))
    rw_document_say (document, RW_NOTICE_STATUS, back ? _ ("Undone: %s") : _ ("Redone: %s"), label);
  return rw_document_report (document, error) && label;
}

void
rw_window_go_back (RwWindow *self, int steps)
{
  for (int done = 0; done < abs (steps) && take_step (self->editor.document, steps > 0); done++)
    continue;
}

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
  rw_window_go_back (self, GPOINTER_TO_INT (g_object_get_data (G_OBJECT (row), "back")));
}
