/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-hints.h"

#include <string.h>

static const char *const KEYS[RW_N_HINTS] = { "|bands=", "|crs=",   "|pixel=",   "|with=",
                                              "|area=",  "|layer=", "|encoding=" };

static const char *
next_hint (const char *text)
{
  for (; *text; text++)
    for (int hint = 0; *text == '|' && hint < RW_N_HINTS; hint++)
      if (g_str_has_prefix (text, KEYS[hint]))
        return text;
  return text;
}

const char *
rw_hints_find (const char *name)
{
  const char *hints = next_hint (name);
  return *hints && g_file_test (name, G_FILE_TEST_EXISTS) ? name + strlen (name) : hints;
}

char *
rw_hints_get_path (const char *name)
{
  return name ? g_strndup (name, rw_hints_find (name) - name) : NULL;
}

GStrv
rw_hints_get_all (const char *name, RwHint hint)
{
  GPtrArray *values = g_ptr_array_new ();

  for (const char *at = rw_hints_find (name); *at; at = next_hint (at + 1))
    if (g_str_has_prefix (at, KEYS[hint])) {
      const char *value = at + strlen (KEYS[hint]);
      g_ptr_array_add (values, g_strndup (value, next_hint (value) - value));
    }
  g_ptr_array_add (values, NULL);
  return (GStrv) g_ptr_array_free (values, FALSE);
}

char *
rw_hints_get (const char *name, RwHint hint)
{
  g_auto (GStrv) values = rw_hints_get_all (name, hint);
  const char *last = *values ? values[g_strv_length (values) - 1] : "";

  return *last ? g_strdup (last) : NULL;
}

char *
rw_hints_add (const char *name, RwHint hint, const char *value)
{
  return g_strconcat (name, value ? KEYS[hint] : NULL, value, NULL);
}

char *
rw_hints_add_tile (const char *name, const char *tile)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autoptr (GFile) first = g_file_new_for_path (path);
  g_autoptr (GFile) folder = g_file_get_parent (first);
  g_autoptr (GFile) other = g_file_new_for_path (tile);
  g_autofree char *relative = g_file_get_relative_path (folder, other);

  return rw_hints_add (name, RW_HINT_WITH, relative ? relative : g_file_peek_path (other));
}
