/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-activities.h"
#include "rw-process.h"

enum {
  TICK_MS = 40,
  REST_MS = 200,
  WHOLE = 10000
};

struct _RwActivities {
  GObject parent;
  GQueue running; /* the newest first; without those abandoned */
  GQueue ended;   /* those whose work is over, until they are wound up */
  gint64 rest_until;
  guint timer;
};

struct RwActivity {
  RwActivities *owner;
  const RwActivityClass *class;
  char *title;
  gpointer data;
  RwActivity **handle;
  GCancellable *cancellable;
  GError *error; /* once it has ended */
  int progress;  /* out of WHOLE; atomic */
};

G_DEFINE_FINAL_TYPE (RwActivities, rw_activities, G_TYPE_OBJECT)

static void
rw_activities_class_init (RwActivitiesClass *class)
{
  g_signal_new ("changed", RW_TYPE_ACTIVITIES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("failed", RW_TYPE_ACTIVITIES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_STRING);
}

static void
rw_activities_init (RwActivities *self)
{
  g_queue_init (&self->running);
}

RwActivities *
rw_activities_new (void)
{
  return g_object_new (RW_TYPE_ACTIVITIES, NULL);
}

static gboolean
must_wait (const RwActivity *self)
{
  for (const GList *link = self->owner->running.head; link; link = link->next)
    if (link->data != self && ((const RwActivity *) link->data)->class->is_exclusive)
      return TRUE;
  return FALSE;
}

static gboolean
on_tick (gpointer data)
{
  RwActivities *self = data;
  g_autoptr (GList) running = g_list_copy (self->running.head);

  for (GList *link = running; link; link = link->next) {
    const RwActivity *activity = link->data;
    if (activity->class->tick && g_queue_find (&self->running, activity) && !must_wait (activity))
      activity->class->tick (activity->data);
  }
  g_signal_emit_by_name (self, "changed");
  return G_SOURCE_CONTINUE;
}

/* FALSE if it had been taken off already. */
static gboolean
take_off (RwActivity *self)
{
  if (!g_queue_remove (&self->owner->running, self))
    return FALSE;
  if (self->handle)
    *self->handle = NULL;
  if (g_queue_is_empty (&self->owner->running))
    g_clear_handle_id (&self->owner->timer, g_source_remove);
  g_signal_emit_by_name (self->owner, "changed");
  return TRUE;
}

static void
on_progress (double fraction, gpointer data)
{
  g_atomic_int_set (&((RwActivity *) data)->progress, (int) (fraction * WHOLE));
}

/* Returns the error, or NULL. */
static gpointer
work (gpointer data)
{
  RwActivity *self = data;
  RwProgress progress = rw_progress_new (self->cancellable, on_progress, self);
  GError *error = NULL;

  if (self->class->gives_way)
    rw_process_lower_thread ();
  self->class->work (self->data, &progress, &error);
  return error;
}

/* A thread cannot get its priority back, so the pool's own must keep theirs. */
static void
run (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  RwActivity *self = data;
  GError *error =
      self->class->gives_way ? g_thread_join (g_thread_new ("rw-job", work, self)) : work (self);

  if (error)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

static void
wind_up (RwActivity *activity)
{
  g_autofree RwActivity *self = activity;
  g_autoptr (GError) error = self->error;

  if (self->class->tick && g_queue_find (&self->owner->running, self))
    self->class->tick (self->data);
  if (take_off (self) && !self->class->done (self->data, error) && error &&
      !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_signal_emit_by_name (self->owner, "failed", error->message);
  self->class->free (self->data);
  g_object_unref (self->cancellable);
  g_free (self->title);
  g_application_release (g_application_get_default ());
}

static void
on_done (GObject *source, GAsyncResult *result, gpointer data)
{
  RwActivities *self = RW_ACTIVITIES (source);
  RwActivity *activity = data;

  g_task_propagate_boolean (G_TASK (result), &activity->error);
  (activity->class->is_exclusive ? g_queue_push_head : g_queue_push_tail) (&self->ended, activity);
  while (self->ended.head && !must_wait (self->ended.head->data))
    wind_up (g_queue_pop_head (&self->ended));
}

void
rw_activities_start (RwActivities *self, const RwActivityClass *class, const char *title,
                     gpointer data, RwActivity **handle)
{
  RwActivity *activity = g_new (RwActivity, 1);
  g_autoptr (GTask) task = g_task_new (self, NULL, on_done, activity);

  *activity = (RwActivity){ .owner = self,
                            .class = class,
                            .title = g_strdup (title),
                            .data = data,
                            .handle = handle,
                            .cancellable = g_cancellable_new () };
  if (handle)
    *handle = activity;
  g_queue_push_head (&self->running, activity);
  if (!self->timer)
    self->timer = g_timeout_add (TICK_MS, on_tick, self);
  g_application_hold (g_application_get_default ()); /* the libraries must outlive the worker */
  g_task_set_task_data (task, activity, NULL);
  g_task_run_in_thread (task, run);
  g_signal_emit_by_name (self, "changed");
}

void
rw_activity_abandon (RwActivity *self)
{
  if (self && take_off (self))
    g_cancellable_cancel (self->cancellable);
}

void
rw_activities_abandon_all (RwActivities *self)
{
  g_autoptr (GList) running = g_list_copy (self->running.head);

  for (GList *link = running; link; link = link->next)
    if (!((const RwActivity *) link->data)->class->always_finishes)
      rw_activity_abandon (link->data);
}

void
rw_activities_make_way (RwActivities *self)
{
  self->rest_until = g_get_monotonic_time () + REST_MS * G_TIME_SPAN_MILLISECOND;
}

guint
rw_activities_get_rest (RwActivities *self)
{
  return MAX (0, self->rest_until - g_get_monotonic_time ()) / G_TIME_SPAN_MILLISECOND;
}

static RwActivity *
find_shown (const RwActivities *self)
{
  for (GList *link = self->running.head; link; link = link->next)
    if (((const RwActivity *) link->data)->title)
      return link->data;
  return NULL;
}

const char *
rw_activities_get_shown (RwActivities *self, double *fraction)
{
  RwActivity *shown = find_shown (self);

  *fraction = shown ? (double) g_atomic_int_get (&shown->progress) / WHOLE : 0;
  return shown ? shown->title : NULL;
}

void
rw_activities_cancel_shown (RwActivities *self)
{
  const RwActivity *shown = find_shown (self);
  if (shown)
    g_cancellable_cancel (shown->cancellable);
}
