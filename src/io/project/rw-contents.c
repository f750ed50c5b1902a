/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-contents.h"

#include "checks/rw-topology.h"

enum {
  SAMPLE_ROADS = 1000
};

static char *
fit_value (int field, const char *text, gpointer fields)
{
  char *value = NULL;
  return rw_field_parse (((GPtrArray *) fields)->pdata[field], text, &value, NULL) ? value : NULL;
}

static RwSchema *
new_schema (const RwSource *source)
{
  g_autofree const char **names = g_new0 (const char *, source->fields->len + 1);

  for (guint i = 0; i < source->fields->len; i++)
    names[i] = ((const RwField *) source->fields->pdata[i])->name;
  return rw_schema_new (names, fit_value, g_ptr_array_ref (source->fields),
                        (GDestroyNotify) g_ptr_array_unref);
}

RwContents *
rw_contents_new (RwSource *source, const char *ground_crs, GError **error)
{
  g_autoptr (RwContents) self = g_new (RwContents, 1);

  *self = (RwContents){
    .source = rw_source_ref (source),
    .ground_crs = g_strdup (ground_crs),
    .native = rw_native_new (source, ground_crs, error),
    .map = rw_map_new (),
    .settings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
  };
  return self->native ? g_steal_pointer (&self) : NULL;
}

void
rw_contents_free (RwContents *self)
{
  if (!self)
    return;
  rw_map_free (self->map);
  rw_native_free (self->native);
  rw_source_unref (self->source);
  g_hash_table_unref (self->settings);
  g_free (self->ground_crs);
  g_free (self);
}

static void
update_schema (RwContents *self)
{
  RwSchema *schema = new_schema (self->source);
  g_autoptr (GPtrArray) sample = g_ptr_array_new ();

  for (gint64 id = 1; id <= SAMPLE_ROADS; id++) {
    RwRoad *road = rw_map_get_road (self->map, id);
    if (road && road->source)
      g_ptr_array_add (sample, road);
  }
  rw_schema_learn (schema, sample);
  for (int i = 0; i < rw_schema_count_fields (schema); i++) {
    g_autofree char *key = g_strconcat (RW_SETTING_POLICY, rw_schema_get_name (schema, i), NULL);
    int policy = rw_names_find (rw_policy_names, g_hash_table_lookup (self->settings, key), -1);
    if (policy >= 0)
      rw_schema_set_policy (schema, i, policy);
  }
  rw_map_set_schema (self->map, schema);
}

void
rw_contents_survey (RwContents *self)
{
  rw_map_set_edges (self->map, (RwEdges){ rw_map_find_clip (self->map), RW_BOX_ALL });
  rw_contents_apply_settings (self);
}

void
rw_contents_apply_settings (RwContents *self)
{
  const char *sheet = g_hash_table_lookup (self->settings, RW_SETTING_SHEET);
  g_auto (GStrv) sides = g_strsplit (sheet ? sheet : "", " ", -1);
  RwEdges edges = rw_map_get_edges (self->map);

  if (g_strv_length (sides) == 4)
    edges.imagery = (RwBox){ .x0 = g_ascii_strtod (sides[0], NULL),
                             .y0 = g_ascii_strtod (sides[1], NULL),
                             .x1 = g_ascii_strtod (sides[2], NULL),
                             .y1 = g_ascii_strtod (sides[3], NULL) };
  rw_map_set_edges (self->map, edges);
  update_schema (self);
}

RwSource *
rw_contents_copy_source (const RwContents *self)
{
  const RwSource *source = self->source;
  RwSource *copy = rw_source_new (source->name, source->crs);

  copy->fid_column = g_strdup (source->fid_column);
  for (guint i = 0; i < source->fields->len; i++) {
    const RwField *field = source->fields->pdata[i];
    rw_fields_add_copy (copy->fields, field, field->name);
  }
  g_ptr_array_unref (copy->originals);
  copy->originals = g_ptr_array_ref (source->originals);
  return copy;
}

GPtrArray *
rw_contents_make_old_roads (const RwContents *self, gint64 source)
{
  const RwOriginal *original = self->source->originals->pdata[source - 1];
  g_autoptr (GPtrArray) parts = rw_original_get_parts (original);
  GPtrArray *roads = rw_roads_new ();

  for (guint k = 0; k < parts->len; k++) {
    RwRoad *road = rw_native_make_road (self->native, parts->pdata[k]);
    if (!road) {
      g_ptr_array_set_size (roads, 0);
      break;
    }
    road->source = source;
    road->values = g_ptr_array_ref (original->values);
    g_ptr_array_add (roads, road);
  }
  return roads;
}
