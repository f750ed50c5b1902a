/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-osm-reader.h"

#include "rw-osm-tags.h"
#include "rw-warning.h"
#include "text/rw-json.h"
#include "vector/rw-feature.h"

/* The first two of these tags have only their field, and the others are among other_tags too. */
static const char *const FIELDS[] = { "osm_id", "name", "highway", "bridge", "tunnel", NULL };
static const char *const NO_ROADS[] = { "proposed", "platform", "corridor",
                                        "elevator", "razed",    NULL };

typedef struct {
  gint64 id;     /* first, for g_int64_hash */
  RwPoint place; /* NAN if it has none */
} Node;

typedef struct {
  gint64 id;
  GArray *nodes;   /* Node */
  GPtrArray *tags; /* keys and values in turn */
  gboolean is_deleted;
} Way;

typedef struct {
  GHashTable *nodes; /* Node */
  GPtrArray *ways;
  Way *way; /* the one that is being read */
  int depth;
  GString *remark; /* Overpass reports there that it gave up */
} Reader;

static void
way_free (Way *self)
{
  g_array_unref (self->nodes);
  g_ptr_array_unref (self->tags);
  g_free (self);
}

static void
reader_clear (Reader *self)
{
  g_hash_table_unref (self->nodes);
  g_ptr_array_unref (self->ways);
  g_string_free (self->remark, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, reader_clear)

static Way *
add_way (Reader *self, gint64 id, gboolean is_deleted)
{
  Way *way = g_new (Way, 1);

  *way = (Way){ .id = id,
                .nodes = g_array_new (FALSE, FALSE, sizeof (Node)),
                .tags = g_ptr_array_new_with_free_func (g_free),
                .is_deleted = is_deleted };
  g_ptr_array_add (self->ways, way);
  return way;
}

static void
add_tag (Way *way, const char *key, const char *value)
{
  g_ptr_array_add (way->tags, g_strdup (key));
  g_ptr_array_add (way->tags, g_strdup (value));
}

static const char *
get_tag (const Way *way, const char *key)
{
  for (guint i = 0; i < way->tags->len; i += 2)
    if (g_str_equal (way->tags->pdata[i], key))
      return way->tags->pdata[i + 1];
  return NULL;
}

static gboolean
is_on_earth (RwPoint place)
{
  return fabs (place.x) <= 360 && fabs (place.y) <= 90;
}

typedef struct {
  const char **names, **values;
} Attributes;

static const char *
attribute (Attributes all, const char *name)
{
  for (int i = 0; all.names[i]; i++)
    if (g_str_equal (all.names[i], name))
      return all.values[i];
  return NULL;
}

static double
parse_degrees (const char *text)
{
  char *end = NULL;
  double degrees = text ? g_ascii_strtod (text, &end) : NAN;
  return end && end > text && !*end ? degrees : NAN;
}

/* FALSE if it has no id, or has a place that is none. */
static gboolean
parse_node (Attributes all, const char *key, Node *node)
{
  node->place =
      rw_point (parse_degrees (attribute (all, "lon")), parse_degrees (attribute (all, "lat")));
  node->id = 0;
  if (attribute (all, key) && !g_ascii_string_to_signed (attribute (all, key), 10, -G_MAXINT64,
                                                         G_MAXINT64, &node->id, NULL))
    return FALSE;
  return attribute (all, "lat") ? is_on_earth (node->place) : attribute (all, key) != NULL;
}

static void
start_element (GMarkupParseContext *context, const char *element, const char **names,
               const char **values, gpointer data, GError **error)
{
  Reader *self = data;
  Attributes all = { names, values };
  gboolean is_deleted = g_strcmp0 (attribute (all, "action"), "delete") == 0 ||
                        g_strcmp0 (attribute (all, "visible"), "false") == 0;
  gboolean is_sound = TRUE;
  Node node;

  self->depth++;
  if (self->depth == 2 && g_str_equal (element, "node")) {
    is_sound = parse_node (all, "id", &node);
    if (!is_deleted && is_on_earth (node.place))
      g_hash_table_add (self->nodes, g_memdup2 (&node, sizeof node));
  } else if (self->depth == 2 && g_str_equal (element, "way")) {
    is_sound = parse_node (all, "id", &node);
    self->way = add_way (self, node.id, is_deleted);
  } else if (self->way && g_str_equal (element, "nd")) {
    is_sound = parse_node (all, "ref", &node) || !*names; /* Overpass's stand-in for a cut node */
    g_array_append_val (self->way->nodes, node);
  } else if (self->way && g_str_equal (element, "tag")) {
    is_sound = attribute (all, "k") && attribute (all, "v");
    if (is_sound)
      add_tag (self->way, attribute (all, "k"), attribute (all, "v"));
  }
  if (!is_sound) {
    int line;
    g_markup_parse_context_get_position (context, &line, NULL);
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("line %d has a “%s” that cannot be read"),
                 line, element);
  }
}

static void
end_element (GMarkupParseContext *context, const char *element, gpointer data, GError **error)
{
  Reader *self = data;

  if (--self->depth < 2)
    self->way = NULL;
}

static void
take_text (GMarkupParseContext *context, const char *text, gsize length, gpointer data,
           GError **error)
{
  if (g_strcmp0 (g_markup_parse_context_get_element (context), "remark") == 0)
    g_string_append_len (((Reader *) data)->remark, text, (gssize) length);
}

static gboolean
read_xml (Reader *self, const GString *text, GError **error)
{
  static const GMarkupParser parser = { .start_element = start_element,
                                        .end_element = end_element,
                                        .text = take_text };
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, self, NULL);

  return g_markup_parse_context_parse (context, text->str, (gssize) text->len, error) &&
         g_markup_parse_context_end_parse (context, error);
}

static JsonNode *
item (JsonObject *object, const char *key, guint index)
{
  JsonNode *list = object ? json_object_get_member (object, key) : NULL;

  return list && JSON_NODE_HOLDS_ARRAY (list) &&
                 index < json_array_get_length (json_node_get_array (list))
             ? json_array_get_element (json_node_get_array (list), index)
             : NULL;
}

static JsonObject *
as_object (JsonNode *node)
{
  return node && JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}

static Node
json_node (JsonNode *id, JsonObject *place)
{
  Node node = { .id = id && json_node_get_value_type (id) == G_TYPE_INT64 ? json_node_get_int (id)
                                                                          : 0 };

  if (!rw_json_get_numbers (place, "lon", 1, &node.place.x) ||
      !rw_json_get_numbers (place, "lat", 1, &node.place.y))
    node.place = rw_point (NAN, NAN);
  return node;
}

static void
read_json_way (Way *way, JsonObject *element)
{
  JsonObject *tags = rw_json_get_object (element, "tags");
  g_autoptr (GList) keys = tags ? json_object_get_members (tags) : NULL;

  for (guint i = 0; item (element, "nodes", i) || item (element, "geometry", i); i++) {
    Node node = json_node (item (element, "nodes", i), as_object (item (element, "geometry", i)));
    g_array_append_val (way->nodes, node);
  }
  for (const GList *key = keys; key; key = key->next) {
    g_autofree char *json = json_to_string (json_object_get_member (tags, key->data), FALSE);
    const char *text = rw_json_get_string (tags, key->data);
    add_tag (way, key->data, text ? text : json);
  }
}

static gboolean
read_json (Reader *self, const GString *text, GError **error)
{
  g_autoptr (JsonNode) root = rw_json_parse (text->str, text->len);
  JsonObject *all = as_object (root);

  if (!all)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("it is not valid JSON"));
  if (rw_json_get_string (all, "remark"))
    g_string_append (self->remark, rw_json_get_string (all, "remark"));
  for (guint i = 0; item (all, "elements", i); i++) {
    JsonObject *element = as_object (item (all, "elements", i));
    const char *type = rw_json_get_string (element, "type");
    Node node = json_node (type ? json_object_get_member (element, "id") : NULL, element);

    if (g_strcmp0 (type, "node") == 0 && is_on_earth (node.place))
      g_hash_table_add (self->nodes, g_memdup2 (&node, sizeof node));
    else if (g_strcmp0 (type, "way") == 0)
      read_json_way (add_way (self, node.id, FALSE), element);
  }
  return TRUE;
}

/* No line is drawn across a node that the file lacks, so such a way has several parts or none. */
static OGRGeometryH
make_lines (const Reader *self, const Way *way, gboolean *is_whole)
{
  g_auto (OGRGeometryH) parts = OGR_G_CreateGeometry (wkbMultiLineString);
  g_autoptr (RwLine) run = rw_line_new ();

  *is_whole = way->nodes->len >= 2;
  for (guint i = 0; i <= way->nodes->len; i++) {
    const Node *node = i < way->nodes->len ? &g_array_index (way->nodes, Node, i) : NULL;
    if (node && !is_on_earth (node->place))
      node = g_hash_table_lookup (self->nodes, node);
    if (node) {
      rw_line_add (run, node->place);
      continue;
    }
    *is_whole &= i == way->nodes->len;
    if (run->n >= 2)
      OGR_G_AddGeometryDirectly (parts, rw_geometry_from_line (run, NULL, NULL));
    run->n = 0;
  }

  int n = OGR_G_GetGeometryCount (parts);
  return n > 1 ? g_steal_pointer (&parts)
         : n   ? OGR_G_Clone (OGR_G_GetGeometryRef (parts, 0))
               : NULL;
}

static GPtrArray *
make_values (const Way *way)
{
  GPtrArray *values = rw_values_new (G_N_ELEMENTS (FIELDS));
  GString *others = g_string_new (NULL);

  values->pdata[0] = g_strdup_printf ("%" G_GINT64_FORMAT, way->id);
  for (int i = 1; FIELDS[i]; i++)
    values->pdata[i] = g_strdup (get_tag (way, FIELDS[i]));
  for (guint i = 0; i < way->tags->len; i += 2)
    if (!g_str_equal (way->tags->pdata[i], FIELDS[1]) &&
        !g_str_equal (way->tags->pdata[i], FIELDS[2]))
      rw_osm_tags_append (others, way->tags->pdata[i], way->tags->pdata[i + 1]);
  values->pdata[values->len - 1] = g_string_free (others, others->len == 0);
  return values;
}

static gboolean
is_road (const Way *way)
{
  return get_tag (way, "highway") && !g_strv_contains (NO_ROADS, get_tag (way, "highway"));
}

static gboolean
is_area (const Way *way, OGRGeometryH geometry, gboolean roads_only)
{
  int last = wkbFlatten (OGR_G_GetGeometryType (geometry)) == wkbLineString
                 ? OGR_G_GetPointCount (geometry) - 1
                 : 0;

  if (last < 3 || OGR_G_GetX (geometry, 0) != OGR_G_GetX (geometry, last) ||
      OGR_G_GetY (geometry, 0) != OGR_G_GetY (geometry, last))
    return FALSE;
  if (get_tag (way, "area"))
    return g_str_equal (get_tag (way, "area"), "yes");
  return !roads_only && !get_tag (way, "highway") && !get_tag (way, "railway") &&
         !get_tag (way, "barrier");
}

/* A way may come twice: in each of its versions, or from Overpass again without its tags. */
static GHashTable *
find_latest (const Reader *self)
{
  GHashTable *latest = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint i = 0; i < self->ways->len; i++) {
    Way *way = self->ways->pdata[i];
    if (way->tags->len || way->is_deleted || !g_hash_table_contains (latest, way))
      g_hash_table_add (latest, way);
  }
  return latest;
}

static RwSource *
make_source (const Reader *self, const char *name, gboolean roads_only)
{
  g_autofree char *crs = rw_crs_parse (RW_CRS_WGS84, NULL);
  g_autoptr (GHashTable) latest = find_latest (self);
  RwSource *source = rw_source_new (name, crs);
  gboolean has_highways = FALSE; /* a file without the tag is some other schema's roads */
  int others = 0, broken = 0;

  for (int i = 0; FIELDS[i]; i++)
    rw_fields_add_text (source->fields, FIELDS[i]);
  rw_fields_add_text (source->fields, RW_OSM_OTHER_TAGS);
  for (guint i = 0; i < self->ways->len; i++)
    has_highways |= get_tag (self->ways->pdata[i], "highway") != NULL;

  for (guint i = 0; i < self->ways->len; i++) {
    const Way *way = self->ways->pdata[i];
    gboolean is_whole;
    if (way->is_deleted || g_hash_table_lookup (latest, way) != way)
      continue;
    if (roads_only && has_highways && !is_road (way)) {
      others++;
      continue;
    }
    g_auto (OGRGeometryH) geometry = make_lines (self, way, &is_whole);
    if (geometry && is_area (way, geometry, roads_only))
      geometry = OGR_G_ForceToPolygon (geometry);
    broken += !is_whole;
    rw_source_add (source, way->id, rw_geometry_to_wkb (geometry), make_values (way));
  }
  if (others)
    rw_warn (_ ("%s: ways that were left out, because they are not tagged as roads or paths: %d."),
             name, others);
  if (roads_only && !has_highways && source->originals->len)
    rw_warn (_ ("%s: no way has a “highway” tag, so all of them are taken for roads."), name);
  if (broken)
    rw_warn (_ ("%s: ways that have gaps or no line, because the file lacks some of their nodes: "
                "%d."),
             name, broken);
  return source;
}

gboolean
rw_osm_is (const char *start)
{
  return g_regex_match_simple ("\\A((<\\?.*?\\?>|<!--.*?-->|\\s)*+<osm[\\s>/]|"
                               "\\{[^\\[]*\"elements\"\\s*:\\s*\\[)",
                               start, G_REGEX_RAW | G_REGEX_DOTALL, 0);
}

RwSource *
rw_osm_parse (const GString *text, const char *name, gboolean roads_only, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_auto (Reader) self = { .nodes =
                               g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL),
                           .ways = g_ptr_array_new_with_free_func ((GDestroyNotify) way_free),
                           .remark = g_string_new (NULL) };
  gboolean is_json = text->str[strspn (text->str, " \t\r\n")] == '{';

  if ((is_json ? read_json : read_xml) (&self, text, &cause) && !strstr (self.remark->str, "error"))
    return make_source (&self, name, roads_only);

  g_autofree char *reason = g_utf8_make_valid (cause ? cause->message : self.remark->str, -1);
  g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s (%s)", name,
               _ ("the layer is damaged or cut short"), g_strstrip (reason));
  return NULL;
}
