#include "rw-text-table.h"

#include "rw-gdal.h"

enum {
  MOST_BYTES = 256 << 20,
  MOST_COLUMNS = 16
};

typedef struct {
  int line;
  char **cells;
} Row;

struct RwTextTable {
  char *name;
  GArray *rows;
  int places[MOST_COLUMNS]; /* of the caller's columns; -1 for an absent one */
};

char *
rw_text_load (const char *path, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, &cause);
  gsize size = file ? g_mapped_file_get_length (file) : 0;

  if (size == 0 || size > MOST_BYTES) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
                 !g_file_test (path, G_FILE_TEST_EXISTS) ? _ ("there is no such file")
                 : !file                                 ? cause->message
                 : size                                  ? _ ("the file is too large")
                                                         : _ ("the file is empty"));
    return NULL;
  }

  const char *bytes = g_mapped_file_get_contents (file);
  const char *encoding = size > 1 && (!memcmp (bytes, "\xff\xfe", 2) || !bytes[1])   ? "UTF-16LE"
                         : size > 1 && (!memcmp (bytes, "\xfe\xff", 2) || !bytes[0]) ? "UTF-16BE"
                         : g_utf8_validate_len (bytes, size, NULL)                   ? "UTF-8"
                                                                   : "WINDOWS-1252";
  gsize written = 0;
  g_autofree char *text = g_convert (bytes, (gssize) size, "UTF-8", encoding, NULL, &written, NULL);
  if (!text || strlen (text) != written) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: this is not a text file"), path);
    return NULL;
  }
  return g_strdup (text + (g_str_has_prefix (text, "\xef\xbb\xbf") ? 3 : 0));
}

/* A comma that is the only mark between digits in a line with spaces is a decimal comma. */
static char **
split (const char *line)
{
  gboolean by_spaces =
      !strchr (line, ',') || (g_regex_match_simple ("\\d +-?\\d", line, 0, 0) &&
                              !g_regex_match_simple ("\\D,|,\\D|\\.\\d+,|,\\d+[.,]", line, 0, 0));
  const char *mark = strchr (line, ';') ? ";" : strchr (line, '\t') ? "\t" : by_spaces ? " " : ",";
  g_autofree char *quoted = g_strdup (line);

  if (!strchr (line, '"') && line[0] == '\'')
    g_strdelimit (quoted, "'", '"');
  char **tokens =
      CSLTokenizeString2 (quoted, mark,
                          CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES |
                              (*mark == ' ' ? 0 : CSLT_ALLOWEMPTYTOKENS));
  char **cells = g_strdupv (tokens);
  CSLDestroy (tokens);
  return cells;
}

static gboolean
parse_number (const char *text, double *number)
{
  g_autofree char *plain = g_strdelimit (g_strdup (text ? text : ""), ",", '.');
  char *end;

  *number = g_ascii_strtod (plain, &end);
  return *plain && !*end && isfinite (*number);
}

static guint
count_numbers (char **cells)
{
  guint n = 0;
  double number;

  for (; *cells; cells++)
    n += parse_number (*cells, &number);
  return n;
}

/* Returns how many of the needed columns these headings lack. */
static int
place_columns (RwTextTable *self, char **headings, const char *const *columns)
{
  int lacking = 0;

  for (int i = 0; columns[i]; i++) {
    gboolean optional = columns[i][0] == '?';
    g_autofree char *pattern =
        g_strdup_printf ("^[# ]*(%s)( ?[[(].*[])])?$", columns[i] + optional);

    self->places[i] = -1;
    for (int k = 0; headings[k] && self->places[i] < 0; k++)
      if (g_regex_match_simple (pattern, headings[k], G_REGEX_CASELESS, 0))
        self->places[i] = k;
    lacking += self->places[i] < 0 && !optional;
  }
  return lacking;
}

static gboolean
fail_for_columns (const char *name, const char *const *columns, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (int i = 0; columns[i]; i++)
    if (columns[i][0] != '?')
      g_string_append_printf (names, "%s%.*s", i ? ", " : "", (int) strcspn (columns[i], "|"),
                              columns[i]);
  return rw_fail (error, RW_ERROR_INPUT, _ ("%s: this is not a table with the columns %s"), name,
                  names->str);
}

static void
row_clear (gpointer data)
{
  g_strfreev (((Row *) data)->cells);
}

RwTextTable *
rw_text_table_parse (const char *text, const char *name, const char *const *columns, GError **error)
{
  g_autoptr (RwTextTable) self = g_new0 (RwTextTable, 1);
  g_auto (GStrv) lines = g_regex_split_simple ("\r\n|\r|\n", text, 0, 0);
  gboolean has_headings = FALSE, has_other_headings = FALSE;
  int needed = 0;

  self->name = g_strdup (name);
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  g_array_set_clear_func (self->rows, row_clear);
  for (int i = 0; columns[i]; i++)
    needed += columns[i][0] != '?';

  for (int i = 0; lines && lines[i]; i++) {
    g_auto (GStrv) cells = split (g_strstrip (lines[i]));
    if (!cells || lines[i][strspn (lines[i], ",; \t")] == '\0')
      continue;
    if (!has_headings && self->rows->len == 0 && (int) count_numbers (cells) < needed - 1) {
      int lacking = place_columns (self, cells, columns);
      has_headings = lacking == 0;
      has_other_headings |= lacking < needed - 1;
    } else if (lines[i][0] != '#') {
      Row row = { i + 1, g_steal_pointer (&cells) };
      g_array_append_val (self->rows, row);
    }
  }
  for (int i = 0; !has_headings && columns[i]; i++)
    self->places[i] = i;

  /* Other headings may mean another order, which must not be misread. */
  if (self->rows->len == 0 || (!has_headings && has_other_headings)) {
    fail_for_columns (name, columns, error);
    return NULL;
  }
  return g_steal_pointer (&self);
}

void
rw_text_table_free (RwTextTable *self)
{
  g_array_unref (self->rows);
  g_free (self->name);
  g_free (self);
}

int
rw_text_table_count (const RwTextTable *self)
{
  return (int) self->rows->len;
}

const char *
rw_text_table_get (const RwTextTable *self, int row, int column)
{
  char **cells = g_array_index (self->rows, Row, row).cells;
  int place = self->places[column];
  return place >= 0 && place < (int) g_strv_length (cells) ? cells[place] : NULL;
}

gboolean
rw_text_table_get_numbers (const RwTextTable *self, int row, int first, int n, double *numbers,
                           GError **error)
{
  for (int i = 0; i < n; i++)
    if (!parse_number (rw_text_table_get (self, row, first + i), &numbers[i]))
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: line %d has no number in column %d"),
                      self->name, g_array_index (self->rows, Row, row).line,
                      self->places[first + i] + 1);
  return TRUE;
}
