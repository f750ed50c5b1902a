/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-absence.h"

#include "appearance/rw-grey.h"
#include "revise/rw-confidence.h"

#include <glib/gi18n.h>

#define SHORTEST_M 16.0 /* a shorter road is all junction */
#define MOSTLY_UNSEEN 0.4
#define LEAST_BARE 0.1
#define MOST_UNKNOWABLE 0.05 /* the share under cloud or off the imagery */
#define PEERS_M 400.0
#define FEWEST_PEERS_M 100.0
#define LEAST_PEERS 0.4
#define SIDEWALK_M 14.0
#define LEAST_LISTED 0.25

static double
get_unknowable (const RwSighting *sighting)
{
  return sighting->hidden[RW_CAUSE_CLOUD] + sighting->hidden[RW_CAUSE_NO_DATA];
}

/* Absence is evidence only where other mapped ways of the same kind do show. */
static double
measure_peers (const RwVerifier *verifier, guint own)
{
  const RwMapped *way = rw_surroundings_get (verifier->around, own);
  g_autoptr (GArray) near =
      rw_surroundings_query (verifier->around, rw_box_grow (way->road->bounds, PEERS_M));
  double seen = 0, mapped = 0;

  for (guint i = 0; i < near->len; i++) {
    guint other = g_array_index (near, guint, i);
    const RwMapped *peer = rw_surroundings_get (verifier->around, other);
    double length = rw_line_length (peer->road->line);

    if (other == own || peer->is_settled ||
        (peer->kind != way->kind && peer->kind != RW_WAY_UNKNOWN && way->kind != RW_WAY_UNKNOWN))
      continue;
    seen += length * verifier->sightings[other].seen;
    mapped += length * (1 - get_unknowable (&verifier->sightings[other]));
  }
  return seen < FEWEST_PEERS_M ? 0 : seen / mapped;
}

/* Whether it mostly follows a road that another line explains, as a sidewalk does. */
static gboolean
is_alongside (const RwVerifier *verifier, guint way)
{
  const RwLine *points = verifier->alignments[way]->from;
  int count = 0;

  for (int k = 1; k < points->n; k++) {
    RwLeeway leeway = rw_surroundings_get_leeway (verifier->around, &verifier->view->evidence, way,
                                                  rw_mix (points->p[k - 1], points->p[k], 0.5),
                                                  rw_towards (points->p[k - 1], points->p[k]));
    count += fmin (leeway.reach[0], leeway.reach[1]) < SIDEWALK_M * 2 / 3;
  }
  return 2 * count > points->n - 1;
}

static const char *
explain (const RwSighting *sighting)
{
  if (sighting->wet > LEAST_BARE && sighting->wet > sighting->built)
    return _ ("No road shows here, and the line runs through water.");
  if (sighting->built > LEAST_BARE)
    return _ ("No road shows here, and the line runs over roofs.");
  return _ ("No road shows here, though the ground is in plain view and the roads around it show.");
}

RwSuggestion *
rw_absence_judge (const RwVerifier *verifier, guint way, RwCause *cause)
{
  const RwMapped *mapped = rw_surroundings_get (verifier->around, way);
  const RwSighting *sighting = &verifier->sightings[way];
  const RwLine *line = mapped->road->line;

  if (sighting->seen > MOSTLY_UNSEEN || !verifier->alignments[way] || sighting->bare < LEAST_BARE ||
      get_unknowable (sighting) > MOST_UNKNOWABLE)
    return NULL;

  RwAbsence absence = { .length = rw_line_length (line),
                        .bare = sighting->bare,
                        .occupied = sighting->built + sighting->wet,
                        .peers = measure_peers (verifier, way),
                        .displaced = verifier->assessment->displaced,
                        .is_lesser =
                            mapped->kind == RW_WAY_SERVICE || mapped->kind == RW_WAY_TRACK };
  if (rw_guides_share_within (verifier->guides, line) < 1)
    *cause = RW_CAUSE_OUTSIDE_AREA;
  else if (absence.length < SHORTEST_M)
    *cause = RW_CAUSE_TOO_SHORT;
  else if (absence.peers < LEAST_PEERS)
    *cause = RW_CAUSE_NONE_CONFIRMED_NEARBY;
  else if (is_alongside (verifier, way))
    *cause = RW_CAUSE_AMBIGUOUS_NEIGHBOUR;
  if (*cause != RW_CAUSE_NONE)
    return NULL;

  /* A road that shows beside its line is displaced, not gone. */
  absence.log_support =
      rw_sight (verifier->view, mapped->kind, verifier->alignments[way]->to).log_support;
  absence.coherence = rw_grey_measure_coherence (&verifier->view->grey, line);
  double confidence = rw_confidence_of_absence (&absence, line);
  if (confidence < LEAST_LISTED)
    return NULL;

  RwSuggestion *suggestion = rw_suggestion_new (RW_SUGGEST_REMOVE, rw_line_copy (line), confidence);
  suggestion->road = mapped->road->id;
  suggestion->way = mapped->kind;
  memcpy (suggestion->traits,
          (float[]){ 1, (float) absence.is_lesser, (float) (1.5 * sighting->bare),
                     (float) (2 * sighting->built), (float) (2 * sighting->wet) },
          5 * sizeof (float));
  rw_suggestion_set_reason (suggestion, explain (sighting));
  return suggestion;
}
