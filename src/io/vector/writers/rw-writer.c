/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-writer.h"

#include "rw-datum.h"
#include "rw-hints.h"
#include "rw-output.h"
#include "rw-read-back.h"
#include "rw-shaping.h"
#include "vector/rw-columns.h"
#include "vector/rw-style.h"

static const char *const LAYER_NAMES[] = { "roads", "changes", "surfaces" };

typedef struct {
  const RwExportOptions *options;
  const RwFormat *format;
  const RwSource *source;
  GPtrArray *notes;
  GPtrArray *columns;
  GArray *fittings; /* RwFitting, one for each column that is written */
  GArray *places;   /* of all columns (rw-columns.h) */
  GArray *written;  /* RwWritten */
  OGRLayerH layer;
  OGRwkbGeometryType type;
  gint64 last_fid;
  int left_out, cut_values;
} Writer;

static void
writer_clear (Writer *self)
{
  g_array_unref (self->fittings);
  g_array_unref (self->places);
  g_array_unref (self->written);
  g_ptr_array_unref (self->columns);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Writer, writer_clear)

static gboolean
is_table (const Writer *self)
{
  return self->format->kind == RW_FORMAT_PACKAGE || self->format->kind == RW_FORMAT_DATABASE;
}

static gboolean
is_wanted (const Writer *self, RwOwnColumn column, const GArray *rows)
{
  gboolean is_needed = column < RW_COLUMN_TRAVEL;

  for (guint i = 0; i < rows->len && !is_needed; i++)
    is_needed = rw_columns_is_needed (column, g_array_index (rows, RwRow, i).road);
  return is_needed && !self->options->source_fields_only;
}

static void
plan_columns (Writer *self, const GArray *rows)
{
  guint theirs = self->source->fields->len;

  g_array_set_clear_func (self->fittings, (GDestroyNotify) rw_fitting_clear);
  for (guint i = 0; i < self->columns->len && !(self->format->lacks & RW_LACKS_FIELDS); i++) {
    if (i >= theirs && !is_wanted (self, i - theirs, rows))
      continue;
    g_array_set_size (self->fittings, self->fittings->len + 1);
    RwFitting *fitting = &g_array_index (self->fittings, RwFitting, self->fittings->len - 1);
    RwField *column = self->columns->pdata[i];
    if (i < theirs && !column->rules)
      column->rules = g_strdup (((const RwField *) self->source->fields->pdata[i])->rules);
    rw_fitting_init (fitting, self->format, column, i < theirs ? (int) i : -1, rows);
    fitting->is_feature_id &= self->options->content == RW_EXPORT_MAP;
  }
}

static GStrv
list_layer_options (const Writer *self)
{
  const char *key = self->source->fid_column ? self->source->fid_column : "fid";
  g_autofree char *fid = rw_columns_free_name (self->columns, key);
  g_autofree char *geometry = rw_columns_free_name (self->columns, "geom");
  g_autofree char *fid_option = g_strconcat ("FID=", fid, NULL);
  g_autofree char *geometry_option = g_strconcat ("GEOMETRY_NAME=", geometry, NULL);
  g_autoptr (GString) types = g_string_new ("COLUMN_TYPES=");
  g_autoptr (GStrvBuilder) options = g_strv_builder_new ();

  g_strv_builder_addv (options, (const char **) self->format->options);
  if (is_table (self))
    g_strv_builder_add_many (options, fid_option, geometry_option, NULL);
  for (guint i = 0; i < self->fittings->len; i++) {
    const RwFitting *fitting = &g_array_index (self->fittings, RwFitting, i);
    if (rw_fitting_get_sql_type (fitting))
      g_string_append_printf (types, "%s=%s,", fitting->field->name,
                              rw_fitting_get_sql_type (fitting));
  }
  if (g_str_has_suffix (types->str, ","))
    g_strv_builder_add (options, g_string_truncate (types, types->len - 1)->str);
  return g_strv_builder_end (options);
}

/* The source's fields are set through their fittings, so they have no place among `places`. */
static gboolean
add_columns (Writer *self, GDALDatasetH dataset)
{
  for (guint i = 0, next = 0; i < self->columns->len; i++) {
    gboolean is_written =
        next < self->fittings->len &&
        g_array_index (self->fittings, RwFitting, next).field == self->columns->pdata[i];
    RwFitting *fitting = is_written ? &g_array_index (self->fittings, RwFitting, next++) : NULL;
    if (fitting && !rw_fitting_create (fitting, dataset, self->layer, self->notes))
      return FALSE;

    int place = fitting && fitting->index < 0 ? fitting->place : -1;
    g_array_append_val (self->places, place);
  }
  return TRUE;
}

static gboolean
add_row (Writer *self, const RwRow *row)
{
  g_auto (OGRFeatureH) feature = OGR_F_Create (OGR_L_GetLayerDefn (self->layer));
  int source_column = rw_columns_own (self->places, RW_COLUMN_SOURCE);
  gboolean fits;
  OGRGeometryH geometry = rw_shaping_make (self->format, self->type, row, &fits);

  if (!fits) {
    self->left_out++;
    return TRUE;
  }
  if (geometry)
    OGR_F_SetGeometryDirectly (feature, geometry);
  if (is_table (self) && self->source->fid_column)
    OGR_F_SetFID (feature, row->keeps_fid ? row->source_fid : ++self->last_fid);

  rw_columns_write (self->places, feature, row->road);
  if (source_column >= 0 && row->source_fid != RW_NO_FID)
    OGR_F_SetFieldInteger64 (feature, source_column, row->source_fid);
  for (guint i = 0; i < MIN (self->fittings->len, self->source->fields->len); i++) {
    const char *value = rw_road_get_value (row->road, (int) i);
    rw_fitting_write (&g_array_index (self->fittings, RwFitting, i), feature, row);
    self->cut_values +=
        self->format->text_bytes && value && strlen (value) > (gsize) self->format->text_bytes;
  }
  if (self->format->kind == RW_FORMAT_DRAWING)
    rw_feature_set_value (feature, OGR_F_GetFieldIndex (feature, "Layer"),
                          rw_status_names[row->road->status]);
  if (OGR_L_CreateFeature (self->layer, feature) != OGRERR_NONE)
    return FALSE;

  RwWritten written = { .row = row, .fid = OGR_F_GetFID (feature) };
  g_array_append_val (self->written, written);
  return TRUE;
}

static gboolean
fill (Writer *self, GDALDatasetH dataset, OGRSpatialReferenceH srs, const char *layer_name,
      const GArray *rows)
{
  gboolean are_surfaces = self->options->content == RW_EXPORT_SURFACES;

  plan_columns (self, rows);
  self->type = rw_shaping_find_type (self->format, rows, are_surfaces, self->notes);
  if (is_table (self) && GDALDatasetStartTransaction (dataset, FALSE) != OGRERR_NONE)
    return FALSE;

  g_auto (GStrv) options = list_layer_options (self);
  self->layer = GDALDatasetCreateLayer (dataset, layer_name, srs, self->type, options);
  if (!self->layer || !add_columns (self, dataset))
    return FALSE;

  /* A new road never gets the key of an old one, even one that was removed. */
  for (guint i = 0; i < self->source->originals->len; i++)
    self->last_fid =
        MAX (self->last_fid, ((const RwOriginal *) self->source->originals->pdata[i])->fid);
  for (guint i = 0; i < rows->len; i++)
    if (!add_row (self, &g_array_index (rows, RwRow, i)))
      return FALSE;
  if (self->format->kind == RW_FORMAT_PACKAGE && !self->options->source_fields_only &&
      !are_surfaces &&
      !rw_style_add (dataset, (OGRLayerH[]){ self->layer, NULL },
                     rw_columns_get_own_name (self->columns, RW_COLUMN_STATUS)))
    return FALSE;
  return !is_table (self) || (OGR_L_SyncToDisk (self->layer) == OGRERR_NONE && !rw_gdal_failed () &&
                              GDALDatasetCommitTransaction (dataset) == OGRERR_NONE);
}

/* A table is never replaced, since no name tells for sure that it is not the old map. */
static GDALDatasetH
connect_for (const char *name, const char *table, GError **error)
{
  g_auto (GDALDatasetH) dataset = rw_gdal_open (name, GDAL_OF_VECTOR | GDAL_OF_UPDATE, error);

  if (!dataset || !GDALDatasetGetLayerByName (dataset, table))
    return g_steal_pointer (&dataset);
  g_set_error (error, RW_ERROR, RW_ERROR_OUTPUT,
               _ ("%s: the table “%s” exists, and is never replaced; name a new one by adding "
                  "“|layer=NAME”"),
               name, table);
  return NULL;
}

static OGRSpatialReferenceH
choose_crs (const Writer *self, const char *wanted)
{
  g_auto (OGRSpatialReferenceH) srs = rw_gdal_srs (wanted ? wanted : self->source->crs);

  if (self->format->lacks & RW_LACKS_UNLISTED_CRS && srs && !OSRGetAuthorityCode (srs, NULL) &&
      OSRAutoIdentifyEPSG (srs) != OGRERR_NONE) {
    RW_NOTE (self->notes, _ ("%s cannot name this coordinate system, so the file is in WGS 84."),
             _ (self->format->label));
    return rw_gdal_srs (RW_CRS_WGS84);
  }
  return g_steal_pointer (&srs);
}

static void
note_datum (const Writer *self, const GArray *rows, OGRSpatialReferenceH to)
{
  g_autofree char *crs = rw_gdal_wkt (to);
  g_auto (OGRGeometryH) first = NULL;
  OGREnvelope box;

  for (guint i = 0; i < rows->len && !first; i++)
    first = rw_geometry_from_wkb (g_array_index (rows, RwRow, i).wkb);
  if (!first)
    return;
  OGR_G_GetEnvelope (first, &box);
  if (rw_datum_change (self->source->crs, crs, rw_point (box.MinX, box.MinY)).is_guess)
    RW_NOTE (self->notes, "%s",
             _ ("The change of datum to this coordinate system is not known here, so the lines "
                "may lie hundreds of metres from their place."));
}

static void
note_losses (const Writer *self, OGRSpatialReferenceH srs)
{
  if (self->format->lacks & RW_LACKS_FIELDS)
    RW_NOTE (self->notes, "%s",
             _ ("This format holds no fields. Each road is on a drawing layer named after its "
                "status."));
  if (self->format->lacks & RW_LACKS_CRS && srs)
    RW_NOTE (self->notes, _ ("This format does not name its coordinate system, which is %s."),
             OSRGetName (srs));
  if (self->left_out)
    RW_NOTE (self->notes,
             _ ("Features left out, because this format cannot hold their geometry: %d."),
             self->left_out);
  if (self->cut_values)
    RW_NOTE (self->notes, _ ("Values cut to the %d bytes that this format holds: %d."),
             self->format->text_bytes, self->cut_values);
  for (guint i = 0; i < self->fittings->len; i++) {
    const RwFitting *fitting = &g_array_index (self->fittings, RwFitting, i);
    if (fitting->formulas)
      RW_NOTE (self->notes,
               _ ("Values of “%s” that got an apostrophe, so that a spreadsheet takes them for "
                  "text: %d."),
               fitting->field->name, fitting->formulas);
  }
}

/* With its extension in lower case, as some drivers would make it anyway. */
static char *
name_draft (const RwFormat *format, RwOutput *output)
{
  if (format->kind == RW_FORMAT_PACKAGE)
    return g_strdup (rw_output_get_draft (output));

  char *draft = g_strdup (rw_output_get_memory_draft (output));
  for (char *c = strrchr (draft, '.'); *c; c++)
    *c = g_ascii_tolower (*c);
  return draft;
}

gboolean
rw_writer_write (const char *path, const RwExportOptions *options, const RwSource *source,
                 GArray *rows, GPtrArray *notes, GError **error)
{
  const RwFormat *format = rw_format_find (path, error);
  if (!format)
    return FALSE;

  g_auto (Writer) self = { .options = options,
                           .format = format,
                           .source = source,
                           .notes = notes,
                           .columns = rw_columns_new (source->fields),
                           .fittings = g_array_new (FALSE, TRUE, sizeof (RwFitting)),
                           .places = g_array_new (FALSE, FALSE, sizeof (int)),
                           .written = g_array_new (FALSE, FALSE, sizeof (RwWritten)) };
  gboolean is_database = format->kind == RW_FORMAT_DATABASE;
  g_autofree char *table = is_database ? rw_hints_get (path, RW_HINT_LAYER) : NULL;
  const char *name = table ? table : LAYER_NAMES[options->content];
  g_autoptr (RwOutput) output =
      is_database ? NULL : rw_output_begin (path, options->overwrite, error);
  g_auto (GDALDatasetH) dataset = is_database ? connect_for (path, name, error) : NULL;
  if (!output && !dataset)
    return FALSE;

  const char *crs = format->lacks & RW_LACKS_PROJECTIONS ? RW_CRS_WGS84 : options->crs;
  if (crs && !source->crs)
    return rw_fail (
        error, RW_ERROR_OUTPUT,
        _ ("%s: the map has no coordinate system, so it cannot be converted to another"), path);

  g_auto (OGRSpatialReferenceH) from = rw_gdal_srs (source->crs);
  g_auto (OGRSpatialReferenceH) to = choose_crs (&self, crs);
  g_autofree char *draft = output ? name_draft (format, output) : NULL;
  note_datum (&self, rows, to);

  rw_gdal_begin ();
  GDALDriverH driver = GDALGetDriverByName (format->driver);
  if (draft && driver)
    dataset = GDALCreate (driver, draft, 0, 0, 0, GDT_Unknown, NULL);
  gboolean done = dataset && rw_shaping_convert (rows, from, to, notes) &&
                  fill (&self, dataset, to, name, rows);
  if (!done && is_database)
    GDALDatasetRollbackTransaction (dataset);
  g_clear_pointer (&dataset, GDALClose);

  /* A spreadsheet is all text, and is given every digit. */
  gboolean may_change = draft && format->kind != RW_FORMAT_SPREADSHEET && self.fittings->len &&
                        source->fields->len && self.written->len;
  if (!done || rw_gdal_failed () ||
      (may_change && !rw_read_back (draft, format, self.fittings, self.written, notes)))
    return rw_gdal_fail (error, RW_ERROR_OUTPUT, path, _ ("the file cannot be written"));
  note_losses (&self, to);
  return !output || rw_output_finish (output, error);
}
