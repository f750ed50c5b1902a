/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints the canvas: the ground, the lines, what is picked out, and the tool. */
#include "rw-canvas-private.h"

#include "rw-draw-map.h"
#include "workspace/rw-visits.h"

#include <glib/gi18n.h>

#define FINEST_GRID_PX 8.0
#define COARSEST_EVIDENCE_M 6.4 /* a pixel; see rw_tile_source_for_probability */

#define MOST_STRETCH 6.0 /* of lines that stand in; more would blot out the ground */

enum {
  LINES_DUE_US = 7000 /* into a frame; lines that take longer follow in a later one */
};

typedef void (*PaintFunc) (RwCanvas *self, cairo_t *cr, guint layer);

static void
paint_layer (RwCanvas *self, cairo_t *cr, guint layer, PaintFunc paint)
{
  RwLook look = rw_display_get_look (self->display, layer);

  if (!look.visible)
    return;
  rw_draw_begin_opacity (cr, look.opacity);
  paint (self, cr, layer);
  rw_draw_end_opacity (cr, look.opacity);
}

static void
add_box (cairo_t *cr, const RwViewport *view, RwBox box)
{
  box = rw_box_intersection (box, rw_viewport_get_bounds (view));
  RwPoint from = rw_viewport_to_screen (view, rw_point (box.x0, box.y1)),
          to = rw_viewport_to_screen (view, rw_point (box.x1, box.y0));
  if (!rw_box_is_empty (box))
    cairo_rectangle (cr, round (from.x), round (from.y), round (to.x) - round (from.x),
                     round (to.y) - round (from.y));
}

static void
paint_imagery (RwCanvas *self, cairo_t *cr, guint layer)
{
  RwPicture picture = rw_display_get_picture (self->display);
  int scale = gtk_widget_get_scale_factor (GTK_WIDGET (self));
  gboolean swipes = self->other && !rw_canvas_has_other_inset (self);
  double divide = swipes ? round (picture.swipe * self->view->width) : 0;
  gboolean is_toned = !rw_tone_is_neutral (picture.tone);

  cairo_set_source_rgb (cr, 0.22, 0.22, 0.23);
  add_box (cr, self->view, rw_imagery_get_bounds (self->shown));
  cairo_fill (cr);
  if (is_toned)
    cairo_push_group (cr);
  for (int side = !swipes; side < 2; side++) {
    cairo_save (cr);
    cairo_rectangle (cr, side * divide, 0, side ? self->view->width : divide, self->view->height);
    cairo_clip (cr);
    self->missing_tiles +=
        rw_tiles_draw (side ? self->imagery : self->other, cr, self->view, scale);
    cairo_restore (cr);
  }
  if (is_toned) {
    rw_tone_apply (picture.tone, cairo_get_group_target (cr));
    cairo_pop_group_to_source (cr);
    cairo_paint (cr);
  }
  if (swipes)
    rw_draw_line (cr, self->view,
                  &(RwLine){ (RwPoint[]){ rw_viewport_to_ground (self->view, rw_point (divide, 0)),
                                          rw_viewport_to_ground (
                                              self->view, rw_point (divide, self->view->height)) },
                             2, 0 },
                  RW_PEN_GUIDE);
}

static void
paint_evidence (RwCanvas *self, cairo_t *cr, guint layer)
{
  rw_tiles_draw (self->evidence, cr, self->view, 1);
}

/* A veil over the squares that have not been looked at. */
static void
paint_visits (RwCanvas *self, cairo_t *cr, guint layer)
{
  RwBox box = rw_box_intersection (rw_imagery_get_bounds (self->shown),
                                   rw_viewport_get_bounds (self->view));
  g_autoptr (GArray) seen = rw_visits_get (rw_document_get_project (self->document), box);
  double line = self->view->scale;

  if (rw_box_is_empty (box))
    return;
  cairo_save (cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  add_box (cr, self->view, box);
  for (guint i = 0; i < seen->len; i++)
    add_box (cr, self->view, rw_box_intersection (box, g_array_index (seen, RwBox, i)));
  cairo_set_source_rgb (cr, 0.05, 0.08, 0.25);
  cairo_fill (cr);
  cairo_restore (cr);

  if (RW_VISIT_SQUARE_M < FINEST_GRID_PX * line)
    return;
  for (int i = (int) ceil (box.x0 / RW_VISIT_SQUARE_M); i * RW_VISIT_SQUARE_M < box.x1; i++)
    add_box (cr, self->view,
             (RwBox){ i * RW_VISIT_SQUARE_M, box.y0, i * RW_VISIT_SQUARE_M + line, box.y1 });
  for (int j = (int) ceil (box.y0 / RW_VISIT_SQUARE_M); j * RW_VISIT_SQUARE_M < box.y1; j++)
    add_box (cr, self->view,
             (RwBox){ box.x0, j * RW_VISIT_SQUARE_M, box.x1, j * RW_VISIT_SQUARE_M + line });
  cairo_set_source_rgba (cr, 1, 1, 1, 0.5);
  cairo_fill (cr);
}

static void
paint_ground (RwCanvas *self, cairo_t *cr)
{
  cairo_set_source_rgb (cr, 0.14, 0.14, 0.15);
  cairo_paint (cr);
  if (self->imagery)
    paint_layer (self, cr, RW_LAYER_IMAGERY, paint_imagery);
  if (self->imagery && self->lines)
    paint_layer (self, cr, RW_LAYER_VISITS, paint_visits);
}

static void
repaint_ground (RwCanvas *self)
{
  RwSheet *sheet = &self->ground;
  int scale = gtk_widget_get_scale_factor (GTK_WIDGET (self)), width = self->view->width * scale,
      height = self->view->height * scale;

  if (!sheet->surface || cairo_image_surface_get_width (sheet->surface) != width ||
      cairo_image_surface_get_height (sheet->surface) != height) {
    g_clear_pointer (&sheet->surface, cairo_surface_destroy);
    sheet->surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);
    cairo_surface_set_device_scale (sheet->surface, scale, scale);
  }
  cairo_t *cr = cairo_create (sheet->surface);
  self->missing_tiles = 0;
  paint_ground (self, cr);
  cairo_destroy (cr);
  sheet->view = *self->view;
  self->ground_is_valid = TRUE;
}

/* A sheet that was painted for another view is moved and stretched to stand in. */
static void
show (const RwCanvas *self, cairo_t *cr, RwSheet sheet)
{
  double stretch = sheet.view.scale / self->view->scale;

  if (!sheet.surface || stretch > MOST_STRETCH)
    return;
  RwPoint corner =
      rw_viewport_to_screen (self->view, rw_viewport_to_ground (&sheet.view, rw_point (0, 0)));
  cairo_save (cr);
  cairo_translate (cr, round (corner.x), round (corner.y));
  cairo_scale (cr, stretch, stretch);
  cairo_set_source_surface (cr, sheet.surface, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_FAST);
  cairo_paint (cr);
  cairo_restore (cr);
}

gboolean
rw_canvas_draw (GtkWidget *widget, cairo_t *cr)
{
  RwCanvas *self = RW_CANVAS (widget);
  const RwSuggestion *suggestion = rw_selection_get_shown_suggestion (self->selection);
  gint64 lines_due = g_get_monotonic_time () + LINES_DUE_US;
  gboolean has_lines = self->lines && !self->lines_hidden;

  if (!self->lines && !self->imagery)
    return GDK_EVENT_STOP;
  if (has_lines)
    rw_line_painter_ask (self->lines, self->view, gtk_widget_get_scale_factor (widget));
  if (!self->ground_is_valid || !rw_viewport_equal (&self->ground.view, self->view))
    repaint_ground (self);
  show (self, cr, self->ground);
  if (has_lines) {
    if (self->evidence)
      paint_layer (self, cr, RW_LAYER_EVIDENCE, paint_evidence);
    show (self, cr, rw_line_painter_get (self->lines, lines_due));
    if (suggestion && rw_display_get_symbology (self->display)->style != RW_STYLE_RESULT)
      rw_draw_before_and_after (cr, self->view, rw_document_get_map (self->document), suggestion);
    g_signal_emit_by_name (self, "draw-overlay", cr, self->view);
    if (self->tool)
      self->tool->class->draw (self->tool, cr, self->view);
  }
  if (rw_display_get_look (self->display, RW_LAYER_EVIDENCE).visible &&
      self->view->scale > COARSEST_EVIDENCE_M)
    rw_draw_label (cr, self->view, rw_point (12, 36), _ ("Zoom in to see the road evidence."));
  rw_canvas_draw_insets (self, cr);
  rw_draw_scale_bar (cr, self->view);
  return GDK_EVENT_STOP;
}
