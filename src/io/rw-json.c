#include "rw-json.h"

#include <math.h>

enum {
  MOST_DEPTH = 32
};

/* The parser recurses, and would overflow its stack on brackets without end. */
static gboolean
is_too_deep (const char *text, gsize length)
{
  int depth = 0;
  gboolean quoted = FALSE;

  for (gsize i = 0; i < length && depth <= MOST_DEPTH; i++) {
    if (quoted && text[i] == '\\')
      i++;
    else if (text[i] == '"')
      quoted = !quoted;
    else if (!quoted)
      depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
  }
  return depth > MOST_DEPTH;
}

JsonNode *
rw_json_parse (const char *text, gsize length)
{
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();

  return !is_too_deep (text, length) &&
                 json_parser_load_from_data (parser, text, (gssize) length, NULL)
             ? json_parser_steal_root (parser)
             : NULL;
}

static gboolean
read_number (JsonNode *node, double *number)
{
  GType type = node ? json_node_get_value_type (node) : G_TYPE_NONE;

  if (type != G_TYPE_DOUBLE && type != G_TYPE_INT64)
    return FALSE;
  *number = json_node_get_double (node);
  return isfinite (*number);
}

gboolean
rw_json_get_numbers (JsonObject *object, const char *key, int n, double *numbers)
{
  JsonNode *node = object ? json_object_get_member (object, key) : NULL;

  if (!node || !JSON_NODE_HOLDS_ARRAY (node))
    return n == 1 && read_number (node, numbers);
  if ((int) json_array_get_length (json_node_get_array (node)) != n)
    return FALSE;
  for (int i = 0; i < n; i++)
    if (!read_number (json_array_get_element (json_node_get_array (node), i), &numbers[i]))
      return FALSE;
  return TRUE;
}

JsonObject *
rw_json_get_object (JsonObject *object, const char *key)
{
  JsonNode *node = object ? json_object_get_member (object, key) : NULL;
  return node && JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}

const char *
rw_json_get_string (JsonObject *object, const char *key)
{
  JsonNode *node = object ? json_object_get_member (object, key) : NULL;
  return node && json_node_get_value_type (node) == G_TYPE_STRING ? json_node_get_string (node)
                                                                  : NULL;
}
