/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-verify.h"

#include "revise/rw-confidence.h"
#include "rw-absence.h"
#include "rw-order.h"
#include "rw-redraw.h"
#include "rw-stages.h"

#include <glib/gi18n.h>

#define MOSTLY 0.5

typedef struct {
  const RwVerifier *verifier;
  GArray *ways;     /* of each realigned line */
  int *line_of_way; /* or -1 */
} Numbering;

static void
limit (guint index, RwPoint point, RwPoint along, RwLeeway *leeway, gpointer data)
{
  const Numbering *numbering = data;
  const RwVerifier *verifier = numbering->verifier;

  *leeway =
      rw_surroundings_get_leeway (verifier->around, &verifier->view->evidence,
                                  g_array_index (numbering->ways, guint, index), point, along);
  for (int side = 0; side < 2; side++)
    if (leeway->beside[side] >= 0)
      leeway->beside[side] = numbering->line_of_way[leeway->beside[side]];
}

/* Returns what owns the alignments. A path is too narrow to be sought. */
static GPtrArray *
realign (const RwVerifier *self)
{
  guint n = self->around->ways->len;
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();
  g_autoptr (GArray) ways = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autofree int *line_of_way = g_new (int, n + 1);

  for (guint way = 0; way < n; way++) {
    const RwMapped *mapped = rw_surroundings_get (self->around, way);

    line_of_way[way] = mapped->kind == RW_WAY_PATH || mapped->is_settled ? -1 : (int) lines->len;
    if (line_of_way[way] >= 0) {
      g_ptr_array_add (lines, mapped->road->line);
      g_array_append_val (ways, way);
    }
  }

  Numbering numbering = { .verifier = self, .ways = ways, .line_of_way = line_of_way };
  GPtrArray *alignments =
      rw_realign_within (&self->view->evidence, lines, self->around->anchors, limit, &numbering);
  for (guint i = 0; i < ways->len; i++)
    self->alignments[g_array_index (ways, guint, i)] = alignments->pdata[i];
  return alignments;
}

/* The verdict on a way that nothing is suggested for. It may already have a cause. */
static void
conclude (const RwVerifier *self, guint way)
{
  RwMapped *mapped = rw_surroundings_get (self->around, way);
  double hidden;
  RwCause cover = rw_sighting_get_cause (&self->sightings[way], &hidden);
  double seen = self->sightings[way].seen;

  mapped->verdict = RW_VERDICT_NOT_JUDGED;
  if (rw_guides_share_within (self->guides, mapped->road->line) < MOSTLY) {
    mapped->cause = RW_CAUSE_OUTSIDE_AREA;
  } else if (seen >= MOSTLY && mapped->cause == RW_CAUSE_NONE) {
    mapped->verdict = RW_VERDICT_CONFIRMED;
  } else if (mapped->is_settled || hidden > MOSTLY * (1 - seen)) {
    mapped->verdict = RW_VERDICT_HIDDEN;
    mapped->cause = mapped->is_settled ? RW_CAUSE_BRIDGE_OR_TUNNEL : cover;
  } else if (mapped->cause == RW_CAUSE_NONE) {
    mapped->cause = RW_CAUSE_TOO_FAINT;
  }
}

static void
suggest_move (const RwVerifier *self, const RwPatch *patch, const GPtrArray *lines,
              GPtrArray *suggestions)
{
  g_autoptr (GPtrArray) parts = rw_suggestions_new ();

  for (int paths = 0; paths < 2; paths++)
    for (guint way = 0; way < lines->len; way++) {
      RwMapped *mapped = rw_surroundings_get (self->around, way);
      if (!lines->pdata[way] || (mapped->kind == RW_WAY_PATH) != paths)
        continue;

      mapped->verdict = RW_VERDICT_MOVED;
      mapped->cause = RW_CAUSE_NONE;
      if (!mapped->is_judged)
        continue;
      RwSuggestion *part =
          rw_suggestion_new (RW_SUGGEST_MOVE, rw_line_copy (lines->pdata[way]), patch->confidence);
      part->road = mapped->road->id;
      part->way = mapped->kind;
      g_ptr_array_add (parts, part);
    }
  if (parts->len == 0)
    return;

  RwSuggestion *suggestion = rw_suggestion_new_compound (parts);
  g_autofree char *reason = g_strdup_printf (_ ("Along %.0f m the road shows up to %.0f m from its "
                                                "line. This map is usually within %.1f m."),
                                             patch->length, patch->offset, self->assessment->error);
  rw_suggestion_set_reason (suggestion, reason);
  suggestion->confidence = patch->confidence;
  suggestion->traits[0] = 1;
  suggestion->traits[1] = (float) (patch->offset / 3);
  suggestion->traits[2] = (float) (0.5 * log2 (patch->length));
  g_ptr_array_add (suggestions, suggestion);
}

/* Puts the new line of each way that is confidently moved into @standing. */
static void
judge_displacement (const RwVerifier *self, GPtrArray *standing, GPtrArray *suggestions,
                    GPtrArray *claimed)
{
  g_autoptr (GArray) patches = rw_patches_find (self);

  for (guint i = 0; i < patches->len; i++) {
    const RwPatch *patch = &g_array_index (patches, RwPatch, i);
    g_autoptr (GPtrArray) lines = rw_redraw (self, patch);
    gboolean in_order = rw_order_keep (self, patch, lines);

    if (in_order)
      suggest_move (self, patch, lines, suggestions);
    for (guint way = 0; way < lines->len; way++)
      if (lines->pdata[way] && !in_order)
        rw_surroundings_get (self->around, way)->cause = RW_CAUSE_AMBIGUOUS_NEIGHBOUR;
      else if (lines->pdata[way] && patch->confidence >= RW_REVISE_CONFIDENT)
        standing->pdata[way] = g_steal_pointer (&lines->pdata[way]);
      else if (lines->pdata[way])
        g_ptr_array_add (claimed, g_steal_pointer (&lines->pdata[way]));
  }
}

GPtrArray *
rw_verify (RwVerifier *self, GPtrArray *suggestions, GPtrArray *claimed)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_VERIFYING);
  guint n = self->around->ways->len;
  g_autofree RwSighting *sightings = g_new (RwSighting, n + 1);
  g_autofree const RwAlignment **alignments = g_new0 (const RwAlignment *, n + 1);
  g_autoptr (GPtrArray) removals = rw_suggestions_new ();
  g_autoptr (GPtrArray) moved = rw_lines_new ();
  GPtrArray *standing = rw_roads_new ();

  self->sightings = sightings;
  self->alignments = alignments;
  for (guint way = 0; way < n; way++) {
    const RwMapped *mapped = rw_surroundings_get (self->around, way);
    sightings[way] = rw_sight (self->view, mapped->kind, mapped->road->line);
  }

  G_GNUC_UNUSED g_autoptr (GPtrArray) owner = realign (self);
  for (guint way = 0; way < n; way++) {
    RwMapped *mapped = rw_surroundings_get (self->around, way);
    RwSuggestion *removal = rw_absence_judge (self, way, &mapped->cause);

    g_ptr_array_add (removals, removal);
    if (removal && removal->confidence >= RW_REVISE_CONFIDENT)
      mapped->verdict = RW_VERDICT_GONE;
  }
  g_ptr_array_set_size (moved, (int) n);
  judge_displacement (self, moved, suggestions, claimed);

  for (guint way = 0; way < n; way++) {
    RwMapped *mapped = rw_surroundings_get (self->around, way);

    if (mapped->verdict != RW_VERDICT_GONE) {
      RwRoad *road = rw_road_reshape (
          mapped->road, rw_line_copy (moved->pdata[way] ? moved->pdata[way] : mapped->road->line),
          RW_STATUS_UNCHANGED);
      road->way = mapped->kind;
      g_ptr_array_add (standing, road);
    }
    if (removals->pdata[way] && mapped->verdict != RW_VERDICT_MOVED) {
      mapped->verdict = RW_VERDICT_GONE;
      if (mapped->is_judged)
        g_ptr_array_add (suggestions, rw_suggestion_ref (removals->pdata[way]));
    } else if (mapped->verdict == RW_VERDICT_NONE) {
      conclude (self, way);
    }
  }
  self->sightings = NULL;
  self->alignments = NULL;
  return standing;
}
