/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a printed sheet as PDF, SVG or PNG. */
#include "rw-page.h"

#include "rw-footprint.h"
#include "rw-output.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>

#define POINTS_A_MM (72 / 25.4)

static const struct {
  const char *name;
  RwPoint mm;
} PAPERS[] = {
  { "A4", { 297, 210 } },          { "A3", { 420, 297 } },  { "A2", { 594, 420 } },
  { "A1", { 841, 594 } },          { "A0", { 1189, 841 } }, { "letter", { 279.4, 215.9 } },
  { "tabloid", { 431.8, 279.4 } },
};

static gboolean
has_extension (const char *path, const char *extension)
{
  const char *dot = strrchr (path, '.');
  return dot && g_ascii_strcasecmp (dot, extension) == 0;
}

gboolean
rw_page_is_path (const char *path)
{
  return has_extension (path, ".pdf") || has_extension (path, ".svg") ||
         has_extension (path, ".png");
}

static gboolean
choose_paper (const RwPage *self, const char *name, RwPoint *paper, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (PAPERS); i++)
    if (!name || g_ascii_strcasecmp (name, PAPERS[i].name) == 0) {
      RwPoint wide = rw_scale (PAPERS[i].mm, POINTS_A_MM), tall = rw_point (wide.y, wide.x);
      *paper = rw_page_get_scale (self, tall) < rw_page_get_scale (self, wide) ? tall : wide;
      return TRUE;
    }
  return rw_fail (error, RW_ERROR_USAGE,
                  _ ("“%s” is not a paper size: A4 to A0, letter or tabloid"), name);
}

gboolean
rw_page_write (const RwPage *self, const char *path, const char *paper_name, gboolean overwrite,
               GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (self && path, FALSE);

  RwImagery *imagery = rw_page_get_imagery (self);
  RwPoint paper;

  if (imagery && !rw_footprint_check (path, rw_imagery_get_path (imagery), error))
    return FALSE;
  g_autoptr (RwOutput) output = choose_paper (self, paper_name, &paper, error)
                                    ? rw_output_begin (path, overwrite, error)
                                    : NULL;
  if (!output)
    return FALSE;

  const char *draft = rw_output_get_draft (output);
  gboolean is_png = has_extension (path, ".png");
  double zoom = is_png ? RW_PAGE_DPI / 72 : 1;
  cairo_surface_t *surface =
      is_png ? cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) round (zoom * paper.x),
                                           (int) round (zoom * paper.y))
      : has_extension (path, ".pdf") ? cairo_pdf_surface_create (draft, paper.x, paper.y)
                                     : cairo_svg_surface_create (draft, paper.x, paper.y);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, zoom, zoom);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  gboolean drawn = rw_page_draw (self, cr, paper, cancellable, error);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  if (drawn && !status && is_png)
    status = cairo_surface_write_to_png (surface, draft);
  cairo_surface_finish (surface);
  status = status ? status : cairo_surface_status (surface);
  cairo_surface_destroy (surface);

  if (drawn && status)
    return rw_fail (error, RW_ERROR_OUTPUT, _ ("%s: cannot be written (%s)"), path,
                    cairo_status_to_string (status));
  return drawn && rw_output_finish (output, error);
}
