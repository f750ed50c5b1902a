/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-osm-tags.h"

#include <string.h>

static void
append_quoted (GString *tags, const char *text)
{
  g_string_append_c (tags, '"');
  for (; *text; text++) {
    if (*text == '"' || *text == '\\')
      g_string_append_c (tags, '\\');
    g_string_append_c (tags, *text);
  }
  g_string_append_c (tags, '"');
}

void
rw_osm_tags_append (GString *tags, const char *key, const char *value)
{
  if (tags->len)
    g_string_append_c (tags, ',');
  append_quoted (tags, key);
  g_string_append (tags, "=>");
  append_quoted (tags, value);
}

GStrv
rw_osm_tags_parse (const char *tags)
{
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  g_autoptr (GString) word = g_string_new (NULL);
  int n = 0;

  for (; *tags == '"'; n++) {
    g_string_truncate (word, 0);
    for (tags++; *tags != '"'; tags++) {
      tags += *tags == '\\';
      if (!*tags)
        return NULL;
      g_string_append_c (word, *tags);
    }
    g_strv_builder_add (words, word->str);
    tags++;
    tags += strspn (tags, n % 2 ? ", " : "=> ");
  }
  return *tags || n % 2 ? NULL : g_strv_builder_end (words);
}
