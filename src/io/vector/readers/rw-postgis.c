/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-postgis.h"

#include "rw-warning.h"

static char *
quote (const char *identifier)
{
  GString *text = g_string_new (identifier);

  g_string_replace (text, "\"", "\"\"", 0);
  return g_string_free (g_string_append_c (g_string_prepend_c (text, '"'), '"'), FALSE);
}

/* GDAL calls a layer "table", "schema.table" or "table(geometry column)". */
static char *
quote_table (OGRLayerH layer)
{
  g_autofree char *suffix = g_strdup_printf ("(%s)", OGR_L_GetGeometryColumn (layer));
  g_autofree char *name = g_strdup (OGR_L_GetName (layer));

  if (g_str_has_suffix (name, suffix))
    name[strlen (name) - strlen (suffix)] = '\0';

  g_auto (GStrv) words = g_strsplit (name, ".", 2);
  g_autofree char *first = quote (words[0]);
  g_autofree char *second = words[1] ? quote (words[1]) : NULL;
  return g_strjoin (".", first, second, NULL);
}

/* Without a key, the values cannot be told apart, and can only be counted. */
static void
restore_field (GDALDatasetH database, OGRLayerH layer, RwSource *source, guint column)
{
  const RwField *field = source->fields->pdata[column];
  g_autofree char *table = quote_table (layer);
  g_autofree char *name = quote (field->name);
  g_autofree char *key = source->fid_column ? quote (source->fid_column) : g_strdup ("0");
  g_autofree char *query = g_strdup_printf (
      "SELECT %s::text AS key, %s::text AS moment FROM %s WHERE %s::text ~ '[.][0-9]{4}'", key,
      name, table, name);
  g_autoptr (GHashTable) originals = g_hash_table_new (g_int64_hash, g_int64_equal);
  OGRLayerH rows = GDALDatasetExecuteSQL (database, query, NULL, NULL);
  gboolean is_lost = !rows;

  for (guint i = 0; source->fid_column && i < source->originals->len; i++)
    g_hash_table_insert (originals, &((RwOriginal *) source->originals->pdata[i])->fid,
                         source->originals->pdata[i]);
  for (OGRFeatureH row; rows && (row = OGR_L_GetNextFeature (rows)); OGR_F_Destroy (row)) {
    gint64 fid = OGR_F_GetFieldAsInteger64 (row, 0);
    RwOriginal *original = g_hash_table_lookup (originals, &fid);
    is_lost |= !original;
    if (original) {
      g_free (original->values->pdata[column]);
      original->values->pdata[column] = g_strdup (OGR_F_GetFieldAsString (row, 1));
    }
  }
  if (rows)
    GDALDatasetReleaseResultSet (database, rows);
  if (is_lost)
    rw_warn (_ ("%s: the times in “%s” were rounded to milliseconds. They are kept whole in a "
                "table that has an integer primary key."),
             source->name, field->name);
}

void
rw_postgis_restore_microseconds (GDALDatasetH database, OGRLayerH layer, RwSource *source)
{
  for (guint i = 0; i < source->fields->len; i++) {
    int type = ((const RwField *) source->fields->pdata[i])->type;
    if (type == OFTDateTime || type == OFTTime)
      restore_field (database, layer, source, i);
  }
}
