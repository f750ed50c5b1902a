/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-json.h"

#include <math.h>
#include <string.h>

#define SPACES " \t\r\n"

enum {
  MOST_DEPTH = 32
};

/* Each skip_ function moves *@at past one thing of RFC 8259, or returns FALSE. */
static gboolean
skip_text (const char **at, const char *text)
{
  gsize length = strlen (text);
  gboolean found = strncmp (*at, text, length) == 0;

  *at += found ? length : 0;
  return found;
}

static gboolean
skip_mark (const char **at, const char *mark)
{
  *at += strspn (*at, SPACES);
  return skip_text (at, mark);
}

static gboolean
skip_digits (const char **at)
{
  gsize n = strspn (*at, "0123456789");

  *at += n;
  return n > 0;
}

static gboolean
skip_number (const char **at)
{
  skip_text (at, "-");
  if (!(skip_text (at, "0") || skip_digits (at)) || (skip_text (at, ".") && !skip_digits (at)))
    return FALSE;
  if (!skip_text (at, "e") && !skip_text (at, "E"))
    return TRUE;
  *at += **at == '+' || **at == '-';
  return skip_digits (at);
}

static gboolean
skip_code_unit (const char **at, int *unit)
{
  *unit = 0;
  for (int i = 0; i < 4; i++) {
    if (!g_ascii_isxdigit (**at))
      return FALSE;
    *unit = 16 * *unit + g_ascii_xdigit_value (*(*at)++);
  }
  return TRUE;
}

/* What follows a backslash. Surrogates must come in pairs. */
static gboolean
skip_escape (const char **at)
{
  int unit;

  if (!skip_text (at, "u"))
    return **at && strchr ("\"\\/bfnrt", *(*at)++);
  if (!skip_code_unit (at, &unit) || (unit & 0xfc00) == 0xdc00)
    return FALSE;
  return (unit & 0xfc00) != 0xd800 ||
         (skip_text (at, "\\u") && skip_code_unit (at, &unit) && (unit & 0xfc00) == 0xdc00);
}

static gboolean
skip_string (const char **at)
{
  if (!skip_mark (at, "\""))
    return FALSE;
  for (*at += strcspn (*at, "\"\\"); skip_text (at, "\\"); *at += strcspn (*at, "\"\\"))
    if (!skip_escape (at))
      return FALSE;
  return skip_text (at, "\"");
}

static gboolean
skip_scalar (const char **at)
{
  *at += strspn (*at, SPACES);
  return **at == '"' ? skip_string (at)
                     : skip_text (at, "true") || skip_text (at, "false") ||
                           skip_text (at, "null") || skip_number (at);
}

/* A limit on depth alone would not make JSON-GLib 1.6 safe. It takes strings in single quotes, in
 * which brackets can hide from a count; it accepts several values and keeps only one; and it leaks
 * on those and on half a surrogate pair. tests/fuzz/corpus/seeds has a file for each. So it gets
 * only one value that is well formed. */
static gboolean
is_well_formed (const char *at, const char *end)
{
  const char *closers[MOST_DEPTH];
  int depth = 0;

  do {
    if (depth > 0 && *closers[depth - 1] == '}' && !(skip_string (&at) && skip_mark (&at, ":")))
      return FALSE;
    const char *closer = skip_mark (&at, "[") ? "]" : skip_mark (&at, "{") ? "}" : NULL;
    if (closer ? depth == MOST_DEPTH : !skip_scalar (&at))
      return FALSE;
    if (closer && !skip_mark (&at, closer)) {
      closers[depth++] = closer;
      continue;
    }
    for (; depth > 0 && !skip_mark (&at, ","); depth--)
      if (!skip_mark (&at, closers[depth - 1]))
        return FALSE;
  } while (depth > 0);
  return at + strspn (at, SPACES) == end;
}

JsonNode *
rw_json_parse (const char *text, gsize length)
{
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();

  return is_well_formed (text, text + length) &&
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
