/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each part draws at the origin, and moves that down past itself. */
#include "rw-page-margin.h"

#include "geometry/rw-geometry.h"
#include "rw-crs.h"
#include "rw-draw-map.h"
#include "rw-page-text.h"

#include <glib/gi18n.h>

#define TITLE_SIZE 13.0
#define TEXT_SIZE 8.5
#define SMALL_SIZE 7.0
#define GAP_DOTS 24.0
#define ROW_DOTS 22.0
#define SAMPLE_DOTS 34.0
#define BAR_DOTS 6.0
#define ARROW_DOTS 22.0

static void
write_paragraph (cairo_t *cr, const char *text, double size, gboolean bold, double width)
{
  g_autoptr (PangoLayout) layout = rw_page_text (cr, text, size, bold);

  pango_layout_set_width (layout, (int) (width * PANGO_SCALE));
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  cairo_move_to (cr, 0, 0);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
  cairo_translate (cr, 0, rw_page_measure (layout).y + 4);
}

/* @align is the share of the text that lies left of @at, which is level with its middle. */
static void
write_at (cairo_t *cr, const char *text, double size, RwPoint at, double align)
{
  g_autoptr (PangoLayout) layout = rw_page_text (cr, text, size, FALSE);
  RwPoint extent = rw_page_measure (layout);

  cairo_move_to (cr, at.x - align * extent.x, at.y - extent.y / 2);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static void
draw_legend (const RwPageMargin *self, cairo_t *cr, RwBox shown, double width)
{
  g_autoptr (GArray) legend = rw_symbology_get_legend (&(RwSymbology){ .style = RW_STYLE_CHANGES });
  g_autoptr (GPtrArray) roads = rw_map_get_roads (self->map, shown);
  RwViewport view = { .scale = 1, .width = (int) SAMPLE_DOTS, .height = (int) ROW_DOTS };
  double metres[RW_N_PENS] = { 0 };

  g_ptr_array_extend_and_steal (roads, rw_map_get_removed (self->map, shown));
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_autoptr (GPtrArray) pieces = rw_line_clip (road->line, shown);
    for (guint k = 0; k < pieces->len; k++)
      metres[rw_pen_for_status (road->status)] += rw_line_length (pieces->pdata[k]);
  }
  write_paragraph (cr, _ ("Roads on this sheet"), TEXT_SIZE, TRUE, width);
  for (guint i = 0; i < legend->len; i++) {
    RwPen pen = g_array_index (legend, RwLegendEntry, i).pen;
    g_autofree char *length = g_strdup_printf (_ ("%.2f km"), metres[pen] / 1000);
    rw_draw_line (
        cr, &view,
        &(RwLine){ (RwPoint[]){ { 3 - SAMPLE_DOTS / 2, 0 }, { SAMPLE_DOTS / 2 - 2, 0 } }, 2, 0 },
        pen);
    write_at (cr, g_array_index (legend, RwLegendEntry, i).meaning, TEXT_SIZE,
              rw_point (SAMPLE_DOTS + 10, ROW_DOTS / 2), 0);
    write_at (cr, length, TEXT_SIZE, rw_point (width, ROW_DOTS / 2), 1);
    cairo_translate (cr, 0, ROW_DOTS);
  }
}

static void
draw_scale_bar (cairo_t *cr, const RwViewport *view, double width)
{
  double metres = rw_round_length (width * view->scale), length = metres / view->scale;
  int parts = rw_round_length (metres * 0.99) < 0.45 * metres ? 5 : 4;
  g_autofree char *text = rw_format_round_length (metres);

  for (int k = 0; k < parts; k += 2)
    cairo_rectangle (cr, length * k / parts, 0, length / parts, BAR_DOTS);
  cairo_fill (cr);
  cairo_rectangle (cr, 0, 0, length, BAR_DOTS);
  cairo_set_line_width (cr, 0.8);
  cairo_stroke (cr);
  write_at (cr, "0", SMALL_SIZE, rw_point (0, BAR_DOTS + 9), 0);
  write_at (cr, text, SMALL_SIZE, rw_point (length, BAR_DOTS + 9), 1);
  cairo_translate (cr, 0, BAR_DOTS + 16);
}

/* True north, which a projection turns away from the top of the page. */
static void
draw_north (const RwPageMargin *self, cairo_t *cr, RwPoint centre)
{
  g_autoptr (RwTransform) there = rw_transform_new (self->ground_crs, RW_CRS_WGS84, "", NULL);
  g_autoptr (RwTransform) back = rw_transform_new (RW_CRS_WGS84, self->ground_crs, "", NULL);
  RwPoint north = centre;

  if (!self->ground_crs || !there || !back || !rw_transform_points (there, &north, 1))
    return;
  north.y += 0.001;
  if (!rw_transform_points (back, &north, 1))
    return;
  cairo_save (cr);
  cairo_translate (cr, ARROW_DOTS / 2, ARROW_DOTS);
  cairo_rotate (cr, G_PI / 2 - rw_heading (rw_sub (north, centre)));
  cairo_move_to (cr, 0, -ARROW_DOTS);
  cairo_line_to (cr, 0.4 * ARROW_DOTS, ARROW_DOTS);
  cairo_line_to (cr, 0, 0.55 * ARROW_DOTS);
  cairo_line_to (cr, -0.4 * ARROW_DOTS, ARROW_DOTS);
  cairo_fill (cr);
  cairo_restore (cr);
  write_at (cr, _ ("True north"), TEXT_SIZE, rw_point (SAMPLE_DOTS + 10, ARROW_DOTS), 0);
  cairo_translate (cr, 0, 2 * ARROW_DOTS + GAP_DOTS);
}

void
rw_page_draw_margin (const RwPageMargin *self, cairo_t *cr, const RwViewport *view)
{
  double width = self->width;
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%F");
  g_autofree char *crs = rw_crs_get_name (self->crs);
  g_autofree char *ratio = g_strdup_printf (_ ("Scale 1 : %.0f"), self->scale);
  g_autofree char *notes = g_strdup_printf (
      _ ("Grid: %s\nThe scale holds when printed at 100 %%.\nMade with Roadwright on %s."), crs,
      date);

  cairo_set_source_rgb (cr, 0, 0, 0);
  write_paragraph (cr, self->title, TITLE_SIZE, TRUE, width);
  cairo_translate (cr, 0, GAP_DOTS / 2);
  draw_legend (self, cr, rw_viewport_get_bounds (view), width);
  cairo_translate (cr, 0, GAP_DOTS);
  write_paragraph (cr, ratio, TEXT_SIZE, TRUE, width);
  draw_scale_bar (cr, view, width);
  cairo_translate (cr, 0, GAP_DOTS);
  draw_north (self, cr, view->centre);
  write_paragraph (cr, notes, SMALL_SIZE, FALSE, width);
}
