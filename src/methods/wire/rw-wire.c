/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-wire.h"

#include "appearance/rw-evidence.h"
#include "grids/rw-colour.h"

G_STATIC_ASSERT ((int) RW_WIRE_HEADINGS == (int) RW_HEADINGS);

/* A cell's length costs 1 on a sure road, and up to this where there is none. A dearer gap
 * would send the wire round by better roads. */
#define OFF_ROAD_COST 4.0
#define HALF_COST_LIKENESS 0.07
#define CHORD_COST 3.0 /* added at a whole chord's length to the side of the chord */
#define WINDOW_SHARE 0.5
#define WINDOW_MARGIN_M 50.0
#define GREY_SIGMA 0.07

enum {
  DIRECTIONS = 16,
  UNIT = 16,      /* costs are whole numbers, this many to a cell of sure road */
  BUCKETS = 2048, /* more than any one step can add to an estimate */
  BLOCK = 32,     /* cells along the side of a block of nodes */
};

/* In columns and rows, anticlockwise on the ground. Direction k has heading k modulo 8. */
static const int STEP_X[DIRECTIONS] = { 1, 2, 1, 1, 0, -1, -1, -2, -1, -2, -1, -1, 0, 1, 1, 2 };
static const int STEP_Y[DIRECTIONS] = { 0, -1, -1, -2, -1, -2, -1, -1, 0, 1, 1, 2, 1, 2, 1, 1 };
static const float STEP_LENGTH[RW_WIRE_HEADINGS] = { 1, 2.236068F, 1.414214F, 2.236068F,
                                                     1, 2.236068F, 1.414214F, 2.236068F };

gboolean
rw_wire_model_evidence (const float *cell, float *likeness, gconstpointer data)
{
  for (int k = 0; k < RW_HEADINGS; k++)
    likeness[k] = cell[RW_EVIDENCE_AXIS] * cell[RW_EVIDENCE_HEADING + k];
  return cell[RW_EVIDENCE_VALID] > 0;
}

gboolean
rw_wire_model_grey (const float *cell, float *likeness, gconstpointer data)
{
  float same =
      (float) exp (-0.5 * rw_square ((cell[RW_GREY_SMOOTH] - *(const double *) data) / GREY_SIGMA));
  for (int k = 0; k < RW_WIRE_HEADINGS; k++)
    likeness[k] = 0.2F * same;
  return cell[RW_GREY_VALID] > 0;
}

RwBox
rw_wire_window (RwPoint from, RwPoint to)
{
  return rw_box_grow (rw_box_spanning (from, to),
                      WINDOW_MARGIN_M + WINDOW_SHARE * rw_distance (from, to));
}

/* All zero until reached. */
typedef struct {
  guint32 cost : 27; /* plus one */
  guint32 came_by : 4;
  guint32 settled : 1;
} Node;

typedef struct {
  int x, y, next;
} Entry;

typedef struct {
  RwCellRange window;
  int blocks_across;
  GPtrArray *blocks; /* made as they are reached */
  RwPoint start, goal;
  /* A bucket queue: lists of entries by estimate, modulo BUCKETS. Entry 0 ends a list. */
  Entry *entries;
  int n_entries, capacity, waiting;
  int heads[BUCKETS];
  int estimate;
} Search;

static inline Node *
node_at (Search *self, int x, int y)
{
  unsigned column = x - self->window.x0, row = y - self->window.y0;
  Node **block = (Node **) &self->blocks->pdata[row / BLOCK * self->blocks_across + column / BLOCK];

  if (!*block)
    *block = g_new0 (Node, (gsize) BLOCK * BLOCK);
  return *block + row % BLOCK * BLOCK + column % BLOCK;
}

static inline void
enqueue (Search *self, int x, int y, int cost)
{
  int estimate = cost + (int) (UNIT * rw_distance (rw_point (x, y), self->goal));
  int *head = &self->heads[MAX (estimate, self->estimate) % BUCKETS];

  if (self->n_entries >= self->capacity) {
    self->capacity = MAX (4096, 2 * self->capacity);
    self->entries = g_renew (Entry, self->entries, self->capacity);
  }
  self->entries[self->n_entries] = (Entry){ x, y, *head };
  *head = self->n_entries++;
  self->waiting++;
}

static Entry
dequeue (Search *self)
{
  while (!self->heads[self->estimate % BUCKETS])
    self->estimate++;

  Entry entry = self->entries[self->heads[self->estimate % BUCKETS]];
  self->heads[self->estimate % BUCKETS] = entry.next;
  self->waiting--;
  return entry;
}

static void
expand (Search *self, int x, int y, int cost, const float *likeness)
{
  double aside = rw_segment_distance (self->start, self->goal, rw_point (x, y)) /
                 (rw_distance (self->start, self->goal) + 1);
  float base = (float) (1 + CHORD_COST * MIN (aside, 1)), extra = (float) (OFF_ROAD_COST - 1),
        half = (float) HALF_COST_LIKENESS;
  int prices[RW_WIRE_HEADINGS];

  for (int k = 0; k < RW_WIRE_HEADINGS; k++)
    prices[k] = (int) (UNIT * STEP_LENGTH[k] *
                           (base + extra * half * (1 - likeness[k]) / (half + likeness[k])) +
                       1);
  for (int k = 0; k < DIRECTIONS; k++) {
    int nx = x + STEP_X[k], ny = y + STEP_Y[k], reached = cost + prices[k % RW_WIRE_HEADINGS];
    if (nx < self->window.x0 || nx > self->window.x1 || ny < self->window.y0 ||
        ny > self->window.y1)
      continue;

    Node *node = node_at (self, nx, ny);
    if (!node->settled && (node->cost == 0 || reached < node->cost)) {
      *node = (Node){ reached, k, FALSE };
      enqueue (self, nx, ny, reached);
    }
  }
}

static RwPoint
nearest_cell (const RwGrid *grid, RwPoint ground)
{
  RwPoint cell = rw_grid_to_cell (grid, ground);
  return rw_point (round (CLAMP (cell.x, 0, grid->width - 1)),
                   round (CLAMP (cell.y, 0, grid->height - 1)));
}

static void
run (Search *self, RwProbe *probe, RwWireModel model, gconstpointer data)
{
  *node_at (self, (int) self->start.x, (int) self->start.y) = (Node){ 1, 0, FALSE };
  self->estimate = (int) (UNIT * rw_distance (self->start, self->goal));
  enqueue (self, (int) self->start.x, (int) self->start.y, 1);

  while (self->waiting) {
    Entry entry = dequeue (self);
    Node *node = node_at (self, entry.x, entry.y);
    if (node->settled)
      continue;
    node->settled = TRUE;
    if (rw_same (rw_point (entry.x, entry.y), self->goal))
      return;

    static const float nothing[RW_WIRE_HEADINGS];
    const float *cell = rw_probe_cell (probe, entry.x, entry.y);
    float likeness[RW_WIRE_HEADINGS];
    expand (self, entry.x, entry.y, node->cost,
            cell && model (cell, likeness, data) ? likeness : nothing);
  }
}

RwLine *
rw_wire_find (RwProbe *probe, RwWireModel model, gconstpointer data, RwPoint from, RwPoint to)
{
  g_return_val_if_fail (probe && model, NULL);

  const RwGrid *grid = rw_mosaic_get_grid (probe->mosaic);
  RwBox window = rw_wire_window (from, to);
  RwPoint first = nearest_cell (grid, rw_point (window.x0, window.y1)),
          last = nearest_cell (grid, rw_point (window.x1, window.y0));
  g_autoptr (GPtrArray) blocks = g_ptr_array_new_with_free_func (g_free);
  Search search = { .window = { (int) first.x, (int) first.y, (int) last.x, (int) last.y },
                    .blocks_across = (int) (last.x - first.x) / BLOCK + 1,
                    .blocks = blocks,
                    .start = nearest_cell (grid, from),
                    .goal = nearest_cell (grid, to),
                    .n_entries = 1 };
  RwLine *path = rw_line_new ();

  g_ptr_array_set_size (blocks, search.blocks_across * ((int) (last.y - first.y) / BLOCK + 1));
  run (&search, probe, model, data);
  g_free (search.entries);

  rw_line_add (path, to);
  for (RwPoint cell = search.goal; !rw_same (cell, search.start);) {
    int k = node_at (&search, (int) cell.x, (int) cell.y)->came_by;
    cell = rw_sub (cell, rw_point (STEP_X[k], STEP_Y[k]));
    if (!rw_same (cell, search.start))
      rw_line_add (path, rw_grid_to_ground (grid, cell.x, cell.y));
  }
  rw_line_add (path, from);
  rw_line_reverse (path);
  return path;
}
