/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-visits.h"

/* One setting holds a bit for each square of a block of 8 × 8. */
enum {
  SIDE = 8
};
#define BLOCK_M (SIDE * RW_VISIT_SQUARE_M)

static char *
block_key (int column, int row)
{
  return g_strdup_printf ("visited/%d/%d", column, row);
}

static guint64
get_bits (const RwProject *project, const char *key)
{
  const char *text = rw_project_get (project, key);
  return text ? g_ascii_strtoull (text, NULL, 16) : 0;
}

static RwBox
square_at (int column, int row, int bit)
{
  int across = bit % SIDE, up = bit / SIDE;
  double x = column * BLOCK_M + across * RW_VISIT_SQUARE_M,
         y = row * BLOCK_M + up * RW_VISIT_SQUARE_M;
  return (RwBox){ x, y, x + RW_VISIT_SQUARE_M, y + RW_VISIT_SQUARE_M };
}

static double
area (RwBox box)
{
  return rw_box_is_empty (box) ? 0 : (box.x1 - box.x0) * (box.y1 - box.y0);
}

gboolean
rw_visits_mark (RwProject *project, RwBox sheet, RwBox view, GError **error)
{
  RwBox box = rw_box_intersection (sheet, view);

  if (rw_box_is_empty (box))
    return TRUE;
  for (int row = (int) floor (box.y0 / BLOCK_M); row * BLOCK_M < box.y1; row++)
    for (int column = (int) floor (box.x0 / BLOCK_M); column * BLOCK_M < box.x1; column++) {
      g_autofree char *key = block_key (column, row);
      guint64 bits = get_bits (project, key);
      for (int bit = 0; bit < SIDE * SIDE; bit++) {
        RwBox square = rw_box_intersection (square_at (column, row, bit), sheet);
        if (area (square) > 0 && area (rw_box_intersection (square, view)) == area (square))
          bits |= (guint64) 1 << bit;
      }
      g_autofree char *text = bits ? g_strdup_printf ("%016" G_GINT64_MODIFIER "x", bits) : NULL;
      if (!rw_project_set (project, key, text, error))
        return FALSE;
    }
  return TRUE;
}

GArray *
rw_visits_get (const RwProject *project, RwBox box)
{
  GArray *squares = g_array_new (FALSE, FALSE, sizeof (RwBox));

  if (rw_box_is_empty (box))
    return squares;
  for (int row = (int) floor (box.y0 / BLOCK_M); row * BLOCK_M < box.y1; row++)
    for (int column = (int) floor (box.x0 / BLOCK_M); column * BLOCK_M < box.x1; column++) {
      g_autofree char *key = block_key (column, row);
      guint64 bits = get_bits (project, key);
      for (int bit = 0; bits; bit++, bits >>= 1) {
        RwBox square = square_at (column, row, bit);
        if (bits & 1 && rw_box_overlaps (square, box))
          g_array_append_val (squares, square);
      }
    }
  return squares;
}

double
rw_visits_get_share (const RwProject *project, RwBox sheet)
{
  g_autoptr (GArray) squares = rw_visits_get (project, sheet);
  double seen = 0;

  for (guint i = 0; i < squares->len; i++)
    seen += area (rw_box_intersection (g_array_index (squares, RwBox, i), sheet));
  return seen > 0 ? seen / area (sheet) : 0;
}
