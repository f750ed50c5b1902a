#include "rw-seed-lines.h"

#include "rw-json.h"

#include <glib/gi18n.h>
#include <stdio.h>

enum {
  MOST_BYTES = 4 << 20
};

/* After the byte-order mark of UTF-16, which PowerShell writes, characters are two bytes. Those
 * past ASCII can only be in a request's names, which are not read. */
static int
read_character (void)
{
  static int mark = -1;
  int first = getchar ();

  if (mark < 0)
    mark = first >= 0xfe && getchar () >= 0xfe ? first : 0;
  else if (mark)
    first = mark == 0xff ? first | getchar () * 256 : first * 256 | getchar ();
  if (first < 0)
    return EOF;
  return mark && first == mark ? ' ' : mark && first > 127 ? '?' : first;
}

gboolean
rw_seed_line_read (GString *text)
{
  g_string_truncate (text, 0);
  for (int c; (c = read_character ()) != EOF && !(c == '\n' && text->len);)
    if (text->len <= MOST_BYTES && (text->len || !g_ascii_isspace (c)))
      g_string_append_c (text, (char) c);
  return text->len > 0;
}

static JsonNode *
member (JsonNode *node, const char *name)
{
  return node && JSON_NODE_HOLDS_OBJECT (node)
             ? json_object_get_member (json_node_get_object (node), name)
             : NULL;
}

static gboolean
read_number (JsonArray *position, guint index, double *number)
{
  JsonNode *node =
      index < json_array_get_length (position) ? json_array_get_element (position, index) : NULL;
  GType type = node ? json_node_get_value_type (node) : G_TYPE_NONE;

  *number = type == G_TYPE_DOUBLE || type == G_TYPE_INT64 ? json_node_get_double (node) : NAN;
  return isfinite (*number);
}

static gboolean
parse (const char *text, gsize length, RwLine *line, GError **error)
{
  /* A byte-order mark, or the record separator of a GeoJSON text sequence. */
  gsize skip = g_str_has_prefix (text, "\xef\xbb\xbf") ? 3 : text[0] == '\x1e';
  if (length > MOST_BYTES)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("The request is too large."));
  g_autoptr (JsonNode) root = rw_json_parse (text + skip, length - skip);
  if (!root)
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("The request is not JSON in UTF-8, on one line."));

  JsonNode *geometry = member (root, "geometry") ? member (root, "geometry") : root;
  JsonNode *type = member (geometry, "type"), *coordinates = member (geometry, "coordinates");
  if (!type || json_node_get_value_type (type) != G_TYPE_STRING ||
      !g_str_equal (json_node_get_string (type), "LineString") || !coordinates ||
      !JSON_NODE_HOLDS_ARRAY (coordinates))
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("The request is not a GeoJSON Feature with a LineString."));

  JsonArray *positions = json_node_get_array (coordinates);
  for (guint i = 0; i < json_array_get_length (positions); i++) {
    JsonNode *position = json_array_get_element (positions, i);
    RwPoint point;
    if (!JSON_NODE_HOLDS_ARRAY (position) ||
        !read_number (json_node_get_array (position), 0, &point.x) ||
        !read_number (json_node_get_array (position), 1, &point.y))
      return rw_fail (error, RW_ERROR_INPUT, _ ("Seed %u is not a pair of numbers."), i + 1);
    rw_line_add (line, point);
  }
  return TRUE;
}

RwLine *
rw_seed_line_parse (const char *text, gsize length, GError **error)
{
  g_autoptr (RwLine) line = rw_line_new ();
  return parse (text, length, line, error) ? g_steal_pointer (&line) : NULL;
}

void
rw_seed_line_begin_answer (JsonBuilder *builder, const RwLine *line, const double *z)
{
  json_builder_begin_object (builder);
  json_builder_add_string_value (json_builder_set_member_name (builder, "type"), "Feature");
  json_builder_set_member_name (builder, "geometry");
  if (line) {
    json_builder_begin_object (builder);
    json_builder_add_string_value (json_builder_set_member_name (builder, "type"), "LineString");
    json_builder_begin_array (json_builder_set_member_name (builder, "coordinates"));
    for (int i = 0; i < line->n; i++) {
      json_builder_begin_array (builder);
      json_builder_add_double_value (builder, line->p[i].x);
      json_builder_add_double_value (builder, line->p[i].y);
      if (z)
        json_builder_add_double_value (builder, z[i]);
      json_builder_end_array (builder);
    }
    json_builder_end_object (json_builder_end_array (builder));
  } else {
    json_builder_add_null_value (builder);
  }
  json_builder_begin_object (json_builder_set_member_name (builder, "properties"));
}
