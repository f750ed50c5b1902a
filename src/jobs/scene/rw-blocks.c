/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-blocks.h"

#include "rw-index.h"
#include "rw-parallel.h"

#define LARGEST_BLOCK_M 1024.0
#define SEAM_REACH_M 6.0 /* two blocks agree on a road to within this */
#define ON_EDGE_M 1e-6

enum {
  WIDEST_STRIP = 8 /* blocks */
};

GArray *
rw_blocks_split (RwBox area)
{
  GArray *blocks = g_array_new (FALSE, FALSE, sizeof (RwBox));
  double width = area.x1 - area.x0, height = area.y1 - area.y0;
  int across = rw_box_is_empty (area) ? 0 : (int) ceil (width / LARGEST_BLOCK_M),
      down = across ? (int) ceil (height / LARGEST_BLOCK_M) : 0;

  for (int strip = 0, strips = (across + WIDEST_STRIP - 1) / WIDEST_STRIP; strip < strips; strip++)
    for (int j = 0; j < down; j++)
      for (int i = strip * across / strips; i < (strip + 1) * across / strips; i++) {
        RwBox block = { area.x0 + width * i / across, area.y1 - height * (j + 1) / down,
                        area.x0 + width * (i + 1) / across, area.y1 - height * j / down };
        g_array_append_val (blocks, block);
      }
  return blocks;
}

typedef struct {
  RwBlockFunc func;
  gpointer data;
  const RwProgress *progress;
  int n;
  GMutex lock;
  double done; /* in blocks */
  GError *error;
} Run;

typedef struct {
  Run *run;
  double done;
} Share;

static void
on_progress (double fraction, gpointer data)
{
  Share *share = data;
  Run *run = share->run;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&run->lock);

  run->done += fraction - share->done;
  share->done = fraction;
  rw_progress_report (run->progress, run->done / run->n, NULL);
}

static void
run_block (int index, gpointer data)
{
  Run *run = data;
  Share share = { run, 0 };
  RwProgress progress =
      rw_progress_new (run->progress ? run->progress->cancellable : NULL, on_progress, &share);
  GError *error = NULL;

  if (g_atomic_pointer_get (&run->error))
    return;
  if (rw_progress_check (&progress, &error) && run->func (index, &progress, run->data, &error))
    on_progress (1, &share);
  else if (!g_atomic_pointer_compare_and_exchange (&run->error, NULL, error))
    g_error_free (error);
}

gboolean
rw_blocks_run (int n, RwBlockFunc func, gpointer data, const RwProgress *progress, GError **error)
{
  Run run = { .func = func, .data = data, .progress = progress, .n = n };

  g_mutex_init (&run.lock);
  rw_parallel_for (n, run_block, &run);
  g_mutex_clear (&run.lock);
  if (run.error)
    g_propagate_error (error, run.error);
  return !run.error;
}

gboolean
rw_block_has_on_edge (RwBox block, RwPoint point)
{
  return rw_box_contains (rw_box_grow (block, ON_EDGE_M), point) &&
         !rw_box_contains (rw_box_grow (block, -ON_EDGE_M), point);
}

typedef struct {
  RwPoint *point;
  const RwBlockPiece *piece;
} SeamEnd;

static SeamEnd *
find_mate (const RwIndex *waiting, const SeamEnd *end)
{
  g_autoptr (GPtrArray) near = rw_index_query (waiting, rw_box_around (*end->point, SEAM_REACH_M));
  SeamEnd *mate = NULL;

  for (guint k = 0; k < near->len; k++) {
    SeamEnd *other = near->pdata[k];
    if (!rw_same (rw_box_centre (other->piece->block), rw_box_centre (end->piece->block)) &&
        (!mate ||
         rw_distance (*other->point, *end->point) < rw_distance (*mate->point, *end->point)))
      mate = other;
  }
  return mate;
}

void
rw_blocks_close_seams (const GArray *pieces, GFunc met)
{
  g_autoptr (RwIndex) waiting = rw_index_new ();
  g_autofree SeamEnd *ends = g_new (SeamEnd, 2 * (gsize) pieces->len);

  for (guint i = 0; i < 2 * pieces->len; i++) {
    const RwBlockPiece *piece = &g_array_index (pieces, RwBlockPiece, i / 2);
    SeamEnd *end = &ends[i];

    *end = (SeamEnd){ &piece->line->p[i % 2 ? piece->line->n - 1 : 0], piece };
    if (!rw_block_has_on_edge (piece->block, *end->point))
      continue;

    SeamEnd *mate = find_mate (waiting, end);
    if (!mate) {
      rw_index_add (waiting, rw_box_around (*end->point, 0), end);
      continue;
    }
    rw_index_remove (waiting, rw_box_around (*mate->point, 0), mate);
    *end->point = *mate->point = rw_mix (*end->point, *mate->point, 0.5);
    if (met)
      met (mate->piece->owner, piece->owner);
  }
}
