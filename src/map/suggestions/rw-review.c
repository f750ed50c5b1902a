/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-review.h"

#include "edits/rw-conflate.h"
#include "rw-suggestion-type.h"

#include <glib/gi18n.h>

#define SAME_ROAD_M 5.0
#define SAME_SHIFT_M 3.0
#define UNMOVED_M 0.01
#define SAMPLE_M 4.0

static int
compare_for_review (gconstpointer a, gconstpointer b)
{
  const RwSuggestion *x = *(RwSuggestion *const *) a, *y = *(RwSuggestion *const *) b;
  int shift = (y->kind == RW_SUGGEST_SHIFT) - (x->kind == RW_SUGGEST_SHIFT);
  return shift ? shift : (x->confidence < y->confidence) - (x->confidence > y->confidence);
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
  g_ptr_array_sort (open, compare_for_review);
  return open;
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

static gboolean
adds_road_at (const GPtrArray *suggestions, RwPoint point)
{
  for (guint i = 0; i < suggestions->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (suggestions->pdata[i]); k++) {
      const RwSuggestion *part = rw_suggestion_get_part (suggestions->pdata[i], k);
      if (part->kind == RW_SUGGEST_ADD &&
          rw_line_nearest (part->line, point).distance < SAME_ROAD_M)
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

/* Whether one of @others proposes what the simple suggestion @part does. */
static gboolean
is_among (const RwSuggestion *part, const GPtrArray *others)
{
  if (part->kind == RW_SUGGEST_ADD)
    return covered_share (part->line, others) > 0.6;
  for (guint i = 0; i < others->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (others->pdata[i]); k++) {
      const RwSuggestion *other = rw_suggestion_get_part (others->pdata[i], k);
      if (other->kind == part->kind &&
          (other->kind == RW_SUGGEST_SHIFT
               ? rw_distance (rw_suggestion_get_shift (other), rw_suggestion_get_shift (part)) <
                     SAME_SHIFT_M
               : other->road == part->road))
        return TRUE;
    }
  return FALSE;
}

gboolean
rw_review_was_dismissed (const RwMap *map, const RwSuggestion *suggestion)
{
  g_return_val_if_fail (map && suggestion, FALSE);

  RwBox around = rw_box_grow (rw_suggestion_get_bounds (suggestion), RW_JOIN_REACH_M);
  g_autoptr (GPtrArray) dismissed =
      with_decision (suggestion->kind == RW_SUGGEST_SHIFT ? rw_map_get_shifts (map)
                                                          : rw_map_get_suggestions (map, around),
                     RW_DECISION_DISMISSED);
  double known = 0;

  for (guint i = 0; dismissed->len && i < rw_suggestion_count_parts (suggestion); i++) {
    const RwSuggestion *part = rw_suggestion_get_part (suggestion, i);
    known += is_among (part, dismissed) ? rw_line_length (part->line) : 0;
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

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  rw_map_begin_trial (map);
  gboolean done = rw_suggestion_kind_get_type (suggestion->kind)->apply (map, suggestion, error);
  rw_map_end_trial (map, done);
  return done;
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

static gboolean
decide (RwMap *map, const RwSuggestion *suggestion, RwDecision decision, GError **error)
{
  g_autoptr (RwSuggestion) decided = rw_suggestion_copy (suggestion);

  if (decision == RW_DECISION_ACCEPTED && !apply (map, decided, error))
    return FALSE;
  decided->decision = decision;
  rw_map_put_suggestion (map, rw_suggestion_ref (decided));
  if (decided->kind == RW_SUGGEST_SHIFT && decision != RW_DECISION_ACCEPTED)
    follow_shift (map, decided, decision);
  return TRUE;
}

static gboolean
check_no_shift_waits (const RwMap *map, GError **error)
{
  g_autoptr (GPtrArray) open = with_decision (rw_map_get_shifts (map), RW_DECISION_OPEN);

  if (open->len == 0)
    return TRUE;
  return rw_fail (
      error, RW_ERROR_INPUT, "%s",
      _ ("Decide on the offset of the whole map first: the other suggestions assume it."));
}

gboolean
rw_review_decide (RwMap *map, gint64 id, RwDecision decision, GError **error)
{
  const RwSuggestion *suggestion = rw_map_get_suggestion (map, id);

  if (!suggestion || suggestion->decision != RW_DECISION_OPEN)
    return TRUE;
  if (suggestion->kind != RW_SUGGEST_SHIFT && decision == RW_DECISION_ACCEPTED &&
      !check_no_shift_waits (map, error))
    return FALSE;
  return decide (map, suggestion, decision, error);
}

/* The map's own copy of @listed, if that is still open and at least this confident. */
static const RwSuggestion *
find_chosen (const RwMap *map, const RwSuggestion *listed, double confidence)
{
  const RwSuggestion *now = rw_map_get_suggestion (map, listed->id);
  return now && now->decision == RW_DECISION_OPEN && now->confidence >= confidence ? now : NULL;
}

int
rw_review_accept_all (RwMap *map, const GPtrArray *suggestions, double confidence, GError **error)
{
  g_return_val_if_fail (map && suggestions, -1);

  int accepted = 0;
  for (int turn = 0; turn < RW_N_SUGGESTION_KINDS; turn++) {
    for (guint i = 0; i < suggestions->len; i++) {
      const RwSuggestion *suggestion = find_chosen (map, suggestions->pdata[i], confidence);
      if (suggestion && suggestion->group == RW_GROUP_WANTED &&
          rw_suggestion_kind_get_type (suggestion->kind)->turn == turn)
        accepted += decide (map, suggestion, RW_DECISION_ACCEPTED, NULL);
    }
    if (turn == rw_suggest_shift.turn && !check_no_shift_waits (map, error))
      return -1;
  }
  return accepted;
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
  if (suggestion->parts) {
    follow_drag (suggestion, suggestion->line, line);
    set_line (suggestion->parts->pdata[0], line);
  }
  set_line (suggestion, line);
  rw_line_free (line);
  rw_map_put_suggestion (map, suggestion);
}
