/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-text-table.h"

#include "rw-gdal.h"

#define RIGHT_UNITS "m|met(er|re)s?|deg(rees?)?|°|px|pix(els?)?"
#define WRONG_UNITS "rad(ians?)?|gons?|grad(ian)?s?|(us.?)?(ft|feet|foot)|ft.?us|[kcm]m"

enum {
  MOST_BYTES = 256 << 20,
  MOST_TABLE_BYTES = 32 << 20,
  MOST_LINES = 200000,
  MOST_LINE_BYTES = 4096,
  MOST_TITLE_LINES = 100,
  MOST_COLUMNS = 16
};

/* The marks within a number. */
enum {
  POINT = 1,
  COMMA = 2
};

typedef struct {
  int line;
  char mark; /* between the cells */
  gboolean is_comment;
  char **cells;
} Row;

struct RwTextTable {
  char *name;
  GArray *rows;
  int places[MOST_COLUMNS]; /* of the caller's columns; -1 for an absent one */
  int decimal, grouping;    /* the marks that some number uses so beyond doubt */
  int doubtful;             /* those of numbers like 1,234 */
};

char *
rw_text_load (const char *path, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  g_autoptr (GError) cause = NULL;
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, &cause);
  gsize size = file ? g_mapped_file_get_length (file) : 0;

  if (size == 0) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
                 !g_file_test (path, G_FILE_TEST_EXISTS) ? _ ("there is no such file")
                 : !file                                 ? cause->message
                                                         : _ ("the file is empty"));
    return NULL;
  }
  if (size > MOST_BYTES) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("%s: the file is larger than %d MB"), path,
                 MOST_BYTES >> 20);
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

static gboolean
has_unquoted (const char *line, char mark)
{
  gboolean quoted = FALSE;

  for (; *line && (quoted || *line != mark); line++)
    quoted ^= *line == '"';
  return *line != '\0';
}

/* @usual is the mark of the headings, or 0. A comma that is the only mark between digits in a line
 * with spaces is a decimal comma. */
static char
choose_mark (const char *line, char usual)
{
  if (usual && usual != ' ' && has_unquoted (line, usual))
    return usual;
  if (has_unquoted (line, ';'))
    return ';';
  if (has_unquoted (line, '\t'))
    return '\t';

  gboolean by_spaces = !has_unquoted (line, ',') ||
                       (strchr (line, ' ') && g_regex_match_simple ("\\d +-?\\d", line, 0, 0) &&
                        !g_regex_match_simple ("\\D,|,\\D|\\.\\d+,|,\\d+[.,]", line, 0, 0));
  return by_spaces ? ' ' : ',';
}

/* A tab at either end of a line parts an empty cell. Between spaces, a comment's # is no cell. */
static Row
split (const GPtrArray *lines, guint index, char usual)
{
  const char *line = lines->pdata[index], *start = line + strspn (line, " \t");
  g_autofree char *bare = g_strchomp (g_strdup (start));
  Row row = { .line = (int) index + 1,
              .mark = choose_mark (bare, usual),
              .is_comment = *start == '#' };
  g_autofree char *quoted = g_strdup (row.mark == '\t'  ? line
                                      : row.mark == ' ' ? start + row.is_comment
                                                        : start);

  if (!strchr (line, '"') && *start == '\'')
    g_strdelimit (quoted, "'", '"');
  char **tokens =
      CSLTokenizeString2 (quoted, (char[]){ row.mark, '\0' },
                          CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES |
                              (row.mark == ' ' ? 0 : CSLT_ALLOWEMPTYTOKENS));
  row.cells = tokens ? g_strdupv (tokens) : g_new0 (char *, 1);
  CSLDestroy (tokens);
  return row;
}

static void
row_clear (Row *self)
{
  g_clear_pointer (&self->cells, g_strfreev);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Row, row_clear)

static int
count_filled (const Row *row)
{
  int n = 0;

  for (char **cell = row->cells; *cell; cell++)
    n += **cell != '\0';
  return n;
}

/* Whether @text is a whole number with @mark between its thousands, up to @end. */
static gboolean
is_grouped (const char *text, const char *end, char mark)
{
  text += *text == '-' || *text == '+';
  gsize lead = strspn (text, "0123456789");

  if (lead < 1 || lead > 3 || *text == '0' || text[lead] != mark)
    return FALSE;
  for (text += lead; text < end && *text == mark && strspn (text + 1, "0123456789") == 3;)
    text += 4;
  return text == end;
}

typedef struct {
  double value;
  int decimal, grouping; /* the marks that it uses so beyond doubt */
  int doubtful;          /* the mark of a number like 1,234, whose value takes it as decimal */
} Number;

static int
flag_for (char mark)
{
  return mark == '.' ? POINT : mark == ',' ? COMMA : 0;
}

/* With a typographer's minus and spaces made plain, and without a degree sign at the end. */
static GString *
plain_number (const char *text)
{
  GString *plain = g_string_new (NULL);

  for (const char *p = text ? text : ""; *p; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);
    if (c != 0xb0 || *g_utf8_next_char (p))
      g_string_append_unichar (plain, c == 0x2212                          ? '-'
                                      : c == '\'' || g_unichar_isspace (c) ? ' '
                                                                           : c);
  }
  return g_string_truncate (plain, strlen (g_strstrip (plain->str)));
}

static gboolean
parse_number (const char *text, Number *number)
{
  g_autoptr (GString) plain = plain_number (text);
  const char *first = strpbrk (plain->str, ".,"), *last = first, *stop = plain->str + plain->len;
  char *end;

  for (const char *p = first; p; p = strpbrk (p + 1, ".,"))
    last = p;
  *number = (Number){ .decimal = last ? flag_for (*last) : 0 };
  if (is_grouped (plain->str, last ? last : stop, ' ')) {
    g_string_replace (plain, " ", "", 0);
  } else if (first && first == last && is_grouped (plain->str, stop, *first)) {
    *number = (Number){ .doubtful = flag_for (*first) };
  } else if (first != last && is_grouped (plain->str, *first == *last ? stop : last, *first)) {
    number->grouping = flag_for (*first);
    number->decimal &= ~number->grouping;
    g_string_replace (plain, (char[]){ *first, '\0' }, "", 0);
  }
  number->value = g_ascii_strtod (g_strdelimit (plain->str, ",", '.'), &end);
  return plain->len && !*end && !strpbrk (plain->str, "xX") && isfinite (number->value);
}

static int
count_numbers (const Row *row)
{
  int n = 0;
  Number number;

  for (char **cell = row->cells; *cell; cell++)
    n += parse_number (*cell, &number);
  return n;
}

static int
count_needed (const char *const *columns)
{
  int needed = 0;

  for (int i = 0; columns[i]; i++)
    needed += columns[i][0] != '?';
  return needed;
}

/* The first of @names that is a heading counts: a table may have both "z" and "height". */
static int
find_heading (char **headings, const char *names)
{
  g_auto (GStrv) each = g_strsplit (names, "|", -1);

  for (char **name = each; *name; name++) {
    g_autofree char *pattern = g_strdup_printf ("^[#\\s]*%s(\\s?[[(].*[])])?\\s*$", *name);
    g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
    for (int k = 0; headings[k]; k++)
      if (g_regex_match (regex, headings[k], 0, NULL))
        return k;
  }
  return -1;
}

/* Returns how many of the needed columns these headings have. */
static int
place_columns (RwTextTable *self, const Row *row, const char *const *columns)
{
  int found = 0;

  for (int i = 0; columns[i]; i++) {
    gboolean optional = columns[i][0] == '?';
    self->places[i] = find_heading (row->cells, columns[i] + optional);
    found += self->places[i] >= 0 && !optional;
  }
  return found;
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

static const char *
get_cell (const Row *row, int place)
{
  return place >= 0 && place < (int) g_strv_length (row->cells) ? row->cells[place] : NULL;
}

static gboolean
is_row_of_units (const Row *row)
{
  for (char **cell = row->cells; *cell; cell++)
    if (!g_regex_match_simple ("^[[(]?(" RIGHT_UNITS "|" WRONG_UNITS "|units?|-)?[])]?$", *cell,
                               G_REGEX_CASELESS, 0))
      return FALSE;
  return TRUE;
}

static gboolean
check_units (const RwTextTable *self, const Row *row, const char *const *columns, GError **error)
{
  for (int i = 0; columns[i]; i++) {
    const char *cell = get_cell (row, self->places[i]);
    if (cell && g_regex_match_simple ("(^|[[(])(" WRONG_UNITS ")[])]?$", cell, G_REGEX_CASELESS, 0))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: line %d has “%s”, but only metres, degrees and pixels are read"),
                      self->name, row->line, cell);
  }
  return TRUE;
}

/* Adds the lines from @first on. @headings may be NULL. */
static gboolean
add_rows (RwTextTable *self, const GPtrArray *lines, guint first, const Row *headings,
          const char *const *columns, GError **error)
{
  int width = headings ? (int) g_strv_length (headings->cells) : G_MAXINT;

  if (headings && !check_units (self, headings, columns, error))
    return FALSE;
  for (guint i = first; i < lines->len; i++) {
    g_auto (Row) row = split (lines, i, headings ? headings->mark : '\0');
    if (row.is_comment || count_filled (&row) == 0)
      continue;
    if (headings && self->rows->len == 0 && i <= first + 1 && is_row_of_units (&row)) {
      if (!check_units (self, &row, columns, error))
        return FALSE;
      continue;
    }
    /* Decimal commas between commas, or a name with spaces between spaces, shift what follows. */
    const char *surplus = get_cell (&row, width);
    if (surplus && *surplus && *surplus != '#')
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: line %d has more cells than there are headings"), self->name,
                      row.line);
    g_array_append_val (self->rows, row);
    row.cells = NULL;
  }
  return self->rows->len > 0 || fail_for_columns (self->name, columns, error);
}

/* Headings that are not known may mean another order, so they must not pass for a title. */
static gboolean
add_rows_without_headings (RwTextTable *self, const GPtrArray *lines, const char *const *columns,
                           GError **error)
{
  int needed = count_needed (columns);
  guint first = 0, end = MIN (lines->len, MOST_TITLE_LINES);
  g_auto (Row) row = { 0 };

  for (; first < end; first++) {
    row_clear (&row);
    row = split (lines, first, 0);
    if (!row.is_comment && count_numbers (&row) >= needed - 1)
      break;
  }
  if (first == end)
    return fail_for_columns (self->name, columns, error);
  for (guint i = 0; i < first; i++) {
    g_auto (Row) title = split (lines, i, 0);
    gboolean is_left_out = title.is_comment && count_numbers (&title) >= needed - 1;
    if (!is_left_out && (place_columns (self, &title, columns) > 1 ||
                         (title.mark == row.mark && count_filled (&title) == count_filled (&row))))
      return fail_for_columns (self->name, columns, error);
  }

  int indent = 0;
  while (row.cells[indent] && !*row.cells[indent])
    indent++;
  for (int i = 0; columns[i]; i++)
    self->places[i] = indent + i;
  return add_rows (self, lines, first, NULL, columns, error);
}

static gboolean
add_lines (RwTextTable *self, const GPtrArray *lines, const char *const *columns, GError **error)
{
  int needed = count_needed (columns);

  for (guint i = 0; i < MIN (lines->len, MOST_TITLE_LINES); i++) {
    g_auto (Row) row = split (lines, i, 0);
    if (count_filled (&row) - count_numbers (&row) >= needed &&
        place_columns (self, &row, columns) == needed)
      return add_rows (self, lines, i + 1, &row, columns, error);
  }
  return add_rows_without_headings (self, lines, columns, error);
}

static gboolean
find_lines (const char *text, const char *name, GPtrArray *lines, GError **error)
{
  if (strlen (text) > MOST_TABLE_BYTES)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the table is larger than %d MB"), name,
                    MOST_TABLE_BYTES >> 20);
  while (*text) {
    gsize length = strcspn (text, "\r\n");
    if (lines->len == MOST_LINES)
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the table has more than %d lines"), name,
                      MOST_LINES);
    if (length > MOST_LINE_BYTES)
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: line %u is longer than %d bytes"), name,
                      lines->len + 1, MOST_LINE_BYTES);
    g_ptr_array_add (lines, g_strndup (text, length));
    text += length;
    text += *text == '\r';
    text += *text == '\n';
  }
  return TRUE;
}

static void
survey_marks (RwTextTable *self, const char *const *columns)
{
  Number number;

  for (int row = 0; row < rw_text_table_count (self); row++)
    for (int column = 0; columns[column]; column++)
      if (parse_number (rw_text_table_get (self, row, column), &number)) {
        self->decimal |= number.decimal;
        self->grouping |= number.grouping;
        self->doubtful |= number.doubtful;
      }
}

RwTextTable *
rw_text_table_parse (const char *text, const char *name, const char *const *columns, GError **error)
{
  g_autoptr (RwTextTable) self = g_new0 (RwTextTable, 1);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);

  self->name = g_strdup (name);
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  g_array_set_clear_func (self->rows, (GDestroyNotify) row_clear);
  if (!find_lines (text, name, lines, error) || !add_lines (self, lines, columns, error))
    return NULL;
  survey_marks (self, columns);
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
  return get_cell (&g_array_index (self->rows, Row, row), self->places[column]);
}

/* The table's other numbers tell what 1,234 means. */
gboolean
rw_text_table_get_numbers (const RwTextTable *self, int row, int first, int n, double *numbers,
                           GError **error)
{
  int line = g_array_index (self->rows, Row, row).line;

  for (int i = 0; i < n; i++) {
    const char *cell = rw_text_table_get (self, row, first + i);
    int column = self->places[first + i] + 1;
    Number number;

    if (!cell || !*cell)
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: line %d has no number in column %d"),
                      self->name, line, column);
    if (!parse_number (cell, &number))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: line %d has “%s” in column %d, which is not a number"), self->name,
                      line, cell, column);

    gboolean groups = (number.doubtful & self->grouping) != 0;
    int decimal = self->decimal ? self->decimal : self->doubtful & ~self->grouping;
    if (number.doubtful && (groups ? decimal & number.doubtful : decimal != number.doubtful))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: “%s” in line %d may be a fraction or thousands; use one decimal mark "
                         "throughout, and none between thousands"),
                      self->name, cell, line);
    numbers[i] = groups ? round (1000 * number.value) : number.value;
  }
  return TRUE;
}
