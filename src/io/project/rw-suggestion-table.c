/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A row and each entry of its `parts` have the same members, so both pass through a JsonObject. */
#include "rw-suggestion-table.h"

#include <json-glib/json-glib.h>

static const struct {
  const char *name;
  OGRFieldType type;
  gboolean is_json;
} COLUMNS[] = {
  { "kind", OFTString, FALSE },        { "decision", OFTString, FALSE },
  { "confidence", OFTReal, FALSE },    { "width", OFTReal, FALSE },
  { "road", OFTInteger64, FALSE },     { "start_road", OFTInteger64, FALSE },
  { "end_road", OFTInteger64, FALSE }, { "reason", OFTString, FALSE },
  { "group", OFTString, FALSE },       { "way_kind", OFTString, FALSE },
  { "note", OFTString, FALSE },        { "values", OFTString, TRUE },
  { "traits", OFTString, TRUE },       { "proposed", OFTString, TRUE },
  { "parts", OFTString, TRUE },
};

static GPtrArray *
new_columns (void)
{
  GPtrArray *columns = rw_fields_new ();

  for (guint i = 0; i < G_N_ELEMENTS (COLUMNS); i++)
    rw_fields_add (columns, COLUMNS[i].name, COLUMNS[i].type, OFSTNone, 0, 0);
  return columns;
}

gboolean
rw_suggestion_table_create (GDALDatasetH dataset, const char *crs)
{
  g_autoptr (GPtrArray) columns = new_columns ();
  return rw_table_create (dataset, RW_TABLE_SUGGESTIONS, crs, wkbUnknown, columns);
}

gboolean
rw_suggestion_table_migrate (GDALDatasetH dataset, const char *crs)
{
  OGRLayerH layer = rw_table_get (dataset, RW_TABLE_SUGGESTIONS);
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (layer);
  g_autoptr (GPtrArray) columns = new_columns ();
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify) OGR_F_Destroy);
  int index = 0;

  for (int i = 0; i < OGR_FD_GetFieldCount (definition); i++) {
    OGRFieldDefnH column = OGR_FD_GetFieldDefn (definition, i);
    if (rw_fields_find (columns, OGR_Fld_GetNameRef (column)) < 0)
      rw_fields_add (columns, OGR_Fld_GetNameRef (column), OGR_Fld_GetType (column),
                     OGR_Fld_GetSubType (column), OGR_Fld_GetWidth (column), 0);
  }
  OGR_L_ResetReading (layer);
  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer));)
    g_ptr_array_add (rows, row);
  while (GDALDatasetGetLayer (dataset, index) != layer)
    index++;

  gboolean done = GDALDatasetDeleteLayer (dataset, index) == OGRERR_NONE &&
                  rw_table_create (dataset, RW_TABLE_SUGGESTIONS, crs, wkbUnknown, columns);
  layer = rw_table_get (dataset, RW_TABLE_SUGGESTIONS);
  for (guint i = 0; done && i < rows->len; i++) {
    g_auto (OGRFeatureH) row = OGR_F_Create (OGR_L_GetLayerDefn (layer));
    done = OGR_F_SetFrom (row, rows->pdata[i], TRUE) == OGRERR_NONE &&
           OGR_F_SetFID (row, OGR_F_GetFID (rows->pdata[i])) == OGRERR_NONE &&
           OGR_L_CreateFeature (layer, row) == OGRERR_NONE;
  }
  return done;
}

static void
set_text (JsonObject *object, const char *member, const char *text)
{
  if (text)
    json_object_set_string_member (object, member, text);
}

static JsonArray *
add_list (JsonObject *object, const char *member)
{
  JsonArray *list = json_array_new ();

  json_object_set_array_member (object, member, list);
  return list;
}

/* All but its lines and parts. */
static JsonObject *
describe (const RwSuggestion *self)
{
  JsonObject *object = json_object_new ();
  gboolean has_traits = FALSE;

  set_text (object, "kind", rw_suggestion_kind_names[self->kind]);
  set_text (object, "decision", rw_decision_names[self->decision]);
  json_object_set_double_member (object, "confidence", self->confidence);
  json_object_set_double_member (object, "width", self->width);
  json_object_set_int_member (object, "road", self->road);
  json_object_set_int_member (object, "start_road", self->joins[0]);
  json_object_set_int_member (object, "end_road", self->joins[1]);
  set_text (object, "reason", self->reason);
  set_text (object, "group", rw_suggestion_group_names[self->group]);
  set_text (object, "way_kind", rw_way_kind_names[self->way]);
  set_text (object, "note", self->note);

  JsonArray *values = self->values ? add_list (object, "values") : NULL;
  for (guint i = 0; values && self->values[i]; i++)
    json_array_add_string_element (values, self->values[i]);
  for (int i = 0; i < RW_N_TRAITS; i++)
    has_traits |= self->traits[i] != 0;
  JsonArray *traits = has_traits ? add_list (object, "traits") : NULL;
  for (int i = 0; traits && i < RW_N_TRAITS; i++)
    json_array_add_double_element (traits, isfinite (self->traits[i]) ? self->traits[i] : 0);
  return object;
}

static OGRGeometryH
make_geometry (const RwSuggestion *self, RwNative *native)
{
  OGRGeometryH all = self->parts ? OGR_G_CreateGeometry (wkbMultiLineString) : NULL;

  for (guint i = 0; i < rw_suggestion_count_parts (self); i++) {
    g_autoptr (RwLine) line =
        rw_native_from_ground (native, rw_suggestion_get_part (self, i)->line);
    if (!all)
      return rw_geometry_from_line (line, NULL, NULL);
    OGR_G_AddGeometryDirectly (all, rw_geometry_from_line (line, NULL, NULL));
  }
  return all;
}

static void
fill_row (OGRFeatureH row, JsonObject *object)
{
  for (guint i = 0; i < G_N_ELEMENTS (COLUMNS); i++) {
    JsonNode *node = json_object_get_member (object, COLUMNS[i].name);
    g_autofree char *text = !node ? NULL
                            : COLUMNS[i].type == OFTString && !COLUMNS[i].is_json
                                ? json_node_dup_string (node)
                                : json_to_string (node, FALSE);
    rw_feature_set_value (row, OGR_F_GetFieldIndex (row, COLUMNS[i].name), text);
  }
}

gboolean
rw_suggestion_table_put (OGRLayerH layer, RwNative *native, const RwSuggestion *suggestion,
                         gboolean replaces)
{
  OGRFeatureH old = replaces ? OGR_L_GetFeature (layer, suggestion->id) : NULL;
  g_auto (OGRFeatureH) row = old ? old : OGR_F_Create (OGR_L_GetLayerDefn (layer));
  g_autoptr (JsonObject) object = describe (suggestion);

  JsonArray *parts = suggestion->parts ? add_list (object, "parts") : NULL;
  for (guint i = 0; parts && i < suggestion->parts->len; i++)
    json_array_add_object_element (parts, describe (suggestion->parts->pdata[i]));
  if (suggestion->proposed) {
    g_autoptr (RwLine) line = rw_native_from_ground (native, suggestion->proposed);
    JsonArray *numbers = add_list (object, "proposed");
    for (int i = 0; i < line->n; i++) {
      json_array_add_double_element (numbers, line->p[i].x);
      json_array_add_double_element (numbers, line->p[i].y);
    }
  }
  fill_row (row, object);
  OGR_F_SetFID (row, suggestion->id);
  OGR_F_SetGeometryDirectly (row, make_geometry (suggestion, native));
  return (old ? OGR_L_SetFeature (layer, row) : OGR_L_CreateFeature (layer, row)) == OGRERR_NONE;
}

static JsonObject *
read_row (OGRFeatureH row)
{
  JsonObject *object = json_object_new ();

  for (guint i = 0; i < G_N_ELEMENTS (COLUMNS); i++) {
    g_autofree char *text = rw_feature_get_value (row, OGR_F_GetFieldIndex (row, COLUMNS[i].name));
    JsonNode *node = text && COLUMNS[i].is_json ? json_from_string (text, NULL) : NULL;
    if (node)
      json_object_set_member (object, COLUMNS[i].name, node);
    else if (text && COLUMNS[i].type != OFTString)
      json_object_set_double_member (object, COLUMNS[i].name, g_ascii_strtod (text, NULL));
    else
      set_text (object, COLUMNS[i].name, text);
  }
  return object;
}

/* These three take any @node, even NULL, since another program may have written it. */
static const char *
as_text (JsonNode *node)
{
  return node && JSON_NODE_HOLDS_VALUE (node) ? json_node_get_string (node) : NULL;
}

static double
as_number (JsonNode *node)
{
  double number = node && JSON_NODE_HOLDS_VALUE (node) ? json_node_get_double (node) : 0;
  return fabs (number) < 1e18 ? number : 0;
}

static JsonNode *
get_element (JsonObject *object, const char *member, guint index)
{
  JsonNode *node = json_object_get_member (object, member);
  JsonArray *list = node && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;

  return list && index < json_array_get_length (list) ? json_array_get_element (list, index) : NULL;
}

static int
get_word (JsonObject *object, const char *member, const char *const *names, int otherwise)
{
  return rw_names_find (names, as_text (json_object_get_member (object, member)), otherwise);
}

static double
get_number (JsonObject *object, const char *member)
{
  return as_number (json_object_get_member (object, member));
}

/* The reverse of describe. NULL if @part is not on the ground. */
static RwSuggestion *
parse (JsonObject *object, const RwPart *part, RwNative *native)
{
  RwLine *line = rw_native_to_ground (native, part->line);
  if (!line)
    return NULL;

  RwSuggestion *self =
      rw_suggestion_new (get_word (object, "kind", rw_suggestion_kind_names, RW_SUGGEST_ADD), line,
                         get_number (object, "confidence"));
  self->decision = get_word (object, "decision", rw_decision_names, RW_DECISION_OPEN);
  self->width = get_number (object, "width");
  self->road = (gint64) get_number (object, "road");
  self->joins[0] = (gint64) get_number (object, "start_road");
  self->joins[1] = (gint64) get_number (object, "end_road");
  self->group = get_word (object, "group", rw_suggestion_group_names, RW_GROUP_WANTED);
  self->way = get_word (object, "way_kind", rw_way_kind_names, RW_WAY_UNKNOWN);
  self->note = g_strdup (as_text (json_object_get_member (object, "note")));
  rw_suggestion_set_reason (self, as_text (json_object_get_member (object, "reason")));
  for (guint i = 0; as_text (get_element (object, "values", i)); i += 2)
    rw_suggestion_add_value (self, as_text (get_element (object, "values", i)),
                             as_text (get_element (object, "values", i + 1)));
  for (guint i = 0; i < RW_N_TRAITS; i++)
    self->traits[i] = (float) as_number (get_element (object, "traits", i));
  return self;
}

static RwLine *
parse_proposed (JsonObject *object, RwNative *native)
{
  g_autoptr (RwLine) line = rw_line_new ();

  for (guint i = 0; get_element (object, "proposed", i + 1); i += 2)
    rw_line_add (line, rw_point (as_number (get_element (object, "proposed", i)),
                                 as_number (get_element (object, "proposed", i + 1))));
  return line->n >= 2 ? rw_native_to_ground (native, line) : NULL;
}

/* NULL for a row that says no suggestion, such as one whose lines and parts do not correspond. */
static RwSuggestion *
read_suggestion (OGRFeatureH row, RwNative *native)
{
  g_autoptr (GPtrArray) lines = rw_geometry_get_parts (OGR_F_GetGeometryRef (row), NULL);
  g_autoptr (JsonObject) object = read_row (row);
  g_autoptr (RwSuggestion) self = lines->len ? parse (object, lines->pdata[0], native) : NULL;

  if (!self || get_element (object, "parts", lines->len > 1 ? lines->len : 0))
    return NULL;
  self->id = OGR_F_GetFID (row);
  self->proposed = parse_proposed (object, native);
  self->parts = lines->len > 1 ? rw_suggestions_new () : NULL;
  for (guint i = 0; self->parts && i < lines->len; i++) {
    JsonNode *entry = get_element (object, "parts", i);
    RwSuggestion *part = entry && JSON_NODE_HOLDS_OBJECT (entry)
                             ? parse (json_node_get_object (entry), lines->pdata[i], native)
                             : NULL;
    if (!part)
      return NULL;
    g_ptr_array_add (self->parts, part);
  }
  return g_steal_pointer (&self);
}

void
rw_suggestion_table_read (OGRLayerH layer, RwContents *contents)
{
  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    RwSuggestion *suggestion = read_suggestion (row, contents->native);
    rw_map_reserve_id (contents->map, RW_ITEM_SUGGESTION, OGR_F_GetFID (row));
    if (suggestion)
      rw_map_put_suggestion (contents->map, suggestion);
  }
}
