/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A parallel loop over independent pieces of work. */
#pragma once

#include <glib.h>

typedef void (*RwParallelFunc) (int index, gpointer data);

/* The processors, or $ROADWRIGHT_THREADS. */
int rw_parallel_threads (void);
/* Calls @func for each index below @n and returns when all are done. Any thread may call it;
 * a loop inside another one runs on its caller alone. */
void rw_parallel_for (int n, RwParallelFunc func, gpointer data);

/* Calls @destroy with @data on another thread, for what is large enough to take a while. Nothing
 * else may still use @data, which may be NULL. */
void rw_free_aside (gpointer data, GDestroyNotify destroy);
