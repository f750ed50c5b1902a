/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-layout.h"

#include <json-glib/json-glib.h>

enum {
  OWN_COLUMNS_OF_FORMAT_1 = RW_COLUMN_SPEED + 1
};

static const RwField *
field_at (const GPtrArray *fields, guint index)
{
  return fields->pdata[index];
}

/* GeoPackage has no lists, and GDAL rounds some values to fit a column: those are kept as text. */
static void
add_column (RwLayout *self, const RwField *field, const char *name, const char *earlier_name)
{
  gboolean is_exact = field->type == OFTInteger || field->type == OFTInteger64 ||
                      field->type == OFTReal || field->type == OFTDate || field->type == OFTBinary;

  rw_fields_add (self->columns, name, is_exact ? field->type : OFTString,
                 is_exact ? field->subtype : OFSTNone, 0, 0);
  rw_fields_add_text (self->earlier, earlier_name);
}

static RwLayout *
new_empty (void)
{
  RwLayout *self = g_new (RwLayout, 1);

  *self = (RwLayout){ .columns = rw_fields_new (), .earlier = rw_fields_new () };
  return self;
}

/* SQLite would store it as a null. */
static gboolean
has_nan (const RwSource *source, guint field)
{
  for (guint i = 0; i < source->originals->len; i++) {
    const GPtrArray *values = ((const RwOriginal *) source->originals->pdata[i])->values;
    if (field < values->len && g_strcmp0 (values->pdata[field], "nan") == 0)
      return TRUE;
  }
  return FALSE;
}

RwLayout *
rw_layout_new (const RwSource *source)
{
  g_autoptr (GPtrArray) columns = rw_columns_new (source->fields);
  RwLayout *self = new_empty ();

  for (guint i = 0; i < columns->len; i++) {
    RwField *column = columns->pdata[i];
    if (i < source->fields->len && column->type == OFTReal && has_nan (source, i))
      column->type = OFTString;
    add_column (self, column, column->name, column->name);
  }
  return self;
}

RwLayout *
rw_layout_extend (const RwLayout *self, const RwSource *source, OGRLayerH table)
{
  const RwField *field = field_at (source->fields, source->fields->len - 1);
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (table);
  g_autoptr (GPtrArray) taken = rw_fields_new ();
  RwLayout *next = new_empty ();

  rw_fields_add_text (taken, OGR_L_GetFIDColumn (table));
  rw_fields_add_text (taken, OGR_L_GetGeometryColumn (table));
  for (int i = 0; i < OGR_FD_GetFieldCount (definition); i++)
    rw_fields_add_text (taken, OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (definition, i)));

  g_autofree char *name = rw_columns_free_name (taken, field->name);
  for (guint i = 0; i < self->columns->len; i++) {
    const RwField *column = self->columns->pdata[i];
    if (i == source->fields->len - 1)
      add_column (next, field, name, name);
    add_column (next, column, column->name, column->name);
  }
  return next;
}

void
rw_layout_free (RwLayout *self)
{
  if (!self)
    return;
  g_ptr_array_unref (self->columns);
  g_ptr_array_unref (self->earlier);
  g_free (self);
}

char *
rw_layout_describe (const RwLayout *self, const RwSource *source)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autoptr (JsonNode) root = json_node_alloc ();
  JsonArray *fields = json_array_new (), *columns = json_array_new ();

  for (guint i = 0; i < source->fields->len; i++) {
    const RwField *field = source->fields->pdata[i];
    JsonObject *entry = json_object_new ();
    json_object_set_string_member (entry, "name", field->name);
    json_object_set_int_member (entry, "type", field->type);
    json_object_set_int_member (entry, "subtype", field->subtype);
    json_object_set_int_member (entry, "width", field->width);
    json_object_set_int_member (entry, "precision", field->precision);
    if (field->rules)
      json_object_set_string_member (entry, "rules", field->rules);
    json_array_add_object_element (fields, entry);
  }
  for (guint i = 0; i < self->columns->len; i++)
    json_array_add_string_element (columns, field_at (self->columns, i)->name);
  json_object_set_array_member (object, "fields", fields);
  json_object_set_array_member (object, "columns", columns);
  if (source->crs)
    json_object_set_string_member (object, "crs", source->crs);
  if (source->fid_column)
    json_object_set_string_member (object, "fid-column", source->fid_column);
  return json_to_string (json_node_init_object (root, object), FALSE);
}

static JsonArray *
get_list (JsonObject *object, const char *member)
{
  JsonNode *node = object ? json_object_get_member (object, member) : NULL;
  return node && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
}

static GPtrArray *
parse_fields (JsonArray *list)
{
  g_autoptr (GPtrArray) fields = rw_fields_new ();

  for (guint i = 0; i < json_array_get_length (list); i++) {
    if (!JSON_NODE_HOLDS_OBJECT (json_array_get_element (list, i)))
      return NULL;
    JsonObject *entry = json_array_get_object_element (list, i);
    rw_fields_add (fields, json_object_get_string_member_with_default (entry, "name", ""),
                   (int) json_object_get_int_member_with_default (entry, "type", OFTString),
                   (int) json_object_get_int_member_with_default (entry, "subtype", 0),
                   (int) json_object_get_int_member_with_default (entry, "width", 0),
                   (int) json_object_get_int_member_with_default (entry, "precision", 0));
    ((RwField *) fields->pdata[i])->rules =
        g_strdup (json_object_get_string_member_with_default (entry, "rules", NULL));
  }
  return g_steal_pointer (&fields);
}

/* The columns as we last left them. Format 1 has no @list, as their names followed from @fields. */
static GPtrArray *
parse_columns (JsonArray *list, const GPtrArray *fields)
{
  g_autoptr (GPtrArray) columns = list ? rw_fields_new () : rw_columns_new (fields);

  if (!list)
    g_ptr_array_set_size (columns, (int) fields->len + OWN_COLUMNS_OF_FORMAT_1);
  for (guint i = 0; list && i < json_array_get_length (list); i++) {
    JsonNode *name = json_array_get_element (list, i);
    if (json_node_get_value_type (name) != G_TYPE_STRING)
      return NULL;
    rw_fields_add_text (columns, json_node_get_string (name));
  }
  return columns->len >= fields->len ? g_steal_pointer (&columns) : NULL;
}

/* The table `roads`, while it is compared with the columns that we left in it. */
typedef struct {
  OGRFeatureDefnH table;
  const GPtrArray *stored;
  RwLayout *layout;
  GPtrArray *fields;
} Comparison;

static const char *
name_at (const Comparison *self, int place)
{
  return OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (self->table, place));
}

static gboolean
is_unknown (const Comparison *self, int place)
{
  return rw_fields_find (self->stored, name_at (self, place)) < 0 &&
         rw_fields_find (self->layout->columns, name_at (self, place)) < 0;
}

/* A renamed column stands where it stood, but a new one comes after all of ours. */
static gboolean
is_renamed (const Comparison *self, int place)
{
  for (int later = place + 1; later < OGR_FD_GetFieldCount (self->table); later++)
    if (!is_unknown (self, later))
      return is_unknown (self, place);
  return FALSE;
}

static void
keep_fields (Comparison *self, const GPtrArray *fields)
{
  int next = 0;

  for (guint i = 0; i < fields->len; i++) {
    const RwField *field = fields->pdata[i];
    const char *column = field_at (self->stored, i)->name;
    int place = OGR_FD_GetFieldIndex (self->table, column);

    self->layout->is_changed |= place < 0;
    if (place < 0 && !is_renamed (self, next))
      continue;
    rw_fields_add_copy (self->fields, field, place < 0 ? name_at (self, next) : field->name);
    add_column (self->layout, field, place < 0 ? name_at (self, next) : column, column);
    next = (place < 0 ? next : place) + 1;
  }
}

static void
adopt_columns (Comparison *self)
{
  for (int place = 0; place < OGR_FD_GetFieldCount (self->table); place++) {
    OGRFieldDefnH column = OGR_FD_GetFieldDefn (self->table, place);
    const char *name = name_at (self, place);
    if (!is_unknown (self, place))
      continue;
    rw_fields_add (self->fields, name, OGR_Fld_GetType (column), OGR_Fld_GetSubType (column),
                   OGR_Fld_GetWidth (column), OGR_Fld_GetPrecision (column));
    add_column (self->layout, self->fields->pdata[self->fields->len - 1], name, name);
    self->layout->is_changed = TRUE;
  }
}

static void
add_own_columns (Comparison *self, guint first_stored)
{
  g_autoptr (GPtrArray) no_fields = rw_fields_new ();
  g_autoptr (GPtrArray) own = rw_columns_new (no_fields);

  for (guint i = 0; i < own->len; i++) {
    g_autofree char *name =
        first_stored + i < self->stored->len
            ? g_strdup (field_at (self->stored, first_stored + i)->name)
            : rw_columns_free_name (self->layout->columns, field_at (own, i)->name);
    add_column (self->layout, own->pdata[i], name, name);
    self->layout->is_changed |= OGR_FD_GetFieldIndex (self->table, name) < 0;
  }
}

RwLayout *
rw_layout_read (const char *description, OGRLayerH roads, const char *name, RwSource **source)
{
  g_autoptr (JsonNode) root = description ? json_from_string (description, NULL) : NULL;
  JsonObject *object = root && JSON_NODE_HOLDS_OBJECT (root) ? json_node_get_object (root) : NULL;
  JsonArray *list = get_list (object, "fields");
  g_autoptr (GPtrArray) fields = list ? parse_fields (list) : NULL;
  g_autoptr (GPtrArray) stored =
      fields ? parse_columns (get_list (object, "columns"), fields) : NULL;

  if (!stored)
    return NULL;
  *source = rw_source_new (name, json_object_get_string_member_with_default (object, "crs", NULL));
  (*source)->fid_column =
      g_strdup (json_object_get_string_member_with_default (object, "fid-column", NULL));

  Comparison comparison = { .table = OGR_L_GetLayerDefn (roads),
                            .stored = stored,
                            .layout = new_empty (),
                            .fields = (*source)->fields };
  keep_fields (&comparison, fields);
  adopt_columns (&comparison);
  add_own_columns (&comparison, fields->len);
  return comparison.layout;
}

gboolean
rw_layout_apply (const RwLayout *self, OGRLayerH table)
{
  gboolean done = TRUE;

  for (guint i = 0; done && i < self->columns->len; i++) {
    const RwField *column = self->columns->pdata[i];
    if (OGR_L_FindFieldIndex (table, column->name, TRUE) >= 0)
      continue;

    int earlier = OGR_L_FindFieldIndex (table, field_at (self->earlier, i)->name, TRUE);
    g_auto (OGRFieldDefnH) renamed = OGR_Fld_Create (column->name, column->type);
    done = earlier < 0
               ? rw_layer_add_field (table, column, column->name)
               : OGR_L_AlterFieldDefn (table, earlier, renamed, ALTER_NAME_FLAG) == OGRERR_NONE;
  }
  return done;
}
