/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-candidates.h"

#include "edits/rw-conflate.h"
#include "geometry/rw-geometry.h"
#include "lines/rw-fair.h"
#include "rw-novelty.h"
#include "rw-obstacles.h"

#define SHORTEST_M 12.0
#define PATH_COVERED_M 3.0
#define DRAWN_SEGMENT_M 6.0 /* a line with shorter ones was recorded, not drawn */
#define DEVIATION_STEP_M 4.0

static RwWayKind
find_kind (const RwOverlayLine *candidate)
{
  for (char **pair = candidate->values; pair && pair[0] && pair[1]; pair += 2)
    if (g_regex_match_simple ("^(highway|f?class|type|kind|way)$", pair[0], G_REGEX_CASELESS, 0) &&
        rw_way_kind_from_class (pair[1]) != RW_WAY_UNKNOWN)
      return rw_way_kind_from_class (pair[1]);
  return RW_WAY_UNKNOWN;
}

static GPtrArray *
find_unmapped (const RwSearch *search, RwWayKind kind, const RwLine *line)
{
  g_autoptr (GPtrArray) carriageways = rw_search_get_carriageways (search);

  return kind == RW_WAY_PATH
             ? rw_conflate_uncovered (line, search->roads, PATH_COVERED_M, SHORTEST_M)
             : rw_conflate_uncovered (line, carriageways, RW_COVERED_M, SHORTEST_M);
}

/* A line that someone has drawn on its road keeps its own vertices. */
static RwLine *
lay_on_road (const RwSearch *search, RwWayKind kind, const RwLine *line)
{
  g_autoptr (RwScene) scene = rw_scene_new_seeking (search->scene, rw_sighting_weights (kind));
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (scene));
  g_autoptr (RwLine) found =
      kind == RW_WAY_PATH ? rw_line_copy (line) : rw_realign_line (&evidence, line, NULL);
  g_autoptr (RwLine) axis = rw_ridge_fit (&evidence, found, RW_PIN_NONE);

  if (rw_line_deviation (line, axis, DEVIATION_STEP_M) <= search->tolerance &&
      rw_line_length (line) > DRAWN_SEGMENT_M * (line->n - 1))
    return rw_line_copy (line);
  return rw_fair_line (axis, RW_PIN_NONE);
}

static void
verify (RwSearch *search, const RwOverlayLine *candidate, const RwLine *line,
        const GPtrArray *others, GPtrArray *suggestions)
{
  RwWayKind kind = find_kind (candidate);
  g_autoptr (GPtrArray) lacking = find_unmapped (search, kind, line);
  if (lacking->len == 0)
    return;

  g_autoptr (RwLine) laid = lay_on_road (search, kind, line);
  g_autoptr (GPtrArray) unmapped = find_unmapped (search, kind, laid);
  g_autoptr (GPtrArray) allowed = rw_obstacles_trim (search, unmapped);
  for (guint i = 0; i < allowed->len; i++) {
    g_autoptr (RwSuggestion) addition =
        rw_suggestion_new (RW_SUGGEST_ADD, rw_line_copy (allowed->pdata[i]), 0);

    addition->way = kind;
    addition->values = g_strdupv (candidate->values);
    if (rw_novelty_judge (search, addition,
                          &(RwCompany){ .lines = others, .are_candidates = TRUE }))
      rw_search_keep (search, addition, suggestions);
  }
}

void
rw_candidates_verify (RwSearch *search, GPtrArray *suggestions)
{
  const RwOverlay *candidates = search->guides->candidates;
  g_autoptr (GPtrArray) near = g_ptr_array_new ();

  for (guint i = 0; candidates && i < candidates->lines->len; i++) {
    const RwOverlayLine *candidate = candidates->lines->pdata[i];
    if (rw_box_overlaps (search->window, rw_line_bounds (candidate->line)))
      g_ptr_array_add (near, candidates->lines->pdata[i]);
  }
  for (guint i = 0; i < near->len; i++) {
    const RwOverlayLine *candidate = near->pdata[i];
    g_autoptr (GPtrArray) pieces = rw_line_clip (candidate->line, search->window);
    g_autoptr (GPtrArray) others = g_ptr_array_new ();
    RwBox bounds = rw_box_grow (rw_line_bounds (candidate->line), RW_COVERED_M);

    for (guint k = 0; k < near->len; k++) {
      RwLine *other = ((const RwOverlayLine *) near->pdata[k])->line;
      if (k != i && rw_box_overlaps (bounds, rw_line_bounds (other)))
        g_ptr_array_add (others, other);
    }
    for (guint k = 0; k < pieces->len; k++)
      verify (search, candidate, pieces->pdata[k], others, suggestions);
  }
}
