/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the window's actions do, and their table. */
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

static RwTool *
current_tool (const RwWindow *self)
{
  return self->tools[self->tool];
}

static void
step_history (RwWindow *self, gboolean back)
{
  RwMap *map = rw_document_get_map (self->editor.document);
  g_autofree char *label =
      g_strdup (back ? rw_map_get_undo_label (map) : rw_map_get_redo_label (map));
  g_autoptr (GError) error = NULL;

  if (!label)
    rw_document_say (self->editor.document, RW_NOTICE_STATUS, "%s",
                     back ? _ ("There is nothing to undo.") : _ ("There is nothing to redo."));
  else if (back ? rw_map_undo (map, &error) : rw_map_redo (map, &error))
    rw_document_say (self->editor.document, RW_NOTICE_STATUS,
                     back ? _ ("Undone: %s") : _ ("Redone: %s"), label);
  rw_document_report (self->editor.document, error);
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
static void
close_project (RwWindow *self)
{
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
  if (!self->table)
    self->table = rw_table_window_new (&self->editor);
  gtk_window_set_transient_for (self->table, GTK_WINDOW (self));
  gtk_window_set_destroy_with_parent (self->table, TRUE);
  gtk_window_present (self->table);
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

static RwReviewPanel *
take_review (RwWindow *self)
{
  rw_window_take_select_tool (self);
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

#define ACTION(name_, label_, run_, need_, topic_, ...)                                            \
  {                                                                                                \
    .name = (name_), .label = (label_), .run = (run_), .need = RW_NEEDS_##need_,                   \
    .topic = RW_TOPIC_##topic_, .keys = {                                                          \
      __VA_ARGS__                                                                                  \
    }                                                                                              \
  }

const RwWindowAction rw_window_actions[] = {
  ACTION ("open", N_ ("Open"), open_files, NOTHING, PROJECT, "<Primary>o"),
  ACTION ("demo", N_ ("Open the demo"), open_demo, NOTHING, PROJECT, NULL),
  ACTION ("name", N_ ("Name the project"), name_project, PROJECT, PROJECT, "<Primary>s"),
  ACTION ("export", N_ ("Export"), export_map, PROJECT, PROJECT, "<Primary>e"),
  ACTION ("print", N_ ("Print the view"), print, PROJECT, PROJECT, "<Primary>p"),
  ACTION ("table", N_ ("Attribute table"), show_table, PROJECT, PROJECT, "<Primary>t"),
  ACTION ("video", N_ ("Roads from video"), show_video, NOTHING, PROJECT, "<Primary>m"),
  ACTION ("frames", N_ ("Roads in 3-D from frames"), show_frames, NOTHING, PROJECT, "<Primary>3"),
  ACTION ("forget-model", N_ ("Forget what was learned"), forget_model, IMAGERY, PROJECT, NULL),
  ACTION ("undo", N_ ("Undo"), undo, PROJECT, PROJECT, "<Primary>z"),
  ACTION ("redo", N_ ("Redo"), redo, PROJECT, PROJECT, "<Primary><Shift>z", "<Primary>y"),
  ACTION ("close", N_ ("Close the project"), close_project, PROJECT, PROJECT, "<Primary>w"),
  ACTION ("quit", N_ ("Quit"), quit, NOTHING, PROJECT, "<Primary>q"),
  ACTION ("revise", N_ ("Revise everything"), revise_all, IMAGERY, REVIEW, "<Primary>r"),
  ACTION ("run-on-view", NULL, run_on_view, IMAGERY, REVIEW, NULL),
  ACTION ("run-on-all", NULL, run_on_all, IMAGERY, REVIEW, NULL),
  ACTION ("next", N_ ("Next"), next, PROJECT, REVIEW, "n"),
  ACTION ("previous", N_ ("Previous"), previous, PROJECT, REVIEW, "p"),
  ACTION ("accept", N_ ("Accept"), accept, PROJECT, REVIEW, "a"),
  ACTION ("dismiss", N_ ("Dismiss"), dismiss, PROJECT, REVIEW, "d"),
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
