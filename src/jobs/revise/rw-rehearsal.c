/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-rehearsal.h"

#include "checks/rw-new-faults.h"
#include "rw-confidence.h"
#include "suggestions/rw-suggestion-type.h"

#define LEAST_TRIED 0.25
#define AT_END_M 12.0
#define SHORTENING_M 2.5

enum {
  MOST_AMENDMENTS = 4
};

static RwMap *
copy_roads (const RwOldMap *old, const RwSurroundings *around)
{
  RwMap *map = rw_map_new ();

  rw_map_set_schema (map, rw_schema_ref ((RwSchema *) rw_map_get_schema (old->map)));
  for (guint i = 0; i < around->ways->len; i++)
    rw_map_put_road (map, rw_road_ref (rw_surroundings_get (around, i)->road));
  return map;
}

/* Whether @suggestion would leave a fault, and the first. An island is none here, as the copy lacks
 * the roads further off. A sure suggestion that leaves none stays in @map. */
static gboolean
find_fault (RwMap *map, const RwSuggestion *suggestion, RwFinding *fault)
{
  gboolean found = FALSE;

  rw_map_begin_trial (map);
  gboolean applies = rw_suggestion_kind_get_type (suggestion->kind)->apply (map, suggestion, NULL);
  g_autoptr (GArray) faults = applies ? rw_new_faults_mend (map) : NULL;
  for (guint i = 0; faults && i < faults->len && !found; i++) {
    *fault = g_array_index (faults, RwFinding, i);
    found = fault->fault != RW_FAULT_ISLAND;
  }
  rw_map_end_trial (map, applies && !found && suggestion->confidence >= RW_REVISE_CONFIDENT);
  return found;
}

/* Leaves out the shortest road at the fault, which then only follows its junctions. */
static RwSuggestion *
amend_move (const RwSuggestion *move, const RwFinding *fault)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  double least = INFINITY;
  guint culprit = 0;

  if (!move->parts)
    return NULL;
  for (guint i = 0; i < move->parts->len; i++) {
    const RwSuggestion *part = move->parts->pdata[i];
    double blame = fmax (rw_line_nearest (part->line, fault->at).distance, AT_END_M / 2) +
                   rw_line_length (part->line) / 100;

    g_ptr_array_add (parts, move->parts->pdata[i]);
    culprit = blame < least ? i : culprit;
    least = fmin (least, blame);
  }
  g_ptr_array_remove_index (parts, culprit);

  RwSuggestion *rest = rw_suggestion_new_compound (parts);
  rest->confidence = move->confidence;
  memcpy (rest->traits, move->traits, sizeof rest->traits);
  rw_suggestion_set_reason (rest, move->reason);
  return rest;
}

/* Stops a little short of the fault, so that accepting chooses the junction. */
static RwSuggestion *
amend_addition (const RwSuggestion *addition, const RwFinding *fault)
{
  double length = rw_line_length (addition->line),
         station = rw_line_nearest (addition->line, fault->at).station;

  if (addition->parts || fmin (station, length - station) > AT_END_M || length < 4 * SHORTENING_M)
    return NULL;

  RwSuggestion *shorter = rw_suggestion_copy (addition);
  rw_line_free (shorter->line);
  shorter->line = station < length / 2 ? rw_line_cut (addition->line, SHORTENING_M, length)
                                       : rw_line_cut (addition->line, 0, length - SHORTENING_M);
  return shorter;
}

/* The first form of @suggestion that leaves no fault, or else @suggestion itself. */
static RwSuggestion *
rehearse (RwMap *map, RwSuggestion *suggestion)
{
  g_autoptr (RwSuggestion) form = rw_suggestion_ref (suggestion);
  RwFinding fault;

  for (int round = 0; form && round <= MOST_AMENDMENTS; round++) {
    if (!find_fault (map, form, &fault))
      return g_steal_pointer (&form);

    RwSuggestion *amended = form->kind == RW_SUGGEST_MOVE  ? amend_move (form, &fault)
                            : form->kind == RW_SUGGEST_ADD ? amend_addition (form, &fault)
                                                           : NULL;
    rw_suggestion_unref (form);
    form = amended;
  }
  return rw_suggestion_ref (suggestion);
}

void
rw_rehearse (const RwOldMap *old, const RwSurroundings *around, GPtrArray *suggestions)
{
  g_autoptr (RwMap) map = copy_roads (old, around);

  rw_map_begin (map);
  for (int removals = 1; removals >= 0; removals--)
    for (guint i = 0; i < suggestions->len; i++) {
      RwSuggestion *suggestion = suggestions->pdata[i];
      if ((suggestion->kind == RW_SUGGEST_REMOVE) != removals ||
          suggestion->confidence < LEAST_TRIED)
        continue;
      suggestions->pdata[i] = rehearse (map, suggestion);
      rw_suggestion_unref (suggestion);
    }
  rw_map_abandon (map);
}
