/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-journal.h"

#include <fcntl.h>
#include <glib/gstdio.h>

enum {
  KEPT_SECONDS = 30 * 24 * 3600,
  CHECKSUM_DIGITS = 64
};

struct RwJournal {
  char *path;
  GHashTable *earlier; /* key → text */
  int reused;          /* atomic */
};

static GVariant *
little_endian (GVariant *value)
{
  return G_BYTE_ORDER == G_LITTLE_ENDIAN ? g_variant_get_normal_form (value)
                                         : g_variant_byteswap (value);
}

char *
rw_variant_to_text (GVariant *value)
{
  g_autoptr (GVariant) given = g_variant_ref_sink (value);
  g_autoptr (GVariant) stored = little_endian (given);
  g_autofree char *text =
      g_base64_encode (g_variant_get_data (stored), g_variant_get_size (stored));
  g_autofree char *checksum = g_compute_checksum_for_string (G_CHECKSUM_SHA256, text, -1);

  return g_strconcat (checksum, text, NULL);
}

GVariant *
rw_variant_from_text (const char *text, const char *type)
{
  if (!text || strlen (text) < CHECKSUM_DIGITS)
    return NULL;
  g_autofree char *checksum =
      g_compute_checksum_for_string (G_CHECKSUM_SHA256, text + CHECKSUM_DIGITS, -1);
  if (!g_str_has_prefix (text, checksum))
    return NULL;

  gsize size;
  guchar *data = g_base64_decode (text + CHECKSUM_DIGITS, &size);
  g_autoptr (GVariant) stored = g_variant_ref_sink (
      g_variant_new_from_data (G_VARIANT_TYPE (type), data, size, FALSE, g_free, data));
  return little_endian (stored);
}

static void
delete_forgotten (const char *folder)
{
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);

  for (const char *name; entries && (name = g_dir_read_name (entries));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    GStatBuf status;
    if (g_stat (path, &status) == 0 &&
        status.st_mtime + KEPT_SECONDS < g_get_real_time () / G_USEC_PER_SEC)
      g_unlink (path);
  }
}

RwJournal *
rw_journal_open (const char *job)
{
  g_autofree char *folder =
      g_build_filename (g_get_user_cache_dir (), "roadwright", "unfinished", NULL);
  g_autofree char *text = NULL;
  RwJournal *self = g_new (RwJournal, 1);

  *self = (RwJournal){ g_build_filename (folder, job, NULL),
                       g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free), 0 };
  g_mkdir_with_parents (folder, 0700);
  g_file_get_contents (self->path, &text, NULL, NULL);
  delete_forgotten (folder);

  g_auto (GStrv) lines = g_strsplit (text ? text : "", "\n", -1);
  for (char **line = lines; *line; line++) {
    const char *space = strchr (*line, ' ');
    if (space)
      g_hash_table_insert (self->earlier, g_strndup (*line, space - *line), g_strdup (space + 1));
  }
  return self;
}

void
rw_journal_free (RwJournal *self)
{
  if (!self)
    return;
  g_free (self->path);
  g_hash_table_unref (self->earlier);
  g_free (self);
}

void
rw_journal_discard (RwJournal *self)
{
  g_unlink (self->path);
}

GVariant *
rw_journal_get (RwJournal *self, const char *key, const char *type)
{
  GVariant *value = rw_variant_from_text (g_hash_table_lookup (self->earlier, key), type);

  g_atomic_int_add (&self->reused, value != NULL);
  return value;
}

/* One appending write, which starts a new line in case the last was cut short. */
void
rw_journal_put (RwJournal *self, const char *key, GVariant *value)
{
  g_autofree char *text = rw_variant_to_text (value);
  g_autofree char *line = g_strconcat ("\n", key, " ", text, NULL);
  int file = g_open (self->path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);

  if (file < 0 || write (file, line, strlen (line)) < 0)
    g_debug ("%s cannot be written", self->path);
  if (file >= 0)
    close (file);
}

int
rw_journal_count_reused (RwJournal *self)
{
  return g_atomic_int_get (&self->reused);
}
