/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-export.h"

#include "rw-columns.h"
#include "rw-footprint.h"
#include "rw-formats.h"
#include "rw-output.h"
#include "writers/rw-osm-writer.h"
#include "writers/rw-writer.h"

enum {
  QUADRANT_SEGMENTS = 6
};

struct RwExport {
  RwSource *source;
  char *ground_crs;
  RwMap *map; /* these two until `roads` is made from them */
  RwNative *native;
  GPtrArray *roads;     /* all, removed too, in order of source and id, each with `native` */
  GPtrArray *protected; /* paths that are never written */
};

static int
compare_roads (gconstpointer a, gconstpointer b)
{
  const RwRoad *x = *(RwRoad *const *) a, *y = *(RwRoad *const *) b;
  guint64 first = x->source - 1, second = y->source - 1; /* new roads last */
  return first != second ? (first > second) - (first < second) : (x->id > y->id) - (x->id < y->id);
}

gboolean
rw_export_check_path (const char *path, gboolean overwrite, GError **error)
{
  const RwFormat *format = rw_format_find (path, error);
  return format && (format->kind == RW_FORMAT_DATABASE || rw_output_check (path, overwrite, error));
}

RwExport *
rw_export_new (RwProject *project)
{
  g_return_val_if_fail (project != NULL, NULL);

  RwExport *self = g_new (RwExport, 1);
  g_autoptr (GHashTable) files = rw_project_find_files (project);
  GHashTableIter iter;
  gpointer path;

  *self = (RwExport){ .source = rw_source_ref (rw_project_get_source (project)),
                      .ground_crs = g_strdup (rw_project_get_ground_crs (project)),
                      .map = rw_map_snapshot (rw_project_get_map (project), RW_BOX_ALL),
                      .native = rw_project_copy_native (project),
                      .protected = g_ptr_array_new_with_free_func (g_free) };
  g_ptr_array_add (self->protected, g_strdup (rw_project_get_path (project)));
  g_hash_table_iter_init (&iter, files);
  while (g_hash_table_iter_next (&iter, NULL, &path))
    g_ptr_array_add (self->protected, g_strdup (path));
  return self;
}

void
rw_export_free (RwExport *self)
{
  rw_source_unref (self->source);
  g_free (self->ground_crs);
  rw_map_free (self->map);
  rw_native_free (self->native);
  g_clear_pointer (&self->roads, g_ptr_array_unref);
  g_ptr_array_unref (self->protected);
  g_free (self);
}

/* The slow half of rw_export_new, for the thread that writes. */
static void
prepare (RwExport *self)
{
  if (self->roads)
    return;
  self->roads = rw_map_collect (self->map, RW_ITEM_ROAD, RW_BOX_ALL);
  g_ptr_array_sort (self->roads, compare_roads);
  for (guint i = 0; i < self->roads->len; i++) {
    g_autoptr (RwRoad) road = self->roads->pdata[i];
    RwRoad *copy = road->native ? rw_road_ref (road) : rw_road_copy (road, RW_STATUS_UNCHANGED);
    if (!road->native)
      copy->native = rw_native_get_road (self->native, road, self->map);
    self->roads->pdata[i] = copy;
  }
  g_clear_pointer (&self->map, rw_map_free);
  g_clear_pointer (&self->native, rw_native_free);
}

double
rw_export_get_kilometres (RwExport *self, RwStatus status)
{
  double metres = 0;

  prepare (self);
  for (guint i = 0; i < self->roads->len; i++) {
    const RwRoad *road = self->roads->pdata[i];
    metres += road->status == status ? rw_line_length (road->line) : 0;
  }
  return metres / 1000;
}

static void
row_clear (gpointer data)
{
  RwRow *row = data;
  rw_road_unref (row->road);
  g_clear_pointer (&row->wkb, g_bytes_unref);
}

static GBytes *
road_wkb (const RwRoad *road)
{
  g_auto (OGRGeometryH) geometry = rw_geometry_from_line (road->native, road->z, road->m);
  return rw_geometry_to_wkb (geometry);
}

static gboolean
same_measures (const double *a, const double *b, int n)
{
  return !a == !b && (!a || memcmp (a, b, n * sizeof *a) == 0);
}

static gboolean
same_values (const RwRoad *a, const RwRoad *b, guint n)
{
  for (guint i = 0; i < n; i++)
    if (g_strcmp0 (rw_road_get_value (a, (int) i), rw_road_get_value (b, (int) i)) != 0)
      return FALSE;
  return TRUE;
}

/* Whether @roads still are the feature whose lines are @parts. */
static gboolean
is_intact (const RwExport *self, RwRoad *const *roads, guint n, const GPtrArray *parts)
{
  for (guint i = 0; i < n && n == parts->len; i++) {
    const RwPart *part = parts->pdata[i];
    if (roads[i]->status == RW_STATUS_REMOVED || !rw_line_equal (roads[i]->native, part->line) ||
        !same_measures (roads[i]->z, part->z, part->line->n) ||
        !same_measures (roads[i]->m, part->m, part->line->n) ||
        !same_values (roads[i], roads[0], self->source->fields->len))
      return FALSE;
  }
  return n == parts->len;
}

static gboolean
is_editable (RwTransform *to_ground, GPtrArray *parts)
{
  for (guint i = 0; i < parts->len; i++) {
    RwLine *line = ((RwPart *) parts->pdata[i])->line;
    if (!rw_transform_points (to_ground, line->p, line->n))
      return FALSE;
  }
  return parts->len > 0;
}

/* Adds the rows for one old feature, of which @roads are what is left. */
static void
add_old_feature (const RwExport *self, GArray *rows, const RwOriginal *original,
                 RwRoad *const *roads, guint n, RwTransform *to_ground)
{
  g_autoptr (GPtrArray) parts = rw_original_get_parts (original);
  RwRow row = { .source_fid = original->fid, .keeps_fid = TRUE };

  if (n ? is_intact (self, roads, n, parts) : !is_editable (to_ground, parts)) {
    row.road = n ? rw_road_ref (roads[0]) : rw_road_new (rw_line_new (), RW_ORIGIN_SOURCE);
    if (!n)
      row.road->values = g_ptr_array_ref (original->values);
    row.wkb = original->wkb ? g_bytes_ref (original->wkb) : NULL;
    g_array_append_val (rows, row);
    return;
  }
  for (guint i = 0; i < n; i++)
    if (roads[i]->status != RW_STATUS_REMOVED) {
      row.road = rw_road_ref (roads[i]);
      row.wkb = road_wkb (roads[i]);
      g_array_append_val (rows, row);
      row.keeps_fid = FALSE;
    }
}

static gboolean
add_map (const RwExport *self, GArray *rows, GError **error)
{
  g_autoptr (RwTransform) to_ground =
      rw_transform_new (self->source->crs, self->ground_crs, self->source->name, error);
  RwRoad *const *roads = (RwRoad *const *) self->roads->pdata;
  guint next = 0;

  for (guint i = 0; to_ground && i < self->source->originals->len; i++) {
    guint first = next;
    while (next < self->roads->len && roads[next]->source == i + 1)
      next++;
    add_old_feature (self, rows, self->source->originals->pdata[i],
                     next > first ? roads + first : NULL, next - first, to_ground);
  }
  for (; to_ground && next < self->roads->len; next++)
    if (roads[next]->status != RW_STATUS_REMOVED) {
      RwRow row = { .road = rw_road_ref (roads[next]),
                    .wkb = road_wkb (roads[next]),
                    .source_fid = RW_NO_FID };
      g_array_append_val (rows, row);
    }
  return to_ground != NULL;
}

static char *
original_wkt (const RwOriginal *original)
{
  g_auto (OGRGeometryH) geometry = rw_geometry_from_wkb (original ? original->wkb : NULL);
  char *wkt = NULL;
  if (geometry)
    OGR_G_ExportToIsoWkt (geometry, &wkt);
  return rw_gdal_take (wkt);
}

/* Returns the layout of the rows: the source's, with the length and the old geometry. */
static RwSource *
add_changes (const RwExport *self, GArray *rows)
{
  RwSource *layout = rw_source_new (self->source->name, self->source->crs);
  guint n = self->source->fields->len;

  for (guint i = 0; i < n; i++) {
    const RwField *field = self->source->fields->pdata[i];
    rw_fields_add_copy (layout->fields, field, field->name);
  }
  rw_fields_add (layout->fields, "km", OFTReal, OFSTNone, 0, 0);
  rw_fields_add_text (layout->fields, "old_geom");

  for (guint i = 0; i < self->roads->len; i++) {
    const RwRoad *road = self->roads->pdata[i];
    const RwOriginal *original =
        road->source ? self->source->originals->pdata[road->source - 1] : NULL;
    if (road->status == RW_STATUS_UNCHANGED)
      continue;

    RwRow row = { .road = rw_road_copy (road, RW_STATUS_UNCHANGED),
                  .wkb = road_wkb (road),
                  .source_fid = original ? original->fid : RW_NO_FID };
    g_clear_pointer (&row.road->values, g_ptr_array_unref);
    row.road->values = rw_values_new (n);
    for (guint k = 0; k < n; k++)
      row.road->values->pdata[k] = g_strdup (rw_road_get_value (road, (int) k));
    g_ptr_array_add (row.road->values,
                     rw_format_real (round (rw_line_length (road->line) * 10) / 1e4));
    g_ptr_array_add (row.road->values, original_wkt (original));
    g_array_append_val (rows, row);
  }
  return layout;
}

/* As measured, or else as the old map's fields give it; 0 if neither does. */
static double
get_width (const RwExport *self, const RwRoad *road)
{
  static const char *const names[] = { "rw_width", "width" };
  double width = road->width;

  for (guint i = 0; i < G_N_ELEMENTS (names) && width <= 0; i++) {
    int field = rw_fields_find (self->source->fields, names[i]);
    const char *text = field < 0 ? NULL : rw_road_get_value (road, field);
    char *unit;
    double value = g_ascii_strtod (text ? text : "", &unit);
    if (value > 0 && isfinite (value) && (!*unit || g_str_equal (unit + (*unit == ' '), "m")))
      width = value;
  }
  return width;
}

/* Round ends close the corners where roads meet. NULL if it cannot be converted. */
static GBytes *
surface_wkb (const RwRoad *road, double width, OGRCoordinateTransformationH to_source)
{
  g_auto (OGRGeometryH) axis = rw_geometry_from_line (road->line, NULL, NULL);
  g_auto (OGRGeometryH) surface = OGR_G_Buffer (axis, width / 2, QUADRANT_SEGMENTS);

  return surface && (!to_source || OGR_G_Transform (surface, to_source) == OGRERR_NONE)
             ? rw_geometry_to_wkb (surface)
             : NULL;
}

static gboolean
add_surfaces (const RwExport *self, GArray *rows, const char *path, GPtrArray *notes,
              GError **error)
{
  g_auto (OGRSpatialReferenceH) from = rw_gdal_srs (self->ground_crs);
  g_auto (OGRSpatialReferenceH) to = rw_gdal_srs (self->source->crs);
  OGRCoordinateTransformationH to_source =
      from && to ? OCTNewCoordinateTransformation (from, to) : NULL;
  int without = 0;

  for (guint i = 0; i < self->roads->len; i++) {
    RwRoad *road = self->roads->pdata[i];
    const RwOriginal *original =
        road->source ? self->source->originals->pdata[road->source - 1] : NULL;
    if (road->status == RW_STATUS_REMOVED)
      continue;
    double width = get_width (self, road);
    GBytes *wkb = width > 0 ? surface_wkb (road, width, to_source) : NULL;
    without += !wkb;
    if (wkb)
      g_array_append_vals (rows,
                           &(RwRow){ .road = rw_road_ref (road),
                                     .wkb = wkb,
                                     .source_fid = original ? original->fid : RW_NO_FID },
                           1);
  }
  if (to_source)
    OCTDestroyCoordinateTransformation (to_source);
  if (without)
    g_ptr_array_add (
        notes, g_strdup_printf (_ ("Roads left out, because they have no width: %d."), without));
  return rows->len || rw_fail (error, RW_ERROR_INPUT,
                               _ ("%s: no road has a width, so there are no surfaces to write. "
                                  "Traced and extracted roads have one."),
                               path);
}

gboolean
rw_export_write (RwExport *self, const char *path, const RwExportOptions *options, GPtrArray *notes,
                 GError **error)
{
  g_return_val_if_fail (self != NULL && options != NULL && notes != NULL, FALSE);

  const RwFormat *format = rw_format_find (path, error);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (RwRow));

  if (!format)
    return FALSE;
  for (guint i = 0; i < self->protected->len; i++)
    if (!rw_footprint_check (path, self->protected->pdata[i], error))
      return FALSE;
  if (!rw_project_check_unlocked (path, error))
    return FALSE;

  prepare (self);
  if (format->kind == RW_FORMAT_OSM)
    return rw_osm_write (path, options->overwrite, self->source, self->roads, notes, error);

  g_array_set_clear_func (rows, row_clear);
  g_autoptr (RwSource) layout = options->content == RW_EXPORT_CHANGES
                                    ? add_changes (self, rows)
                                    : rw_source_ref (self->source);
  return (options->content != RW_EXPORT_MAP || add_map (self, rows, error)) &&
         (options->content != RW_EXPORT_SURFACES ||
          add_surfaces (self, rows, path, notes, error)) &&
         rw_writer_write (path, options, layout, rows, notes, error);
}
