/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-demo.h"

#include "edits/rw-edits.h"
#include "lines/rw-tidy.h"
#include "raster/rw-raster-output.h"
#include "rw-landscape.h"
#include "rw-output.h"
#include "vector/rw-export.h"

#include <errno.h>
#include <glib/gi18n.h>

#define DEMO_CRS "EPSG:32631"
#define PIXEL_M 0.5

static const RwBox BOUNDS = { 500000, 5600000, 500960, 5600640 };

typedef enum {
  MAPPED,
  MISSING,
  DISPLACED,
  GONE
} Fate;

/* Courses are metres from the south-west corner. An end near an earlier road is brought onto it. */
static const struct {
  const char *name, *class;
  double width;
  gboolean houses;
  Fate fate;
  int n;
  RwPoint course[7];
} ROADS[] = {
  { "Valley Road",
    "primary",
    10,
    TRUE,
    MAPPED,
    6,
    { { 0, 250 }, { 190, 300 }, { 400, 285 }, { 590, 330 }, { 780, 410 }, { 960, 425 } } },
  { "Church Street",
    "secondary",
    8,
    TRUE,
    MAPPED,
    4,
    { { 330, 288 }, { 322, 400 }, { 362, 520 }, { 348, 640 } } },
  { "Mill Lane",
    "secondary",
    8,
    FALSE,
    DISPLACED,
    4,
    { { 470, 295 }, { 498, 190 }, { 468, 90 }, { 492, 0 } } },
  { "Orchard Way",
    "residential",
    7,
    TRUE,
    MAPPED,
    4,
    { { 328, 430 }, { 240, 452 }, { 160, 405 }, { 140, 292 } } },
  { "Meadow Drive",
    "residential",
    7,
    TRUE,
    MISSING,
    7,
    { { 358, 500 },
      { 450, 492 },
      { 540, 545 },
      { 640, 560 },
      { 715, 510 },
      { 715, 440 },
      { 728, 390 } } },
  { "Brook Road",
    "residential",
    7,
    TRUE,
    MISSING,
    6,
    { { 494, 160 }, { 590, 140 }, { 670, 190 }, { 760, 180 }, { 850, 110 }, { 960, 120 } } },
  { "Farm Close",
    "residential",
    7,
    TRUE,
    MISSING,
    4,
    { { 245, 298 }, { 235, 210 }, { 185, 150 }, { 140, 130 } } },
  { "Quarry Track",
    "unclassified",
    5,
    FALSE,
    GONE,
    3,
    { { 830, 420 }, { 850, 510 }, { 905, 600 } } },
};

#define JOIN_REACH_M 20.0
#define DISPLACEMENT_M 9.0

/* Catmull-Rom, through every point of the course. */
static RwLine *
make_course (const RwPoint *points, int n)
{
  g_autoptr (RwLine) curve = rw_line_new ();

  for (int i = 0; i + 1 < n; i++) {
    RwPoint a = points[i], b = points[i + 1];
    RwPoint out = rw_scale (rw_sub (b, points[MAX (i - 1, 0)]), i ? 0.5 : 1),
            in = rw_scale (rw_sub (points[MIN (i + 2, n - 1)], a), i + 2 < n ? 0.5 : 1);
    for (int k = 0; k < 40; k++)
      rw_line_add (curve, rw_hermite (a, out, b, in, k / 40.0));
  }
  rw_line_add (curve, points[n - 1]);
  return g_steal_pointer (&curve);
}

static RwLine *
lay_out (guint index, const GPtrArray *earlier)
{
  RwPoint points[G_N_ELEMENTS (ROADS[0].course)];
  int n = ROADS[index].n;

  for (int k = 0; k < n; k++) {
    points[k] = rw_add (ROADS[index].course[k], rw_point (BOUNDS.x0, BOUNDS.y0));
    for (guint i = 0; i < earlier->len && (k == 0 || k == n - 1); i++) {
      RwPlace place = rw_line_nearest (earlier->pdata[i], points[k]);
      if (place.distance < JOIN_REACH_M)
        points[k] = place.point;
    }
  }
  g_autoptr (RwLine) curve = make_course (points, n);
  return rw_tidy (curve);
}

static void
add_road (RwMap *map, guint index, const RwLine *line, gboolean old)
{
  RwRoad *road = rw_road_new (rw_line_copy (line), RW_ORIGIN_SOURCE);

  for (int k = 1; k < line->n && old && ROADS[index].fate == DISPLACED; k++)
    road->line->p[k].x += DISPLACEMENT_M * fmin (1, rw_distance (line->p[0], line->p[k]) / 70);
  road->bounds = rw_line_bounds (road->line);
  road->values = rw_values_new (2);
  road->values->pdata[0] = g_strdup (ROADS[index].name);
  road->values->pdata[1] = g_strdup (ROADS[index].class);
  rw_edit_add_road (map, road);
}

static gboolean
write_layer (const char *path, const char *crs, const GPtrArray *lines, gboolean old,
             GError **error)
{
  g_autoptr (RwSource) layout = rw_source_new ("", crs);
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);

  rw_fields_add_text (layout->fields, "name");
  rw_fields_add_text (layout->fields, "class");
  g_autoptr (RwProject) project = rw_project_new (layout, crs, crs, error);
  if (!project)
    return FALSE;
  for (guint i = 0; i < lines->len; i++)
    if (ROADS[i].fate != (old ? MISSING : GONE))
      add_road (rw_project_get_map (project), i, lines->pdata[i], old);

  g_autoptr (RwExport) export = rw_export_new (project);
  return rw_export_write (export, path,
                          &(RwExportOptions){ .overwrite = TRUE, .source_fields_only = TRUE },
                          notes, error);
}

static gboolean
write_image (const char *path, const char *crs, const GPtrArray *lines, GError **error)
{
  RwLandscapeRoad roads[G_N_ELEMENTS (ROADS)];
  g_autoptr (RwOutput) output = rw_output_begin (path, TRUE, error);
  int n = 0;

  if (!output)
    return FALSE;
  for (guint i = 0; i < lines->len; i++)
    if (ROADS[i].fate != GONE)
      roads[n++] = (RwLandscapeRoad){ lines->pdata[i], ROADS[i].width, ROADS[i].houses };

  g_autoptr (RwPlane) colour = rw_landscape_draw (rw_grid_covering (BOUNDS, PIXEL_M), roads, n);
  return rw_raster_write_colour (colour, FALSE, crs, rw_output_get_draft (output), error) &&
         rw_output_finish (output, error);
}

gboolean
rw_demo_write (const char *folder, gboolean overwrite, GError **error)
{
  g_return_val_if_fail (folder, FALSE);

  g_autofree char *image = g_build_filename (folder, RW_DEMO_IMAGE, NULL);
  g_autofree char *old = g_build_filename (folder, RW_DEMO_OLD_MAP, NULL);
  g_autofree char *truth = g_build_filename (folder, RW_DEMO_TRUTH, NULL);
  g_autoptr (GPtrArray) lines = rw_lines_new ();

  if (g_mkdir_with_parents (folder, 0777) != 0)
    return rw_fail (error, RW_ERROR_OUTPUT, _ ("%s: cannot be written (%s)"), folder,
                    g_strerror (errno));
  if (!rw_output_check (image, overwrite, error) || !rw_output_check (old, overwrite, error) ||
      !rw_output_check (truth, overwrite, error))
    return FALSE;

  g_autofree char *crs = rw_crs_parse (DEMO_CRS, error);
  for (guint i = 0; i < G_N_ELEMENTS (ROADS); i++)
    g_ptr_array_add (lines, lay_out (i, lines));
  return crs && write_image (image, crs, lines, error) &&
         write_layer (old, crs, lines, TRUE, error) &&
         write_layer (truth, crs, lines, FALSE, error);
}
