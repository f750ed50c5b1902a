#include "rw-blocks.h"

#include "rw-parallel.h"

#define LARGEST_BLOCK_M 1024.0

GArray *
rw_blocks_split (RwBox area)
{
  GArray *blocks = g_array_new (FALSE, FALSE, sizeof (RwBox));
  double width = area.x1 - area.x0, height = area.y1 - area.y0;
  int across = rw_box_is_empty (area) ? 0 : (int) ceil (width / LARGEST_BLOCK_M),
      down = across ? (int) ceil (height / LARGEST_BLOCK_M) : 0;

  for (int j = 0; j < down; j++)
    for (int i = 0; i < across; i++) {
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
