/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-video-window.h"

#include "document/rw-files.h"
#include "edits/rw-conflate.h"
#include "rw-draw-map.h"
#include "rw-pairs.h"
#include "rw-picture-view.h"
#include "rw-pictures.h"
#include "rw-work-bar.h"
#include "tools/rw-tool.h"
#include "window/rw-dialogs.h"
#include "window/rw-places.h"

#include <glib/gi18n.h>

struct _RwVideoWindow {
  GtkWindow parent;
  GtkWidget *pages, *add, *rasters, *show_motion;
  GtkAdjustment *strictness; /* in doublings of the automatic threshold */
  RwPictureView *frame, *ground;
  RwWorkBar *bar;

  RwDocument *document;
  RwDisplay *display;
  RwActivity *analysing, *following;
  RwMotion *motion;
  GPtrArray *carriageways;
  RwRegionPicture *moving;
  RwPairs pairs;
  gboolean has_tried_frame; /* to make it the imagery */
  gboolean awaits_frame;    /* to be opened, before the roads are added */
};

G_DEFINE_FINAL_TYPE (RwVideoWindow, rw_video_window, GTK_TYPE_WINDOW)

static void
refresh (RwVideoWindow *self)
{
  guint n = self->carriageways ? self->carriageways->len : 0;
  int in_frame = self->pairs.control.frame->n, on_ground = self->pairs.control.ground->n;

  gtk_stack_set_visible_child_name (GTK_STACK (self->pages), self->motion ? "work" : "empty");
  gtk_widget_set_sensitive (self->add, n && self->pairs.placed && !self->following);
  gtk_widget_set_sensitive (self->rasters, self->motion != NULL);
  gtk_widget_queue_draw (self->pages);
  if (!self->motion)
    rw_work_bar_hint (self->bar, "%s", "");
  else if (in_frame != on_ground && rw_document_get_scene (self->document))
    rw_work_bar_hint (self->bar,
                      in_frame > on_ground ? _ ("Click point %d in the imagery.")
                                           : _ ("Click point %d in the frame."),
                      MIN (in_frame, on_ground) + 1);
  else if (self->pairs.placed && in_frame > RW_FEWEST_PAIRS)
    rw_work_bar_hint (self->bar,
                      _ ("Roads: %u. The points agree to %.1f m. Drag one to correct it."), n,
                      self->pairs.misfit);
  else if (self->pairs.placed)
    rw_work_bar_hint (
        self->bar,
        _ ("Roads: %u. Placed by four points, which always agree; a fifth would check them."), n);
  else if (rw_document_get_scene (self->document))
    rw_work_bar_hint (self->bar,
                      _ ("Roads: %u. To place them, open a corner file, or click four or more "
                         "points in both pictures."),
                      n);
  else
    rw_work_bar_hint (
        self->bar,
        _ ("Roads: %u. To place them, open a corner file, or open imagery in the main window."), n);
}

static void
report (RwVideoWindow *self, const GError *error)
{
  rw_work_bar_fail (self->bar, error ? error->message : NULL);
  refresh (self);
}

static const char *
get_ground_crs (const RwVideoWindow *self)
{
  const RwProject *project = rw_document_get_project (self->document);
  return project ? rw_project_get_ground_crs (project) : NULL;
}

typedef struct {
  RwVideoWindow *owner; /* which abandons the job before it goes */
  char **clips;
  char *path, *crs;
  RwMotion *motion;
  double strictness;
  RwHomography to_ground;
  GPtrArray *carriageways;
  RwRegionPicture *moving;
} Job;

static void
job_free (gpointer data)
{
  g_autofree Job *job = data;

  g_strfreev (job->clips);
  g_free (job->path);
  g_free (job->crs);
  rw_motion_unref (job->motion);
  g_clear_pointer (&job->carriageways, g_ptr_array_unref);
  g_clear_pointer (&job->moving, rw_region_picture_free);
}

static void
start (RwVideoWindow *self, const RwActivityClass *class, const char *title, Job job,
       RwActivity **handle)
{
  job.owner = self;
  if (handle)
    rw_activity_abandon (*handle);
  rw_activities_start (rw_work_bar_get_activities (self->bar), class, title,
                       g_memdup2 (&job, sizeof job), handle);
  refresh (self);
}

static gboolean
follow (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;
  g_autoptr (RwPlane) region = rw_motion_get_region (job->motion, job->strictness);

  job->moving = rw_region_picture_new (region);
  job->carriageways = rw_motion_find_carriageways (job->motion, job->strictness);
  return TRUE;
}

static void
forget_roads (RwVideoWindow *self)
{
  g_clear_pointer (&self->carriageways, g_ptr_array_unref);
  g_clear_pointer (&self->moving, rw_region_picture_free);
}

static void on_strictness (RwVideoWindow *self);

static gboolean
on_followed (gpointer data, const GError *error)
{
  Job *job = data;
  RwVideoWindow *self = job->owner;

  forget_roads (self);
  self->carriageways = g_steal_pointer (&job->carriageways);
  self->moving = g_steal_pointer (&job->moving);
  if (job->strictness != exp2 (gtk_adjustment_get_value (self->strictness)))
    on_strictness (self);
  refresh (self);
  return FALSE;
}

/* One search runs at a time, however fast the slider moves. */
static void
on_strictness (RwVideoWindow *self)
{
  static const RwActivityClass class = { .work = follow, .done = on_followed, .free = job_free };

  if (self->motion && !self->following)
    start (self, &class, NULL,
           (Job){ .motion = rw_motion_ref (self->motion),
                  .strictness = exp2 (gtk_adjustment_get_value (self->strictness)) },
           &self->following);
}

static gboolean
analyse (gpointer data, const RwProgress *progress, GError **error)
{
  Job *job = data;

  job->motion = rw_motion_analyse ((const char *const *) job->clips, progress, error);
  return job->motion != NULL;
}

static gboolean
on_analysed (gpointer data, const GError *error)
{
  Job *job = data;
  RwVideoWindow *self = job->owner;
  if (error)
    return FALSE;

  RwTileSource source = rw_tile_source_for_plane (job->motion->mosaic);
  g_autofree char *name = g_filename_display_basename (job->clips[0]);
  g_autofree char *dropped =
      g_strdup_printf (_ ("%d of %d frames did not align with the others, and were left out."),
                       job->motion->dropped, job->motion->frames);
  rw_picture_view_set_source (self->frame, &source, name);
  rw_work_bar_warn (self->bar, job->motion->dropped ? dropped : NULL);
  rw_activity_abandon (self->following);
  forget_roads (self);
  rw_motion_unref (self->motion);
  self->motion = g_steal_pointer (&job->motion);
  rw_pairs_reset (&self->pairs, get_ground_crs (self));
  self->has_tried_frame = self->awaits_frame = FALSE;
  gtk_adjustment_set_value (self->strictness, 0);
  on_strictness (self);
  return FALSE;
}

static void
open_video (gpointer window, const char *const *paths)
{
  static const RwActivityClass class = { .work = analyse, .done = on_analysed, .free = job_free };
  RwVideoWindow *self = window;

  rw_work_bar_fail (self->bar, NULL);
  start (self, &class, _ ("Watching the traffic"), (Job){ .clips = g_strdupv ((char **) paths) },
         &self->analysing);
}

static void
on_open_video (GtkWindow *self)
{
  rw_dialog_choose (self, _ ("Open Videos of One Place"), RW_CHOOSE_FILES, open_video);
}

static void
on_open_folder (GtkWindow *self)
{
  rw_dialog_choose (self, _ ("Open a Folder of Frames"), RW_CHOOSE_FOLDER, open_video);
}

static void
open_corners (gpointer window, const char *const *paths)
{
  RwVideoWindow *self = window;
  g_autoptr (GError) error = NULL;

  if (rw_pairs_load (&self->pairs, paths[0], get_ground_crs (self), &error) &&
      rw_document_get_scene (self->document))
    rw_picture_view_look_at (self->ground, rw_line_bounds (self->pairs.control.ground));
  report (self, error);
}

static void
on_open_corners (GtkWindow *self)
{
  rw_dialog_choose (self, _ ("Open a Corner File"), RW_CHOOSE_FILE, open_corners);
}

static gboolean
write_rasters (gpointer data, const RwProgress *progress, GError **error)
{
  const Job *job = data;
  return rw_motion_check_rasters (job->path, FALSE, error) &&
         rw_motion_write_rasters (job->motion, &job->to_ground, job->crs, job->path, FALSE, error);
}

static gboolean
on_written (gpointer data, const GError *error)
{
  const Job *job = data;

  if (!error)
    rw_work_bar_hint (job->owner->bar, _ ("The mosaic, the score and the flow are in %s."),
                      job->path);
  return FALSE;
}

static void
save_rasters (gpointer window, const char *const *paths)
{
  static const RwActivityClass class = { .work = write_rasters,
                                         .done = on_written,
                                         .free = job_free };
  RwVideoWindow *self = window;
  const RwPairs *pairs = &self->pairs;

  start (self, &class, _ ("Saving"),
         (Job){ .path = g_strdup (paths[0]),
                .crs = g_strdup (pairs->placed ? pairs->control.ground_crs : NULL),
                .motion = rw_motion_ref (self->motion),
                .to_ground = pairs->placed ? pairs->to_ground : RW_FRAME_TO_PIXELS },
         NULL);
}

static void
on_save_rasters (GtkWindow *self)
{
  rw_dialog_choose (self, _ ("Choose a Folder for the Rasters"), RW_CHOOSE_NEW_FOLDER,
                    save_rasters);
}

static RwSide
side_of (const RwVideoWindow *self, const RwPictureView *picture)
{
  return picture == self->frame ? RW_SIDE_FRAME : RW_SIDE_GROUND;
}

static void
on_pressed (RwPictureView *picture, const RwPoint *at, RwVideoWindow *self)
{
  if (rw_document_get_scene (self->document))
    rw_pairs_press (&self->pairs, side_of (self, picture), *at,
                    RW_REACH_PX * rw_picture_view_get_view (picture)->scale);
  refresh (self);
}

static void
on_dragged (RwPictureView *picture, const RwPoint *at, RwVideoWindow *self)
{
  rw_pairs_drag (&self->pairs, side_of (self, picture), *at);
  refresh (self);
}

static void
refit (RwVideoWindow *self)
{
  g_autoptr (GError) error = NULL;

  rw_pairs_fit (&self->pairs, &error);
  report (self, error);
}

static void
on_take_back (RwVideoWindow *self)
{
  rw_pairs_take_back (&self->pairs);
  refit (self);
}

static void
on_draw (RwPictureView *picture, cairo_t *cr, const RwViewport *view, RwVideoWindow *self)
{
  RwSide side = side_of (self, picture);

  if (side == RW_SIDE_FRAME && self->moving &&
      gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->show_motion)))
    rw_region_picture_draw (self->moving, cr, view);
  if (self->carriageways && (side == RW_SIDE_FRAME || self->pairs.placed)) {
    g_autoptr (GPtrArray) roads =
        rw_place_carriageways (self->carriageways, side == RW_SIDE_FRAME ? &RW_HOMOGRAPHY_IDENTITY
                                                                         : &self->pairs.to_ground);
    rw_draw_roads_with (cr, view, roads, RW_PEN_ADDED);
  }
  rw_pairs_draw (&self->pairs, side, cr, view);
}

static void
add_roads (RwVideoWindow *self)
{
  g_autoptr (GPtrArray) roads = rw_place_carriageways (self->carriageways, &self->pairs.to_ground);
  g_autoptr (GError) error = NULL;

  if (!rw_files_ensure_project (self->document, "video", self->pairs.control.ground_crs, &error)) {
    report (self, error);
    return;
  }
  double metres = rw_conflate_add_unmapped (rw_document_begin (self->document), roads);
  if (rw_document_commit_by_hand (self->document, _ ("Roads from video")))
    rw_document_say (
        self->document, RW_NOTICE_INFO,
        _ ("The video shows %.2f km of road that the map lacked. Undo takes it all back."),
        metres / 1000);
  rw_display_look_at (self->display, rw_roads_get_bounds (roads));
  gtk_widget_hide (GTK_WIDGET (self));
}

static gboolean
on_frame_written (gpointer data, const GError *error)
{
  const Job *job = data;
  g_autofree char *frame = g_build_filename (job->path, RW_MOTION_MOSAIC, NULL);

  job->owner->awaits_frame = !error;
  if (!error)
    rw_files_open (job->owner->document, (const char *[]){ frame, NULL }, NULL, FALSE);
  return FALSE;
}

static void
on_opened (RwVideoWindow *self)
{
  if (!self->awaits_frame || !rw_document_get_scene (self->document) || !self->carriageways)
    return;
  self->awaits_frame = FALSE;
  add_roads (self);
}

/* Without imagery, the mosaic becomes it, so that the roads have their ground under them. */
static void
on_add (RwVideoWindow *self)
{
  static const RwActivityClass class = { .work = write_rasters,
                                         .done = on_frame_written,
                                         .free = job_free };
  double fraction;

  if (self->has_tried_frame && !rw_document_get_scene (self->document) &&
      (rw_activities_get_shown (rw_work_bar_get_activities (self->bar), &fraction) ||
       rw_activities_get_shown (rw_document_get_activities (self->document), &fraction)))
    return; /* the frame is on its way */
  if (rw_document_get_scene (self->document) || self->has_tried_frame) {
    self->awaits_frame = FALSE;
    add_roads (self);
    return;
  }
  self->has_tried_frame = TRUE;
  start (self, &class, _ ("Saving"),
         (Job){ .path = rw_places_new_folder ("video"),
                .crs = g_strdup (self->pairs.control.ground_crs),
                .motion = rw_motion_ref (self->motion),
                .to_ground = self->pairs.to_ground },
         NULL);
}

static void
on_scene_changed (RwVideoWindow *self)
{
  RwScene *scene = rw_document_get_scene (self->document);
  RwTileSource source =
      scene ? rw_tile_source_for_imagery (rw_scene_get_imagery (scene)) : (RwTileSource){ 0 };
  g_autoptr (GError) error = NULL;

  rw_picture_view_set_source (self->ground, scene ? &source : NULL, _ ("Imagery"));
  gtk_widget_set_visible (GTK_WIDGET (self->ground), scene != NULL);
  if (rw_document_get_project (self->document))
    rw_pairs_convert (&self->pairs, get_ground_crs (self), &error);
  report (self, error);
}

static void
rw_video_window_dispose (GObject *object)
{
  RwVideoWindow *self = RW_VIDEO_WINDOW (object);

  if (self->document)
    g_signal_handlers_disconnect_by_data (self->document, self);
  G_OBJECT_CLASS (rw_video_window_parent_class)->dispose (object);
  g_clear_object (&self->document);
  g_clear_pointer (&self->motion, rw_motion_unref);
  forget_roads (self);
  rw_pairs_clear (&self->pairs);
}

static void
rw_video_window_class_init (RwVideoWindowClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rw_video_window_dispose;
  g_type_ensure (RW_TYPE_PICTURE_VIEW);
  g_type_ensure (RW_TYPE_WORK_BAR);
  gtk_widget_class_set_template_from_resource (widget,
                                               "/org/roadwright/Roadwright/ui/video-window.ui");
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, pages);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, add);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, rasters);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, show_motion);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, strictness);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, frame);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, ground);
  gtk_widget_class_bind_template_child (widget, RwVideoWindow, bar);
  gtk_widget_class_bind_template_callback (widget, gtk_widget_hide_on_delete);
  gtk_widget_class_bind_template_callback (widget, rw_dialog_close_on_key);
  gtk_widget_class_bind_template_callback (widget, rw_work_bar_fail);
  gtk_widget_class_bind_template_callback (widget, on_open_video);
  gtk_widget_class_bind_template_callback (widget, on_open_folder);
  gtk_widget_class_bind_template_callback (widget, on_open_corners);
  gtk_widget_class_bind_template_callback (widget, on_save_rasters);
  gtk_widget_class_bind_template_callback (widget, on_strictness);
  gtk_widget_class_bind_template_callback (widget, on_pressed);
  gtk_widget_class_bind_template_callback (widget, on_dragged);
  gtk_widget_class_bind_template_callback (widget, on_take_back);
  gtk_widget_class_bind_template_callback (widget, on_draw);
  gtk_widget_class_bind_template_callback (widget, on_add);
  gtk_widget_class_bind_template_callback (widget, refit);
  gtk_widget_class_bind_template_callback (widget, refresh);
}

static void
rw_video_window_init (RwVideoWindow *self)
{
  rw_pairs_reset (&self->pairs, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
rw_video_window_new (RwDocument *document, RwDisplay *display)
{
  RwVideoWindow *self = g_object_new (RW_TYPE_VIDEO_WINDOW, NULL);

  self->document = g_object_ref (document);
  self->display = display;
  g_signal_connect_swapped (document, "scene-changed", G_CALLBACK (on_scene_changed), self);
  g_signal_connect_data (document, "opened", G_CALLBACK (on_opened), self, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  on_scene_changed (self);
  return GTK_WINDOW (self);
}
