/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-seed-lines.h"

#include "text/rw-json.h"

#include <glib/gi18n.h>

enum {
  MOST_BYTES = 4 << 20
};

/* UTF-16, which PowerShell writes, starts with a byte-order mark or has a zero in its first
 * character. Returns that character, or a space for the mark. */
static int
read_first_character (RwSeedInput *input)
{
  int first = getc (input->stream), second = getc (input->stream);

  if (first == 0xff ? second == 0xfe : second == 0) {
    input->encoding = RW_SEEDS_UTF16_LE;
    return second ? ' ' : first;
  }
  if (first == 0xfe ? second == 0xff : first == 0) {
    input->encoding = RW_SEEDS_UTF16_BE;
    return first ? ' ' : second;
  }
  input->encoding = RW_SEEDS_BYTES;
  ungetc (second, input->stream);
  return first;
}

static int
read_character (RwSeedInput *input)
{
  if (input->encoding == RW_SEEDS_UNREAD)
    return read_first_character (input);

  int first = getc (input->stream);
  if (input->encoding == RW_SEEDS_BYTES)
    return first;

  int second = getc (input->stream);
  int unit = input->encoding == RW_SEEDS_UTF16_LE ? first + 256 * second : 256 * first + second;
  return second == EOF ? EOF : unit == 0xfeff ? ' ' : unit > 127 ? '?' : unit;
}

/* Characters past ASCII can only be in a request's names, which are not read, so their encoding
 * does not matter. A line may start with a byte-order mark, or with the record separator of a
 * GeoJSON text sequence. */
gboolean
rw_seed_line_read (RwSeedInput *input, GString *text)
{
  g_string_truncate (text, 0);
  while (input->is_in_long_line) {
    int c = read_character (input);
    input->is_in_long_line = c != EOF && c != '\n' && c != '\r';
  }
  for (int c; (c = read_character (input)) != EOF && !((c == '\n' || c == '\r') && text->len);) {
    gboolean is_lead = g_ascii_isspace (c) || c == '\x1e' || c == 0xef || c == 0xbb || c == 0xbf;
    if (text->len || !is_lead)
      g_string_append_c (text, (char) (c > 127 ? '?' : c));
    input->is_in_long_line = text->len > MOST_BYTES;
    if (input->is_in_long_line)
      break;
  }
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
parse (const char *text, gsize length, int most, RwLine *line, GError **error)
{
  if (length > MOST_BYTES)
    return rw_fail (error, RW_ERROR_INPUT, _ ("The request is larger than %d MB."),
                    MOST_BYTES >> 20);
  g_autoptr (JsonNode) root = rw_json_parse (text, length);
  if (!root)
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("The request is not one JSON value on one line."));

  JsonNode *geometry = member (root, "geometry") ? member (root, "geometry") : root;
  JsonNode *type = member (geometry, "type"), *coordinates = member (geometry, "coordinates");
  if (!type || json_node_get_value_type (type) != G_TYPE_STRING ||
      !g_str_equal (json_node_get_string (type), "LineString") || !coordinates ||
      !JSON_NODE_HOLDS_ARRAY (coordinates))
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("The request is not a GeoJSON Feature with a LineString."));

  JsonArray *positions = json_node_get_array (coordinates);
  int n = (int) json_array_get_length (positions);
  if (n > most)
    return rw_fail (error, RW_ERROR_INPUT, _ ("There are %d seeds; the limit is %d."), n, most);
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
rw_seed_line_parse (const char *text, gsize length, int most, GError **error)
{
  g_autoptr (RwLine) line = rw_line_new ();
  return parse (text, length, most, line, error) ? g_steal_pointer (&line) : NULL;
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
