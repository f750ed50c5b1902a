/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-feature-ids.h"

#include "text/rw-json.h"
#include "vector/rw-columns.h"
#include "vector/rw-rules.h"

#include <cpl_vsi.h>

#define MEDIA_TYPE "application/vnd.geo+json"
#define SPACES " \t\r\n"

static const char *
skip_string (const char *at)
{
  for (at++; *at && *at != '"'; at++)
    at += *at == '\\' && at[1];
  return at + (*at != '\0');
}

/* The value of a member of the object at @at, or NULL. Parsing every feature a second time,
 * coordinates and all, would double the time that a layer takes to open. */
static const char *
find_member (const char *at, const char *quoted_key)
{
  int depth = 0;

  if (!at || *at != '{')
    return NULL;
  do {
    const char *next = *at == '"' ? skip_string (at) : at + 1;
    const char *colon = next + strspn (next, SPACES);
    if (depth == 1 && *colon == ':' && g_str_has_prefix (at, quoted_key))
      return colon + 1 + strspn (colon + 1, SPACES);
    depth += (*at == '{') - (*at == '}');
    at = next + strcspn (next, "\"{}");
  } while (*at && depth > 0);
  return NULL;
}

static gboolean
is_integer (const char *text)
{
  return g_ascii_string_to_signed (text, 10, G_MININT64, G_MAXINT64, NULL, NULL);
}

static gboolean
is_feature (const char *object)
{
  const char *type = find_member (object, "\"type\"");
  return type && g_str_has_prefix (type, "\"Feature\"");
}

void
rw_feature_ids_read (RwFeatureIds *self, OGRFeatureH feature)
{
  const char *json = OGR_F_GetNativeData (feature), *id = find_member (json, "\"id\"");
  char *text = !id                                   ? NULL
               : *id == '"'                          ? g_strndup (id, skip_string (id) - id)
               : *id == '-' || g_ascii_isdigit (*id) ? g_strndup (id, strcspn (id, SPACES ",}"))
                                                     : NULL;

  if (!self->ids)
    self->ids = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (self->ids, text);
  self->has_any |= text != NULL;
  self->has_text |= text && !is_integer (text);

  const char *properties = find_member (json, "\"properties\"");
  self->has_property |= find_member (properties, "\"id\"") != NULL;
  if (!self->mistyped && properties && *properties == '{' &&
      properties[1 + strspn (properties + 1, SPACES)] != '}' && !is_feature (json))
    self->mistyped = self->ids->len;
}

static const char *
skip_object (const char *at)
{
  int depth = 0;

  do {
    depth += (*at == '{') - (*at == '}');
    at = *at == '"' ? skip_string (at) : at + 1;
    at += depth > 0 ? strcspn (at, "\"{}") : 0;
  } while (*at && depth > 0);
  return at;
}

void
rw_feature_ids_find_skipped (RwFeatureIds *self, GDALDatasetH dataset)
{
  GByte *text = NULL;
  guint count = 0, mistyped = 0;

  if (self->mistyped || !VSIIngestFile (NULL, GDALGetDescription (dataset), &text, NULL, -1))
    return;

  const char *at = find_member (strchr ((const char *) text, '{'), "\"features\"");
  at = at && *at == '[' ? at + 1 + strspn (at + 1, SPACES) : "";
  while (*at == '{') {
    count++;
    if (!mistyped && !is_feature (at))
      mistyped = count;
    at = skip_object (at);
    at += strspn (at, SPACES ",");
  }
  if (count > (self->ids ? self->ids->len : 0))
    self->mistyped = mistyped;
  VSIFree (text);
}

static char *
parse_id (const char *json)
{
  g_autoptr (JsonNode) node = json && *json == '"' ? rw_json_parse (json, strlen (json)) : NULL;
  return node ? json_node_dup_string (node) : g_strdup (json);
}

void
rw_feature_ids_store (const RwFeatureIds *self, RwSource *source)
{
  if (!self->has_any)
    return;

  int column = rw_fields_find (source->fields, "id");
  if (column < 0 || self->has_property ||
      !g_str_equal (((const RwField *) source->fields->pdata[column])->name, "id")) {
    g_autofree char *name = rw_columns_free_name (source->fields, "id");
    column = (int) source->fields->len;
    rw_fields_add_text (source->fields, name);
  }

  RwField *field = source->fields->pdata[column];
  field->type = self->has_text ? OFTString : OFTInteger64;
  rw_rules_mark_feature_id (field);
  for (guint i = 0; i < source->originals->len; i++) {
    GPtrArray *values = ((RwOriginal *) source->originals->pdata[i])->values;
    g_ptr_array_set_size (values, (int) source->fields->len);
    g_free (values->pdata[column]);
    values->pdata[column] = parse_id (self->ids->pdata[i]);
  }
}

void
rw_feature_ids_clear (RwFeatureIds *self)
{
  g_clear_pointer (&self->ids, g_ptr_array_unref);
}

void
rw_feature_ids_write (OGRFeatureH feature, const RwField *field, const char *value)
{
  g_autoptr (JsonNode) node = json_node_init_string (json_node_alloc (), value);
  g_autofree char *quoted = json_to_string (node, FALSE);
  g_autofree char *json =
      g_strdup_printf ("{\"id\":%s,\"properties\":{}}",
                       field->type != OFTString && is_integer (value) ? value : quoted);

  OGR_F_SetNativeData (feature, json);
  OGR_F_SetNativeMediaType (feature, MEDIA_TYPE);
}
