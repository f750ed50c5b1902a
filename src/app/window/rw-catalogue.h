/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Everything that the operator can ask of the window, by name and key. The shortcuts window is
 * made from it, and the search looks through it. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
  RW_TOPIC_TOOLS,
  RW_TOPIC_LINES,
  RW_TOPIC_EDITING,
  RW_TOPIC_SHAPES,
  RW_TOPIC_REVIEW,
  RW_TOPIC_VIEW,
  RW_TOPIC_LAYERS,
  RW_TOPIC_PROJECT,
  RW_N_TOPICS
} RwTopic;

typedef struct {
  const char *action; /* interned, such as "win.tool::line"; NULL for a key that has none */
  const char *label;  /* translated */
  const char *key;    /* as for gtk_accelerator_parse; or NULL */
  RwTopic topic;
} RwCatalogueEntry;

/* Whether it belongs in the Edit menu and the context menu. */
static inline gboolean
rw_catalogue_entry_edits (const RwCatalogueEntry *self)
{
  return self->topic == RW_TOPIC_EDITING || self->topic == RW_TOPIC_SHAPES;
}

/* @catalogue is an array of RwCatalogueEntry. */
void rw_catalogue_show_shortcuts (const GArray *catalogue, GtkWindow *parent);
