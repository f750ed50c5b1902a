/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-decisions.h"

#include "document/rw-bulk-edit.h"
#include "rw-draw-map.h"
#include "suggestions/rw-partial.h"
#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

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
shift_must_wait (RwDocument *document, RwAutomatic *automatic)
{
  if (rw_automatic_is_busy (automatic))
    rw_document_say (document, RW_NOTICE_STATUS, "%s",
                     _ ("Decide on the offset once the job has finished, or cancel the job."));
  return rw_automatic_is_busy (automatic);
}

/* A decision on a shift changes every road, or else every suggestion. */
static gboolean
is_shift_large (RwDocument *document)
{
  const RwMap *map = rw_document_get_map (document);

  return rw_map_count_standing (map) + rw_map_count_suggestions (map) > RW_MOST_CHANGED_AT_ONCE;
}

static gboolean
end_edit (RwDocument *document, gboolean succeeded, const char *label)
{
  if (succeeded)
    return rw_document_commit (document, label);
  rw_map_abandon (rw_document_get_map (document));
  return FALSE;
}

typedef struct {
  gint64 id;
  RwDecision decision;
} Shift;

static gboolean
decide_shift (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  const Shift *self = data;
  return rw_review_decide (map, self->id, self->decision, error);
}

static void
on_shift_decided (RwDocument *document, gpointer data)
{
  if (((const Shift *) data)->decision == RW_DECISION_DISMISSED)
    rw_document_say (
        document, RW_NOTICE_INFO, "%s",
        _ ("The other suggestions assumed that offset. Revise again to get them without it."));
}

void
rw_decision_make (const RwEditor *editor, RwAutomatic *automatic, RwDecision decision,
                  gboolean despite_faults, GError **error)
{
  static const RwBulkEditClass shift_class = { .make = decide_shift,
                                               .done = on_shift_decided,
                                               .free = g_free };
  const RwSuggestion *subject = rw_decision_get_subject (editor);
  RwDocument *document = editor->document;
  const char *label = decision == RW_DECISION_ACCEPTED    ? _ ("Accept")
                      : decision == RW_DECISION_DISMISSED ? _ ("Dismiss")
                                                          : _ ("Move Imagery");

  if (!subject)
    return;
  if (subject->kind == RW_SUGGEST_SHIFT) {
    if (!shift_must_wait (document, automatic))
      rw_bulk_edit_start (document, &shift_class, label, is_shift_large (document),
                          g_memdup2 (&(Shift){ subject->id, decision }, sizeof (Shift)));
    return;
  }

  RwMap *map = rw_document_begin (document);
  end_edit (document,
            despite_faults ? rw_review_accept_anyway (map, subject->id, error)
                           : rw_review_decide (map, subject->id, decision, error),
            label);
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

/* A decision on many. */
typedef struct {
  RwSuggestionFilter filter;
  double confidence; /* to accept from */
  RwBox box;         /* to dismiss within */
  int decided, refused;
} Many;

static gboolean
accept_many (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  Many *self = data;
  g_autoptr (GPtrArray) listed = rw_suggestion_filter_get_open (&self->filter, map);

  self->decided = rw_review_accept_with_progress (map, listed, self->confidence, progress, error);
  self->refused = rw_review_count_left (map, listed, self->confidence).refused;
  return self->decided >= 0;
}

static void
on_accepted (RwDocument *document, gpointer data)
{
  const Many *self = data;

  rw_document_say (document, RW_NOTICE_STATUS,
                   ngettext ("Accepted %d suggestion. Undo takes it back.",
                             "Accepted %d suggestions. One Undo takes them all back.",
                             self->decided),
                   self->decided);
  if (self->refused)
    rw_document_say (
        document, RW_NOTICE_INFO,
        ngettext ("%d suggestion stays open, because it is out of date or would leave a fault.",
                  "%d suggestions stay open, because they are out of date or would leave a fault.",
                  self->refused),
        self->refused);
}

void
rw_decision_accept_all (RwDocument *document, RwAutomatic *automatic, RwSuggestionFilter filter,
                        double confidence)
{
  static const RwBulkEditClass class = { .make = accept_many, .done = on_accepted, .free = g_free };
  gboolean has_shift = rw_review_has_open_shift (rw_document_get_map (document));

  if (!has_shift || !shift_must_wait (document, automatic))
    rw_bulk_edit_start (
        document, &class, _ ("Accept All"),
        rw_map_count_suggestions (rw_document_get_map (document)) > MOST_ACCEPTED_AT_ONCE ||
            (has_shift && is_shift_large (document)),
        g_memdup2 (&(Many){ .filter = filter, .confidence = confidence }, sizeof (Many)));
}

static gboolean
dismiss_many (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  Many *self = data;
  g_autoptr (GPtrArray) listed = rw_suggestion_filter_get_open (&self->filter, map);

  for (guint i = 0; i < listed->len; i++) {
    const RwSuggestion *suggestion = listed->pdata[i];
    RwBox own = rw_suggestion_get_bounds (suggestion);
    if (suggestion->kind != RW_SUGGEST_SHIFT &&
        rw_box_contains (self->box, rw_point (own.x0, own.y0)) &&
        rw_box_contains (self->box, rw_point (own.x1, own.y1)))
      self->decided += rw_review_decide (map, suggestion->id, RW_DECISION_DISMISSED, NULL);
  }
  return TRUE;
}

static void
on_dismissed (RwDocument *document, gpointer data)
{
  int n = ((const Many *) data)->decided;

  rw_document_say (document, RW_NOTICE_STATUS,
                   ngettext ("Dismissed %d suggestion. Undo takes it back.",
                             "Dismissed %d suggestions. One Undo takes them all back.", n),
                   n);
}

void
rw_decision_dismiss_all (RwDocument *document, RwSuggestionFilter filter, RwBox box)
{
  static const RwBulkEditClass class = { .make = dismiss_many,
                                         .done = on_dismissed,
                                         .free = g_free };

  rw_bulk_edit_start (document, &class, _ ("Dismiss All"),
                      rw_map_count_suggestions (rw_document_get_map (document)) >
                          RW_MOST_CHANGED_AT_ONCE,
                      g_memdup2 (&(Many){ .filter = filter, .box = box }, sizeof (Many)));
}
