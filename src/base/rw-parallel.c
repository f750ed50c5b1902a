/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-parallel.h"

enum {
  MOST_THREADS = 64
};

typedef struct {
  RwParallelFunc func;
  gpointer data;
  int n;
  int next;
} Loop;

static _Thread_local gboolean inside_loop;

int
rw_parallel_threads (void)
{
  const char *setting = g_getenv ("ROADWRIGHT_THREADS");
  gint64 threads = setting ? g_ascii_strtoll (setting, NULL, 10) : g_get_num_processors ();
  return (int) CLAMP (threads, 1, MOST_THREADS);
}

static gpointer
work (gpointer data)
{
  Loop *loop = data;

  inside_loop = TRUE;
  for (int i; (i = g_atomic_int_add (&loop->next, 1)) < loop->n;)
    loop->func (i, loop->data);
  inside_loop = FALSE;
  return NULL;
}

void
rw_parallel_for (int n, RwParallelFunc func, gpointer data)
{
  Loop loop = { .func = func, .data = data, .n = n, .next = 0 };
  GThread *threads[MOST_THREADS];
  int helpers = inside_loop ? 0 : MIN (n, rw_parallel_threads ()) - 1;

  if (helpers <= 0) {
    for (int i = 0; i < n; i++)
      func (i, data);
    return;
  }
  for (int i = 0; i < helpers; i++)
    threads[i] = g_thread_new ("rw-loop", work, &loop);
  work (&loop);
  for (int i = 0; i < helpers; i++)
    g_thread_join (threads[i]);
}

typedef struct {
  gpointer data;
  GDestroyNotify destroy;
} Litter;

static gpointer
free_litter (gpointer data)
{
  g_autofree Litter *litter = data;

  litter->destroy (litter->data);
  return NULL;
}

void
rw_free_aside (gpointer data, GDestroyNotify destroy)
{
  if (data)
    g_thread_unref (g_thread_new ("rw-free", free_litter,
                                  g_memdup2 (&(Litter){ data, destroy }, sizeof (Litter))));
}
