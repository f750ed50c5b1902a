/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-frames-window.h"

#include "document/rw-files.h"
#include "edits/rw-conflate.h"
#include "grids/rw-filter.h"
#include "rw-crs.h"
#include "rw-draw-profile.h"
#include "rw-frames-form.h"
#include "rw-picture-view.h"
#include "rw-pictures.h"
#include "rw-work-bar.h"
#include "tools/rw-tool.h"
#include "window/rw-dialogs.h"

#include <glib/gi18n.h>

#define JOIN_REACH_M 3.0

struct _RwFramesWindow {
  GtkWindow parent;
  GtkWidget *pages, *grid, *profile, *add;
  RwFramesForm *form;
  RwWorkBar *bar;

  RwDocument *document;
  RwDisplay *display;
  RwActivity *job;
  RwFrames *frames;
  GPtrArray *pictures; /* a view of each frame */

  RwLine *seeds;        /* in frame coordinates */
  guint seeded;         /* the frame that they are in */
  int held;             /* the seed that is being dragged, or -1 */
  gboolean stale, adds; /* once the running job has ended: refit, and add the road */
  RwSnake3d *snake;
  GPtrArray *curves; /* its lines in each frame */
  GPtrArray *added;  /* the same for the roads that have gone to the map */
};

G_DEFINE_FINAL_TYPE (RwFramesWindow, rw_frames_window, GTK_TYPE_WINDOW)

static GPtrArray *
lines_for_each_frame (const RwFrames *frames)
{
  GPtrArray *all = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (int i = 0; i < rw_frames_count (frames); i++)
    g_ptr_array_add (all, rw_lines_new ());
  return all;
}

static void
refresh (RwFramesWindow *self)
{
  const RwSnake3d *snake = self->snake;
  gboolean working =
      self->frames &&
      g_str_equal (gtk_stack_get_visible_child_name (GTK_STACK (self->pages)), "work");

  gtk_widget_set_sensitive (self->add, working && snake && !self->job);
  gtk_widget_queue_draw (self->pages);
  if (!working)
    rw_work_bar_hint (self->bar, "%s", "");
  else if (snake)
    rw_work_bar_hint (self->bar,
                      _ ("%.0f m long, in %d of the frames, to ±%.2f m across. Add or drag seeds; "
                         "Enter adds the road."),
                      rw_line_length (snake->curve.plan), snake->views_used,
                      rw_quantile (snake->across, snake->curve.plan->n, 0.5));
  else if (self->seeds->n)
    rw_work_bar_hint (
        self->bar, "%s",
        _ ("Click further along the road, in the same frame. Backspace takes a click back."));
  else
    rw_work_bar_hint (
        self->bar, "%s",
        _ ("Click roughly along a road in any one frame. The wheel zooms, and a right drag pans."));
}

static void
forget_snake (RwFramesWindow *self)
{
  g_clear_pointer (&self->snake, rw_snake3d_free);
  g_clear_pointer (&self->curves, g_ptr_array_unref);
}

typedef struct {
  RwFramesWindow *owner; /* which abandons the job before it goes */
  RwFrameFiles *files;
  RwFrames *frames;
  RwLine *pixels;
  int seeded;
  RwSnake3d *snake;
  GPtrArray *curves;
} Job;

static void
job_free (gpointer data)
{
  g_autofree Job *job = data;

  g_clear_pointer (&job->files, rw_frame_files_free);
  rw_frames_unref (job->frames);
  rw_line_free (job->pixels);
  g_clear_pointer (&job->snake, rw_snake3d_free);
  g_clear_pointer (&job->curves, g_ptr_array_unref);
}

static void
start (RwFramesWindow *self, const RwActivityClass *class, const char *title, Job job)
{
  job.owner = self;
  rw_activity_abandon (self->job);
  rw_activities_start (rw_work_bar_get_activities (self->bar), class, title,
                       g_memdup2 (&job, sizeof job), &self->job);
}

static gboolean
measure (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;

  job->snake = rw_frames_measure (job->frames, job->seeded, job->pixels, FALSE, error);
  job->curves = lines_for_each_frame (job->frames);
  for (guint i = 0; job->snake && i < job->curves->len; i++)
    g_ptr_array_extend_and_steal (job->curves->pdata[i],
                                  rw_frames_project (job->frames, (int) i, &job->snake->curve));
  return job->snake && rw_progress_check (progress, error);
}

static void refit (RwFramesWindow *self);
static void on_add (RwFramesWindow *self);

static gboolean
on_measured (gpointer data, const GError *error)
{
  Job *job = data;
  RwFramesWindow *self = job->owner;
  g_autofree char *warning = error ? NULL : rw_snake3d_warn (job->snake);

  forget_snake (self);
  if (!error) {
    self->snake = g_steal_pointer (&job->snake);
    self->curves = g_steal_pointer (&job->curves);
  }
  for (guint i = 0; !error && i < self->curves->len; i++) {
    const GPtrArray *lines = self->curves->pdata[i];
    RwBox box = RW_BOX_EMPTY;
    for (guint k = 0; k < lines->len; k++)
      box = rw_box_union (box, rw_line_bounds (lines->pdata[k]));
    if (i != self->seeded)
      rw_picture_view_look_at (self->pictures->pdata[i], box);
  }
  rw_work_bar_warn (self->bar, warning);
  refresh (self);
  if (self->stale) {
    refit (self);
    return TRUE;
  }
  if (self->adds && !error)
    on_add (self);
  self->adds = FALSE;
  return FALSE;
}

static void
refit (RwFramesWindow *self)
{
  static const RwActivityClass class = { .work = measure, .done = on_measured, .free = job_free };

  self->stale = self->job && self->seeds->n >= 2;
  if (self->stale)
    return;
  if (self->seeds->n >= 2) {
    RwLine *pixels = rw_line_new ();
    for (int i = 0; i < self->seeds->n; i++)
      rw_line_add (pixels, rw_frame_to_pixel (self->seeds->p[i]));
    start (self, &class, _ ("Adjusting"),
           (Job){ .frames = rw_frames_ref (self->frames),
                  .pixels = pixels,
                  .seeded = (int) self->seeded });
  } else {
    rw_activity_abandon (self->job);
    self->adds = FALSE;
    forget_snake (self);
    rw_work_bar_warn (self->bar, NULL);
  }
  refresh (self);
}

static guint
index_of (const RwFramesWindow *self, const RwPictureView *picture)
{
  guint index = 0;

  g_ptr_array_find (self->pictures, picture, &index);
  return index;
}

static void
on_pressed (RwPictureView *picture, const RwPoint *at, RwFramesWindow *self)
{
  if (self->seeds->n && index_of (self, picture) != self->seeded) {
    rw_work_bar_hint (self->bar, "%s",
                      _ ("This road’s seeds are in another frame. Enter adds it; Esc drops it."));
    return;
  }
  self->seeded = index_of (self, picture);
  for (self->held = 0; self->held < self->seeds->n; self->held++)
    if (rw_distance (self->seeds->p[self->held], *at) <
        RW_REACH_PX * rw_picture_view_get_view (picture)->scale)
      return;
  rw_line_add (self->seeds, *at);
  refresh (self);
}

static void
on_dragged (RwPictureView *picture, const RwPoint *at, RwFramesWindow *self)
{
  if (self->held >= 0)
    self->seeds->p[self->held] = *at;
  gtk_widget_queue_draw (GTK_WIDGET (picture));
}

static void
on_released (RwPictureView *picture, RwFramesWindow *self)
{
  if (self->held >= 0)
    refit (self);
  self->held = -1;
}

static void
on_draw_frame (RwPictureView *picture, cairo_t *cr, const RwViewport *view, RwFramesWindow *self)
{
  guint index = index_of (self, picture);

  rw_draw_lines (cr, view, self->added->pdata[index], RW_PEN_ADDED);
  if (self->curves)
    rw_draw_lines (cr, view, self->curves->pdata[index], RW_PEN_DRAFT);
  for (int i = 0; index == self->seeded && i < self->seeds->n; i++)
    rw_draw_mark (cr, view, self->seeds->p[i], RW_MARK_SEED);
}

static gboolean
on_draw_profile (GtkWidget *widget, cairo_t *cr, RwFramesWindow *self)
{
  const RwSnake3d *snake = self->snake;
  RwHeightProfile profile = snake ? (RwHeightProfile){ snake->curve.plan, snake->curve.z,
                                                       snake->views_used > 1 ? snake->height : NULL,
                                                       snake->ground, snake->fixed }
                                  : (RwHeightProfile){ 0 };

  rw_draw_profile (cr, gtk_widget_get_allocated_width (widget),
                   gtk_widget_get_allocated_height (widget), &profile);
  return GDK_EVENT_STOP;
}

static void
on_add (RwFramesWindow *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *ground_crs =
      rw_crs_ground_for (rw_frames_get_crs (self->frames), self->snake->curve.plan->p[0]);
  g_autoptr (RwRoad) road =
      rw_files_ensure_project (self->document, "frames", ground_crs, &error)
          ? rw_frames_make_road (
                self->frames, self->snake,
                rw_project_get_ground_crs (rw_document_get_project (self->document)), &error)
          : NULL;

  if (!road) {
    rw_work_bar_fail (self->bar, error->message);
    return;
  }
  rw_conflate_add (rw_document_begin (self->document), rw_road_ref (road), JOIN_REACH_M);
  if (!rw_document_commit_by_hand (self->document, _ ("3-D snake")))
    return;
  rw_display_look_at (self->display, road->bounds);
  for (guint i = 0; i < self->added->len; i++)
    g_ptr_array_extend_and_steal (self->added->pdata[i], g_ptr_array_ref (self->curves->pdata[i]));
  self->seeds->n = 0;
  self->held = -1;
  refit (self);
  rw_work_bar_hint (self->bar, "%s",
                    _ ("The road is in the map, with its heights. Click along the next one."));
}

static gboolean
on_key (GtkWidget *picture, const GdkEventKey *event, RwFramesWindow *self)
{
  if (event->keyval == GDK_KEY_Return || event->keyval == GDK_KEY_KP_Enter) {
    self->adds = self->job != NULL;
    if (gtk_widget_get_sensitive (self->add))
      on_add (self);
    return GDK_EVENT_STOP;
  }
  if (event->keyval != GDK_KEY_BackSpace && event->keyval != GDK_KEY_Escape)
    return GDK_EVENT_PROPAGATE;
  self->held = -1;
  self->seeds->n = event->keyval == GDK_KEY_Escape ? 0 : MAX (0, self->seeds->n - 1);
  refit (self);
  return GDK_EVENT_STOP;
}

static void
add_picture (RwFramesWindow *self, int index)
{
  int n = rw_frames_count (self->frames), rows = (int) sqrt (n), columns = (n + rows - 1) / rows;
  RwPhoto *photo = rw_frames_get_photo (self->frames, index);
  RwPictureView *picture = g_object_new (RW_TYPE_PICTURE_VIEW, "visible", TRUE, NULL);
  RwTileSource source = rw_tile_source_for_photo (photo);
  g_autofree char *name = g_filename_display_basename (rw_photo_get_path (photo));

  rw_picture_view_set_source (picture, &source, name);
  g_object_connect (picture, "signal::pressed", on_pressed, self, "signal::dragged", on_dragged,
                    self, "signal::released", on_released, self, "signal::draw-overlay",
                    on_draw_frame, self, "signal::key-press-event", on_key, self,
                    "swapped-signal::failed", rw_work_bar_fail, self->bar, NULL);
  gtk_grid_attach (GTK_GRID (self->grid), GTK_WIDGET (picture), index % columns, index / columns, 1,
                   1);
  g_ptr_array_add (self->pictures, picture);
}

static gboolean
open_frames (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;

  job->frames = rw_frames_open (job->files, error);
  return job->frames && rw_progress_check (progress, error);
}

static void
show_page (RwFramesWindow *self, const char *name)
{
  gtk_stack_set_visible_child_name (GTK_STACK (self->pages), name);
  refresh (self);
}

static gboolean
on_opened (gpointer data, const GError *error)
{
  Job *job = data;
  RwFramesWindow *self = job->owner;
  if (error)
    return FALSE;

  while (self->pictures->len)
    gtk_widget_destroy (g_ptr_array_steal_index (self->pictures, 0));
  rw_frames_unref (self->frames);
  self->frames = g_steal_pointer (&job->frames);
  g_clear_pointer (&self->added, g_ptr_array_unref);
  self->added = lines_for_each_frame (self->frames);
  for (int i = 0; i < rw_frames_count (self->frames); i++)
    add_picture (self, i);
  self->seeds->n = 0;
  refit (self);
  show_page (self, "work");
  return FALSE;
}

static void
on_submitted (RwFramesWindow *self)
{
  static const RwActivityClass class = { .work = open_frames, .done = on_opened, .free = job_free };
  start (self, &class, _ ("Opening"), (Job){ .files = rw_frames_form_get_files (self->form) });
}

static void
on_files (RwFramesWindow *self)
{
  gboolean back = self->frames &&
                  g_str_equal (gtk_stack_get_visible_child_name (GTK_STACK (self->pages)), "form");
  show_page (self, back ? "work" : "form");
}

static void
rw_frames_window_finalize (GObject *object)
{
  RwFramesWindow *self = RW_FRAMES_WINDOW (object);

  forget_snake (self);
  g_clear_pointer (&self->added, g_ptr_array_unref);
  g_ptr_array_unref (self->pictures);
  rw_line_free (self->seeds);
  rw_frames_unref (self->frames);
  g_object_unref (self->document);
  G_OBJECT_CLASS (rw_frames_window_parent_class)->finalize (object);
}

static void
rw_frames_window_class_init (RwFramesWindowClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rw_frames_window_finalize;
  g_type_ensure (RW_TYPE_FRAMES_FORM);
  g_type_ensure (RW_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/frames-window.ui");
  gtk_widget_class_bind_template_child (widget, RwFramesWindow, pages);
  gtk_widget_class_bind_template_child (widget, RwFramesWindow, grid);
  gtk_widget_class_bind_template_child (widget, RwFramesWindow, profile);
  gtk_widget_class_bind_template_child (widget, RwFramesWindow, add);
  gtk_widget_class_bind_template_child (widget, RwFramesWindow, form);
  gtk_widget_class_bind_template_child (widget, RwFramesWindow, bar);
  gtk_widget_class_bind_template_callback (widget, gtk_widget_hide_on_delete);
  gtk_widget_class_bind_template_callback (widget, rw_dialog_close_on_key);
  gtk_widget_class_bind_template_callback (widget, on_submitted);
  gtk_widget_class_bind_template_callback (widget, on_files);
  gtk_widget_class_bind_template_callback (widget, on_add);
  gtk_widget_class_bind_template_callback (widget, on_draw_profile);
}

static void
rw_frames_window_init (RwFramesWindow *self)
{
  self->pictures = g_ptr_array_new ();
  self->seeds = rw_line_new ();
  self->held = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
rw_frames_window_new (RwDocument *document, RwDisplay *display)
{
  RwFramesWindow *self = g_object_new (RW_TYPE_FRAMES_WINDOW, NULL);

  self->document = g_object_ref (document);
  self->display = display;
  return GTK_WINDOW (self);
}
