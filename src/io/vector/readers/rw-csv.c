/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-csv.h"

#include "rw-gdal.h"
#include "rw-warning.h"

#define MARKS ",;\t|"
#define WKT_START                                                                                  \
  "^\\s*(SRID=\\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)|CIRCULARSTRING|"            \
  "COMPOUNDCURVE|CURVEPOLYGON|GEOMETRYCOLLECTION)\\s*(Z|M|ZM)?\\s*(\\(|EMPTY)"
#define GEOMETRY_HEADING "^\\s*(_?WKT\\w*|(the_|wkb_)?geom(etry)?(_?wkt)?)\\s*$"

enum {
  MOST_TITLE_ROWS = 1000
};

typedef struct {
  const char *at;
  char mark;
  gboolean skips_spaces; /* after a mark, since the headings have them there */
  int line;              /* where `at` is, from 1 */
  int first_line;        /* of the last row that was read */
} Cursor;

typedef struct {
  Cursor body; /* just after the headings */
  GPtrArray *headings;
  guint geometry; /* its column */
} Layout;

static gboolean
is_line_end (const char *at)
{
  return *at == '\n' || (*at == '\r' && at[1] != '\n');
}

/* A quote counts only at the start of a cell, as in a spreadsheet. FALSE if it is not closed at the
 * cell's end. */
static gboolean
read_cell (Cursor *self, GString *cell)
{
  const char ends[] = { self->mark, '\r', '\n', '\0' };
  const char *at = self->at + strspn (self->at, " ");

  if (*at != '"') {
    self->at = self->skips_spaces ? at : self->at;
    gsize length = strcspn (self->at, ends);
    g_string_append_len (cell, self->at, (gssize) length);
    self->at += length;
    return TRUE;
  }
  for (at++; *at && (*at != '"' || at[1] == '"'); at++) {
    at += *at == '"';
    self->line += is_line_end (at);
    g_string_append_c (cell, *at);
  }
  if (!*at)
    return FALSE;
  self->at = at + 1 + strspn (at + 1, " ");
  return strchr (ends, *self->at) != NULL;
}

/* NULL for a stray quote, and the cursor is then on the next line. */
static GPtrArray *
read_row (Cursor *self)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);
  const char *start = self->at;
  gboolean is_sound = TRUE;

  self->first_line = self->line;
  for (gboolean more = TRUE; more; self->at += more) {
    GString *cell = g_string_new (NULL);
    is_sound = read_cell (self, cell);
    g_ptr_array_add (cells, g_string_free (cell, FALSE));
    more = is_sound && *self->at == self->mark;
  }
  if (!is_sound) {
    self->at = start + strcspn (start, "\r\n");
    self->line = self->first_line;
  }
  self->at += *self->at == '\r';
  self->at += *self->at == '\n';
  self->line++;
  return is_sound ? g_steal_pointer (&cells) : NULL;
}

static const char *
cell_at (const GPtrArray *row, guint column)
{
  return column < row->len ? row->pdata[column] : "";
}

static gboolean
is_blank (const char *cell)
{
  return !cell[strspn (cell, " \t")];
}

/* Without the empty cells at its end. */
static guint
count_cells (const GPtrArray *row)
{
  guint n = row->len;

  while (n > 0 && is_blank (row->pdata[n - 1]))
    n--;
  return n;
}

static int
find_cell (const GPtrArray *row, const char *pattern)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);

  for (guint i = 0; row && i < row->len; i++)
    if (g_regex_match (regex, row->pdata[i], 0, NULL))
      return (int) i;
  return -1;
}

/* The headings are the last row above the first geometry that has a usual name for that column, or
 * else the last that has any. FALSE if there are none with this @mark. */
static gboolean
find_layout (const char *text, char mark, Layout *layout)
{
  Cursor cursor = { .at = text, .mark = mark, .line = 1 };
  int column = -1, rows = 0;
  gboolean is_named = FALSE;

  for (; *cursor.at && column < 0 && rows < MOST_TITLE_ROWS; rows += column < 0) {
    g_autoptr (GPtrArray) row = read_row (&cursor);
    column = find_cell (row, WKT_START);
  }
  cursor = (Cursor){ .at = text, .mark = mark, .line = 1 };
  for (int i = 0; i < rows; i++) {
    g_autoptr (GPtrArray) row = read_row (&cursor);
    int named = find_cell (row, GEOMETRY_HEADING);
    if (!row || (named < 0 && (is_named || column < 0 || is_blank (cell_at (row, column)))))
      continue;
    is_named = named >= 0;
    g_clear_pointer (&layout->headings, g_ptr_array_unref);
    *layout = (Layout){ .body = cursor,
                        .headings = g_steal_pointer (&row),
                        .geometry = column >= 0 ? column : named };
    layout->body.skips_spaces = *cell_at (layout->headings, 1) == ' ';
    for (guint k = 0; k < layout->headings->len; k++)
      g_strstrip (layout->headings->pdata[k]);
  }
  return layout->headings != NULL;
}

static void
layout_clear (Layout *self)
{
  g_clear_pointer (&self->headings, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Layout, layout_clear)

/* The right mark parts the headings into the most cells. A single column is read whole, with a mark
 * that WKT does not have. */
static void
choose_layout (const char *text, Layout *best)
{
  for (const char *mark = MARKS; *mark; mark++) {
    g_auto (Layout) layout = { 0 };
    if (!find_layout (text, *mark, &layout))
      continue;

    guint n = count_cells (layout.headings),
          before = best->headings ? count_cells (best->headings) : 0;
    if (n > before || (n == 1 && before == 1 && layout.headings->len >= best->headings->len)) {
      layout_clear (best);
      *best = layout;
      layout.headings = NULL;
    }
  }
}

static void
append_row (GString *tidy, const GPtrArray *row, guint n, guint column, const char *geometry)
{
  for (guint i = 0; i < n; i++) {
    g_string_append (tidy, i ? ",\"" : "\"");
    for (const char *c = i == column ? geometry : cell_at (row, i); *c; c++)
      g_string_append_len (tidy, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
    g_string_append_c (tidy, '"');
  }
  g_string_append (tidy, n == 1 ? ",\n" : "\n"); /* without a comma, GDAL sees no table */
}

/* WKT; or GeoJSON or PostGIS's hexadecimal, which GDAL reads there too. */
static gboolean
is_geometry (const char *text)
{
  g_auto (OGRGeometryH) geometry = NULL;
  char *rest = (char *) text;

  if (*text == '{') {
    geometry = OGR_G_CreateGeometryFromJson (text);
    return geometry != NULL;
  }
  if (*text == '0')
    return !text[strspn (text, "0123456789abcdefABCDEF")] && strlen (text) > 16;
  return OGR_G_CreateFromWkt (&rest, NULL, &geometry) == OGRERR_NONE && is_blank (rest);
}

static gboolean
append_rows (GString *tidy, const Layout *layout, const char *name, GError **error)
{
  guint n = count_cells (layout->headings);
  int without = 0, first_without = 0;

  for (Cursor cursor = layout->body; *cursor.at;) {
    g_autoptr (GPtrArray) row = read_row (&cursor);
    if (!row)
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: line %d has a quotation mark that is not closed where its cell ends"),
                      name, cursor.first_line);

    g_autofree char *cell = g_strstrip (g_strdup (cell_at (row, layout->geometry)));
    const char *shape =
        STARTS_WITH_CI (cell, "SRID=") && strchr (cell, ';') ? strchr (cell, ';') + 1 : cell;
    if (count_cells (row) == 0 || g_str_equal (cell, layout->headings->pdata[layout->geometry]))
      continue;
    if (count_cells (row) > n)
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: line %d has %u cells, but there are %u headings. A cell with the "
                         "separator in it needs quotation marks."),
                      name, cursor.first_line, count_cells (row), n);
    if (*shape && !is_geometry (shape))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: on line %d, the cell under “%s” is not a whole geometry in WKT"),
                      name, cursor.first_line,
                      (const char *) layout->headings->pdata[layout->geometry]);
    if (!*shape && without++ == 0)
      first_without = cursor.first_line;
    append_row (tidy, row, n, layout->geometry, shape);
  }
  if (without)
    rw_warn (_ ("%s: rows without a geometry: %d. The first is on line %d."), name, without,
             first_without);
  return TRUE;
}

GString *
rw_csv_tidy (const char *text, const char *name, GError **error)
{
  g_autoptr (GString) tidy = g_string_new (NULL);
  g_auto (Layout) layout = { 0 };

  choose_layout (text, &layout);
  if (!layout.headings) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                 _ ("%s: the file holds no lines. A table needs a row of headings, and a column "
                    "with each line as WKT."),
                 name);
    return NULL;
  }
  append_row (tidy, layout.headings, count_cells (layout.headings), layout.geometry,
              RW_CSV_GEOMETRY);
  return append_rows (tidy, &layout, name, error) ? g_steal_pointer (&tidy) : NULL;
}
