/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-skeleton.h"

#include "geometry/rw-geometry.h"

enum {
  OFF,
  ON,
  VISITED
};

/* The region, inside a border of one cell that is off. */
typedef struct {
  guint8 *cells;
  int pitch, size;
} Mask;

static void
fill_holes (Mask *mask, int smallest)
{
  const int around[] = { 1, -1, mask->pitch, -mask->pitch };
  g_autofree int *hole = g_new (int, mask->size);

  for (int start = 0; start < mask->size; start++) {
    int n = 0;
    if (mask->cells[start] != OFF)
      continue;
    mask->cells[hole[n++] = start] = VISITED;
    for (int i = 0; i < n; i++)
      for (int k = 0; k < 4; k++) {
        int next = hole[i] + around[k];
        if (next >= 0 && next < mask->size && mask->cells[next] == OFF)
          mask->cells[hole[n++] = next] = VISITED;
      }
    for (int i = 0; i < n && n < smallest && start > 0; i++)
      mask->cells[hole[i]] = ON;
  }
  for (int i = 0; i < mask->size; i++)
    mask->cells[i] = mask->cells[i] == ON;
}

/* Guo and Hall's test of whether a cell can go in this half of a round. */
static gboolean
is_removable (const guint8 *cell, int pitch, int half)
{
  int n = cell[-pitch], ne = cell[1 - pitch], e = cell[1], se = cell[1 + pitch];
  int s = cell[pitch], sw = cell[pitch - 1], w = cell[-1], nw = cell[-1 - pitch];
  int pieces = (!n && (ne || e)) + (!e && (se || s)) + (!s && (sw || w)) + (!w && (nw || n));
  int pairs =
      MIN ((nw | n) + (ne | e) + (se | s) + (sw | w), (n | ne) + (e | se) + (s | sw) + (w | nw));
  gboolean kept = half ? (n || ne || !se) && e : (s || sw || !nw) && w;

  return pieces == 1 && pairs >= 2 && pairs <= 3 && !kept;
}

/* Returns the cells that are left. */
static GArray *
thin (Mask *mask)
{
  GArray *alive = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) doomed = g_array_new (FALSE, FALSE, sizeof (int));

  for (int i = 0; i < mask->size; i++)
    if (mask->cells[i])
      g_array_append_val (alive, i);
  for (int half = 0, idle = 0; idle < 2; half = !half) {
    guint kept = 0;
    g_array_set_size (doomed, 0);
    for (guint i = 0; i < alive->len; i++) {
      int cell = g_array_index (alive, int, i);
      if (is_removable (mask->cells + cell, mask->pitch, half))
        g_array_append_val (doomed, cell);
      else
        g_array_index (alive, int, kept++) = cell;
    }
    g_array_set_size (alive, kept);
    for (guint i = 0; i < doomed->len; i++)
      mask->cells[g_array_index (doomed, int, i)] = OFF;
    idle = doomed->len ? 0 : idle + 1;
  }
  return alive;
}

GPtrArray *
rw_skeleton_trace (const RwPlane *region, double smallest_hole)
{
  static const int forwards[4][2] = { { 1, 0 }, { 0, 1 }, { 1, 1 }, { -1, 1 } };
  const RwGrid *grid = &region->grid;
  int pitch = grid->width + 2, size = pitch * (grid->height + 2);
  g_autofree guint8 *cells = g_new0 (guint8, size);
  g_autoptr (GPtrArray) links = rw_lines_new ();
  Mask mask = { cells, pitch, size };

  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      cells[(y + 1) * pitch + x + 1] = *rw_plane_at (region, x, y) > 0;
  fill_holes (&mask, (int) (smallest_hole / rw_square (grid->step)));

  g_autoptr (GArray) alive = thin (&mask);
  for (guint i = 0; i < alive->len; i++) {
    int cell = g_array_index (alive, int, i), x = cell % pitch - 1, y = cell / pitch - 1;
    for (int k = 0; k < 4; k++) {
      int dx = forwards[k][0], dy = forwards[k][1];
      gboolean round_a_corner = dx && dy && (cells[cell + dx] || cells[cell + pitch]);
      if (cells[cell + dy * pitch + dx] && !round_a_corner)
        g_ptr_array_add (links,
                         rw_line_new_from ((RwPoint[]){ rw_grid_to_ground (grid, x, y),
                                                        rw_grid_to_ground (grid, x + dx, y + dy) },
                                           2));
    }
  }
  return rw_lines_merge (links);
}
