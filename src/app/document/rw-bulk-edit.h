/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An edit that may touch a whole county. A small one is made at once. A large one is made and
 * saved by a worker, while the window shows the map as it was and refuses other edits. */
#pragma once

#include "rw-document.h"

enum {
  RW_MOST_CHANGED_AT_ONCE = 400 /* roads and suggestions; saving more would hold the window */
};

typedef struct {
  /* On any thread. It touches nothing but @map and @data. */
  gboolean (*make) (RwMap *map, gpointer data, const RwProgress *progress, GError **error);
  /* Optional: on the main thread, once the map has changed. */
  void (*done) (RwDocument *document, gpointer data);
  GDestroyNotify free;
  gboolean commits_itself; /* otherwise `make` is called inside an edit */
} RwBulkEditClass;

/* @label names the step for Undo, and the work in the status line. It reports its own failure,
 * and returns FALSE if that is known at once. */
gboolean rw_bulk_edit_start (RwDocument *document, const RwBulkEditClass *class, const char *label,
                             gboolean is_large, gpointer data);

/* Undoes so many @steps, or redoes them if that is negative. While an edit is being saved, it waits
 * for that. */
void rw_bulk_edit_go_back (RwDocument *document, int steps);
