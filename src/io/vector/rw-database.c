/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-database.h"

#include "rw-hints.h"

/* As a keyword, quoted or not; as a URI's parameter; and after a URI's user. */
#define PASSWORD                                                                                   \
  "[?&](ssl)?password=[^&]*|\\s*\\b(ssl)?password\\s*=\\s*('(\\\\.|[^'])*'?|\\S*)|://[^:/"         \
  "@]*\\K:[^/]*(?=@)"

G_LOCK_DEFINE_STATIC (connections);
static GHashTable *connections; /* without the password → with it */

gboolean
rw_database_is (const char *name)
{
  return g_ascii_strncasecmp (name, "PG:", 3) == 0 || g_str_has_prefix (name, "postgresql://");
}

void
rw_database_hide_password (char **name)
{
  if (!*name || !rw_database_is (*name))
    return;

  g_autoptr (GRegex) password = g_regex_new (PASSWORD, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
  g_autofree char *given = *name;
  g_autofree char *secret = rw_hints_get_path (given);
  g_autofree char *plain = g_regex_replace_literal (password, secret, -1, 0, "", 0, NULL);
  if (!strchr (plain, '?') && strchr (secret, '?') && strchr (plain, '&'))
    *strchr (plain, '&') = '?';
  *name = g_strconcat (plain, rw_hints_find (given), NULL);

  G_LOCK (connections);
  if (!connections)
    connections = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  if (!g_str_equal (plain, secret))
    g_hash_table_insert (connections, g_steal_pointer (&plain), g_steal_pointer (&secret));
  G_UNLOCK (connections);
}

char *
rw_database_get_connection (const char *name)
{
  g_autofree char *plain = rw_hints_get_path (name);

  G_LOCK (connections);
  const char *secret = connections ? g_hash_table_lookup (connections, plain) : NULL;
  char *connection = g_strdup (secret ? secret : plain);
  G_UNLOCK (connections);
  return connection;
}
