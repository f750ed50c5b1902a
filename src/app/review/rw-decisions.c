/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-decisions.h"

#include "rw-draw-map.h"
#include "suggestions/rw-partial.h"
#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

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

void
rw_decision_accept_all (RwDocument *document, RwAutomatic *automatic, const GPtrArray *suggestions,
                        double confidence)
{
  g_autoptr (GError) error = NULL;

  if (suggestions->len == 0 || must_wait (document, automatic, suggestions->pdata[0]))
    return;

  int n = rw_review_accept_all (rw_document_begin (document), suggestions, confidence, &error);
  if (!end_edit (document, n >= 0, _ ("Accept All"))) {
    rw_document_report (document, error);
    return;
  }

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
