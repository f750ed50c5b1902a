/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two small maps in the canvas's corners: the overview, and the other date's imagery of the
 * suggestion under review. */
#include "rw-canvas-private.h"
#include "rw-draw-map.h"

#include <glib/gi18n.h>

#define EDGE_PX 10.0
#define OVERVIEW_PX 180.0
#define OTHER_SHARE 0.32 /* of the canvas's width and height */
#define OTHER_CONTEXT_M 20.0
#define SMALLEST_MARK_PX 4.0

typedef struct {
  RwViewport view; /* its width is 0 if the inset does not show */
  RwPoint corner;  /* its top left on the canvas */
} Inset;

gboolean
rw_canvas_has_other_inset (RwCanvas *self)
{
  return self->other && rw_selection_get_shown_suggestion (self->selection);
}

static Inset
place_other (RwCanvas *self)
{
  Inset inset = { 0 };

  if (!rw_canvas_has_other_inset (self))
    return inset;
  inset.view.width = (int) (OTHER_SHARE * self->view->width);
  inset.view.height = (int) (OTHER_SHARE * self->view->height);
  inset.corner = rw_point (self->view->width - inset.view.width - EDGE_PX, EDGE_PX);
  rw_viewport_fit (
      &inset.view,
      rw_box_grow (rw_suggestion_get_focus (rw_selection_get_shown_suggestion (self->selection),
                                            rw_document_get_map (self->document)),
                   OTHER_CONTEXT_M),
      0);
  return inset;
}

static Inset
place_overview (RwCanvas *self)
{
  Inset inset = { 0 };

  if (!self->overview || !rw_display_get_look (self->display, RW_LAYER_OVERVIEW).visible)
    return inset;

  RwBox sheet = rw_imagery_get_bounds (self->shown);
  inset.view.centre = rw_box_centre (sheet);
  inset.view.scale = fmax (sheet.x1 - sheet.x0, sheet.y1 - sheet.y0) / OVERVIEW_PX;
  inset.view.width = (int) ceil ((sheet.x1 - sheet.x0) / inset.view.scale);
  inset.view.height = (int) ceil ((sheet.y1 - sheet.y0) / inset.view.scale);
  inset.corner = rw_point (EDGE_PX, EDGE_PX);
  return inset;
}

/* Leaves @cr saved, with its origin and its clip at the inset. */
static void
begin (RwCanvas *self, cairo_t *cr, const Inset *inset, RwTiles *tiles)
{
  cairo_save (cr);
  cairo_translate (cr, inset->corner.x, inset->corner.y);
  cairo_rectangle (cr, 0, 0, inset->view.width, inset->view.height);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_set_line_width (cr, 4);
  cairo_stroke_preserve (cr);
  cairo_clip (cr);
  cairo_set_source_rgb (cr, 0.22, 0.22, 0.23);
  cairo_paint (cr);
  rw_tiles_draw (tiles, cr, &inset->view, gtk_widget_get_scale_factor (GTK_WIDGET (self)));
}

static void
draw_other (RwCanvas *self, cairo_t *cr, const Inset *inset)
{
  const RwSuggestion *suggestion = rw_selection_get_shown_suggestion (self->selection);
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();

  for (guint i = 0; i < rw_suggestion_count_parts (suggestion) && !self->lines_hidden; i++)
    g_ptr_array_add (lines, rw_suggestion_get_part (suggestion, i)->line);
  begin (self, cr, inset, self->other);
  rw_draw_outlines (cr, &inset->view, lines, 2 * suggestion->width, RW_PEN_SUGGESTED);
  rw_draw_label (cr, &inset->view, rw_point (0, 0), _ ("The other date"));
  cairo_restore (cr);
}

static void
draw_overview (RwCanvas *self, cairo_t *cr, const Inset *inset)
{
  double opacity = rw_display_get_look (self->display, RW_LAYER_OVERVIEW).opacity;
  RwBox seen =
      rw_box_union (rw_viewport_get_bounds (self->view),
                    rw_box_around (self->view->centre, SMALLEST_MARK_PX * inset->view.scale));
  RwPoint corners[] = { { seen.x0, seen.y0 },
                        { seen.x1, seen.y0 },
                        { seen.x1, seen.y1 },
                        { seen.x0, seen.y1 },
                        { seen.x0, seen.y0 } };

  rw_draw_begin_opacity (cr, opacity);
  begin (self, cr, inset, self->overview);
  rw_draw_line (cr, &inset->view, &(RwLine){ .p = corners, .n = G_N_ELEMENTS (corners) },
                RW_PEN_DRAFT);
  cairo_restore (cr);
  rw_draw_end_opacity (cr, opacity);
}

void
rw_canvas_draw_insets (RwCanvas *self, cairo_t *cr)
{
  Inset other = place_other (self), overview = place_overview (self);

  if (other.view.width)
    draw_other (self, cr, &other);
  if (overview.view.width)
    draw_overview (self, cr, &overview);
}

static gboolean
holds (Inset inset, RwPoint pixel)
{
  return inset.view.width && rw_box_contains ((RwBox){ 0, 0, inset.view.width, inset.view.height },
                                              rw_sub (pixel, inset.corner));
}

gboolean
rw_canvas_press_inset (RwCanvas *self, RwPoint pixel)
{
  Inset overview = place_overview (self);

  if (!holds (overview, pixel))
    return holds (place_other (self), pixel);
  self->view->centre = rw_viewport_to_ground (&overview.view, rw_sub (pixel, overview.corner));
  rw_canvas_moved (self);
  return TRUE;
}
