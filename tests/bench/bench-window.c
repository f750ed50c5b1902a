/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Drives the real window for the benchmark, and prints one figure to a line. bench_window.py runs
 * it.
 *
 *   bench-window PROJECT IMAGE MAP   creates the project, with a suggestion for every third road
 *   bench-window PROJECT STEP        opens it, and measures "view", "off-screen", "edits", "jobs"
 *                                    or "review" */
#include "canvas/rw-canvas-private.h"
#include "document/rw-files.h"
#include "edits/rw-edits.h"
#include "grids/rw-filter.h"
#include "numerics/rw-random.h"
#include "review/rw-decisions.h"
#include "rw-process.h"
#include "rw-snap.h"
#include "suggestions/rw-review.h"
#include "window/rw-printing.h"
#include "window/rw-window-private.h"

#include <stdio.h>

enum {
  SWEEP_FRAMES = 900,
  SNAPS = 20000,
  EDITS = 41,
  REDRAWS = 3,
  POLL_US = 500,
  REVISE_SECONDS = 40
};

static RwWindow *window;
static char **arguments;
static double started, awoke, longest, frame_started;
static GArray *frames; /* seconds */

static double
now (void)
{
  return (double) g_get_monotonic_time () / 1e6;
}

/* The main loop is held for as long as it does not come back to poll. */
static int
timed_poll (GPollFD *descriptors, guint n, int timeout)
{
  longest = fmax (longest, now () - awoke);
  int ready = g_poll (descriptors, n, timeout);
  awoke = now ();
  return ready;
}

static void
report_hold (const char *job)
{
  printf ("hold %s %g\n", job, longest);
  longest = 0;
  awoke = now ();
}

static gboolean
keep_turning (gpointer data)
{
  return G_SOURCE_CONTINUE;
}

static void
turn (void)
{
  g_main_context_iteration (NULL, TRUE);
}

static void
rest (double seconds)
{
  for (double until = now () + seconds; now () < until;)
    turn ();
}

static gboolean
is_busy (void)
{
  double fraction;
  return rw_activities_get_shown (rw_document_get_activities (window->editor.document),
                                  &fraction) != NULL;
}

static void
finish_job (void)
{
  while (is_busy ())
    turn ();
}

static void
finish_drawing (void)
{
  while (!rw_canvas_is_complete (window->canvas))
    turn ();
}

static void
on_before_paint (void)
{
  frame_started = now ();
}

static void
on_after_paint (void)
{
  gdk_display_sync (gdk_display_get_default ()); /* the X server's share counts too */
  double seconds = now () - frame_started;
  g_array_append_val (frames, seconds);
}

static RwBox
get_bounds (void)
{
  return rw_workspace_get_bounds (rw_document_get_workspace (window->editor.document));
}

static void
look (RwPoint centre, double scale)
{
  window->canvas->view->centre = centre;
  window->canvas->view->scale = scale;
  rw_canvas_moved (window->canvas);
}

/* Zooms from the whole county to half a metre a pixel and back, and pans all the while. */
static void
sweep (const char *name)
{
  rw_canvas_fit (window->canvas);
  RwViewport view = *window->canvas->view;
  double widest = view.scale;

  g_array_set_size (frames, 0);
  for (guint i = 0; i < SWEEP_FRAMES; i++) {
    double depth = 0.5 - 0.5 * cos (4 * G_PI * i / SWEEP_FRAMES);
    rw_viewport_pan (&view, rw_point (12 * cos (i / 15.0), 12 * sin (i / 15.0)));
    view.scale = widest * pow (0.5 / widest, depth);
    look (view.centre, view.scale);
    for (guint before = frames->len; frames->len == before;)
      turn ();
  }
  printf ("frames %s", name);
  for (guint i = 0; i < frames->len; i++)
    printf (" %g", g_array_index (frames, double, i));
  printf ("\n");
}

/* Off screen, as QGIS's is, so that no wait for the next frame counts. */
static void
draw_off_screen (void)
{
  RwCanvas *canvas = window->canvas;
  cairo_surface_t *image =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, canvas->view->width, canvas->view->height);
  cairo_t *cr = cairo_create (image);

  canvas->ground_is_valid = FALSE;
  rw_canvas_draw (GTK_WIDGET (canvas), cr);
  if (!rw_canvas_is_complete (canvas)) {
    rw_line_painter_get (canvas->lines, g_get_monotonic_time () + 60L * G_USEC_PER_SEC);
    rw_canvas_draw (GTK_WIDGET (canvas), cr);
  }
  cairo_destroy (cr);
  cairo_surface_destroy (image);
}

static double
redraw (void)
{
  double start = now ();

  rw_line_painter_update (window->canvas->lines, NULL);
  draw_off_screen ();
  return now () - start;
}

static void
finish_off_screen (void)
{
  RwCanvas *canvas = window->canvas;

  rw_line_painter_ask (canvas->lines, canvas->view, 1);
  while (rw_tiles_ask (canvas->imagery, canvas->view, 1))
    g_usleep (POLL_US);
  draw_off_screen ();
}

/* Each view is drawn once without any tile in the canvas's cache, and then again. */
static void
measure_redraws (void (*finish) (void))
{
  RwBox bounds = get_bounds ();
  static const double scales[] = { 1, 4, 16, 64 };

  /* QGIS draws neither suggestions nor, in the background, evidence. */
  rw_display_set_look (window->editor.display, RW_LAYER_SUGGESTIONS, (RwLook){ FALSE, 1 });
  rw_document_get_options (window->editor.document)->classic = TRUE;
  rest (2);
  for (guint i = 0; i < 3 * G_N_ELEMENTS (scales); i++) {
    double scale = scales[i / 3], share = scale > 16 ? 0.5 : 0.2 + 0.3 * (i % 3);
    look (rw_point (bounds.x0 - 1e5, bounds.y0), 1);
    rest (0.1);
    g_signal_emit_by_name (window->editor.document, "closing"); /* which drops the canvas's tiles */
    g_signal_emit_by_name (window->editor.document, "scene-changed");

    double start = now ();
    look (rw_mix (rw_point (bounds.x0, bounds.y0), rw_point (bounds.x1, bounds.y1), share), scale);
    finish ();
    RwBox box = rw_viewport_get_bounds (window->canvas->view);
    double first = now () - start, again[REDRAWS];
    for (int k = 0; k < REDRAWS; k++)
      again[k] = redraw ();
    printf ("redraw %g %g %g %d %d %f %f %f %f\n", scale, first, rw_quantile (again, REDRAWS, 0.5),
            window->canvas->view->width, window->canvas->view->height, box.x0, box.y0, box.x1,
            box.y1);
  }
}

static void
measure_edits (void)
{
  RwMap *map = rw_document_get_map (window->editor.document);
  RwRandom random = rw_random_new (1, 0);
  int roads = (int) rw_map_get_last_id (map), snapped = 0;
  g_autofree RwPoint *points = g_new (RwPoint, SNAPS);

  /* As a pointer does, it stays in one neighbourhood for a while. */
  for (int i = 0, first = 0; i < SNAPS; i++) {
    first = i % 200 ? first : rw_random_below (&random, roads - 20);
    points[i] = rw_add (rw_map_get_road (map, 1 + first + i % 20)->line->p[0], rw_point (2, 1));
  }
  double start = now ();
  for (int i = 0; i < SNAPS; i++)
    snapped += rw_snap (map, points[i], 8, 8, NULL).road != 0;
  printf ("snap %g\n", (now () - start) / snapped);

  for (int i = 0; i < EDITS; i++) {
    RwPoint vertex = rw_map_get_road (map, 1 + rw_random_below (&random, roads))->line->p[0];
    look (vertex, 0.5);
    finish_drawing ();
    start = now ();
    rw_edit_move_vertex (rw_document_begin (window->editor.document), vertex,
                         rw_add (vertex, rw_point (3, 2)));
    rw_document_commit_by_hand (window->editor.document, "Move");
    printf ("edit %g\n", now () - start);
    finish_drawing ();
    start = now ();
    g_action_group_activate_action (G_ACTION_GROUP (window), "undo", NULL);
    printf ("undo %g\n", now () - start);
  }
}

static void
measure_jobs (void)
{
  g_autofree char *out = g_strconcat (arguments[1], ".out.gpkg", NULL);
  g_autofree char *sheet = g_strconcat (arguments[1], ".png", NULL);
  double until = now () + REVISE_SECONDS;

  rw_automatic_revise (window->automatic, RW_BOX_ALL);
  rest (REVISE_SECONDS / 2.0);
  sweep ("revising");
  rest (until - now ());
  rw_activities_cancel_shown (rw_document_get_activities (window->editor.document));
  finish_job ();
  report_hold ("revise");
  rw_automatic_extract (window->automatic, rw_box_around (rw_box_centre (get_bounds ()), 1000));
  finish_job ();
  report_hold ("extract");
  rw_files_export (window->editor.document, out, "", RW_EXPORT_MAP, TRUE);
  finish_job ();
  report_hold ("export");
  rw_printing_export (window->editor.document, sheet, TRUE);
  finish_job ();
  report_hold ("sheet");
}

static void
finish_step (const char *name)
{
  finish_job ();
  rest (2); /* lists fill in slices */
  report_hold (name);
}

static void
measure_review (void)
{
  RwDocument *document = window->editor.document;
  RwPoint centre = rw_box_centre (get_bounds ());

  rest (3);
  longest = 0;
  gtk_button_clicked (GTK_BUTTON (
      gtk_widget_get_template_child (GTK_WIDGET (window->review), RW_TYPE_REVIEW_PANEL, "order")));
  finish_step ("sorting");
  g_action_group_activate_action (G_ACTION_GROUP (window), "table", NULL);
  finish_step ("table");
  gtk_tree_view_column_clicked (
      gtk_tree_view_get_column (GTK_TREE_VIEW (gtk_widget_get_template_child (
                                    GTK_WIDGET (window->table), RW_TYPE_TABLE_PANEL, "table")),
                                2));
  finish_step ("sorting-the-table");
  gtk_button_clicked (GTK_BUTTON (gtk_widget_get_template_child (
      GTK_WIDGET (window->review), RW_TYPE_REVIEW_PANEL, "accept_all")));
  finish_step ("accept-all");

  RwSuggestion *shift = rw_suggestion_new (
      RW_SUGGEST_SHIFT,
      rw_line_new_from ((RwPoint[]){ centre, rw_add (centre, rw_point (9, 4)) }, 2), 1);
  rw_map_put_suggestion (rw_document_begin (document), shift);
  rw_document_commit (document, NULL);
  rw_selection_set_suggestion (window->editor.selection, shift->id);
  look (centre, 1);
  rest (2);
  longest = 0;
  rw_decision_make (&window->editor, window->automatic, RW_DECISION_ACCEPTED, FALSE, NULL);
  finish_step ("shift");
  g_action_group_activate_action (G_ACTION_GROUP (window), "undo", NULL);
  finish_step ("undoing-the-shift");
}

static void
add_suggestions (void)
{
  RwMap *map = rw_document_begin (window->editor.document);

  for (gint64 id = 1; id <= rw_map_get_last_id (map); id += 3) {
    RwSuggestion *move = rw_suggestion_new (
        RW_SUGGEST_MOVE, rw_line_copy (rw_map_get_road (map, id)->line), (double) (id % 97) / 100);
    rw_line_translate (move->line, rw_point (5, 5));
    move->road = id;
    rw_map_put_suggestion (map, move);
  }
  rw_document_commit (window->editor.document, NULL);
}

static void
open_project (void)
{
  gboolean has_shown = FALSE;

  longest = 0;
  started = awoke = now ();
  rw_files_open (window->editor.document, arguments[3] ? (const char *const *) arguments + 2 : NULL,
                 arguments[1], FALSE);
  while (is_busy () || !has_shown) {
    turn ();
    if (!has_shown && window->canvas->shown && rw_canvas_is_complete (window->canvas)) {
      has_shown = TRUE;
      printf ("imagery %g\n", now () - started);
    }
  }
  finish_drawing ();
  printf ("map %g\n", now () - started);
  report_hold ("open");
}

static void
on_activate (GtkApplication *application)
{
  window = rw_window_new (application);
  gtk_window_set_default_size (GTK_WINDOW (window), 1366, 768);
  gtk_window_present (GTK_WINDOW (window));
  g_object_connect (gtk_widget_get_frame_clock (GTK_WIDGET (window)), "signal::before-paint",
                    on_before_paint, NULL, "signal::after-paint", on_after_paint, NULL, NULL);
  g_main_context_set_poll_func (NULL, timed_poll);
  g_timeout_add (5, keep_turning, NULL);
  rest (1);

  open_project ();
  if (arguments[3]) {
    add_suggestions ();
  } else if (g_str_equal (arguments[2], "view") || g_str_equal (arguments[2], "off-screen")) {
    sweep ("idle");
    report_hold ("pan");
    measure_redraws (g_str_equal (arguments[2], "view") ? finish_drawing : finish_off_screen);
  } else if (g_str_equal (arguments[2], "edits")) {
    measure_edits ();
  } else if (g_str_equal (arguments[2], "review")) {
    measure_review ();
  } else {
    measure_jobs ();
  }
  rw_canvas_fit (window->canvas);
  gtk_widget_destroy (GTK_WIDGET (window));
}

int
main (int argc, char **argv)
{
  if (argc < 3) {
    g_printerr (
        "Usage: bench-window PROJECT IMAGE MAP | PROJECT view|off-screen|edits|jobs|review\n");
    return 2;
  }
  arguments = argv;
  frames = g_array_new (FALSE, FALSE, sizeof (double));
  rw_process_init ();
  rw_process_prefer_latency ();

  g_autoptr (GtkApplication) application =
      gtk_application_new (RW_APP_ID, G_APPLICATION_NON_UNIQUE);
  g_signal_connect (application, "activate", G_CALLBACK (on_activate), NULL);
  int status = g_application_run (G_APPLICATION (application), 0, NULL);
  rw_tiles_wait_for_workers ();
  rw_line_painter_wait_for_threads ();
  return status;
}
