/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-decisions.h"

#include "rw-draw-map.h"
#include "suggestions/rw-partial.h"
#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

#define IS_ACCEPTING "rw-is-accepting" /* on the document, while a worker does */

enum {
  MOST_ACCEPTED_AT_ONCE = 50 /* more would hold the window, as each is checked for faults */
};

const RwSuggestion *
rw_decision_get_subject (const RwEditor *editor)
{
  const RwSuggestion *suggestion = rw_selection_get_suggestion (editor->selection);

  if (!suggestion) {
    rw_document_say (editor->document, RW_NOTICE_STATUS, "%s",
                     rw_selection_get_shown_suggestion (editor->selection)
                         ? _ ("This one is decided. Press U to reopen it.")
                         : _ ("No suggestion is shown. Press N for the next one."));
    return NULL;
  }

  gboolean is_drawn = rw_display_get_symbology (editor->display)->style != RW_STYLE_RESULT;
  if (is_drawn && rw_display_shows (editor->display, suggestion->kind == RW_SUGGEST_SHIFT
                                                         ? RW_BOX_ALL
                                                         : rw_suggestion_get_bounds (suggestion)))
    return suggestion;
  if (!is_drawn)
    rw_display_set_style (editor->display, RW_STYLE_CHANGES);
  rw_display_jump_to (editor->display,
                      rw_suggestion_get_focus (suggestion, rw_document_get_map (editor->document)));
  rw_document_say (editor->document, RW_NOTICE_STATUS, "%s",
                   _ ("The suggestion was not on screen, so nothing is decided yet."));
  return NULL;
}

static gboolean
must_wait (RwDocument *document, RwAutomatic *automatic, const RwSuggestion *suggestion)
{
  gboolean waits = suggestion->kind == RW_SUGGEST_SHIFT && rw_automatic_is_busy (automatic);

  if (waits)
    rw_document_say (document, RW_NOTICE_STATUS, "%s",
                     _ ("Decide on the offset once the job has finished, or cancel the job."));
  return waits;
}

static gboolean
end_edit (RwDocument *document, gboolean succeeded, const char *label)
{
  if (succeeded)
    return rw_document_commit (document, label);
  rw_map_abandon (rw_document_get_map (document));
  return FALSE;
}

gboolean
rw_decision_make (const RwEditor *editor, RwAutomatic *automatic, RwDecision decision,
                  gboolean despite_faults, GError **error)
{
  const RwSuggestion *subject = rw_decision_get_subject (editor);

  if (!subject || must_wait (editor->document, automatic, subject))
    return FALSE;

  gboolean drops_others = subject->kind == RW_SUGGEST_SHIFT && decision == RW_DECISION_DISMISSED;
  RwMap *map = rw_document_begin (editor->document);
  if (!end_edit (editor->document,
                 despite_faults ? rw_review_accept_anyway (map, subject->id, error)
                                : rw_review_decide (map, subject->id, decision, error),
                 decision == RW_DECISION_ACCEPTED    ? _ ("Accept")
                 : decision == RW_DECISION_DISMISSED ? _ ("Dismiss")
                                                     : _ ("Move Imagery")))
    return FALSE;
  if (drops_others)
    rw_document_say (
        editor->document, RW_NOTICE_INFO, "%s",
        _ ("The other suggestions assumed that offset. Revise again to get them without it."));
  return TRUE;
}

static guint
find_nearest_part (const RwSuggestion *compound, RwPoint point)
{
  guint nearest = 0;

  for (guint i = 1; i < rw_suggestion_count_parts (compound); i++)
    if (rw_suggestion_get_distance (rw_suggestion_get_part (compound, i), point) <
        rw_suggestion_get_distance (rw_suggestion_get_part (compound, nearest), point))
      nearest = i;
  return nearest;
}

gboolean
rw_decision_accept_piece (const RwEditor *editor, RwPoint from, RwPoint to, GError **error)
{
  const RwSuggestion *subject = rw_decision_get_subject (editor);

  if (!subject)
    return FALSE;

  gint64 id = subject->id;
  RwMap *map = rw_document_begin (editor->document);
  gboolean is_divided = TRUE;
  if (subject->parts)
    rw_partial_take_part (map, id, find_nearest_part (subject, from));
  else
    is_divided = rw_partial_take_stretch (map, id, from, to, error);
  return end_edit (editor->document,
                   is_divided && rw_review_decide (map, id, RW_DECISION_ACCEPTED, error),
                   _ ("Accept a Part"));
}

void
rw_decision_flag (RwDocument *document, gint64 id, const char *note)
{
  g_autoptr (GError) error = NULL;

  end_edit (document,
            rw_review_flag (rw_document_begin (document), id, *note ? note : NULL, &error),
            _ ("Flag"));
  rw_document_report (document, error);
}

void
rw_decision_reopen (const RwEditor *editor)
{
  const RwSuggestion *shown = rw_selection_get_shown_suggestion (editor->selection);
  g_autoptr (GError) error = NULL;

  if (shown && shown->decision != RW_DECISION_OPEN)
    end_edit (editor->document,
              rw_review_reopen (rw_document_begin (editor->document), shown->id, &error),
              _ ("Reopen"));
  else
    rw_document_say (
        editor->document, RW_NOTICE_STATUS, "%s",
        _ ("To reopen a suggestion, choose it among the dismissed or the flagged ones."));
  rw_document_report (editor->document, error);
}

/* Ends the edit in which @n have been accepted, or which has failed for -1. */
static void
finish_accepting (RwDocument *document, const GPtrArray *suggestions, double confidence, int n)
{
  if (!end_edit (document, n >= 0, _ ("Accept All")))
    return;

  int refused =
      rw_review_count_left (rw_document_get_map (document), suggestions, confidence).refused;
  rw_document_say (document, RW_NOTICE_STATUS,
                   ngettext ("Accepted %d suggestion. Undo takes it back.",
                             "Accepted %d suggestions. One Undo takes them all back.", n),
                   n);
  if (refused)
    rw_document_say (
        document, RW_NOTICE_INFO,
        ngettext ("%d suggestion stays open, because it is out of date or would leave a fault.",
                  "%d suggestions stay open, because they are out of date or would leave a fault.",
                  refused),
        refused);
}

typedef struct {
  RwDocument *document;
  GPtrArray *suggestions;
  double confidence;
  RwMap *snapshot;
  int accepted;
  gulong watch;
  gboolean is_overtaken; /* for the main thread only */
} Bulk;

/* New suggestions from a running Revise do not matter. */
static void
on_map_changed (Bulk *self, const GPtrArray *changes)
{
  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    self->is_overtaken |= change->kind == RW_ITEM_ROAD || change->before;
  }
}

static gboolean
accept_on_worker (gpointer data, const RwProgress *progress, GError **error)
{
  Bulk *self = data;

  rw_map_begin (self->snapshot);
  self->accepted = rw_review_accept_with_progress (self->snapshot, self->suggestions,
                                                   self->confidence, progress, error);
  return self->accepted >= 0;
}

static gboolean
on_accepted (gpointer data, const GError *error)
{
  Bulk *self = data;

  if (error)
    return FALSE;
  if (self->is_overtaken) {
    rw_document_say (
        self->document, RW_NOTICE_INFO, "%s",
        _ ("The map changed meanwhile, so nothing was accepted. Press Accept All again."));
    return TRUE;
  }
  rw_map_follow (rw_document_begin (self->document), rw_map_get_pending (self->snapshot));
  finish_accepting (self->document, self->suggestions, self->confidence, self->accepted);
  return TRUE;
}

static void
bulk_free (gpointer data)
{
  Bulk *self = data;

  if (g_signal_handler_is_connected (self->document, self->watch))
    g_signal_handler_disconnect (self->document, self->watch);
  g_object_set_data (G_OBJECT (self->document), IS_ACCEPTING, NULL);
  g_object_unref (self->document);
  g_ptr_array_unref (self->suggestions);
  rw_map_free_aside (self->snapshot);
  g_free (self);
}

static void
start_accepting (RwDocument *document, const GPtrArray *suggestions, double confidence)
{
  static const RwActivityClass class = { .work = accept_on_worker,
                                         .done = on_accepted,
                                         .free = bulk_free };
  Bulk *self = g_new (Bulk, 1);

  *self = (Bulk){ .document = g_object_ref (document),
                  .suggestions = rw_suggestions_new (),
                  .confidence = confidence,
                  .snapshot = rw_map_snapshot (rw_document_get_map (document), RW_BOX_ALL) };
  for (guint i = 0; i < suggestions->len; i++)
    g_ptr_array_add (self->suggestions, rw_suggestion_ref (suggestions->pdata[i]));
  self->watch =
      g_signal_connect_swapped (document, "map-changed", G_CALLBACK (on_map_changed), self);
  g_object_set_data (G_OBJECT (document), IS_ACCEPTING, self);
  rw_activities_start (rw_document_get_activities (document), &class, _ ("Accepting"), self, NULL);
}

void
rw_decision_accept_all (RwDocument *document, RwAutomatic *automatic, const GPtrArray *suggestions,
                        double confidence)
{
  g_autoptr (GError) error = NULL;

  if (suggestions->len == 0 || g_object_get_data (G_OBJECT (document), IS_ACCEPTING) ||
      must_wait (document, automatic, suggestions->pdata[0]))
    return;
  if (suggestions->len > MOST_ACCEPTED_AT_ONCE) {
    start_accepting (document, suggestions, confidence);
    return;
  }
  finish_accepting (
      document, suggestions, confidence,
      rw_review_accept_all (rw_document_begin (document), suggestions, confidence, &error));
  rw_document_report (document, error);
}

void
rw_decision_dismiss_all (RwDocument *document, const GPtrArray *suggestions, RwBox box)
{
  RwMap *map = rw_document_begin (document);
  int n = 0;

  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *suggestion = suggestions->pdata[i];
    RwBox own = rw_suggestion_get_bounds (suggestion);
    if (suggestion->kind != RW_SUGGEST_SHIFT && suggestion->decision == RW_DECISION_OPEN &&
        rw_box_contains (box, rw_point (own.x0, own.y0)) &&
        rw_box_contains (box, rw_point (own.x1, own.y1)))
      n += rw_review_decide (map, suggestion->id, RW_DECISION_DISMISSED, NULL);
  }
  if (rw_document_commit (document, _ ("Dismiss All")))
    rw_document_say (document, RW_NOTICE_STATUS,
                     ngettext ("Dismissed %d suggestion. Undo takes it back.",
                               "Dismissed %d suggestions. One Undo takes them all back.", n),
                     n);
}
