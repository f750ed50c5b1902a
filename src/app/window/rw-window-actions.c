/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the window's actions do, and their table. */
#include "document/rw-bulk-edit.h"
#include "document/rw-files.h"
#include "document/rw-imagery-tasks.h"
#include "review/rw-decisions.h"
#include "rw-dialogs.h"
#include "rw-fields-dialog.h"
#include "rw-manual.h"
#include "rw-places.h"
#include "rw-printing.h"
#include "rw-question-dialog.h"
#include "rw-window-private.h"
#include "views/rw-frames-window.h"
#include "views/rw-train-window.h"
#include "views/rw-video-window.h"

#include <glib/gi18n.h>

#define ZOOM_A_KEY 1.6

static RwTool *
current_tool (const RwWindow *self)
{
  return self->tools[self->tool];
}

static void
undo (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  if (!rw_tool_command (current_tool (self), RW_COMMAND_UNDO))
    rw_bulk_edit_go_back (self->editor.document, 1);
}

static void
redo (RwWindow *self)
{
  rw_bulk_edit_go_back (self->editor.document, -1);
}

static void
open_files (RwWindow *self)
{
  rw_dialog_open (GTK_WINDOW (self), self->editor.document);
}
static void
open_demo (RwWindow *self)
{
  rw_files_open (self->editor.document, NULL, NULL, TRUE);
}
static void
name_project (RwWindow *self)
{
  rw_dialog_name (GTK_WINDOW (self), self->editor.document);
}
static void show_table (RwWindow *self);

/* In the table, it closes that. */
static void
close_project (RwWindow *self)
{
  if (rw_window_is_in_table (self))
    show_table (self);
  else
    rw_files_close (self->editor.document);
}

static void
export_map (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  rw_tool_command (current_tool (self), RW_COMMAND_LEAVE);
  rw_dialog_export (GTK_WINDOW (self), self->editor.document);
}

static void
print (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  rw_printing_ask (GTK_WINDOW (self), self->editor.document,
                   rw_viewport_get_bounds (rw_display_get_view (self->editor.display)));
}

static void
choose_bands (RwWindow *self)
{
  rw_question_dialog_bands (GTK_WINDOW (self), self->editor.document);
}

static void
on_other_chosen (gpointer self, const char *const *paths)
{
  if (rw_document_get_scene (RW_WINDOW (self)->editor.document))
    rw_imagery_tasks_compare (RW_WINDOW (self)->editor.document, paths[0]);
}

static void
compare_imagery (RwWindow *self)
{
  if (rw_document_get_workspace (self->editor.document)->other)
    rw_document_set_other_imagery (self->editor.document, NULL);
  else
    rw_dialog_choose (self, _ ("Imagery of Another Date"), RW_CHOOSE_FILE, on_other_chosen);
}

static void
build_overviews (RwWindow *self)
{
  rw_imagery_tasks_build_overviews (self->editor.document);
}

static void
show_table (RwWindow *self)
{
  if (!gtk_widget_get_visible (GTK_WIDGET (self->table))) {
    rw_table_panel_open (self->table);
    return;
  }
  gtk_widget_hide (GTK_WIDGET (self->table));
  rw_window_focus_canvas (self);
}

static void
show_video (RwWindow *self)
{
  if (!self->video)
    self->video = rw_video_window_new (self->editor.document, self->editor.display);
  gtk_window_present (self->video);
}

static void
show_frames (RwWindow *self)
{
  if (!self->frames)
    self->frames = rw_frames_window_new (self->editor.document, self->editor.display);
  gtk_window_present (self->frames);
}

static void
show_manual (RwWindow *self)
{
  rw_manual_show (GTK_WINDOW (self), self->editor.document);
}
static void
show_shortcuts (RwWindow *self)
{
  rw_catalogue_show_shortcuts (self->catalogue, GTK_WINDOW (self));
}
static void
show_about (RwWindow *self)
{
  rw_dialog_about (GTK_WINDOW (self));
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

static void
revise_all (RwWindow *self)
{
  rw_window_take_select_tool (self);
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
  run_on (self, rw_viewport_get_bounds (rw_display_get_view (self->editor.display)));
}
static void
run_on_all (RwWindow *self)
{
  run_on (self, RW_BOX_ALL);
}

/* The keys of the review serve the checks while their panel shows. */
static gboolean
is_checking (RwWindow *self)
{
  rw_window_take_select_tool (self);
  return gtk_widget_get_mapped (GTK_WIDGET (self->checks));
}

/* The second click of a double click would decide on what the operator has not yet seen. */
static gboolean
is_second_click (RwWindow *self)
{
  g_autoptr (GdkEvent) event = gtk_get_current_event ();
  guint32 before = self->click_time;
  int within;

  if (!event || event->type == GDK_KEY_PRESS)
    return FALSE;
  g_object_get (gtk_settings_get_default (), "gtk-double-click-time", &within, NULL);
  self->click_time = gdk_event_get_time (event);
  return self->click_time - before <= (guint32) within;
}

static void
decide (RwWindow *self, RwDecision decision, void (*on_finding) (RwChecksPanel *))
{
  if (is_second_click (self))
    return;
  if (is_checking (self))
    on_finding (self->checks);
  else
    rw_review_panel_decide (self->review, decision);
}

static void
accept (RwWindow *self)
{
  decide (self, RW_DECISION_ACCEPTED, rw_checks_panel_fix);
}

static void
dismiss (RwWindow *self)
{
  decide (self, RW_DECISION_DISMISSED, rw_checks_panel_toggle_intended);
}

static void
step (RwWindow *self, int by)
{
  if (is_checking (self))
    rw_checks_panel_step (self->checks, by);
  else
    rw_review_panel_step (self->review, by);
}

static void
next (RwWindow *self)
{
  step (self, 1);
}

static void
previous (RwWindow *self)
{
  step (self, -1);
}

static void
show_review (RwWindow *self)
{
  rw_window_take_select_tool (self);
  rw_window_show_panel (self, "review");
}

static void
show_checks (RwWindow *self)
{
  rw_window_show_panel (self, "checks");
}

static void
flag (RwWindow *self)
{
  show_review (self);
  rw_review_panel_flag (self->review);
}

static void
reopen (RwWindow *self)
{
  rw_decision_reopen (&self->editor);
}

/* Only what the operator can see listed. */
static void
dismiss_all (RwWindow *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self->review)))
    rw_review_panel_dismiss_within (self->review, RW_BOX_ALL);
  show_review (self);
}

static void
show_history (RwWindow *self)
{
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->history), TRUE);
}

static void
forget_model (RwWindow *self)
{
  rw_document_set_model (self->editor.document, NULL);
  rw_document_say (self->editor.document, RW_NOTICE_STATUS, "%s",
                   _ ("The tools use the starter model again."));
}

static void
search (RwWindow *self)
{
  rw_search_open (self->search);
}

static void
show_changes (RwWindow *self)
{
  rw_display_set_style (self->editor.display, RW_STYLE_CHANGES);
}

static void
show_verdicts (RwWindow *self)
{
  rw_display_set_style (self->editor.display, RW_STYLE_VERDICTS);
}

static void
show_classes (RwWindow *self)
{
  rw_display_set_style (self->editor.display, RW_STYLE_CLASSES);
}

static void
show_result (RwWindow *self)
{
  rw_display_set_style (self->editor.display, RW_STYLE_RESULT);
}

static void
toggle_names (RwWindow *self)
{
  rw_display_toggle (self->editor.display, RW_LAYER_NAMES);
}

static void
toggle_directions (RwWindow *self)
{
  rw_display_toggle (self->editor.display, RW_LAYER_DIRECTIONS);
}

static void
toggle_overview (RwWindow *self)
{
  rw_display_toggle (self->editor.display, RW_LAYER_OVERVIEW);
}

static void
on_references_chosen (gpointer self, const char *const *paths)
{
  rw_files_add_references (RW_WINDOW (self)->editor.document, paths);
}

static void
add_reference (RwWindow *self)
{
  rw_dialog_choose (self, _ ("Add a Reference Layer"), RW_CHOOSE_FILES, on_references_chosen);
}

static void
show_options (RwWindow *self)
{
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->options_button), TRUE);
}

static void
train (RwWindow *self)
{
  if (!self->training)
    self->training = rw_train_window_new (self->editor.document);
  gtk_window_present (self->training);
}

static void
show_fields (RwWindow *self)
{
  rw_road_panel_flush (self->road);
  rw_fields_dialog_show (GTK_WINDOW (self), self->editor.document);
}

#define ACTION(name_, label_, run_, need_, topic_, ...)                                            \
  {                                                                                                \
    .name = (name_), .label = (label_), .run = (run_), .need = RW_NEEDS_##need_,                   \
    .topic = RW_TOPIC_##topic_, .keys = {                                                          \
      __VA_ARGS__                                                                                  \
    }                                                                                              \
  }

const RwWindowAction rw_window_actions[] = {
  ACTION ("open", N_ ("Open"), open_files, NOTHING, PROJECT, "<Primary>o"),
  ACTION ("add-reference", N_ ("Add a reference layer"), add_reference, PROJECT, LAYERS, NULL),
  ACTION ("demo", N_ ("Open the demo"), open_demo, NOTHING, PROJECT, NULL),
  ACTION ("name", N_ ("Name the project"), name_project, PROJECT, PROJECT, "<Primary>s"),
  ACTION ("export", N_ ("Export"), export_map, PROJECT, PROJECT, "<Primary>e"),
  ACTION ("print", N_ ("Print the view"), print, PROJECT, PROJECT, "<Primary>p"),
  ACTION ("table", N_ ("Attribute table"), show_table, PROJECT, PROJECT, "<Primary>t"),
  ACTION ("fields", N_ ("Fields: add one, or set how they split"), show_fields, PROJECT, PROJECT,
          NULL),
  ACTION ("video", N_ ("Roads from video"), show_video, NOTHING, PROJECT, "<Primary>m"),
  ACTION ("frames", N_ ("Roads in 3-D from frames"), show_frames, NOTHING, PROJECT, "<Primary>3"),
  ACTION ("train", N_ ("Train a model"), train, NOTHING, PROJECT, NULL),
  ACTION ("forget-model", N_ ("Forget what was learned"), forget_model, IMAGERY, PROJECT, NULL),
  ACTION ("undo", N_ ("Undo"), undo, PROJECT, PROJECT, "<Primary>z"),
  ACTION ("redo", N_ ("Redo"), redo, PROJECT, PROJECT, "<Primary><Shift>z", "<Primary>y"),
  ACTION ("history", N_ ("Undo history"), show_history, PROJECT, PROJECT, "<Primary>h"),
  ACTION ("close", N_ ("Close the project"), close_project, PROJECT, PROJECT, "<Primary>w"),
  ACTION ("quit", N_ ("Quit"), quit, NOTHING, PROJECT, "<Primary>q"),
  ACTION ("revise", N_ ("Revise everything"), revise_all, IMAGERY, REVIEW, "<Primary>r"),
  ACTION ("options", N_ ("Options for Revise and Extract"), show_options, IMAGERY, REVIEW,
          "<Primary><Shift>r"),
  ACTION ("run-on-view", NULL, run_on_view, IMAGERY, REVIEW, NULL),
  ACTION ("run-on-all", NULL, run_on_all, IMAGERY, REVIEW, NULL),
  ACTION ("next", N_ ("Next"), next, PROJECT, REVIEW, "n"),
  ACTION ("previous", N_ ("Previous"), previous, PROJECT, REVIEW, "p"),
  ACTION ("accept", N_ ("Accept"), accept, PROJECT, REVIEW, "a"),
  ACTION ("dismiss", N_ ("Dismiss"), dismiss, PROJECT, REVIEW, "d"),
  ACTION ("flag", N_ ("Flag with a note"), flag, PROJECT, REVIEW, "f"),
  ACTION ("reopen", N_ ("Reopen"), reopen, PROJECT, REVIEW, "u"),
  ACTION ("dismiss-all", N_ ("Dismiss all that are listed"), dismiss_all, PROJECT, REVIEW,
          "<Shift>d"),
  ACTION ("review", N_ ("Go to the review"), show_review, PROJECT, VIEW, "F5"),
  ACTION ("checks", N_ ("Go to the checks"), show_checks, PROJECT, VIEW, "F6"),
  ACTION ("zoom-in", N_ ("Zoom in"), zoom_in, PROJECT, VIEW, "plus", "equal", "KP_Add"),
  ACTION ("zoom-out", N_ ("Zoom out"), zoom_out, PROJECT, VIEW, "minus", "KP_Subtract"),
  ACTION ("zoom-fit", N_ ("Fit the imagery"), zoom_fit, PROJECT, VIEW, "0", "KP_0"),
  ACTION ("search", N_ ("Search"), search, PROJECT, VIEW, "<Primary>k"),
  ACTION ("show-changes", N_ ("Colour by change"), show_changes, PROJECT, LAYERS, "1"),
  ACTION ("show-verdicts", N_ ("Colour by verdict"), show_verdicts, PROJECT, LAYERS, "2"),
  ACTION ("show-classes", N_ ("Colour by class"), show_classes, PROJECT, LAYERS, "3"),
  ACTION ("show-result", N_ ("Show the result alone"), show_result, PROJECT, LAYERS, "4"),
  ACTION ("names", N_ ("Road names"), toggle_names, PROJECT, LAYERS, "5"),
  ACTION ("directions", N_ ("Directions of the lines"), toggle_directions, PROJECT, LAYERS, "6"),
  ACTION ("overview", N_ ("Overview map"), toggle_overview, PROJECT, LAYERS, "7"),
  ACTION ("bands", N_ ("Imagery bands"), choose_bands, IMAGERY, LAYERS, "<Primary>b"),
  ACTION ("compare", N_ ("Start or end a swipe"), compare_imagery, IMAGERY, LAYERS, "<Primary>d"),
  ACTION ("overviews", N_ ("Build overviews"), build_overviews, IMAGERY, LAYERS,
          "<Primary><Shift>b"),
  ACTION ("manual", N_ ("Manual"), show_manual, NOTHING, VIEW, "F1"),
  ACTION ("shortcuts", N_ ("Keyboard shortcuts"), show_shortcuts, NOTHING, VIEW,
          "<Primary>question"),
  ACTION ("about", N_ ("About Roadwright"), show_about, NOTHING, VIEW, NULL),
  { 0 },
};
