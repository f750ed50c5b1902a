/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-draw-names.h"

#include "geometry/rw-geometry.h"
#include "vector/rw-fields.h"

#include <pango/pangocairo.h>

#define BESIDE_DOTS 9.0
#define MOST_BOW_DOTS 4.0
#define CLEARANCE_DOTS 13.0
#define HALO_DOTS 2.6

enum {
  PLACES_TRIED = 15
};

typedef struct {
  const char *name;
  RwLine *line;
  double length;
} Street;

static int
compare_streets (gconstpointer a, gconstpointer b)
{
  const Street *x = a, *y = b;
  return x->length != y->length ? (x->length < y->length) - (x->length > y->length)
                                : strcmp (x->name, y->name);
}

static void
street_clear (gpointer street)
{
  rw_line_free (((Street *) street)->line);
}

/* The pieces of each name, joined end to end, with the longest first. */
static GArray *
find_streets (const RwMap *map, int name_field, RwBox box)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, box);
  g_autoptr (GHashTable) named =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  GArray *streets = g_array_new (FALSE, FALSE, sizeof (Street));
  GHashTableIter iter;
  gpointer name, pieces;

  for (guint i = 0; i < roads->len && name_field >= 0; i++) {
    const RwRoad *road = roads->pdata[i];
    const char *text = rw_road_get_value (road, name_field);
    if (!text || !*text || !g_utf8_validate (text, -1, NULL))
      continue;
    if (!g_hash_table_contains (named, text))
      g_hash_table_insert (named, (gpointer) text, rw_lines_new ());
    g_ptr_array_extend_and_steal (g_hash_table_lookup (named, text),
                                  rw_line_clip (road->line, box));
  }
  g_hash_table_iter_init (&iter, named);
  while (g_hash_table_iter_next (&iter, &name, &pieces)) {
    g_autoptr (GPtrArray) lines = rw_lines_merge (pieces);
    for (guint i = 0; i < lines->len; i++)
      g_array_append_vals (streets,
                           &(Street){ .name = name,
                                      .line = rw_line_copy (lines->pdata[i]),
                                      .length = rw_line_length (lines->pdata[i]) },
                           1);
  }
  g_array_set_clear_func (streets, street_clear);
  g_array_sort (streets, compare_streets);
  return streets;
}

/* @taken has the two ends of each name so far, in dots. */
static gboolean
is_free (const RwLine *taken, RwPoint from, RwPoint to)
{
  for (int i = 0; i < taken->n; i += 2) {
    RwPoint a = taken->p[i], b = taken->p[i + 1];
    double t;
    if (rw_segments_cross (a, b, from, to, &t) ||
        fmin (fmin (rw_segment_distance (a, b, from), rw_segment_distance (a, b, to)),
              fmin (rw_segment_distance (from, to, a), rw_segment_distance (from, to, b))) <
            CLEARANCE_DOTS)
      return FALSE;
  }
  return TRUE;
}

/* Tries from the middle outwards, and adds the place that it finds to @taken. */
static gboolean
place (const Street *street, const RwViewport *view, double width, RwLine *taken)
{
  RwBox frame = rw_box_grow ((RwBox){ 0, 0, view->width, view->height }, -BESIDE_DOTS);
  double needed = width * view->scale, spare = street->length - needed;

  for (int k = 0; k < PLACES_TRIED && spare > 0; k++) {
    int offset = k % 2 ? (k + 1) / 2 : -k / 2;
    double start = spare * (0.5 + (double) offset / PLACES_TRIED);
    g_autoptr (RwLine) stretch = rw_line_cut (street->line, start, start + needed);
    RwPoint ends[] = { stretch->p[0], rw_line_last (stretch) };
    if (rw_line_deviation (stretch, &(RwLine){ ends, 2, 0 }, view->scale) >
        MOST_BOW_DOTS * view->scale)
      continue;

    int left = ends[1].x < ends[0].x;
    RwPoint above = rw_scale (rw_left (rw_towards (ends[left], ends[!left])),
                              BESIDE_DOTS * view->scale),
            from = rw_viewport_to_screen (view, rw_add (ends[left], above)),
            to = rw_viewport_to_screen (view, rw_add (ends[!left], above));
    if (rw_box_contains (frame, from) && rw_box_contains (frame, to) && is_free (taken, from, to)) {
      rw_line_add (taken, from);
      rw_line_add (taken, to);
      return TRUE;
    }
  }
  return FALSE;
}

void
rw_draw_names (cairo_t *cr, const RwViewport *view, const RwMap *map, int name_field, double height)
{
  g_return_if_fail (cr && view && map);

  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Sans");
  g_autoptr (GArray) streets = find_streets (map, name_field, rw_viewport_get_bounds (view));
  g_autoptr (GHashTable) written = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (RwLine) taken = rw_line_new ();

  pango_font_description_set_absolute_size (font, height * PANGO_SCALE);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, HALO_DOTS);
  for (guint i = 0; i < streets->len; i++) {
    const Street *street = &g_array_index (streets, Street, i);
    if (g_hash_table_contains (written, street->name) ||
        street->length < CLEARANCE_DOTS * view->scale)
      continue;
    g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
    PangoRectangle extent;
    pango_context_set_round_glyph_positions (pango_layout_get_context (layout), FALSE);
    pango_layout_set_font_description (layout, font);
    pango_layout_set_text (layout, street->name, -1);
    pango_layout_set_single_paragraph_mode (layout, TRUE);
    pango_layout_get_extents (layout, NULL, &extent);
    RwPoint size = rw_scale (rw_point (extent.width, extent.height), 1.0 / PANGO_SCALE);
    if (size.x < 1 || !place (street, view, size.x, taken))
      continue;

    RwPoint from = taken->p[taken->n - 2];
    g_hash_table_add (written, (gpointer) street->name);
    cairo_save (cr);
    cairo_translate (cr, from.x, from.y);
    cairo_rotate (cr, rw_heading (rw_sub (rw_line_last (taken), from)));
    cairo_move_to (cr, 0, -size.y / 2);
    pango_cairo_layout_path (cr, layout);
    cairo_set_source_rgb (cr, 1, 1, 1);
    cairo_stroke (cr);
    cairo_move_to (cr, 0, -size.y / 2);
    cairo_set_source_rgb (cr, 0, 0, 0);
    pango_cairo_show_layout (cr, layout);
    cairo_restore (cr);
    cairo_new_path (cr);
  }
}

int
rw_find_name_field (const GPtrArray *fields)
{
  static const char *const names[] = { "name", "fullname", "street", "st_name", "strasse",
                                       "nom",  "nombre",   "naam",   "ref" };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    if (rw_fields_find (fields, names[i]) >= 0)
      return rw_fields_find (fields, names[i]);
  for (guint i = 0; i < fields->len; i++) {
    g_autofree char *name = g_ascii_strdown (((const RwField *) fields->pdata[i])->name, -1);
    if (strstr (name, "name"))
      return (int) i;
  }
  return -1;
}
