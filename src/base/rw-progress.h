/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Progress and cancellation of long work. NULL is a progress that nobody watches. */
#pragma once

#include <gio/gio.h>

/* Called on whichever thread does the work. */
typedef void (*RwProgressFunc) (double fraction, gpointer data);

typedef struct {
  GCancellable *cancellable;
  RwProgressFunc func;
  gpointer data;
  double from, to; /* the share of the whole that this stands for */
} RwProgress;

static inline RwProgress
rw_progress_new (GCancellable *cancellable, RwProgressFunc func, gpointer data)
{
  return (RwProgress){ .cancellable = cancellable, .func = func, .data = data, .from = 0, .to = 1 };
}

/* The stretch from @from to @to of @self, for one stage of the work. */
static inline RwProgress
rw_progress_part (const RwProgress *self, double from, double to)
{
  RwProgress part = self ? *self : rw_progress_new (NULL, NULL, NULL);
  double span = part.to - part.from;
  part.to = part.from + to * span;
  part.from += from * span;
  return part;
}

/* FALSE, with G_IO_ERROR_CANCELLED, if the work is to stop. */
static inline gboolean
rw_progress_check (const RwProgress *self, GError **error)
{
  return !self || !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}

/* Reports, then checks. */
static inline gboolean
rw_progress_report (const RwProgress *self, double fraction, GError **error)
{
  if (self && self->func)
    self->func (self->from + fraction * (self->to - self->from), self->data);
  return rw_progress_check (self, error);
}
