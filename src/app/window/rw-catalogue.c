/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-catalogue.h"

#include <glib/gi18n.h>

enum {
  TALLEST_COLUMN = 12 /* rows; so many fit a screen of 768 pixels */
};

static GtkWidget *
make_group (const GArray *catalogue, RwTopic topic)
{
  static const char *const titles[RW_N_TOPICS] = {
    [RW_TOPIC_TOOLS] = N_ ("Tools"),     [RW_TOPIC_LINES] = N_ ("Lines"),
    [RW_TOPIC_EDITING] = N_ ("Editing"), [RW_TOPIC_SHAPES] = N_ ("Shapes"),
    [RW_TOPIC_REVIEW] = N_ ("Review"),   [RW_TOPIC_VIEW] = N_ ("View"),
    [RW_TOPIC_LAYERS] = N_ ("Layers"),   [RW_TOPIC_PROJECT] = N_ ("Project"),
  };
  GtkWidget *group = g_object_new (GTK_TYPE_SHORTCUTS_GROUP, "title", _ (titles[topic]), NULL);

  for (guint i = 0; i < catalogue->len; i++) {
    const RwCatalogueEntry *entry = &g_array_index (catalogue, RwCatalogueEntry, i);
    if (entry->topic == topic && entry->key)
      gtk_container_add (GTK_CONTAINER (group),
                         g_object_new (GTK_TYPE_SHORTCUTS_SHORTCUT, "title", entry->label,
                                       "accelerator", entry->key, "visible", TRUE, NULL));
  }
  gtk_widget_show (group);
  return group;
}

void
rw_catalogue_show_shortcuts (const GArray *catalogue, GtkWindow *parent)
{
  GtkWidget *window = g_object_new (GTK_TYPE_SHORTCUTS_WINDOW, "transient-for", parent, "modal",
                                    TRUE, "destroy-with-parent", TRUE, NULL);
  GtkWidget *section = g_object_new (GTK_TYPE_SHORTCUTS_SECTION, "max-height", TALLEST_COLUMN,
                                     "visible", TRUE, NULL);

  for (RwTopic topic = 0; topic < RW_N_TOPICS; topic++)
    gtk_container_add (GTK_CONTAINER (section), make_group (catalogue, topic));
  gtk_container_add (GTK_CONTAINER (window), section);
  gtk_widget_show_all (window);
}
