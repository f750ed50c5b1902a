/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-page-grid.h"

#include "rw-crs.h"
#include "rw-page-text.h"
#include "rw-pens.h"

#define LABEL_SIZE 6.5
#define LABEL_GAP_DOTS 4.0
#define WIDEST_MESH_DOTS 330.0

enum {
  PIECES = 16,
  MOST_LINES = 100
};

/* Where @line crosses the frame's bottom, for @axis 0, or its left side. */
static void
label (cairo_t *cr, const RwViewport *view, const RwLine *line, int axis, const char *text)
{
  RwPoint corner = rw_point (0, view->height),
          end = axis ? rw_point (0, 0) : rw_point (view->width, view->height);
  g_autoptr (PangoLayout) layout = rw_page_text (cr, text, LABEL_SIZE, FALSE);
  RwPoint size = rw_page_measure (layout);
  double t;

  for (int i = 1; i < line->n; i++)
    if (rw_segments_cross (corner, end, line->p[i - 1], line->p[i], &t)) {
      RwPoint at = rw_mix (corner, end, t);
      cairo_save (cr);
      cairo_translate (cr, at.x, at.y);
      cairo_rotate (cr, axis ? -G_PI / 2 : 0);
      cairo_move_to (cr, -size.x / 2, axis ? -size.y - LABEL_GAP_DOTS : LABEL_GAP_DOTS);
      pango_cairo_show_layout (cr, layout);
      cairo_restore (cr);
      cairo_new_path (cr);
      return;
    }
}

/* Dark on light, so that it shows on imagery and on paper. */
static void
stroke (cairo_t *cr, const RwViewport *view, const RwLine *line)
{
  cairo_save (cr);
  cairo_rectangle (cr, 0, 0, view->width, view->height);
  cairo_clip (cr);
  for (int i = 0; i < line->n; i++)
    cairo_line_to (cr, line->p[i].x, line->p[i].y);
  cairo_set_source_rgba (cr, 1, 1, 1, 0.45);
  cairo_set_line_width (cr, 1.2);
  cairo_stroke_preserve (cr);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.55);
  cairo_set_line_width (cr, 0.4);
  cairo_stroke (cr);
  cairo_restore (cr);
}

/* The lines on which x is constant, for @axis 0, or y. @span is in the map's coordinates. */
static void
draw_lines (cairo_t *cr, const RwViewport *view, const char *ground_crs, const char *crs,
            RwBox span, int axis, double step)
{
  g_autoptr (RwTransform) to_ground = rw_transform_new (crs, ground_crs, "", NULL);
  RwBox reach = rw_box_grow (span, step);
  double first = ceil ((axis ? span.y0 : span.x0) / step);

  for (int k = 0; to_ground && k < MOST_LINES && (first + k) * step <= (axis ? span.y1 : span.x1);
       k++) {
    double value = (first + k) * step;
    g_autofree char *text = g_strdup_printf ("%.*f%s", (int) fmax (0, -floor (log10 (step) + 1e-9)),
                                             value, rw_crs_is_geographic (crs) ? "°" : "");
    RwPoint points[PIECES + 1];

    for (int i = 0; i <= PIECES; i++)
      points[i] = axis ? rw_point (reach.x0 + (reach.x1 - reach.x0) * i / PIECES, value)
                       : rw_point (value, reach.y0 + (reach.y1 - reach.y0) * i / PIECES);
    if (!rw_transform_points (to_ground, points, PIECES + 1))
      continue;
    for (int i = 0; i <= PIECES; i++)
      points[i] = rw_viewport_to_screen (view, points[i]);
    stroke (cr, view, &(RwLine){ points, PIECES + 1, 0 });
    label (cr, view, &(RwLine){ points, PIECES + 1, 0 }, axis, text);
  }
}

void
rw_page_draw_grid (cairo_t *cr, const RwViewport *view, const char *ground_crs, const char *crs)
{
  g_autoptr (RwTransform) from_ground = rw_transform_new (ground_crs, crs, "", NULL);
  RwBox box = rw_viewport_get_bounds (view);
  RwPoint corners[] = {
    { box.x0, box.y0 }, { box.x1, box.y0 }, { box.x1, box.y1 }, { box.x0, box.y1 }
  };

  cairo_set_source_rgb (cr, 0, 0, 0);
  if (from_ground && rw_transform_points (from_ground, corners, G_N_ELEMENTS (corners))) {
    RwBox span = rw_line_bounds (&(RwLine){ corners, G_N_ELEMENTS (corners), 0 });
    double step = rw_round_length (WIDEST_MESH_DOTS * (span.y1 - span.y0) / view->height);
    for (int axis = 0; axis < 2; axis++)
      draw_lines (cr, view, ground_crs, crs, span, axis, step);
  }
  cairo_set_line_width (cr, 1);
  cairo_rectangle (cr, 0, 0, view->width, view->height);
  cairo_stroke (cr);
}
