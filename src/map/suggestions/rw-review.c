/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-review.h"

#include "edits/rw-conflate.h"
#include "edits/rw-edits.h"
#include "rw-snap.h"

#include <glib/gi18n.h>

#define SAME_ROAD_M 5.0
#define SAME_SHIFT_M 3.0
#define UNMOVED_M 0.01
#define JOIN_REACH_M 20.0 /* the road that a new one ends on may not have been realigned yet */
#define LOOSE_REACH_M 4.0
/* Beyond this, the road with that id is not the one that was meant. */
#define FURTHEST_MOVE_M 60.0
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

/* The share of @line that lies along one of the suggestions in @others. */
static double
covered_share (const RwLine *line, const GPtrArray *others)
{
  g_autoptr (RwLine) points = rw_line_resample (line, SAMPLE_M);
  int covered = 0;

  for (int i = 0; i < points->n; i++) {
    gboolean near = FALSE;
    for (guint k = 0; k < others->len && !near; k++) {
      const RwSuggestion *other = others->pdata[k];
      near = other->kind == RW_SUGGEST_ADD &&
             rw_line_nearest (other->line, points->p[i]).distance < SAME_ROAD_M;
    }
    covered += near;
  }
  return (double) covered / points->n;
}

gboolean
rw_review_was_dismissed (const RwMap *map, const RwSuggestion *suggestion)
{
  g_autoptr (GPtrArray) dismissed =
      with_decision (suggestion->kind == RW_SUGGEST_SHIFT
                         ? rw_map_get_shifts (map)
                         : rw_map_get_suggestions (
                               map, rw_box_grow (rw_line_bounds (suggestion->line), JOIN_REACH_M)),
                     RW_DECISION_DISMISSED);

  if (suggestion->kind == RW_SUGGEST_ADD)
    return covered_share (suggestion->line, dismissed) > 0.6;
  for (guint i = 0; i < dismissed->len; i++) {
    const RwSuggestion *other = dismissed->pdata[i];
    if (other->kind == suggestion->kind &&
        (other->kind == RW_SUGGEST_SHIFT
             ? rw_distance (rw_suggestion_get_shift (other), rw_suggestion_get_shift (suggestion)) <
                   SAME_SHIFT_M
             : other->road == suggestion->road))
      return TRUE;
  }
  return FALSE;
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
      rw_map_get_suggestions (map, rw_line_bounds (suggestion->line)), RW_DECISION_OPEN);

  for (guint i = 0; i < open->len && suggestion->road; i++)
    if (((const RwSuggestion *) open->pdata[i])->road == suggestion->road)
      return TRUE;
  return suggestion->kind == RW_SUGGEST_ADD &&
         rw_line_length (suggestion->line) > 4 * SAME_ROAD_M &&
         covered_share (suggestion->line, open) > 0.9;
}

int
rw_review_offer (RwMap *map, const GPtrArray *suggestions, const RwMap *basis)
{
  int offered = 0;

  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *suggestion = suggestions->pdata[i];
    gint64 road = suggestion->road;
    gboolean traced_since = suggestion->kind == RW_SUGGEST_ADD &&
                            is_mapped (map, suggestion->line) &&
                            !is_mapped (basis, suggestion->line);

    if (traced_since || (road && !lies_as_before (rw_map_get_road (map, road),
                                                  rw_map_get_road (basis, road), UNMOVED_M)))
      continue;
    if (rw_review_was_dismissed (map, suggestion) || is_offered (map, suggestion))
      continue;
    rw_map_put_suggestion (map, rw_suggestion_copy (suggestion));
    offered++;
  }
  return offered;
}

void
rw_review_drop_overtaken (RwMap *map)
{
  const GPtrArray *changes = rw_map_get_pending (map);

  for (guint i = 0, n = changes->len; i < n; i++) {
    const RwChange *change = changes->pdata[i];
    const RwRoad *before = change->before, *after = change->after;
    if (change->kind != RW_ITEM_ROAD || lies_as_before (after, before, UNMOVED_M))
      continue;

    RwBox box =
        rw_box_union (before ? before->bounds : RW_BOX_EMPTY, after ? after->bounds : RW_BOX_EMPTY);
    g_autoptr (GPtrArray) open = with_decision (
        rw_map_get_suggestions (map, rw_box_grow (box, FURTHEST_MOVE_M)), RW_DECISION_OPEN);
    for (guint k = 0; k < open->len; k++) {
      const RwSuggestion *suggestion = open->pdata[k];
      if (suggestion->kind == RW_SUGGEST_ADD ? is_mapped (map, suggestion->line)
                                             : suggestion->road == change->id)
        rw_map_drop (map, RW_ITEM_SUGGESTION, suggestion->id);
    }
  }
}

static const RwRoad *
live_road (const RwMap *map, gint64 id)
{
  const RwRoad *road = rw_map_get_road (map, id);
  return road && road->status != RW_STATUS_REMOVED ? road : NULL;
}

static void
add_road (RwMap *map, const RwSuggestion *suggestion)
{
  RwRoad *road = rw_road_new (rw_line_copy (suggestion->line), RW_ORIGIN_REVISE);

  road->width = suggestion->width;
  road->confidence = suggestion->confidence;
  for (int end = 0; end < 2; end++) {
    const RwRoad *other = live_road (map, suggestion->joins[end]);
    RwSnap snap = other ? rw_snap_to_road (other, rw_line_end (road->line, end), JOIN_REACH_M, 0)
                        : (RwSnap){ 0 };
    if (snap.road && !rw_same (snap.point, rw_line_end (road->line, !end)))
      rw_conflate_bring_end (road->line, end, snap.point);
  }
  rw_conflate_add (map, road, LOOSE_REACH_M);
}

static gboolean
apply (RwMap *map, const RwSuggestion *suggestion, GError **error)
{
  const RwRoad *road = live_road (map, suggestion->road);

  if (suggestion->kind == RW_SUGGEST_SHIFT) {
    rw_edit_shift_all (map, rw_suggestion_get_shift (suggestion));
  } else if (suggestion->kind == RW_SUGGEST_ADD) {
    add_road (map, suggestion);
  } else if (!road ||
             rw_line_deviation (road->line, suggestion->line, SAMPLE_M) > FURTHEST_MOVE_M) {
    return rw_fail (
        error, RW_ERROR_INPUT, "%s",
        _ ("The road that this suggestion is about has changed. Dismiss it, or revise again."));
  } else if (suggestion->kind == RW_SUGGEST_MOVE) {
    rw_conflate_move (map, road->id, suggestion->line);
  } else {
    rw_edit_delete_road (map, road->id);
  }
  return TRUE;
}

/* What becomes of the other open suggestions when a shift is not applied to the map. */
static void
follow_shift (RwMap *map, const RwSuggestion *shift, RwDecision decision)
{
  g_autoptr (GPtrArray) open = rw_review_get_open (map);

  for (guint i = 0; i < open->len; i++) {
    g_autoptr (RwSuggestion) other = rw_suggestion_copy (open->pdata[i]);
    rw_line_translate (other->line, rw_scale (rw_suggestion_get_shift (shift), -1));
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

int
rw_review_accept_all (RwMap *map, const GPtrArray *suggestions, double confidence, GError **error)
{
  /* Old roads find their places before new ones are joined to them. */
  static const RwSuggestionKind order[] = { RW_SUGGEST_SHIFT, RW_SUGGEST_REMOVE, RW_SUGGEST_MOVE,
                                            RW_SUGGEST_ADD };
  int accepted = 0;

  for (guint k = 0; k < G_N_ELEMENTS (order); k++) {
    for (guint i = 0; i < suggestions->len; i++) {
      const RwSuggestion *suggestion =
          rw_map_get_suggestion (map, ((const RwSuggestion *) suggestions->pdata[i])->id);
      if (suggestion && suggestion->kind == order[k] && suggestion->decision == RW_DECISION_OPEN &&
          suggestion->confidence >= confidence)
        accepted += decide (map, suggestion, RW_DECISION_ACCEPTED,
                            NULL); /* one that is out of date stays open */
    }
    if (order[k] == RW_SUGGEST_SHIFT && !check_no_shift_waits (map, error))
      return -1;
  }
  return accepted;
}

void
rw_review_reshape (RwMap *map, gint64 id, RwLine *line)
{
  RwSuggestion *suggestion = rw_suggestion_copy (rw_map_get_suggestion (map, id));

  for (int end = 0; end < 2; end++)
    if (rw_distance (rw_line_end (line, end), rw_line_end (suggestion->line, end)) >
        JOIN_REACH_M / 2)
      suggestion->joins[end] = 0;
  rw_line_free (suggestion->line);
  suggestion->line = line;
  suggestion->confidence = 1;
  rw_map_put_suggestion (map, suggestion);
}
