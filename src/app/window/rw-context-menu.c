/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-context-menu.h"

#include "operations/rw-operations.h"
#include "rw-snap.h"

/* Returns whether there is a road at the pointer. */
static gboolean
select_at_pointer (const RwEditor *editor)
{
  g_autoptr (GPtrArray) selected = rw_selection_get_roads (editor->selection);
  double reach = rw_editor_metres (editor, RW_REACH_PX);
  RwSnap snap = { 0 };
  RwPoint at;

  if (!rw_display_get_pointer (editor->display, &at) ||
      !rw_display_get_look (editor->display, RW_LAYER_MAP).visible)
    return selected->len > 0;
  for (guint i = 0; i < selected->len && !snap.road; i++)
    snap = rw_snap_to_road (selected->pdata[i], at, reach, reach);
  if (!snap.road) {
    snap = rw_snap (rw_document_get_map (editor->document), at, reach, reach, NULL);
    rw_selection_set_road (editor->selection, snap.road, FALSE);
  } else if (snap.vertex >= 0) { /* its handle shows */
    rw_selection_set_vertex (
        editor->selection,
        &(RwVertex){ .road = snap.road, .index = snap.vertex, .at = snap.point });
  } else {
    rw_selection_set_vertex (editor->selection, NULL);
  }
  return snap.road != 0;
}

static gboolean
applies (const RwCatalogueEntry *entry, const RwEditor *editor, gboolean on_road)
{
  for (const RwOperation *const *operation = rw_operations; *operation; operation++)
    if (g_str_equal ((*operation)->name, strchr (entry->action, '.') + 1))
      return (*operation)->applies (editor);
  return on_road;
}

static GtkWidget *
make_item (const RwCatalogueEntry *entry)
{
  GtkWidget *item = gtk_menu_item_new_with_label (entry->label);
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;
  guint key = 0;
  GdkModifierType modifiers = 0;

  if (entry->key)
    gtk_accelerator_parse (entry->key, &key, &modifiers);
  gtk_accel_label_set_accel (GTK_ACCEL_LABEL (gtk_bin_get_child (GTK_BIN (item))), key, modifiers);
  g_action_parse_detailed_name (entry->action, &name, &target, NULL);
  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (item), target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (item), name);
  gtk_widget_show (item);
  return item;
}

void
rw_context_menu_open (GtkWidget *canvas, const RwEditor *editor, const GArray *catalogue)
{
  GtkWidget *menu = gtk_menu_new ();
  gboolean on_road = select_at_pointer (editor), is_empty = TRUE;

  gtk_menu_attach_to_widget (GTK_MENU (menu), canvas, NULL);
  g_signal_connect (menu, "selection-done", G_CALLBACK (gtk_widget_destroy), NULL);
  for (guint i = 0; i < catalogue->len; i++) {
    const RwCatalogueEntry *entry = &g_array_index (catalogue, RwCatalogueEntry, i);
    if (rw_catalogue_entry_edits (entry) && applies (entry, editor, on_road)) {
      gtk_container_add (GTK_CONTAINER (menu), make_item (entry));
      is_empty = FALSE;
    }
  }
  if (is_empty)
    gtk_widget_destroy (menu);
  else
    gtk_menu_popup_at_pointer (GTK_MENU (menu), NULL);
}
