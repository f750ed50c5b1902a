/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-page-text.h"

PangoLayout *
rw_page_text (cairo_t *cr, const char *text, double size, gboolean bold)
{
  PangoLayout *layout = pango_cairo_create_layout (cr);
  g_autoptr (PangoFontDescription) font =
      pango_font_description_from_string (bold ? "Sans Bold" : "Sans");

  pango_context_set_round_glyph_positions (pango_layout_get_context (layout), FALSE);
  pango_font_description_set_absolute_size (font, size * RW_DOTS_A_POINT * PANGO_SCALE);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_text (layout, text, -1);
  return layout;
}

RwPoint
rw_page_measure (PangoLayout *layout)
{
  int width, height;

  pango_layout_get_size (layout, &width, &height);
  return rw_scale (rw_point (width, height), 1.0 / PANGO_SCALE);
}
