/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "support.h"

#include "appearance/rw-grey.h"
#include "grids/rw-colour.h"

#include <ftw.h>
#include <stdio.h>

RwLine *
line_from (const double *xy, gsize n)
{
  RwLine *line = rw_line_new ();
  for (gsize i = 0; i < n; i++)
    rw_line_add (line, rw_point (xy[2 * i], xy[2 * i + 1]));
  return line;
}

gint64
load_road (RwMap *map, RwLine *line)
{
  RwRoad *road = rw_road_new (line, RW_ORIGIN_SOURCE);
  road->status = RW_STATUS_UNCHANGED;
  road->source = rw_map_count (map, RW_STATUS_UNCHANGED) + 1;
  return rw_map_put_road (map, road);
}

void
commit (RwMap *map)
{
  g_autoptr (GError) error = NULL;
  rw_map_commit (map, "edit", &error);
  g_assert_no_error (error);
}

static void
describe_line (GString *text, const RwLine *line)
{
  for (int i = 0; i < line->n; i++)
    g_string_append_printf (text, " %.17g %.17g", line->p[i].x, line->p[i].y);
  g_string_append_c (text, '\n');
}

char *
describe_map (const RwMap *map)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  g_autoptr (GPtrArray) suggestions = rw_map_get_suggestions (map, RW_BOX_ALL);
  GString *text = g_string_new (NULL);

  g_ptr_array_extend_and_steal (roads, rw_map_get_removed (map, RW_BOX_ALL));
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_string_append_printf (text, "road %ld of %ld %s %s %g %g", (long) road->id,
                            (long) road->source, rw_status_names[road->status],
                            rw_origin_names[road->origin], road->width, road->confidence);
    g_string_append_printf (text, " %d %d %d %d %s", road->verdict, road->cause, road->way,
                            road->traffic.travel, road->other_tags ? road->other_tags : "");
    for (guint k = 0; road->values && k < road->values->len; k++)
      if (road->values->pdata[k])
        g_string_append_printf (text, " %u=%s", k, (const char *) road->values->pdata[k]);
    describe_line (text, road->line);
  }
  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *one = suggestions->pdata[i];
    g_autoptr (GVariant) variant = g_variant_ref_sink (rw_suggestion_to_variant (one));
    g_variant_print_string (variant, text, FALSE);
    g_string_append (text, one->note ? one->note : "");
    describe_line (text, one->proposed ? one->proposed : one->line);
  }
  return g_string_free (text, FALSE);
}

static gboolean
share_vertex (const RwRoad *a, const RwRoad *b)
{
  for (int i = 0; i < a->line->n; i++)
    if (rw_line_find (b->line, a->line->p[i]) >= 0)
      return TRUE;
  return FALSE;
}

int
count_networks (const RwMap *map)
{
  g_autoptr (GPtrArray) left = rw_map_get_roads (map, RW_BOX_ALL);
  int networks = 0;

  for (; left->len; networks++) {
    g_autoptr (GPtrArray) reached = rw_roads_new ();
    g_ptr_array_add (reached, g_ptr_array_steal_index (left, 0));
    for (guint i = 0; i < reached->len; i++)
      for (guint k = left->len; k-- > 0;)
        if (share_vertex (reached->pdata[i], left->pdata[k]))
          g_ptr_array_add (reached, g_ptr_array_steal_index (left, k));
  }
  return networks;
}

static char *scratch_root;

static int
remove_entry (const char *path, const struct stat *status, int kind, struct FTW *place)
{
  return remove (path);
}

static void
remove_scratch (void)
{
  nftw (scratch_root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

char *
scratch (const char *name)
{
  if (!scratch_root) {
    scratch_root = g_dir_make_tmp ("roadwright-XXXXXX", NULL);
    atexit (remove_scratch);
  }
  g_autofree char *folder = g_build_filename (scratch_root, g_test_get_path (), NULL);
  g_mkdir_with_parents (folder, 0700);
  return g_build_filename (folder, name, NULL);
}

RwLine *
wave (double x0, double x1, double y, double amplitude, double wavelength)
{
  RwLine *line = rw_line_new ();
  for (int i = 0; x0 + 2 * i <= x1; i++)
    rw_line_add (line,
                 rw_point (x0 + 2 * i, y + amplitude * sin (2 * G_PI * (x0 + 2 * i) / wavelength)));
  return line;
}

static double
grey_at (const Drawing *drawing, RwPoint at, double to_axis, RwRandom *random)
{
  double cover = fmax (0, fmin (1, drawing->road_width / 2 + 0.5 - to_axis));

  for (int i = 0; drawing->trees && i < drawing->trees->n; i++)
    if (rw_distance (at, drawing->trees->p[i]) < drawing->tree_radius)
      return 0.15 + 2 * drawing->noise * rw_random_normal (random);
  for (int i = 0; drawing->roofs && i < drawing->roofs->n; i++)
    if (rw_box_contains (rw_box_around (drawing->roofs->p[i], drawing->roof_side / 2), at))
      cover = 1;
  return drawing->ground + cover * (drawing->road - drawing->ground) +
         drawing->noise * rw_random_normal (random);
}

RwPlane *
draw_roads (const Drawing *drawing, const GPtrArray *axes)
{
  RwGrid grid = { 0, drawing->height, 1, drawing->width, drawing->height };
  g_autoptr (RwPlane) distance = rw_plane_new_distance (grid, axes, drawing->road_width + 1);
  RwPlane *colour = rw_plane_new (grid, RW_COLOUR_CHANNELS);
  RwRandom random = rw_random_new (7, 0);

  for (int y = 0; y < grid.height; y++)
    for (int x = 0; x < grid.width; x++) {
      float *pixel = rw_plane_at (colour, x, y);
      pixel[RW_RED] = pixel[RW_GREEN] = pixel[RW_BLUE] =
          (float) fmax (0, fmin (1, grey_at (drawing, rw_grid_to_ground (&grid, x, y),
                                             *rw_plane_at (distance, x, y), &random)));
      pixel[RW_VALID] = 1;
    }
  return colour;
}

RwMosaic *
draw_grey_road (const Drawing *drawing, const RwLine *axis)
{
  g_autoptr (GPtrArray) axes = rw_lines_new ();

  g_ptr_array_add (axes, rw_line_copy (axis));
  g_autoptr (RwPlane) colour = draw_roads (drawing, axes);
  g_autoptr (RwPlane) grey = rw_grey_from_colour (colour);
  return rw_mosaic_new_for_plane (grey);
}

double
rms_from (const RwLine *line, const RwLine *axis)
{
  g_autoptr (RwLine) points = rw_line_resample (line, 1);
  double sum = 0;

  for (int i = 0; i < points->n; i++)
    sum += rw_square (rw_line_nearest (axis, points->p[i]).distance);
  return sqrt (sum / points->n);
}
