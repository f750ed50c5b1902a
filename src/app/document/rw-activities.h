/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Work that runs off the main thread, with progress and cancellation. Call these on the main
 * thread. It emits "changed" when one starts, advances or ends, and "failed" with a message. */
#pragma once

#include "rw-progress.h"

#define RW_TYPE_ACTIVITIES (rw_activities_get_type ())
G_DECLARE_FINAL_TYPE (RwActivities, rw_activities, RW, ACTIVITIES, GObject)

typedef struct RwActivity RwActivity;

typedef struct {
  /* On a worker. It touches nothing but @data. */
  gboolean (*work) (gpointer data, const RwProgress *progress, GError **error);
  /* Optional: often while it runs, and once more when it has ended. */
  void (*tick) (gpointer data);
  /* Unless it was abandoned. @error is NULL on success. Returning FALSE has @error reported. */
  gboolean (*done) (gpointer data, const GError *error);
  GDestroyNotify free;
  gboolean always_finishes; /* even if its project or its window is closed */
  gboolean is_exclusive;    /* the others work on, but their tick and done wait for its end */
  gboolean gives_way;       /* to the window and the tools, for the processors */
} RwActivityClass;

RwActivities *rw_activities_new (void);

/* One without a @title does not show. *@handle, if given, is the activity until it ends or is
 * abandoned, and NULL from then on. */
void rw_activities_start (RwActivities *self, const RwActivityClass *class, const char *title,
                          gpointer data, RwActivity **handle);

/* Cancels it, and hears no more of it. @self may be NULL. */
void rw_activity_abandon (RwActivity *self);
void rw_activities_abandon_all (RwActivities *self);

/* The view has moved. Chores on the main thread are to rest for a moment, while it is drawn. */
void rw_activities_make_way (RwActivities *self);
/* For how many more milliseconds; or 0. */
guint rw_activities_get_rest (RwActivities *self);

/* The title and progress of the newest that shows, or NULL. */
const char *rw_activities_get_shown (RwActivities *self, double *fraction);
void rw_activities_cancel_shown (RwActivities *self);
