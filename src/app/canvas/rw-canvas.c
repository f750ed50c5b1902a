/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-canvas-private.h"

#include "appearance/rw-evidence.h"
#include "rw-pictures.h"
#include "workspace/rw-visits.h"

#define FLIGHT_US 220000.0
#define FIT_MARGIN 0.02    /* of the sheet's size */
#define FOCUS_MARGIN 0.25  /* of what is looked at */
#define FOCUS_ZOOM 3.0     /* screen pixels for each of the imagery, at most */
#define FINEST_FOCUS_M 0.2 /* a pixel */
#define EDGE_SHARE 0.08    /* of the view */
#define SETTING_VIEW "view"

enum {
  SETTLE_MS = 250
};

G_DEFINE_FINAL_TYPE (RwCanvas, rw_canvas, GTK_TYPE_DRAWING_AREA)

void
rw_canvas_refresh (RwCanvas *self)
{
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit_by_name (self, "status-changed");
}

static void
note_visit (RwCanvas *self, RwScene *scene)
{
  g_autoptr (GError) error = NULL;

  if (self->view->scale > fmax (RW_VISIT_COARSEST_SCALE, rw_imagery_get_resolution (self->shown)) ||
      self->missing_tiles)
    return;
  rw_visits_mark (rw_document_get_project (self->document), rw_imagery_get_bounds (self->shown),
                  rw_viewport_get_bounds (self->view), &error);
  rw_document_report (self->document, error);
  g_signal_emit_by_name (self->display, "changed");
}

static gboolean
on_settled (gpointer data)
{
  RwCanvas *self = data;
  RwScene *scene = rw_document_get_scene (self->document);

  self->settling = 0;
  if (scene) {
    note_visit (self, scene);
    rw_prefetch_around (self->prefetch, rw_document_get_tool_scene (self->document),
                        self->view->centre);
  }
  gtk_widget_queue_draw (GTK_WIDGET (self));
  return G_SOURCE_REMOVE;
}

static void
view_changed (RwCanvas *self)
{
  g_clear_handle_id (&self->settling, g_source_remove);
  self->settling = g_timeout_add (SETTLE_MS, on_settled, self);
  rw_activities_make_way (rw_document_get_activities (self->document));
  if (self->imagery && self->view->width > 1 &&
      rw_display_get_look (self->display, RW_LAYER_IMAGERY).visible)
    rw_tiles_ask (self->imagery, self->view, gtk_widget_get_scale_factor (GTK_WIDGET (self)));
  rw_canvas_refresh (self);
}

static void
stop_flying (RwCanvas *self)
{
  if (self->flight)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->flight);
  self->flight = 0;
  rw_display_set_destination (self->display, RW_BOX_EMPTY);
  self->fitted = FALSE;
}

void
rw_canvas_moved (RwCanvas *self)
{
  stop_flying (self);
  view_changed (self);
}

static gboolean
on_flight (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  RwCanvas *self = RW_CANVAS (widget);
  double t = fmin (1, (double) (g_get_monotonic_time () - self->flight_start) / FLIGHT_US),
         eased = t * t * (3 - 2 * t);

  self->view->centre = rw_mix (self->flight_from.centre, self->flight_to.centre, eased);
  self->view->scale =
      self->flight_from.scale * pow (self->flight_to.scale / self->flight_from.scale, eased);
  view_changed (self);
  if (t < 1)
    return G_SOURCE_CONTINUE;
  self->flight = 0;
  rw_display_set_destination (self->display, RW_BOX_EMPTY);
  rw_canvas_hover (self);
  return G_SOURCE_REMOVE;
}

static void
fly_to (RwCanvas *self, RwViewport view)
{
  stop_flying (self);
  self->flight_from = *self->view;
  self->flight_to = view;
  rw_display_set_destination (self->display, rw_viewport_get_bounds (&view));
  self->flight_start = g_get_monotonic_time ();
  self->flight = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_flight, NULL, NULL);
}

static RwBox
with_margin (RwBox box, double share)
{
  return rw_box_grow (box, share * fmax (box.x1 - box.x0, box.y1 - box.y0));
}

static RwViewport
view_of (const RwCanvas *self, RwBox box)
{
  RwViewport view = *self->view;

  rw_viewport_fit (&view, with_margin (box, FOCUS_MARGIN),
                   fmax (FINEST_FOCUS_M,
                         self->shown ? rw_imagery_get_resolution (self->shown) / FOCUS_ZOOM : 0));
  return view;
}

static void
on_look_at (RwCanvas *self, const RwBox *box, gboolean at_once)
{
  self->awaited = *box;
  if (self->view->width <= 1)
    return;
  if (!at_once) {
    fly_to (self, view_of (self, *box));
    return;
  }
  *self->view = view_of (self, *box);
  rw_canvas_moved (self);
  rw_canvas_hover (self);
}

static void
on_expect (RwCanvas *self, const RwBox *box)
{
  RwViewport view = view_of (self, *box);

  if (self->imagery && view.width > 1)
    rw_tiles_expect (self->imagery, &view);
}

static void
on_follow (RwCanvas *self, const RwPoint *ground)
{
  RwViewport view = *self->view;

  view.centre = *ground;
  if (!rw_box_contains (rw_box_grow (rw_viewport_get_bounds (self->view),
                                     -EDGE_SHARE * view.scale * MIN (view.width, view.height)),
                        *ground))
    fly_to (self, view);
}

void
rw_canvas_zoom (RwCanvas *self, double factor)
{
  if (self->flight) { /* or what it was to show would stay out of view */
    self->view->centre = self->flight_to.centre;
    self->view->scale = self->flight_to.scale;
  }
  rw_viewport_zoom (self->view,
                    self->has_pointer
                        ? self->pointer
                        : rw_point (self->view->width / 2.0, self->view->height / 2.0),
                    factor);
  rw_canvas_moved (self);
}

void
rw_canvas_fit (RwCanvas *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);
  RwBox bounds = workspace     ? rw_workspace_get_bounds (workspace)
                 : self->shown ? rw_imagery_get_bounds (self->shown)
                               : RW_BOX_EMPTY;

  if (!rw_box_is_empty (bounds))
    rw_viewport_fit (self->view, with_margin (bounds, FIT_MARGIN), 0);
  rw_canvas_moved (self);
  self->fitted = TRUE;
}

void
rw_canvas_hide_lines (RwCanvas *self, gboolean hidden)
{
  self->lines_hidden = hidden;
  if (self->display)
    rw_display_hide_lines (self->display, hidden);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_tiles (const GError *error, gpointer data)
{
  RwCanvas *self = data;

  rw_document_report (self->document, error);
  self->ground_is_valid = FALSE;
  if (!self->settling)
    self->settling = g_timeout_add (SETTLE_MS, on_settled, self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
show_other (RwCanvas *self, RwImagery *other)
{
  if (other == self->other_shown)
    return;
  g_clear_pointer (&self->other, rw_tiles_free);
  self->other_shown = other; /* the tiles keep it alive */
  self->other = other ? rw_tiles_new (rw_tile_source_for_imagery (other), on_tiles, self) : NULL;
}

static void
show_imagery (RwCanvas *self, RwImagery *imagery)
{
  if (imagery && self->shown &&
      g_str_equal (rw_imagery_get_path (imagery), rw_imagery_get_path (self->shown)) &&
      rw_same (rw_imagery_get_shift (imagery), rw_imagery_get_shift (self->shown)))
    return;
  g_clear_pointer (&self->imagery, rw_tiles_free);
  g_clear_pointer (&self->overview, rw_tiles_free);
  rw_imagery_unref (self->shown);
  self->shown = imagery ? rw_imagery_ref (imagery) : NULL;
  self->overview =
      imagery ? rw_tiles_new (rw_tile_source_for_imagery (imagery), on_tiles, self) : NULL;
  self->imagery =
      imagery ? rw_tiles_new (rw_tile_source_for_imagery (imagery), on_tiles, self) : NULL;
  self->ground_is_valid = FALSE;
}

static void
on_previewed (RwCanvas *self)
{
  show_imagery (self, rw_document_get_preview (self->document));
  rw_canvas_fit (self);
}

static void
on_scene_changed (RwCanvas *self)
{
  RwScene *scene = rw_document_get_scene (self->document);

  show_imagery (self, scene ? rw_scene_get_imagery (scene) : NULL);
  g_clear_pointer (&self->evidence, rw_tiles_free);
  if (scene)
    self->evidence = rw_tiles_new (
        rw_tile_source_for_probability (rw_scene_get_evidence (scene), RW_EVIDENCE_AXIS,
                                        rw_scene_ref (scene), (GDestroyNotify) rw_scene_unref),
        on_tiles, self);
  self->ground_is_valid = FALSE;
  view_changed (self);
}

static void
on_closing (RwCanvas *self)
{
  g_autoptr (GVariant) view = g_variant_ref_sink (
      g_variant_new ("(ddd)", self->view->centre.x, self->view->centre.y, self->view->scale));
  g_autofree char *text = self->fitted ? NULL : g_variant_print (view, FALSE);

  rw_project_set (rw_document_get_project (self->document), SETTING_VIEW, text,
                  NULL); /* no work depends on it */
  show_other (self, NULL);
  show_imagery (self, NULL);
}

static void
on_opened (RwCanvas *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);
  const char *text = workspace ? rw_project_get (workspace->project, SETTING_VIEW) : NULL;
  g_autoptr (GVariant) stored =
      text ? g_variant_parse (G_VARIANT_TYPE ("(ddd)"), text, NULL, NULL, NULL) : NULL;
  RwViewport view = *self->view;

  g_clear_pointer (&self->lines, rw_line_painter_free);
  if (workspace)
    self->lines = rw_line_painter_new (&(RwEditor){ .document = self->document,
                                                    .selection = self->selection,
                                                    .display = self->display },
                                       (GSourceOnceFunc) gtk_widget_queue_draw, self);
  show_other (self, workspace ? workspace->other : NULL);
  if (rw_document_get_preview (self->document) && !self->fitted)
    return; /* the operator is already looking around */
  self->drag = RW_DRAG_NONE;
  rw_canvas_fit (self);
  if (stored)
    g_variant_get (stored, "(ddd)", &view.centre.x, &view.centre.y, &view.scale);
  if (stored && view.scale > 0 &&
      rw_box_contains (rw_workspace_get_bounds (workspace), view.centre)) {
    rw_viewport_fit (self->view, rw_box_around (view.centre, 0), view.scale);
    rw_canvas_moved (self);
  }
}

static void
on_map_changed (RwCanvas *self, const GPtrArray *changes)
{
  self->ground_is_valid &= !self->other; /* the swipe gives way to a suggestion's inset */
  if (self->lines)
    rw_line_painter_update (self->lines, changes);
  rw_canvas_refresh (self);
}

static void
on_selected (RwCanvas *self)
{
  on_map_changed (self, NULL);
}

static void
on_looks_changed (RwCanvas *self)
{
  const RwWorkspace *workspace = rw_document_get_workspace (self->document);

  show_other (self, workspace ? workspace->other : NULL);
  self->ground_is_valid = FALSE;
  on_map_changed (self, NULL);
}

void
rw_canvas_set_editor (RwCanvas *self, const RwEditor *editor)
{
  g_return_if_fail (RW_IS_CANVAS (self) && !self->document);

  self->document = g_object_ref (editor->document);
  self->selection = g_object_ref (editor->selection);
  self->display = g_object_ref (editor->display);
  self->view = rw_display_get_view (self->display);
  g_object_connect (self->document, "swapped-object-signal::closing", on_closing, self,
                    "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::scene-changed", on_scene_changed, self,
                    "swapped-object-signal::map-changed", on_map_changed, self,
                    "swapped-object-signal::previewed", on_previewed, self, NULL);
  g_object_connect (self->selection, "swapped-object-signal::changed", on_selected, self, NULL);
  g_object_connect (self->display, "swapped-object-signal::changed", on_looks_changed, self,
                    "swapped-object-signal::refresh", rw_canvas_refresh, self,
                    "swapped-object-signal::look-at", on_look_at, self,
                    "swapped-object-signal::follow", on_follow, self,
                    "swapped-object-signal::expect", on_expect, self, NULL);
}

void
rw_canvas_set_tool (RwCanvas *self, RwTool *tool)
{
  self->tool = tool;
  self->drag = RW_DRAG_NONE;
  rw_canvas_update_cursor (self);
  rw_canvas_hover (self);
}

gboolean
rw_canvas_is_complete (RwCanvas *self)
{
  return self->ground_is_valid && rw_viewport_equal (&self->ground.view, self->view) &&
         !self->missing_tiles && (!self->lines || rw_line_painter_is_done (self->lines));
}

/* When an info bar takes room, the ground stays where it is under the pointer. */
static void
rw_canvas_size_allocate (GtkWidget *widget, GtkAllocation *allocation)
{
  RwCanvas *self = RW_CANVAS (widget);
  gboolean same_width = allocation->width == self->view->width;
  gboolean had_size = self->view->width > 1;
  int growth = allocation->height - self->view->height, top = 0;

  GTK_WIDGET_CLASS (rw_canvas_parent_class)->size_allocate (widget, allocation);
  gtk_widget_translate_coordinates (widget, gtk_widget_get_toplevel (widget), 0, 0, NULL, &top);
  self->view->width = allocation->width;
  self->view->height = allocation->height;
  if (!had_size && !rw_box_is_empty (self->awaited))
    on_look_at (self, &self->awaited, FALSE);
  else if (same_width && top != self->top)
    rw_viewport_pan (self->view, rw_point (0, growth / 2.0));
  else if (self->fitted && (!same_width || growth))
    rw_canvas_fit (self);
  self->top = top;
}

static void
rw_canvas_dispose (GObject *object)
{
  RwCanvas *self = RW_CANVAS (object);

  g_clear_handle_id (&self->settling, g_source_remove);
  g_clear_pointer (&self->imagery, rw_tiles_free);
  g_clear_pointer (&self->overview, rw_tiles_free);
  g_clear_pointer (&self->evidence, rw_tiles_free);
  g_clear_pointer (&self->prefetch, rw_prefetch_free);
  g_clear_pointer (&self->shown, rw_imagery_unref);
  g_clear_pointer (&self->ground.surface, cairo_surface_destroy);
  g_clear_pointer (&self->lines, rw_line_painter_free);
  g_clear_object (&self->document);
  g_clear_object (&self->selection);
  g_clear_object (&self->display);
  G_OBJECT_CLASS (rw_canvas_parent_class)->dispose (object);
}

static void
rw_canvas_class_init (RwCanvasClass *class)
{
  G_OBJECT_CLASS (class)->dispose = rw_canvas_dispose;
  GTK_WIDGET_CLASS (class)->size_allocate = rw_canvas_size_allocate;
  GTK_WIDGET_CLASS (class)->draw = rw_canvas_draw;
  rw_canvas_class_init_input (GTK_WIDGET_CLASS (class));
  g_signal_new ("status-changed", RW_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("draw-overlay", RW_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                2, G_TYPE_POINTER, G_TYPE_POINTER);
}

static void
rw_canvas_init (RwCanvas *self)
{

  self->awaited = RW_BOX_EMPTY;
  self->prefetch = rw_prefetch_new ();
  gtk_widget_set_can_focus (GTK_WIDGET (self), TRUE);
  gtk_widget_add_events (GTK_WIDGET (self), GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK |
                                                GDK_POINTER_MOTION_MASK | GDK_LEAVE_NOTIFY_MASK |
                                                GDK_SCROLL_MASK | GDK_SMOOTH_SCROLL_MASK);
}
