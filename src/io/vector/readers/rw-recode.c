/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-recode.h"

#include "rw-gdal.h"
#include "rw-hints.h"

#include <cpl_vsi.h>

#define UTF8_MARK "\xef\xbb\xbf"
#define XML_ENCODING "\\A\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']\\K[\\w-]+"

enum {
  PEEK_BYTES = 4096,
  CHUNK_BYTES = 1 << 20
};

gboolean
rw_recode_get_hint (const char *name, char **encoding, GError **error)
{
  g_autofree char *given = rw_hints_get (name, RW_HINT_ENCODING);
  g_autofree char *full =
      given ? g_strconcat (g_ascii_isdigit (*given) ? "CP" : "", given, NULL) : NULL;
  g_autofree char *probe = full ? g_convert ("", 0, "UTF-8", full, NULL, NULL, NULL) : NULL;
  g_autofree char *path = rw_hints_get_path (name);

  *encoding = probe ? g_steal_pointer (&full) : NULL;
  return probe || !given ||
         rw_fail (error, RW_ERROR_NEEDS_ENCODING, _ ("%s: “%s” is not a known encoding"), path,
                  given);
}

/* At least @most bytes, if it has them. NULL if it cannot be read. */
static GString *
read_bytes (const char *name, gsize most)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *plain = g_strconcat (
      g_str_has_suffix (path, ".gz") && !g_str_has_prefix (path, "/vsi") ? "/vsigzip/" : "", path,
      NULL);
  gsize chunk = MIN (most, CHUNK_BYTES), got = chunk;
  VSIStatBufL status;

  rw_gdal_begin ();
  VSILFILE *file =
      VSIStatL (path, &status) == 0 && VSI_ISREG (status.st_mode) ? VSIFOpenL (plain, "rb") : NULL;
  if (!file)
    return NULL;

  g_autoptr (GString) bytes = g_string_new (NULL);
  while (got == chunk && bytes->len < most) {
    gsize before = bytes->len;
    g_string_set_size (bytes, before + chunk);
    got = VSIFReadL (bytes->str + before, 1, chunk, file);
    g_string_truncate (bytes, before + got);
  }
  VSIFCloseL (file);
  return rw_gdal_failed () ? NULL : g_steal_pointer (&bytes);
}

static const char *
find_utf16 (const GString *bytes)
{
  if (!bytes || bytes->len < 2)
    return NULL;
  return !memcmp (bytes->str, "\xff\xfe", 2) || !bytes->str[1]   ? "UTF-16LE"
         : !memcmp (bytes->str, "\xfe\xff", 2) || !bytes->str[0] ? "UTF-16BE"
                                                                 : NULL;
}

char *
rw_recode_peek (const char *name)
{
  g_autoptr (GString) bytes = read_bytes (name, PEEK_BYTES);
  GString *text = g_string_new (NULL);

  for (gsize i = 0; bytes && i < bytes->len; i++)
    if (bytes->str[i] && (text->len || !strchr (UTF8_MARK "\xff\xfe \t\r\n", bytes->str[i])))
      g_string_append_c (text, bytes->str[i]);
  return g_string_free (text, FALSE);
}

gboolean
rw_recode_is_needed (const char *name)
{
  g_autoptr (GString) bytes = read_bytes (name, PEEK_BYTES);
  g_autofree char *hint = rw_hints_get (name, RW_HINT_ENCODING);
  g_autofree char *start = rw_recode_peek (name);

  return (*start == '<' || *start == '{') && (hint || find_utf16 (bytes));
}

/* Where an XML declaration names an encoding. */
static gboolean
find_declared (const GString *text, int *start, int *end)
{
  g_autoptr (GRegex) regex = g_regex_new (XML_ENCODING, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match_full (regex, text->str, (gssize) MIN (text->len, PEEK_BYTES), 0, 0, &match,
                             NULL) &&
         g_match_info_fetch_pos (match, 0, start, end);
}

static gboolean
fail_to_recode (const char *name, const char *encoding, GError **error)
{
  if (encoding)
    return rw_fail (error, RW_ERROR_NEEDS_ENCODING, _ ("%s: its text is not in the encoding %s"),
                    name, encoding);
  return rw_fail (error, RW_ERROR_NEEDS_ENCODING,
                  _ ("%s: its text is not UTF-8, and it does not say which code page it is in"),
                  name);
}

GString *
rw_recode_load (const char *name, GError **error)
{
  g_autofree char *encoding = NULL;
  g_autoptr (GString) text = read_bytes (name, G_MAXSIZE);
  int start, end;

  if (!text) {
    rw_gdal_fail (error, RW_ERROR_INPUT, name, _ ("the file is damaged or cannot be read"));
    return NULL;
  }
  /* A byte-order mark is surer than a hint, and a hint than a declaration. */
  if (find_utf16 (text))
    encoding = g_strdup (find_utf16 (text));
  else if (!g_str_has_prefix (text->str, UTF8_MARK) && !rw_recode_get_hint (name, &encoding, error))
    return NULL;
  if (!encoding && find_declared (text, &start, &end) && !STARTS_WITH_CI (text->str + start, "UTF"))
    encoding = g_strndup (text->str + start, end - start);

  gsize length = 0;
  g_autofree char *converted =
      encoding ? g_convert (text->str, (gssize) text->len, "UTF-8", encoding, NULL, &length, NULL)
               : NULL;
  if (converted)
    g_string_append_len (g_string_truncate (text, 0), converted, (gssize) length);
  if ((converted || !encoding) && strlen (text->str) < text->len) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: this is not a text file"), name);
    return NULL;
  }
  if ((encoding && !converted) || !g_utf8_validate_len (text->str, text->len, NULL)) {
    fail_to_recode (name, encoding, error);
    return NULL;
  }
  if (g_str_has_prefix (text->str, UTF8_MARK))
    g_string_erase (text, 0, strlen (UTF8_MARK));
  if (find_declared (text, &start, &end))
    g_string_insert (g_string_erase (text, start, end - start), start, "UTF-8");
  return g_steal_pointer (&text);
}

static gboolean
recode (char **text, const char *encoding)
{
  if (!*text || g_utf8_validate (*text, -1, NULL))
    return TRUE;

  char *converted = encoding ? g_convert (*text, -1, "UTF-8", encoding, NULL, NULL, NULL) : NULL;
  if (converted) {
    g_free (*text);
    *text = converted;
  }
  return converted != NULL;
}

gboolean
rw_recode_source (RwSource *source, GError **error)
{
  g_autofree char *encoding = NULL;
  gboolean done = TRUE;

  if (!rw_recode_get_hint (source->name, &encoding, error))
    return FALSE;
  for (guint k = 0; k < source->fields->len; k++) {
    done = done && recode (&((RwField *) source->fields->pdata[k])->name, encoding);
    for (guint i = 0; done && i < source->originals->len; i++)
      done = recode ((char **) &((RwOriginal *) source->originals->pdata[i])->values->pdata[k],
                     encoding);
  }
  return done || fail_to_recode (source->name, encoding, error);
}
