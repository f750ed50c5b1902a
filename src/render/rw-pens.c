/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-pens.h"

#include "rw-line-raster.h"

#include <glib/gi18n.h>
#include <pango/pangocairo.h>

#define CASING_PX 2.0
#define HAIRLINES 10000.0 /* more lines than this get thinner still */
#define THINNEST_PX 0.3
#define SMALLEST_STEP_PX 0.8
#define OUTLINE_PX 1.5
#define NARROWEST_OUTLINE_PX 13.0
#define MARGIN_PX 12.0
#define ARROWHEAD_PX 7.0
#define ARROWHEAD_SPACING_PX 90.0
#define LONGEST_SCALE_BAR_PX 140.0

enum {
  MOST_CASED_LINES = 4000,
  MOST_ARROWHEADS = 500,
  MOST_OUTLINES = 200, /* more get a halo, which is quicker */
  LINES_A_STROKE = 16,
  PREFETCH_AHEAD = 8 /* lines */
};

/* Roads are yellow, blue, orange and pink, which stay apart without red or green vision. */
static const struct {
  guint32 rgba;
  double width, core; /* pixels; the core is a dark line down the middle */
  double dashes[2];
} PENS[RW_N_PENS] = {
  [RW_PEN_OLD] = { 0xf5e642ff, 1.6 },
  [RW_PEN_ADDED] = { 0x4d9fffff, 3.4 },
  [RW_PEN_MOVED] = { 0xff7f1aff, 4.4, 1.4 },
  [RW_PEN_REMOVED] = { 0xff9ad5ff, 3, 0, { 4, 7 } },
  [RW_PEN_SUGGESTED] = { 0x8cf5ffff, 2.4, 0, { 8, 7 } },
  [RW_PEN_CONDEMNED] = { 0xff4545ff, 3.6, 0, { 3, 8 } },
  [RW_PEN_REFERENCE] = { 0xd9a6ffff, 1.2, 0, { 16, 5 } },
  [RW_PEN_SELECTED] = { 0xff66e0c0, 7 },
  [RW_PEN_DRAFT] = { 0xff66e0ff, 2.6 },
  [RW_PEN_GUIDE] = { 0xffffffff, 1.4, 0, { 5, 5 } },
  [RW_PEN_CONFIRMED] = { 0x4dffa6ff, 2 },
  [RW_PEN_HIDDEN] = { 0xc78cffff, 3.4, 0, { 10, 7 } },
  [RW_PEN_NOT_JUDGED] = { 0xffffffff, 2, 0, { 0.1, 5 } },
  [RW_PEN_FLAGGED] = { 0xffb030ff, 2.4, 0, { 14, 6 } },
  [RW_PEN_CLASS] = { 0x4d9fffff, 2 },
  { 0xff7f1aff, 3.4 },
  { 0x4dffa6ff, 2, 0, { 7, 5 } },
  { 0xff66e0ff, 4.4, 1.4 },
  { 0x8cf5ffff, 3.4 },
  { 0xff4545ff, 2, 0, { 14, 5 } },
  { 0xc78cffff, 3, 0, { 0.1, 6 } },
  { 0xb8e000ff, 4.4, 1.4 },
  { 0xffc9a0ff, 3.4, 0, { 7, 7 } },
  { 0x00b8b0ff, 5.4, 2 },
};

static void
set_colour (cairo_t *cr, guint32 rgba)
{
  cairo_set_source_rgba (cr, (rgba >> 24) / 255.0, (rgba >> 16 & 255) / 255.0,
                         (rgba >> 8 & 255) / 255.0, (rgba & 255) / 255.0);
}

/* Cuts ab down to @box (Liang and Barsky). Cairo's coordinates overflow at 8 million pixels. */
static gboolean
clip (RwBox box, RwPoint *a, RwPoint *b)
{
  RwPoint start = *a, d = rw_sub (*b, *a);
  const double outward[] = { -d.x, d.x, -d.y, d.y },
               room[] = { a->x - box.x0, box.x1 - a->x, a->y - box.y0, box.y1 - a->y };
  double from = 0, to = 1;

  for (int side = 0; side < 4; side++) {
    if (outward[side] == 0 && room[side] < 0)
      return FALSE;
    if (outward[side] < 0)
      from = fmax (from, room[side] / outward[side]);
    if (outward[side] > 0)
      to = fmin (to, room[side] / outward[side]);
  }
  if (from > 0)
    *a = rw_step (start, d, from);
  if (to < 1)
    *b = rw_step (start, d, to);
  return from <= to;
}

/* Where the segments of lines go: into Cairo's path, or into a raster. */
typedef struct {
  cairo_t *cr;
  RwLineRaster *raster;
  const double *dashes; /* for the raster; or NULL */
  RwPoint pen;
  double dashed; /* pixels along the present run of segments */
} Path;

static void
add_dashes (Path *path, RwPoint from, RwPoint to)
{
  double length = rw_distance (from, to), period = path->dashes[0] + path->dashes[1],
         start = -fmod (path->dashed, period);
  RwPoint way = rw_towards (from, to);

  for (int i = 0; start + i * period <= length; i++) {
    double begin = start + i * period, end = begin + path->dashes[0];
    if (end >= 0)
      rw_line_raster_add (path->raster, rw_step (from, way, fmax (begin, 0)),
                          rw_step (from, way, fmin (end, length)));
  }
  path->dashed += length;
}

static void
add_segment (Path *path, RwPoint from, RwPoint to)
{
  gboolean goes_on = rw_same (from, path->pen);

  path->pen = to;
  path->dashed = goes_on ? path->dashed : 0;
  if (path->dashes) {
    add_dashes (path, from, to);
  } else if (path->raster) {
    rw_line_raster_add (path->raster, from, to);
  } else {
    if (!goes_on)
      cairo_move_to (path->cr, from.x, from.y);
    cairo_line_to (path->cr, to.x, to.y);
  }
}

static void
add_line (Path path, const RwViewport *view, const RwLine *line, double margin)
{
  RwBox box = rw_box_grow ((RwBox){ 0, 0, view->width, view->height }, margin);
  RwPoint last = line->n ? rw_viewport_to_screen (view, line->p[0]) : rw_point (0, 0);

  path.pen = rw_point (NAN, NAN);
  for (int i = 1; i < line->n; i++) {
    RwPoint from = last, to = rw_viewport_to_screen (view, line->p[i]), step = rw_sub (to, from);
    if (i < line->n - 1 && rw_dot (step, step) < SMALLEST_STEP_PX * SMALLEST_STEP_PX)
      continue;
    last = to;
    if ((rw_box_contains (box, from) && rw_box_contains (box, to)) || clip (box, &from, &to))
      add_segment (&path, from, to);
  }
}

/* A few lines at a time: Cairo's cost grows faster than the size of a path. */
static void
stroke (cairo_t *cr, const RwViewport *view, const GPtrArray *lines, RwStroke style)
{
  set_colour (cr, style.rgba);
  cairo_set_line_width (cr, style.width);
  for (guint i = 0; i < lines->len; i++) {
    add_line ((Path){ cr }, view, lines->pdata[i], fmax (MARGIN_PX, style.width));
    if (i % LINES_A_STROKE == LINES_A_STROKE - 1 || i == lines->len - 1)
      cairo_stroke (cr);
  }
}

static const cairo_user_data_key_t DIRECT;

void
rw_draw_allow_direct (cairo_t *cr)
{
  cairo_set_user_data (cr, &DIRECT, cr, NULL);
}

static RwBox
find_screen_box (const RwViewport *view, const GPtrArray *lines)
{
  RwBox box = RW_BOX_EMPTY;

  if (lines->len > LINES_A_STROKE)
    return (RwBox){ 0, 0, view->width, view->height };
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    for (int k = 0; k < line->n; k++)
      box = rw_box_include (box, rw_viewport_to_screen (view, line->p[k]));
  }
  return box;
}

void
rw_draw_lines (cairo_t *cr, const RwViewport *view, const GPtrArray *lines, RwPen pen)
{
  g_return_if_fail (cr && view && lines && pen < RW_N_PENS);

  gboolean are_many = lines->len > MOST_CASED_LINES; /* so that casings would blot out the ground */
  const double *dashes = !are_many && PENS[pen].dashes[1] > 0 ? PENS[pen].dashes : NULL;
  RwStroke strokes[3];
  int n = 0;

  if (lines->len == 0)
    return;
  if (!are_many && pen != RW_PEN_SELECTED)
    strokes[n++] = (RwStroke){ 0x000000b0, PENS[pen].width + CASING_PX };
  strokes[n++] = (RwStroke){ PENS[pen].rgba,
                             are_many ? fmax (THINNEST_PX, fmin (1, sqrt (HAIRLINES / lines->len)))
                                      : PENS[pen].width };
  if (!are_many && PENS[pen].core > 0)
    strokes[n++] = (RwStroke){ 0x000000d0, PENS[pen].core };

  if (cairo_get_user_data (cr, &DIRECT)) {
    Path path = { .raster = rw_line_raster_new (cairo_get_group_target (cr),
                                                find_screen_box (view, lines), strokes, n),
                  .dashes = dashes };
    for (guint i = 0; i < lines->len; i++) {
      __builtin_prefetch (lines->pdata[MIN (i + 2 * PREFETCH_AHEAD, lines->len - 1)]);
      __builtin_prefetch (
          ((const RwLine *) lines->pdata[MIN (i + PREFETCH_AHEAD, lines->len - 1)])->p);
      add_line (path, view, lines->pdata[i], MARGIN_PX);
    }
    rw_line_raster_finish (path.raster);
    return;
  }
  cairo_save (cr);
  cairo_set_line_cap (cr, are_many ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, are_many ? CAIRO_LINE_JOIN_BEVEL : CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash (cr, dashes, dashes ? 2 : 0, 0);
  for (int i = 0; i < n; i++)
    stroke (cr, view, lines, strokes[i]);
  cairo_restore (cr);
}

void
rw_draw_begin_opacity (cairo_t *cr, double opacity)
{
  if (opacity < 1)
    cairo_push_group (cr);
}

void
rw_draw_end_opacity (cairo_t *cr, double opacity)
{
  if (opacity < 1) {
    cairo_pop_group_to_source (cr);
    cairo_paint_with_alpha (cr, opacity);
  }
}

void
rw_draw_line (cairo_t *cr, const RwViewport *view, const RwLine *line, RwPen pen)
{
  g_return_if_fail (line != NULL);

  g_autoptr (GPtrArray) lines = g_ptr_array_sized_new (1);
  g_ptr_array_add (lines, (gpointer) line);
  rw_draw_lines (cr, view, lines, pen);
}

void
rw_draw_outlines (cairo_t *cr, const RwViewport *view, const GPtrArray *lines, double width,
                  RwPen pen)
{
  g_return_if_fail (cr && view && lines && pen < RW_N_PENS);

  double inner = fmax (NARROWEST_OUTLINE_PX, width / view->scale);
  RwStroke strokes[] = { { 0x000000a0, inner + 2 * OUTLINE_PX + CASING_PX },
                         { PENS[pen].rgba | 0xff, inner + 2 * OUTLINE_PX },
                         { 0, inner } };
  RwBox box = rw_box_intersection (rw_box_grow (find_screen_box (view, lines), strokes[0].width),
                                   (RwBox){ 0, 0, view->width, view->height });

  if (lines->len > MOST_OUTLINES)
    rw_draw_lines (cr, view, lines, pen);
  if (lines->len > MOST_OUTLINES || rw_box_is_empty (box))
    return;
  cairo_save (cr);
  cairo_rectangle (cr, floor (box.x0), floor (box.y0), ceil (box.x1 - box.x0),
                   ceil (box.y1 - box.y0));
  cairo_clip (cr);
  cairo_push_group (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = 0; i < G_N_ELEMENTS (strokes); i++) {
    cairo_set_operator (cr, strokes[i].rgba ? CAIRO_OPERATOR_OVER : CAIRO_OPERATOR_CLEAR);
    stroke (cr, view, lines, strokes[i]);
  }
  cairo_pop_group_to_source (cr);
  cairo_paint (cr);
  cairo_restore (cr);
}

void
rw_draw_direction (cairo_t *cr, const RwViewport *view, const RwLine *line, RwPen pen)
{
  double length = rw_line_length (line), size = ARROWHEAD_PX * view->scale;
  int n = (int) fmin (round (length / (ARROWHEAD_SPACING_PX * view->scale)), MOST_ARROWHEADS);
  g_autoptr (GPtrArray) heads = rw_lines_new ();

  for (int i = 0; i < n; i++) {
    RwPoint tip = rw_line_at (line, (i + 0.5) * length / n),
            base = rw_line_at (line, (i + 0.5) * length / n - size),
            side = rw_left (rw_sub (tip, base));
    g_ptr_array_add (
        heads, rw_line_new_from (
                   (RwPoint[]){ rw_step (base, side, 0.7), tip, rw_step (base, side, -0.7) }, 3));
  }
  rw_draw_lines (cr, view, heads, pen);
}

void
rw_draw_surface (cairo_t *cr, const RwViewport *view, const RwLine *line, double width)
{
  cairo_save (cr);
  set_colour (cr, 0x2a5fd0ff);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, width / view->scale);
  add_line ((Path){ cr }, view, line, width / view->scale);
  cairo_stroke (cr);
  cairo_restore (cr);
}

void
rw_draw_box (cairo_t *cr, const RwViewport *view, RwBox box)
{
  RwPoint corners[] = { { box.x0, box.y0 },
                        { box.x1, box.y0 },
                        { box.x1, box.y1 },
                        { box.x0, box.y1 },
                        { box.x0, box.y0 } };
  rw_draw_line (cr, view, &(RwLine){ corners, G_N_ELEMENTS (corners), 0 }, RW_PEN_GUIDE);
}

void
rw_draw_arrow (cairo_t *cr, const RwViewport *view, RwPoint from, RwPoint to)
{
  RwPoint back = rw_scale (rw_towards (to, from), 9 * view->scale), base = rw_add (to, back);
  RwPoint points[] = { from, to, rw_step (base, rw_left (back), 0.5), to,
                       rw_step (base, rw_left (back), -0.5) };
  rw_draw_line (cr, view, &(RwLine){ points, G_N_ELEMENTS (points), 0 }, RW_PEN_DRAFT);
}

void
rw_draw_mark (cairo_t *cr, const RwViewport *view, RwPoint ground, RwMark mark)
{
  static const struct {
    double radius;
    gboolean round, filled;
    guint32 rgba;
  } marks[] = {
    [RW_MARK_VERTEX] = { 3, FALSE, TRUE, 0xffffffff },
    [RW_MARK_JUNCTION] = { 4.5, TRUE, TRUE, 0xffffffff },
    [RW_MARK_ACTIVE] = { 5, FALSE, TRUE, 0xff66e0ff },
    [RW_MARK_MIDDLE] = { 2.2, TRUE, TRUE, 0xffffffb0 },
    [RW_MARK_SEED] = { 4.5, TRUE, TRUE, 0xff66e0ff },
    [RW_MARK_SNAP] = { 7, FALSE, FALSE, 0xffffffff },
    [RW_MARK_FAULT] = { 10, TRUE, FALSE, 0xff4545ff },
  };
  RwPoint at = rw_viewport_to_screen (view, ground);
  double radius = marks[mark].radius;

  if (!rw_box_contains (rw_box_grow ((RwBox){ 0, 0, view->width, view->height }, MARGIN_PX), at))
    return;
  cairo_new_path (cr);
  if (marks[mark].round)
    cairo_arc (cr, at.x, at.y, radius, 0, 2 * G_PI);
  else
    cairo_rectangle (cr, round (at.x) - radius, round (at.y) - radius, 2 * radius, 2 * radius);
  set_colour (cr, 0x000000d0);
  cairo_set_line_width (cr, marks[mark].filled ? CASING_PX : 2 * CASING_PX);
  cairo_stroke_preserve (cr);
  set_colour (cr, marks[mark].rgba);
  cairo_set_line_width (cr, CASING_PX);
  if (marks[mark].filled)
    cairo_fill (cr);
  else
    cairo_stroke (cr);
}

void
rw_draw_band (cairo_t *cr, const RwViewport *view, const RwLine *line, const double *reach)
{
  for (int k = 0; k < 2 * line->n; k++) {
    int i = k < line->n ? k : 2 * line->n - 1 - k;
    RwPoint at =
        rw_viewport_to_screen (view, rw_step (line->p[i], rw_left (rw_line_tangent (line, i, 1)),
                                              k < line->n ? reach[i] : -reach[i]));
    cairo_line_to (cr, at.x, at.y);
  }
  set_colour (cr, 0xff66e070);
  cairo_fill (cr);
}

void
rw_draw_label (cairo_t *cr, const RwViewport *view, RwPoint screen, const char *text)
{
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Sans 9");
  int width, height;

  pango_layout_set_font_description (layout, font);
  pango_layout_set_text (layout, text, -1);
  pango_layout_get_pixel_size (layout, &width, &height);
  double x = round (fmax (0, fmin (screen.x, view->width - width - 10))),
         y = round (fmax (0, fmin (screen.y, view->height) - height - 4));
  set_colour (cr, 0x000000b8);
  cairo_rectangle (cr, x, y, width + 10, height + 4);
  cairo_fill (cr);
  set_colour (cr, 0xffffffff);
  cairo_move_to (cr, x + 5, y + 2);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

double
rw_round_length (double most)
{
  double decade = pow (10, floor (log10 (most)));
  return decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
}

char *
rw_format_round_length (double metres)
{
  return metres >= 1000 ? g_strdup_printf (_ ("%g km"), metres / 1000)
                        : g_strdup_printf (_ ("%g m"), metres);
}

void
rw_draw_scale_bar (cairo_t *cr, const RwViewport *view)
{
  double metres = rw_round_length (LONGEST_SCALE_BAR_PX * view->scale),
         length = round (metres / view->scale);
  g_autofree char *text = rw_format_round_length (metres);

  rw_draw_label (cr, view, rw_point (MARGIN_PX + length + 6, view->height - MARGIN_PX + 4), text);
  cairo_move_to (cr, MARGIN_PX, view->height - MARGIN_PX - 8);
  cairo_rel_line_to (cr, 0, 8);
  cairo_rel_line_to (cr, length, 0);
  cairo_rel_line_to (cr, 0, -8);
  set_colour (cr, 0x000000d0);
  cairo_set_line_width (cr, 2 * CASING_PX);
  cairo_stroke_preserve (cr);
  set_colour (cr, 0xffffffff);
  cairo_set_line_width (cr, CASING_PX);
  cairo_stroke (cr);
}
