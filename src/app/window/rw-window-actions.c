/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The window's actions, and their keys. */
#include "document/rw-files.h"
#include "document/rw-imagery-tasks.h"
#include "rw-dialogs.h"
#include "rw-manual.h"
#include "rw-places.h"
#include "rw-printing.h"
#include "rw-question-dialog.h"
#include "rw-window-private.h"
#include "views/rw-frames-window.h"
#include "views/rw-table-window.h"
#include "views/rw-video-window.h"

#include <glib/gi18n.h>

#define ZOOM_A_KEY 1.6

static const char *const TOOL_NAMES[] = { "select", "line",    "track",  "snake",
                                          "wire",   "extract", "revise", NULL };

static GSimpleAction *
find (RwWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

static RwTool *
current_tool (const RwWindow *self)
{
  return self->tools[self->tool];
}

void
rw_window_choose_tool (RwWindow *self, RwToolKind tool)
{
  gboolean open = rw_document_get_map (self->document) != NULL;

  rw_window_focus_canvas (self);
  if (open && tool != self->tool)
    rw_tool_command (current_tool (self), RW_COMMAND_LEAVE);
  self->tool = tool;
  g_simple_action_set_state (find (self, "tool"), g_variant_new_string (TOOL_NAMES[tool]));
  gtk_widget_set_visible (self->area_bar, tool == RW_TOOL_EXTRACT || tool == RW_TOOL_REVISE);
  gtk_widget_set_visible (self->method_bar, tool == RW_TOOL_EXTRACT);
  rw_status_bar_set_tool (self->status, current_tool (self));
  rw_canvas_set_tool (self->canvas, current_tool (self));
  if (open)
    rw_tool_command (current_tool (self), RW_COMMAND_ENTER);
}

static void
on_tool (GSimpleAction *action, GVariant *name, gpointer data)
{
  RwWindow *self = data;
  RwToolKind tool = rw_names_find (TOOL_NAMES, g_variant_get_string (name, NULL), RW_TOOL_SELECT);

  if (tool <= RW_TOOL_LINE || rw_document_get_scene (self->document))
    rw_window_choose_tool (self, tool);
  else
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                     _ ("This tool needs imagery. Open some with Ctrl+O."));
}

static void
step_history (RwWindow *self, gboolean back)
{
  RwMap *map = rw_document_get_map (self->document);
  g_autofree char *label =
      g_strdup (back ? rw_map_get_undo_label (map) : rw_map_get_redo_label (map));
  g_autoptr (GError) error = NULL;

  if (!label)
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                     back ? _ ("There is nothing to undo.") : _ ("There is nothing to redo."));
  else if (back ? rw_map_undo (map, &error) : rw_map_redo (map, &error))
    rw_document_say (self->document, RW_NOTICE_STATUS, back ? _ ("Undone: %s") : _ ("Redone: %s"),
                     label);
  rw_document_report (self->document, error);
}

static void
undo (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  if (!rw_tool_command (current_tool (self), RW_COMMAND_UNDO))
    step_history (self, TRUE);
}

static void
redo (RwWindow *self)
{
  step_history (self, FALSE);
}

static void
open_files (RwWindow *self)
{
  rw_dialog_open (GTK_WINDOW (self), self->document);
}
static void
open_demo (RwWindow *self)
{
  rw_files_open (self->document, NULL, NULL, TRUE);
}
static void
name_project (RwWindow *self)
{
  rw_dialog_name (GTK_WINDOW (self), self->document);
}
static void
close_project (RwWindow *self)
{
  rw_files_close (self->document);
}

static void
export_map (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  rw_tool_command (current_tool (self), RW_COMMAND_LEAVE);
  rw_dialog_export (GTK_WINDOW (self), self->document);
}

static void
print (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  rw_printing_ask (GTK_WINDOW (self), self->document,
                   rw_viewport_get_bounds (rw_canvas_get_view (self->canvas)));
}

static void
choose_bands (RwWindow *self)
{
  rw_question_dialog_bands (GTK_WINDOW (self), self->document);
}

static void
on_other_chosen (gpointer self, const char *const *paths)
{
  if (rw_document_get_scene (RW_WINDOW (self)->document))
    rw_imagery_tasks_compare (RW_WINDOW (self)->document, paths[0]);
}

static void
compare_imagery (RwWindow *self)
{
  if (rw_document_get_workspace (self->document)->other)
    rw_document_set_other_imagery (self->document, NULL);
  else
    rw_dialog_choose (self, _ ("Imagery of Another Date"), RW_CHOOSE_FILE, on_other_chosen);
}

static void
build_overviews (RwWindow *self)
{
  rw_imagery_tasks_build_overviews (self->document);
}

static void
continue_road (RwWindow *self)
{
  rw_road_panel_continue (self->road);
}

static void
show_table (RwWindow *self)
{
  if (!self->table)
    self->table = rw_table_window_new (self->document);
  gtk_window_set_transient_for (self->table, GTK_WINDOW (self));
  gtk_window_set_destroy_with_parent (self->table, TRUE);
  gtk_window_present (self->table);
}

static void
show_video (RwWindow *self)
{
  if (!self->video)
    self->video = rw_video_window_new (self->document);
  gtk_window_present (self->video);
}

static void
show_frames (RwWindow *self)
{
  if (!self->frames)
    self->frames = rw_frames_window_new (self->document);
  gtk_window_present (self->frames);
}

static void
show_manual (RwWindow *self)
{
  rw_manual_show (GTK_WINDOW (self), self->document);
}
static void
show_shortcuts (RwWindow *self)
{
  rw_dialog_show (GTK_WINDOW (self), "shortcuts");
}
static void
show_about (RwWindow *self)
{
  rw_dialog_show (GTK_WINDOW (self), "about");
}
static void
quit (RwWindow *self)
{
  gtk_window_close (GTK_WINDOW (self));
}
static void
zoom_in (RwWindow *self)
{
  rw_canvas_zoom (self->canvas, ZOOM_A_KEY);
}
static void
zoom_out (RwWindow *self)
{
  rw_canvas_zoom (self->canvas, 1 / ZOOM_A_KEY);
}
static void
zoom_fit (RwWindow *self)
{
  rw_canvas_fit (self->canvas);
}

static RwTool *
take_select_tool (RwWindow *self)
{
  if (self->tool != RW_TOOL_SELECT)
    rw_window_choose_tool (self, RW_TOOL_SELECT);
  return current_tool (self);
}

static void
split (RwWindow *self)
{
  rw_select_tool_split (take_select_tool (self));
}
static void
combine (RwWindow *self)
{
  rw_select_tool_combine (take_select_tool (self));
}

static void
revise_all (RwWindow *self)
{
  take_select_tool (self);
  rw_automatic_revise (self->automatic, RW_BOX_ALL);
}

static void
run_on (RwWindow *self, RwBox area)
{
  if (self->tool == RW_TOOL_EXTRACT || self->tool == RW_TOOL_REVISE)
    rw_area_tool_run (current_tool (self), area);
}

static void
run_on_view (RwWindow *self)
{
  run_on (self, rw_viewport_get_bounds (rw_canvas_get_view (self->canvas)));
}
static void
run_on_all (RwWindow *self)
{
  run_on (self, RW_BOX_ALL);
}

static RwReviewPanel *
take_review (RwWindow *self)
{
  take_select_tool (self);
  return self->review;
}

static void
accept (RwWindow *self)
{
  rw_review_panel_decide (take_review (self), RW_DECISION_ACCEPTED);
}
static void
dismiss (RwWindow *self)
{
  rw_review_panel_decide (take_review (self), RW_DECISION_DISMISSED);
}
static void
next (RwWindow *self)
{
  rw_review_panel_step (take_review (self), 1);
}
static void
previous (RwWindow *self)
{
  rw_review_panel_step (take_review (self), -1);
}

static void
forget_model (RwWindow *self)
{
  rw_document_set_model (self->document, NULL);
  rw_document_say (self->document, RW_NOTICE_STATUS, "%s",
                   _ ("The tools use the starter model again."));
}

typedef enum {
  NOTHING,
  PROJECT,
  IMAGERY
} Need;

static const struct {
  const char *name;
  void (*run) (RwWindow *self);
  Need need;
  const char *keys[4];
} ACTIONS[] = {
  { "open", open_files, NOTHING, { "<Primary>o" } },
  { "demo", open_demo, NOTHING },
  { "video", show_video, NOTHING, { "<Primary>m" } },
  { "frames", show_frames, NOTHING, { "<Primary>3" } },
  { "manual", show_manual, NOTHING, { "F1" } },
  { "shortcuts", show_shortcuts, NOTHING, { "<Primary>question" } },
  { "about", show_about, NOTHING },
  { "quit", quit, NOTHING, { "<Primary>q" } },
  { "name", name_project, PROJECT, { "<Primary>s" } },
  { "export", export_map, PROJECT, { "<Primary>e" } },
  { "print", print, PROJECT, { "<Primary>p" } },
  { "close", close_project, PROJECT, { "<Primary>w" } },
  { "table", show_table, PROJECT, { "<Primary>t" } },
  { "continue", continue_road, PROJECT, { "i" } },
  { "undo", undo, PROJECT, { "<Primary>z" } },
  { "redo", redo, PROJECT, { "<Primary><Shift>z", "<Primary>y" } },
  { "zoom-in", zoom_in, PROJECT, { "plus", "equal", "KP_Add" } },
  { "zoom-out", zoom_out, PROJECT, { "minus", "KP_Subtract" } },
  { "zoom-fit", zoom_fit, PROJECT, { "0", "KP_0" } },
  { "split", split, PROJECT, { "x" } },
  { "combine", combine, PROJECT, { "c" } },
  { "accept", accept, PROJECT, { "a" } },
  { "dismiss", dismiss, PROJECT, { "d" } },
  { "next", next, PROJECT, { "n" } },
  { "previous", previous, PROJECT, { "p" } },
  { "revise", revise_all, IMAGERY, { "<Primary>r" } },
  { "run-on-view", run_on_view, IMAGERY },
  { "run-on-all", run_on_all, IMAGERY },
  { "bands", choose_bands, IMAGERY, { "<Primary>b" } },
  { "compare", compare_imagery, IMAGERY, { "<Primary>d" } },
  { "overviews", build_overviews, IMAGERY, { "<Primary><Shift>b" } },
  { "forget-model", forget_model, IMAGERY },
};

static void
show_step (GtkWidget *button, const char *plain, const char *label)
{
  g_autofree char *text = label ? g_strdup_printf (_ ("%s: %s"), plain, label) : g_strdup (plain);
  gtk_widget_set_tooltip_text (button, text);
}

void
rw_window_update_actions (RwWindow *self)
{
  const RwMap *map = rw_document_get_map (self->document);
  Need met = rw_document_get_scene (self->document) ? IMAGERY : map ? PROJECT : NOTHING;

  for (guint i = 0; i < G_N_ELEMENTS (ACTIONS); i++)
    g_simple_action_set_enabled (find (self, ACTIONS[i].name), ACTIONS[i].need <= met);
  g_simple_action_set_enabled (find (self, "tool"), map != NULL);
  show_step (self->undo, _ ("Undo"), map ? rw_map_get_undo_label (map) : NULL);
  show_step (self->redo, _ ("Redo"), map ? rw_map_get_redo_label (map) : NULL);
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

static void
set_keys (RwWindow *self, const char *action, const char *const *keys)
{
  g_autofree char *name = g_strconcat ("win.", action, NULL);
  gtk_application_set_accels_for_action (gtk_window_get_application (GTK_WINDOW (self)), name,
                                         keys);
}

void
rw_window_add_actions (RwWindow *self)
{
  static const char *const tool_keys[RW_N_TOOLS] = { "v", "l", "t", "s", "w", "e", "r" };
  static const GActionEntry tool = { "tool", on_tool, "s", "'select'" };
  RwMethodOptions *options = rw_document_get_options (self->document);

  for (guint i = 0; i < G_N_ELEMENTS (ACTIONS); i++) {
    g_autoptr (GSimpleAction) action = g_simple_action_new (ACTIONS[i].name, NULL);
    g_signal_connect_swapped (action, "activate", G_CALLBACK (ACTIONS[i].run), self);
    g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
    set_keys (self, ACTIONS[i].name, ACTIONS[i].keys);
  }
  g_action_map_add_action_entries (G_ACTION_MAP (self), &tool, 1, self);
  for (int kind = 0; kind < RW_N_TOOLS; kind++) {
    g_autofree char *action = g_strconcat ("tool::", TOOL_NAMES[kind], NULL);
    set_keys (self, action, (const char *[]){ tool_keys[kind], NULL });
  }
  add_switch (self, "classic", &options->classic);
  add_switch (self, "non-local", &options->non_local);
  add_switch (self, "adapt", &options->adapt);
  if (rw_settings ()) {
    g_autoptr (GAction) dark = g_settings_create_action (rw_settings (), "dark");
    g_action_map_add_action (G_ACTION_MAP (self), dark);
  }
}
