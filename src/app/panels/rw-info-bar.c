/* SPDX-License-Identifier: GPL-3.0-or-later */
/* News and errors are about what the operator has just done, so they go with the next edit or job.
 * A warning is about the data, and stays until it is closed or the next job starts. */
#include "rw-info-bar.h"

#include "rw-warning.h"

enum {
  MOST_WARNINGS = 4 /* on show; the standard error has them all */
};

struct _RwInfoBar {
  GtkInfoBar parent;
  GtkWidget *label;
  RwDocument *document;
  char *news; /* or an error; or NULL */
  gboolean is_error;
  GPtrArray *warnings;
  GHashTable *heard;    /* all warnings of this project, so that none is shown twice */
  GPtrArray *early;     /* those that have come since the last job began, which may be an opening */
  GAsyncQueue *arrived; /* from any thread */
  gboolean was_busy;
};

G_DEFINE_FINAL_TYPE (RwInfoBar, rw_info_bar, GTK_TYPE_INFO_BAR)

static void
show (RwInfoBar *self)
{
  g_autoptr (GString) text = g_string_new (self->news);

  for (guint i = self->warnings->len - MIN (self->warnings->len, MOST_WARNINGS);
       i < self->warnings->len; i++)
    g_string_append_printf (text, "%s%s", text->len ? "\n" : "",
                            (const char *) self->warnings->pdata[i]);
  gtk_info_bar_set_revealed (GTK_INFO_BAR (self), text->len > 0);
  if (text->len == 0)
    return;
  gtk_label_set_text (GTK_LABEL (self->label), text->str);
  gtk_info_bar_set_message_type (GTK_INFO_BAR (self), self->is_error        ? GTK_MESSAGE_ERROR
                                                      : self->warnings->len ? GTK_MESSAGE_WARNING
                                                                            : GTK_MESSAGE_INFO);
}

static void
drop_news (RwInfoBar *self)
{
  g_clear_pointer (&self->news, g_free);
  self->is_error = FALSE;
  show (self);
}

static void
on_closed (RwInfoBar *self)
{
  g_ptr_array_set_size (self->warnings, 0);
  drop_news (self);
}

static void
add_warning (RwInfoBar *self, const char *text)
{
  if (!g_ptr_array_find_with_equal_func (self->warnings, text, g_str_equal, NULL))
    g_ptr_array_add (self->warnings, g_strdup (text));
  show (self);
}

static void
on_notice (RwInfoBar *self, int notice, const char *text)
{
  if (notice >= RW_NOTICE_WARNING)
    g_printerr ("roadwright: %s\n", text);
  if (notice == RW_NOTICE_WARNING) {
    add_warning (self, text);
  } else if (notice == RW_NOTICE_INFO && self->is_error) {
    rw_document_say (self->document, RW_NOTICE_STATUS, "%s", text); /* the error must be seen */
  } else if (notice != RW_NOTICE_STATUS) {
    g_free (self->news);
    self->news = g_strdup (text);
    self->is_error = notice == RW_NOTICE_ERROR;
    show (self);
  }
}

static gboolean
take_arrived (gpointer data)
{
  RwInfoBar *self = data;

  for (char *text; self->document && (text = g_async_queue_try_pop (self->arrived));
       g_free (text)) {
    g_ptr_array_add (self->early, g_strdup (text));
    if (g_hash_table_add (self->heard, g_strdup (text)))
      rw_document_say (self->document, RW_NOTICE_WARNING, "%s", text);
  }
  return G_SOURCE_REMOVE;
}

static void
on_warning (const char *text, gpointer data)
{
  RwInfoBar *self = data;

  g_async_queue_push (self->arrived, g_utf8_make_valid (text, -1));
  g_idle_add_full (G_PRIORITY_DEFAULT, take_arrived, g_object_ref (self), g_object_unref);
}

/* What was said while the project was being read is about this one. */
static void
on_opened (RwInfoBar *self)
{
  on_closed (self);
  g_hash_table_remove_all (self->heard);
  for (guint i = 0; rw_document_get_project (self->document) && i < self->early->len; i++) {
    g_hash_table_add (self->heard, g_strdup (self->early->pdata[i]));
    add_warning (self, self->early->pdata[i]);
  }
}

/* Opening takes two jobs, one straight after the other. Only a pause between jobs starts afresh. */
static gboolean
note_pause (gpointer data)
{
  RwInfoBar *self = data;
  double fraction;

  if (self->document &&
      !rw_activities_get_shown (rw_document_get_activities (self->document), &fraction))
    self->was_busy = FALSE;
  return G_SOURCE_REMOVE;
}

static void
on_activities (RwInfoBar *self, RwActivities *activities)
{
  double fraction;

  if (!rw_activities_get_shown (activities, &fraction)) {
    g_idle_add_full (G_PRIORITY_DEFAULT, note_pause, g_object_ref (self), g_object_unref);
  } else if (!self->was_busy) {
    self->was_busy = TRUE;
    g_ptr_array_set_size (self->early, 0);
    on_closed (self);
  }
}

/* Revise only brings in suggestions and records verdicts, neither of which is the operator's doing.
 */
static gboolean
is_by_operator (const RwChange *change)
{
  const RwRoad *before = change->before, *after = change->after;

  if (change->kind == RW_ITEM_SUGGESTION)
    return before && after;
  return !before || !after || (before->verdict == after->verdict && before->cause == after->cause);
}

static void
on_map_changed (RwInfoBar *self, const GPtrArray *changes)
{
  for (guint i = 0; i < changes->len && self->news; i++)
    if (is_by_operator (changes->pdata[i]))
      drop_news (self);
}

void
rw_info_bar_set_document (RwInfoBar *self, RwDocument *document)
{
  self->document = document;
  g_object_connect (document, "swapped-object-signal::notice", on_notice, self,
                    "swapped-object-signal::opened", on_opened, self,
                    "swapped-object-signal::settled", drop_news, self,
                    "swapped-object-signal::map-changed", on_map_changed, self, NULL);
  g_object_connect (rw_document_get_activities (document), "swapped-object-signal::changed",
                    on_activities, self, NULL);
  rw_warnings_set_handler (on_warning, self);
}

static void
rw_info_bar_dispose (GObject *object)
{
  if (g_steal_pointer (&RW_INFO_BAR (object)->document))
    rw_warnings_set_handler (NULL, NULL);
  G_OBJECT_CLASS (rw_info_bar_parent_class)->dispose (object);
}

static void
rw_info_bar_finalize (GObject *object)
{
  RwInfoBar *self = RW_INFO_BAR (object);

  g_free (self->news);
  g_ptr_array_unref (self->warnings);
  g_ptr_array_unref (self->early);
  g_hash_table_unref (self->heard);
  g_async_queue_unref (self->arrived);
  G_OBJECT_CLASS (rw_info_bar_parent_class)->finalize (object);
}

static void
rw_info_bar_class_init (RwInfoBarClass *class)
{
  G_OBJECT_CLASS (class)->dispose = rw_info_bar_dispose;
  G_OBJECT_CLASS (class)->finalize = rw_info_bar_finalize;
}

static void
rw_info_bar_init (RwInfoBar *self)
{
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->early = g_ptr_array_new_with_free_func (g_free);
  self->heard = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->arrived = g_async_queue_new_full (g_free);
  self->label =
      g_object_new (GTK_TYPE_LABEL, "visible", TRUE, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                    PANGO_WRAP_WORD_CHAR, "selectable", TRUE, "can-focus", FALSE, NULL);
  gtk_container_add (GTK_CONTAINER (gtk_info_bar_get_content_area (GTK_INFO_BAR (self))),
                     self->label);
  g_object_set (self, "revealed", FALSE, "show-close-button", TRUE, NULL);
  g_signal_connect (self, "response", G_CALLBACK (on_closed), NULL);
}
