/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-page.h"

#include "grids/rw-colour.h"
#include "rw-draw-map.h"
#include "rw-draw-names.h"
#include "rw-hints.h"
#include "rw-page-grid.h"
#include "rw-page-margin.h"
#include "rw-page-text.h"

#include <glib/gi18n.h>

#define METRES_A_POINT (0.0254 / 72)
#define BORDER 30.0 /* points; it holds the grid's labels */
#define MARGIN_WIDTH 140.0
#define GUTTER 14.0
#define FINEST_SCALE 100.0

enum {
  STRIP_ROWS = 256
};

#define NAME_DOTS (6.5 * RW_DOTS_A_POINT)

struct RwPage {
  RwMap *map;
  RwImagery *imagery;
  char *title, *crs, *ground_crs;
  int name_field; /* or -1 */
  RwBox area;
  double scale;
};

/* After the old map, or else the imagery. */
static char *
make_title (const RwProject *project)
{
  g_autofree char *name = rw_project_get_file (
      project, rw_project_has_old_map (project) ? RW_SETTING_OLD_MAP : RW_SETTING_IMAGERY);
  g_autofree char *path = rw_hints_get_path (name);

  if (!path || !g_file_test (path, G_FILE_TEST_EXISTS)) /* as for a database or a service */
    return g_strdup (_ ("Revised road map"));

  g_autofree char *stem = g_filename_display_basename (path);
  char *dot = strrchr (stem, '.');
  if (dot && dot != stem)
    *dot = 0;
  return g_strdup_printf (_ ("Revised road map\n%s"), stem);
}

RwPage *
rw_page_new (RwProject *project, RwImagery *imagery, const char *title, RwBox area, double scale)
{
  g_return_val_if_fail (project != NULL, NULL);

  RwPage *self = g_new (RwPage, 1);
  const RwSource *source = rw_project_get_source (project);
  RwMap *map = rw_map_snapshot (rw_project_get_map (project), RW_BOX_ALL);
  if (rw_box_is_empty (area) && imagery) {
    area = rw_imagery_get_bounds (imagery);
  } else if (rw_box_is_empty (area)) {
    g_autoptr (GPtrArray) roads =
        rw_map_collect (rw_project_get_map (project), RW_ITEM_ROAD, RW_BOX_ALL);
    area = rw_roads_get_bounds (roads);
  }
  *self = (RwPage){ .map = map,
                    .imagery = imagery ? rw_imagery_ref (imagery) : NULL,
                    .title = title ? g_utf8_make_valid (title, -1) : make_title (project),
                    .crs = g_strdup (source->crs),
                    .ground_crs = g_strdup (rw_project_get_ground_crs (project)),
                    .name_field = rw_find_name_field (source->fields),
                    .area = rw_box_is_empty (area) ? rw_box_around (rw_point (0, 0), 1) : area,
                    .scale = scale };
  return self;
}

void
rw_page_free (RwPage *self)
{
  rw_map_free (self->map);
  rw_imagery_unref (self->imagery);
  g_free (self->title);
  g_free (self->crs);
  g_free (self->ground_crs);
  g_free (self);
}

static RwPoint
frame_size (RwPoint paper)
{
  return rw_point (fmax (paper.x - 2 * BORDER - GUTTER - MARGIN_WIDTH, BORDER),
                   fmax (paper.y - 2 * BORDER, BORDER));
}

double
rw_page_get_scale (const RwPage *self, RwPoint paper)
{
  static const double usual[] = { 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5 };
  RwPoint frame = frame_size (paper);
  double least = fmax (fmax ((self->area.x1 - self->area.x0) / frame.x,
                             (self->area.y1 - self->area.y0) / frame.y) /
                           METRES_A_POINT,
                       FINEST_SCALE),
         decade = pow (10, floor (log10 (least)));

  if (self->scale > 0)
    return self->scale;
  for (guint i = 0; i < G_N_ELEMENTS (usual); i++)
    if (usual[i] * decade >= least)
      return usual[i] * decade;
  return 10 * decade;
}

RwImagery *
rw_page_get_imagery (const RwPage *self)
{
  return self->imagery;
}

/* Over white paper. Colours are already weighed by their validity. */
static void
paste (cairo_surface_t *picture, const RwPlane *strip, int top)
{
  for (int y = 0; y < strip->grid.height; y++) {
    guint32 *row = (guint32 *) (cairo_image_surface_get_data (picture) +
                                (gsize) (top + y) * cairo_image_surface_get_stride (picture));
    for (int x = 0; x < strip->grid.width; x++) {
      const float *pixel = rw_plane_at (strip, x, y);
      row[x] = 0xff;
      for (int c = RW_RED; c <= RW_BLUE; c++)
        row[x] = row[x] << 8 | (guint32) lrintf (255 * fminf (1, pixel[c] + 1 - pixel[RW_VALID]));
    }
  }
}

static gboolean
draw_imagery (const RwPage *self, cairo_t *cr, const RwViewport *view, GCancellable *cancellable,
              GError **error)
{
  RwBox box =
      rw_box_intersection (rw_viewport_get_bounds (view), rw_imagery_get_bounds (self->imagery));
  if (!(box.x0 < box.x1 && box.y0 < box.y1))
    return TRUE;

  double step = fmax (view->scale * RW_DOTS_A_POINT * 72 / RW_PAGE_DPI,
                      rw_imagery_get_resolution (self->imagery));
  int width = (int) ceil ((box.x1 - box.x0) / step), height = (int) ceil ((box.y1 - box.y0) / step);
  cairo_surface_t *picture = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);
  gboolean done = TRUE;

  for (int top = 0; done && top < height && !cairo_surface_status (picture); top += STRIP_ROWS) {
    RwGrid grid = { box.x0, box.y1 - top * step, step, width, MIN (STRIP_ROWS, height - top) };
    g_autoptr (RwPlane) strip = rw_imagery_read (self->imagery, &grid, cancellable, error);
    done = strip != NULL;
    if (strip)
      paste (picture, strip, top);
  }
  cairo_surface_mark_dirty (picture);

  RwPoint corner = rw_viewport_to_screen (view, rw_point (box.x0, box.y1));
  cairo_save (cr);
  cairo_translate (cr, corner.x, corner.y);
  cairo_scale (cr, step / view->scale, step / view->scale);
  cairo_set_source_surface (cr, picture, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
  cairo_surface_destroy (picture);
  return done;
}

gboolean
rw_page_draw (const RwPage *self, cairo_t *cr, RwPoint paper, GCancellable *cancellable,
              GError **error)
{
  g_return_val_if_fail (self && cr, FALSE);

  double scale = rw_page_get_scale (self, paper);
  RwPoint frame = rw_scale (frame_size (paper), RW_DOTS_A_POINT);
  RwViewport view = { .centre = rw_box_centre (self->area),
                      .scale = scale * METRES_A_POINT / RW_DOTS_A_POINT,
                      .width = (int) frame.x,
                      .height = (int) frame.y };

  cairo_save (cr);
  cairo_translate (cr, BORDER, BORDER);
  cairo_scale (cr, 1 / RW_DOTS_A_POINT, 1 / RW_DOTS_A_POINT);

  cairo_save (cr);
  cairo_rectangle (cr, 0, 0, view.width, view.height);
  cairo_clip (cr);
  gboolean done = !self->imagery || draw_imagery (self, cr, &view, cancellable, error);
  rw_draw_roads (cr, &view, self->map, NULL);
  rw_draw_names (cr, &view, self->map, self->name_field, NAME_DOTS);
  cairo_restore (cr);

  rw_page_draw_grid (cr, &view, self->ground_crs, self->crs);
  cairo_translate (cr, view.width + GUTTER * RW_DOTS_A_POINT, 0);
  rw_page_draw_margin (&(RwPageMargin){ .map = self->map,
                                        .title = self->title,
                                        .crs = self->crs,
                                        .ground_crs = self->ground_crs,
                                        .width = MARGIN_WIDTH * RW_DOTS_A_POINT,
                                        .scale = scale },
                       cr, &view);
  cairo_restore (cr);
  return done;
}
