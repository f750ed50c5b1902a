/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-review.h"

#include "edits/rw-conflate.h"
#include "rw-accept.h"
#include "rw-ranking.h"
#include "rw-suggestion-type.h"

#include <glib/gi18n.h>

#define SAME_ROAD_M 5.0
#define SAME_MOVE_M 2.0
#define SAME_SHIFT_M 3.0
#define UNMOVED_M 0.01
#define SAMPLE_M 4.0

typedef struct {
  double rank;
  RwSuggestion *suggestion;
} Ranked;

static int
compare_ranks (gconstpointer a, gconstpointer b)
{
  double x = ((const Ranked *) a)->rank, y = ((const Ranked *) b)->rank;
  return (x < y) - (x > y);
}

static GPtrArray *
with_decision (GPtrArray *all, RwDecision decision)
{
  GPtrArray *chosen = rw_suggestions_new ();

  for (guint i = 0; i < all->len; i++)
    if (((const RwSuggestion *) all->pdata[i])->decision == decision)
      g_ptr_array_add (chosen, rw_suggestion_ref (all->pdata[i]));
  g_ptr_array_unref (all);
  return chosen;
}

GPtrArray *
rw_review_get_open (const RwMap *map)
{
  GPtrArray *open = with_decision (rw_map_get_suggestions (map, RW_BOX_ALL), RW_DECISION_OPEN);
  g_autoptr (RwRanking) ranking = rw_ranking_new (map);
  g_autoptr (GArray) ranked = g_array_sized_new (FALSE, FALSE, sizeof (Ranked), open->len);

  for (guint i = 0; i < open->len; i++) {
    RwSuggestion *one = open->pdata[i];
    g_array_append_val (
        ranked,
        ((Ranked){ (one->kind == RW_SUGGEST_SHIFT ? 2 : 0) + rw_ranking_get (ranking, one), one }));
  }
  g_array_sort (ranked, compare_ranks);
  for (guint i = 0; i < open->len; i++)
    open->pdata[i] = g_array_index (ranked, Ranked, i).suggestion;
  return open;
}

GPtrArray *
rw_review_get_decided (const RwMap *map, RwDecision decision)
{
  g_return_val_if_fail (map != NULL, NULL);
  return with_decision (rw_map_get_suggestions (map, RW_BOX_ALL), decision);
}

RwPoint
rw_review_get_imagery_shift (const RwMap *map)
{
  g_autoptr (GPtrArray) shifts = with_decision (rw_map_get_shifts (map), RW_DECISION_IMAGERY_MOVED);
  RwPoint total = { 0, 0 };

  for (guint i = 0; i < shifts->len; i++)
    total = rw_sub (total, rw_suggestion_get_shift (shifts->pdata[i]));
  return total;
}

/* The line that Revise gave part @index, before any correction. */
static const RwLine *
get_proposed (const RwSuggestion *suggestion, guint index)
{
  return index == 0 && suggestion->proposed ? suggestion->proposed
                                            : rw_suggestion_get_part (suggestion, index)->line;
}

static gboolean
adds_road_at (const GPtrArray *suggestions, RwPoint point)
{
  for (guint i = 0; i < suggestions->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (suggestions->pdata[i]); k++) {
      const RwSuggestion *part = rw_suggestion_get_part (suggestions->pdata[i], k);
      if (part->kind == RW_SUGGEST_ADD &&
          (rw_line_nearest (part->line, point).distance < SAME_ROAD_M ||
           rw_line_nearest (get_proposed (suggestions->pdata[i], k), point).distance < SAME_ROAD_M))
        return TRUE;
    }
  return FALSE;
}

/* The share of @line that lies along the new roads of @others. */
static double
covered_share (const RwLine *line, const GPtrArray *others)
{
  g_autoptr (RwLine) points = rw_line_resample (line, SAMPLE_M);
  int covered = 0;

  for (int i = 0; i < points->n; i++)
    covered += adds_road_at (others, points->p[i]);
  return (double) covered / points->n;
}

/* Whether part @index of @earlier has answered the simple suggestion @part, which adds nothing. */
static gboolean
answers (const RwSuggestion *earlier, guint index, const RwSuggestion *part)
{
  const RwSuggestion *other = rw_suggestion_get_part (earlier, index);

  if (other->kind != part->kind || other->road != part->road)
    return FALSE;
  if (part->kind == RW_SUGGEST_SHIFT)
    return rw_distance (rw_suggestion_get_shift (other), rw_suggestion_get_shift (part)) <
           SAME_SHIFT_M;
  /* An accepted move comes again because the operator has put the road elsewhere. */
  return earlier->decision != RW_DECISION_ACCEPTED ||
         (part->kind == RW_SUGGEST_MOVE &&
          rw_line_deviation (part->line, get_proposed (earlier, index), SAMPLE_M) < SAME_MOVE_M);
}

static gboolean
is_among (const RwSuggestion *part, const GPtrArray *others)
{
  if (part->kind == RW_SUGGEST_ADD)
    return covered_share (part->line, others) > 0.6;
  for (guint i = 0; i < others->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (others->pdata[i]); k++)
      if (answers (others->pdata[i], k, part))
        return TRUE;
  return FALSE;
}

/* Those near @suggestion on which the operator has had a say. */
static GPtrArray *
get_answered (const RwMap *map, const RwSuggestion *suggestion)
{
  if (suggestion->kind == RW_SUGGEST_SHIFT)
    return with_decision (rw_map_get_shifts (map), RW_DECISION_DISMISSED);

  GPtrArray *near = rw_map_get_suggestions (
      map, rw_box_grow (rw_suggestion_get_bounds (suggestion), RW_FURTHEST_MOVE_M));
  for (guint i = near->len; i-- > 0;) {
    const RwSuggestion *other = near->pdata[i];
    if (other->decision == RW_DECISION_OPEN && other->confidence < 1)
      g_ptr_array_remove_index_fast (near, i);
  }
  return near;
}

gboolean
rw_review_was_dismissed (const RwMap *map, const RwSuggestion *suggestion)
{
  g_return_val_if_fail (map && suggestion, FALSE);

  g_autoptr (GPtrArray) answered = get_answered (map, suggestion);
  double known = 0;

  for (guint i = 0; answered->len && i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    known += is_among (part, answered) ? rw_line_length (part->line) : 0;
  }
  return known > rw_suggestion_get_length (suggestion) / 2;
}

GPtrArray *
rw_review_get_replaced (const RwMap *map, RwBox area)
{
  GPtrArray *replaced = rw_suggestions_new ();
  g_autoptr (GPtrArray) open = rw_review_get_open (map);

  for (guint i = 0; i < open->len; i++) {
    const RwSuggestion *suggestion = open->pdata[i];
    if (suggestion->kind == RW_SUGGEST_SHIFT)
      area = RW_BOX_ALL; /* the others assume it */
    if (suggestion->confidence == 1 &&
        ((const RwSuggestion *) open->pdata[0])->kind != RW_SUGGEST_SHIFT)
      continue;
    if (rw_box_contains (area,
                         rw_line_at (suggestion->line, rw_line_length (suggestion->line) / 2)))
      g_ptr_array_add (replaced, rw_suggestion_ref (open->pdata[i]));
  }
  return replaced;
}

void
rw_review_clear (RwMap *map, RwBox area)
{
  g_autoptr (GPtrArray) replaced = rw_review_get_replaced (map, area);

  for (guint i = 0; i < replaced->len; i++)
    rw_map_drop (map, RW_ITEM_SUGGESTION, ((const RwSuggestion *) replaced->pdata[i])->id);
}

static gboolean
lies_as_before (const RwRoad *now, const RwRoad *before, double tolerance)
{
  if (!now || !before || now->status == RW_STATUS_REMOVED)
    return FALSE;
  return rw_line_equal (now->line, before->line) ||
         (rw_line_deviation (now->line, before->line, SAMPLE_M) <= tolerance &&
          rw_line_deviation (before->line, now->line, SAMPLE_M) <= tolerance);
}

static gboolean
is_mapped (const RwMap *map, const RwLine *line)
{
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (map, rw_box_grow (rw_line_bounds (line), SAME_ROAD_M));
  g_autoptr (GPtrArray) pieces =
      rw_conflate_uncovered (line, roads, SAME_ROAD_M, rw_line_length (line) / 3);
  return pieces->len == 0;
}

static gboolean
is_offered (const RwMap *map, const RwSuggestion *suggestion)
{
  g_autoptr (GPtrArray) open = with_decision (
      rw_map_get_suggestions (map, rw_suggestion_get_bounds (suggestion)), RW_DECISION_OPEN);

  for (guint i = 0; i < open->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (suggestion); k++)
      if (rw_suggestion_is_about (open->pdata[i], rw_suggestion_get_part (suggestion, k)->road))
        return TRUE;
  return suggestion->kind == RW_SUGGEST_ADD &&
         rw_line_length (suggestion->line) > 4 * SAME_ROAD_M &&
         covered_share (suggestion->line, open) > 0.9;
}

/* Whether the operator has traced its road, or changed it, since @basis. */
static gboolean
is_outdated (const RwMap *map, const RwSuggestion *suggestion, const RwMap *basis)
{
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    if (part->kind == RW_SUGGEST_ADD
            ? is_mapped (map, part->line) && !is_mapped (basis, part->line)
            : part->road && !lies_as_before (rw_map_get_road (map, part->road),
                                             rw_map_get_road (basis, part->road), UNMOVED_M))
      return TRUE;
  }
  return FALSE;
}

int
rw_review_offer (RwMap *map, const GPtrArray *suggestions, const RwMap *basis)
{
  g_return_val_if_fail (map && suggestions && basis, 0);

  int offered = 0;
  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *suggestion = suggestions->pdata[i];
    if (is_outdated (map, suggestion, basis) || rw_review_was_dismissed (map, suggestion) ||
        is_offered (map, suggestion))
      continue;
    rw_map_put_suggestion (map, rw_suggestion_copy (suggestion));
    offered++;
  }
  return offered;
}

static gboolean
is_overtaken (const RwMap *map, const RwSuggestion *suggestion, gint64 changed_road)
{
  if (suggestion->kind != RW_SUGGEST_ADD)
    return rw_suggestion_is_about (suggestion, changed_road);
  for (guint i = 0; i < rw_suggestion_count_parts (suggestion); i++)
    if (!is_mapped (map, rw_suggestion_get_part (suggestion, i)->line))
      return FALSE;
  return TRUE;
}

void
rw_review_drop_overtaken (RwMap *map)
{
  g_return_if_fail (map && rw_map_get_pending (map));

  const GPtrArray *changes = rw_map_get_pending (map);
  for (guint i = 0, n = changes->len; i < n; i++) {
    const RwChange *change = changes->pdata[i];
    const RwRoad *before = change->before, *after = change->after;
    if (change->kind != RW_ITEM_ROAD || lies_as_before (after, before, UNMOVED_M))
      continue;

    RwBox box =
        rw_box_union (before ? before->bounds : RW_BOX_EMPTY, after ? after->bounds : RW_BOX_EMPTY);
    g_autoptr (GPtrArray) open = with_decision (
        rw_map_get_suggestions (map, rw_box_grow (box, RW_FURTHEST_MOVE_M)), RW_DECISION_OPEN);
    for (guint k = 0; k < open->len; k++) {
      const RwSuggestion *suggestion = open->pdata[k];
      if (is_overtaken (map, suggestion, change->id))
        rw_map_drop (map, RW_ITEM_SUGGESTION, suggestion->id);
    }
  }
}

/* What becomes of the other open suggestions when a shift is not applied to the map. */
static void
follow_shift (RwMap *map, const RwSuggestion *shift, RwDecision decision)
{
  g_autoptr (GPtrArray) open = rw_review_get_open (map);

  for (guint i = 0; i < open->len; i++) {
    g_autoptr (RwSuggestion) other = rw_suggestion_copy (open->pdata[i]);
    rw_suggestion_translate (other, rw_scale (rw_suggestion_get_shift (shift), -1));
    if (decision == RW_DECISION_DISMISSED)
      rw_map_drop (map, RW_ITEM_SUGGESTION, other->id);
    else
      rw_map_put_suggestion (map, g_steal_pointer (&other));
  }
}

static void
record (RwMap *map, const RwSuggestion *suggestion, RwDecision decision)
{
  RwSuggestion *decided = rw_suggestion_copy (suggestion);

  decided->decision = decision;
  rw_map_put_suggestion (map, decided);
}

gboolean
rw_review_has_open_shift (const RwMap *map)
{
  g_autoptr (GPtrArray) open = with_decision (rw_map_get_shifts (map), RW_DECISION_OPEN);
  return open->len > 0;
}

static gboolean
check_no_shift_waits (const RwMap *map, GError **error)
{
  if (!rw_review_has_open_shift (map))
    return TRUE;
  return rw_fail (
      error, RW_ERROR_INPUT, "%s",
      _ ("Decide on the offset of the whole map first: the other suggestions assume it."));
}

static gboolean
decide (RwMap *map, gint64 id, RwDecision decision, gboolean despite_faults, GError **error)
{
  RwSuggestion *listed = rw_map_get_suggestion (map, id);

  if (!listed || listed->decision != RW_DECISION_OPEN)
    return TRUE;

  g_autoptr (RwSuggestion) suggestion = rw_suggestion_ref (listed);
  gboolean is_shift = suggestion->kind == RW_SUGGEST_SHIFT;
  if ((is_shift ? decision == RW_DECISION_FLAGGED : decision == RW_DECISION_ACCEPTED) &&
      !check_no_shift_waits (map, error))
    return FALSE;
  if (decision == RW_DECISION_ACCEPTED && !rw_accept_one (map, suggestion, despite_faults, error))
    return FALSE;
  record (map, suggestion, decision);
  if (is_shift && decision != RW_DECISION_ACCEPTED)
    follow_shift (map, suggestion, decision);
  return TRUE;
}

gboolean
rw_review_decide (RwMap *map, gint64 id, RwDecision decision, GError **error)
{
  g_return_val_if_fail (map && decision != RW_DECISION_OPEN && decision < RW_N_DECISIONS, FALSE);
  return decide (map, id, decision, FALSE, error);
}

gboolean
rw_review_accept_anyway (RwMap *map, gint64 id, GError **error)
{
  g_return_val_if_fail (map != NULL, FALSE);
  return decide (map, id, RW_DECISION_ACCEPTED, TRUE, error);
}

gboolean
rw_review_flag (RwMap *map, gint64 id, const char *note, GError **error)
{
  g_return_val_if_fail (map && rw_map_get_suggestion (map, id), FALSE);

  if (!decide (map, id, RW_DECISION_FLAGGED, FALSE, error))
    return FALSE;

  RwSuggestion *flagged = rw_suggestion_copy (rw_map_get_suggestion (map, id));
  g_free (flagged->note);
  flagged->note = note && *note ? g_utf8_make_valid (note, -1) : NULL;
  rw_map_put_suggestion (map, flagged);
  return TRUE;
}

gboolean
rw_review_reopen (RwMap *map, gint64 id, GError **error)
{
  g_return_val_if_fail (map && rw_map_get_suggestion (map, id), FALSE);

  const RwSuggestion *suggestion = rw_map_get_suggestion (map, id);
  if (suggestion->decision != RW_DECISION_DISMISSED && suggestion->decision != RW_DECISION_FLAGGED)
    return rw_fail (error, RW_ERROR_INPUT, "%s",
                    _ ("Only a dismissed or flagged suggestion can be reopened."));
  if (suggestion->kind ==
      RW_SUGGEST_SHIFT) /* the others no longer assume it: the next run looks again */
    rw_map_drop (map, RW_ITEM_SUGGESTION, id);
  else
    record (map, suggestion, RW_DECISION_OPEN);
  return TRUE;
}

/* The map's own copy of @listed, if that is still open and at least this confident. */
static RwSuggestion *
find_chosen (const RwMap *map, const RwSuggestion *listed, double confidence)
{
  RwSuggestion *now = rw_map_get_suggestion (map, listed->id);
  return now && now->decision == RW_DECISION_OPEN && now->confidence >= confidence ? now : NULL;
}

int
rw_review_accept_all (RwMap *map, const GPtrArray *suggestions, double confidence, GError **error)
{
  return rw_review_accept_with_progress (map, suggestions, confidence, NULL, error);
}

int
rw_review_accept_with_progress (RwMap *map, const GPtrArray *suggestions, double confidence,
                                const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (map && suggestions, -1);

  g_autoptr (GPtrArray) chosen = rw_suggestions_new ();
  int shifts = 0;

  for (guint i = 0; i < suggestions->len; i++) {
    RwSuggestion *one = find_chosen (map, suggestions->pdata[i], confidence);
    if (one && one->kind == RW_SUGGEST_SHIFT)
      shifts += decide (map, one->id, RW_DECISION_ACCEPTED, FALSE, NULL);
    else if (one && one->group == RW_GROUP_WANTED)
      g_ptr_array_add (chosen, rw_suggestion_ref (one));
  }
  if (!check_no_shift_waits (map, error))
    return -1;

  g_autoptr (GPtrArray) applied = rw_accept_many (map, chosen, progress);
  for (guint i = 0; i < applied->len; i++)
    record (map, applied->pdata[i], RW_DECISION_ACCEPTED);
  return rw_progress_check (progress, error) ? shifts + (int) applied->len : -1;
}

RwLeftOpen
rw_review_count_left (const RwMap *map, const GPtrArray *suggestions, double confidence)
{
  RwLeftOpen left = { 0 };

  g_return_val_if_fail (map && suggestions, left);
  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *suggestion = find_chosen (map, suggestions->pdata[i], confidence);
    if (suggestion)
      ++*(suggestion->group == RW_GROUP_WANTED ? &left.refused : &left.apart);
  }
  return left;
}

/* Where one vertex was dragged, the other parts that share it come along. */
static void
follow_drag (RwSuggestion *compound, const RwLine *before, const RwLine *after)
{
  for (int i = 0; before->n == after->n && i < before->n; i++)
    for (guint k = 1; !rw_same (before->p[i], after->p[i]) && k < compound->parts->len; k++) {
      RwSuggestion *part = compound->parts->pdata[k];
      for (int j = 0; part->kind != RW_SUGGEST_REMOVE && j < part->line->n; j++)
        if (rw_same (part->line->p[j], before->p[i]))
          part->line->p[j] = after->p[i];
    }
}

static void
set_line (RwSuggestion *suggestion, const RwLine *line)
{
  for (int end = 0; end < 2; end++)
    if (rw_distance (rw_line_end (line, end), rw_line_end (suggestion->line, end)) >
        RW_JOIN_REACH_M / 2)
      suggestion->joins[end] = 0;
  rw_line_free (suggestion->line);
  suggestion->line = rw_line_copy (line);
  suggestion->confidence = 1;
}

void
rw_review_reshape (RwMap *map, gint64 id, RwLine *line)
{
  g_return_if_fail (map && line && rw_map_get_suggestion (map, id));

  RwSuggestion *suggestion = rw_suggestion_copy (rw_map_get_suggestion (map, id));
  if (!suggestion->proposed)
    suggestion->proposed = rw_line_copy (suggestion->line);
  if (suggestion->parts) {
    follow_drag (suggestion, suggestion->line, line);
    set_line (suggestion->parts->pdata[0], line);
  }
  set_line (suggestion, line);
  rw_line_free (line);
  rw_map_put_suggestion (map, suggestion);
}
