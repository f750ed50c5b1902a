/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the window's actions, keys, menus and catalogue from the tables of actions, tools and
 * editing operations. */
#include "operations/rw-operations.h"
#include "rw-places.h"
#include "rw-window-private.h"

#include <glib/gi18n.h>

static const struct {
  const char *name, *key, *label;
  gboolean needs_imagery;
  RwTopic topic;
} TOOLS[RW_N_TOOLS] = {
  [RW_TOOL_SELECT] = { .name = "select", .key = "v", .label = N_ ("Select and edit") },
  [RW_TOOL_LINE] = { .name = "line", .key = "l", .label = N_ ("Draw a line") },
  [RW_TOOL_TRACK] = { .name = "track", .key = "t", .label = N_ ("Track"), .needs_imagery = TRUE },
  [RW_TOOL_SNAKE] = { .name = "snake",
                      .key = "s",
                      .label = N_ ("Snake, or refit the selected road"),
                      .needs_imagery = TRUE },
  [RW_TOOL_WIRE] = { .name = "wire", .key = "w", .label = N_ ("Live wire"), .needs_imagery = TRUE },
  [RW_TOOL_EXTRACT] = { .name = "extract",
                        .key = "e",
                        .label = N_ ("Extract in an area"),
                        .needs_imagery = TRUE },
  [RW_TOOL_REVISE] = { .name = "revise",
                       .key = "r",
                       .label = N_ ("Revise an area"),
                       .needs_imagery = TRUE },
  [RW_TOOL_MEASURE] = { .name = "measure", .key = "<Primary><Shift>m", .label = N_ ("Measure") },
  [RW_TOOL_PART] = { .name = "part",
                     .key = "<Shift>a",
                     .label = N_ ("Accept a part"),
                     .topic = RW_TOPIC_REVIEW },
  [RW_TOOL_DISMISS] = { .name = "dismiss",
                        .key = "<Shift>b",
                        .label = N_ ("Dismiss in a box"),
                        .topic = RW_TOPIC_REVIEW },
  [RW_TOOL_MOVE] = { .name = "move", .key = "m", .label = N_ ("Move"), .topic = RW_TOPIC_EDITING },
  [RW_TOOL_RESHAPE] = { .name = "reshape",
                        .key = "b",
                        .label = N_ ("Reshape or Extend"),
                        .topic = RW_TOPIC_EDITING },
  [RW_TOOL_PARALLEL] = { .name = "parallel",
                         .key = "<Shift>p",
                         .label = N_ ("Draw a Parallel"),
                         .topic = RW_TOPIC_EDITING },
};

/* The canvas hears these itself. */
static const RwCatalogueEntry CANVAS_KEYS[] = {
  { .label = N_ ("Finish"), .key = "Return", .topic = RW_TOPIC_LINES },
  { .label = N_ ("Take back a click"), .key = "BackSpace", .topic = RW_TOPIC_LINES },
  { .label = N_ ("Cancel"), .key = "Escape", .topic = RW_TOPIC_LINES },
  { .label = N_ ("Hide the lines, while held"), .key = "h", .topic = RW_TOPIC_VIEW },
};

static GSimpleAction *
find (RwWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

void
rw_window_choose_tool (RwWindow *self, RwToolKind tool)
{
  gboolean open = rw_document_get_map (self->editor.document) != NULL;

  rw_window_focus_canvas (self);
  if (open && tool != self->tool && !rw_sketch_pass_on (self->tools[self->tool], self->tools[tool]))
    rw_tool_command (self->tools[self->tool], RW_COMMAND_LEAVE);
  self->tool = tool;
  g_simple_action_set_state (find (self, "tool"), g_variant_new_string (TOOLS[tool].name));
  gtk_widget_set_visible (self->area_bar, tool == RW_TOOL_EXTRACT || tool == RW_TOOL_REVISE);
  gtk_widget_set_visible (self->method_bar, tool == RW_TOOL_EXTRACT);
  rw_status_bar_set_tool (self->status, self->tools[tool]);
  rw_canvas_set_tool (self->canvas, self->tools[tool]);
  if (open)
    rw_tool_command (self->tools[tool], RW_COMMAND_ENTER);
}

void
rw_window_take_select_tool (RwWindow *self)
{
  if (self->tool != RW_TOOL_SELECT)
    rw_window_choose_tool (self, RW_TOOL_SELECT);
}

static void
on_tool (GSimpleAction *action, GVariant *name, gpointer data)
{
  RwWindow *self = data;
  RwToolKind tool = RW_N_TOOLS - 1;

  while (tool > 0 && !g_str_equal (TOOLS[tool].name, g_variant_get_string (name, NULL)))
    tool--;
  if (!TOOLS[tool].needs_imagery || rw_document_get_scene (self->editor.document))
    rw_window_choose_tool (self, tool);
  else
    rw_document_say (self->editor.document, RW_NOTICE_STATUS, "%s",
                     _ ("This tool needs imagery. Open some with Ctrl+O."));
}

static void
on_operation (GSimpleAction *action, GVariant *parameter, RwWindow *self)
{
  const RwOperation *operation = g_object_get_data (G_OBJECT (action), "operation");

  rw_road_panel_flush (self->road);
  if (!operation->keeps_tool)
    rw_window_take_select_tool (self);
  rw_operation_run (operation, &self->editor);
}

static void
show_step (GtkWidget *button, const char *plain, const char *label)
{
  g_autofree char *text = label ? g_strdup_printf (_ ("%s: %s"), plain, label) : g_strdup (plain);
  gtk_widget_set_tooltip_text (button, text);
}

void
rw_window_update_actions (RwWindow *self)
{
  const RwMap *map = rw_document_get_map (self->editor.document);
  RwNeed met = rw_document_get_scene (self->editor.document) ? RW_NEEDS_IMAGERY
               : map                                         ? RW_NEEDS_PROJECT
                                                             : RW_NEEDS_NOTHING;

  for (const RwWindowAction *action = rw_window_actions; action->name; action++)
    g_simple_action_set_enabled (find (self, action->name), action->need <= met);
  for (const RwOperation *const *operation = rw_operations; *operation; operation++)
    g_simple_action_set_enabled (find (self, (*operation)->name), map != NULL);
  g_simple_action_set_enabled (find (self, "tool"), map != NULL);
  show_step (self->undo, _ ("Undo"), map ? rw_map_get_undo_label (map) : NULL);
  show_step (self->redo, _ ("Redo"), map ? rw_map_get_redo_label (map) : NULL);
}

/* Puts @entry into the catalogue for the action called @name, and gives that action its @keys. */
static void
enlist (RwWindow *self, const char *name, RwCatalogueEntry entry, const char *const *keys)
{
  g_autofree char *action = name ? g_strconcat ("win.", name, NULL) : NULL;

  if (keys)
    gtk_application_set_accels_for_action (gtk_window_get_application (GTK_WINDOW (self)), action,
                                           keys);
  if (!entry.label)
    return;
  entry.action = g_intern_string (action);
  entry.label = _ (entry.label);
  g_array_append_val (self->catalogue, entry);
  if (rw_catalogue_entry_edits (&entry))
    g_menu_append (self->edit_menu, entry.label, entry.action);
}

static void
add_tools (RwWindow *self)
{
  static const GActionEntry entry = {
    .name = "tool", .activate = on_tool, .parameter_type = "s", .state = "'select'"
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), &entry, 1, self);
  for (int kind = 0; kind < RW_N_TOOLS; kind++) {
    g_autofree char *name = g_strconcat ("tool::", TOOLS[kind].name, NULL);
    enlist (self, name,
            (RwCatalogueEntry){
                .label = TOOLS[kind].label, .key = TOOLS[kind].key, .topic = TOOLS[kind].topic },
            (const char *[]){ TOOLS[kind].key, NULL });
  }
}

static void
add_operation (RwWindow *self, const RwOperation *operation)
{
  g_autoptr (GSimpleAction) action = g_simple_action_new (operation->name, NULL);

  g_object_set_data (G_OBJECT (action), "operation", (gpointer) operation);
  g_signal_connect (action, "activate", G_CALLBACK (on_operation), self);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
  enlist (self, operation->name,
          (RwCatalogueEntry){ .label = operation->label,
                              .key = operation->key,
                              .topic = operation->is_shape ? RW_TOPIC_SHAPES : RW_TOPIC_EDITING },
          (const char *[]){ operation->is_canvas_key ? NULL : operation->key, NULL });
}

static void
add_plain (RwWindow *self, const RwWindowAction *plain)
{
  g_autoptr (GSimpleAction) action = g_simple_action_new (plain->name, NULL);

  g_signal_connect_swapped (action, "activate", G_CALLBACK (plain->run), self);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
  enlist (self, plain->name,
          (RwCatalogueEntry){ .label = plain->label, .key = plain->keys[0], .topic = plain->topic },
          plain->keys);
}

static void
on_switch (GSimpleAction *action, GVariant *state, gpointer option)
{
  *(gboolean *) option = g_variant_get_boolean (state);
  g_simple_action_set_state (action, state);
}

static void
add_switch (RwWindow *self, const char *name, gboolean *option)
{
  g_autoptr (GSimpleAction) action =
      g_simple_action_new_stateful (name, NULL, g_variant_new_boolean (*option));

  g_signal_connect (action, "change-state", G_CALLBACK (on_switch), option);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

void
rw_window_add_actions (RwWindow *self)
{
  RwMethodOptions *options = rw_document_get_options (self->editor.document);

  self->catalogue = g_array_new (FALSE, FALSE, sizeof (RwCatalogueEntry));
  add_tools (self);
  for (const RwOperation *const *operation = rw_operations; *operation; operation++)
    add_operation (self, *operation);
  for (const RwWindowAction *action = rw_window_actions; action->name; action++)
    add_plain (self, action);
  for (guint i = 0; i < G_N_ELEMENTS (CANVAS_KEYS); i++)
    enlist (self, NULL, CANVAS_KEYS[i], NULL);
  self->search = rw_search_new (GTK_WIDGET (self->canvas), &self->editor, self->catalogue);
  add_switch (self, "classic", &options->classic);
  add_switch (self, "non-local", &options->non_local);
  add_switch (self, "adapt", &options->adapt);
  if (rw_settings ()) {
    g_autoptr (GAction) dark = g_settings_create_action (rw_settings (), "dark");
    g_action_map_add_action (G_ACTION_MAP (self), dark);
  }
}
