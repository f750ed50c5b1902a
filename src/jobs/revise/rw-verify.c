/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-verify.h"

#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "lines/rw-tidy.h"
#include "rw-confidence.h"
#include "snake/rw-snake.h"

#define SEEN 0.3             /* support at which a place counts as road */
#define UNSEEN 0.05          /* and as none */
#define LEAST_GAIN_M 5.0     /* metres of road that a move must bring onto the evidence */
#define SETTLED_M 1.0        /* a moved stretch runs on until the road is this near */
#define SHORTEST_GONE_M 20.0 /* a shorter road is all junction */
#define JUNCTION_M 8.0       /* within this of an end, the evidence is the other road's */
#define LEAST_PLAIN_SHARE 0.1
#define LEAST_CONFIDENCE 0.25

/* Grey levels of the stretched imagery. */
#define SHADOW 0.16
#define CANOPY_BRIGHTEST 0.55
#define CLOUD 0.97
#define CANOPY_ROUGHNESS 0.035

enum {
  PATCH = 9
};

/* Whether the ground itself shows: a roof, a field or a lawn. Canopy is dim and rough. */
static gboolean
is_plain (RwProbe *grey, RwPoint point, RwPoint along)
{
  double values[PATCH], mean = 0, roughness = 0;

  rw_grey_profile (grey, RW_GREY, point, along, 1, PATCH, values);
  for (int k = 0; k < PATCH; k++)
    mean += values[k] / PATCH;
  for (int k = 1; k < PATCH; k++)
    roughness += fabs (values[k] - values[k - 1]) / (PATCH - 1);
  return mean > SHADOW && mean < CLOUD && (mean > CANOPY_BRIGHTEST || roughness < CANOPY_ROUGHNESS);
}

/* FALSE if part of the road is off the imagery. */
static gboolean
survey (const RwVerifier *self, const RwLine *road, RwAbsence *absence)
{
  g_autoptr (RwLine) points = rw_line_resample (road, 2);
  int margin = MIN ((int) (JUNCTION_M / 2), points->n / 4), n = points->n - 2 * margin;

  *absence = (RwAbsence){ .coherence = rw_grey_measure_coherence (self->grey, road) };
  for (int i = margin; i < points->n - margin; i++) {
    RwPoint along = rw_line_tangent (points, i, 2);
    double support = rw_ridge_support_at (self->evidence, points->p[i], along);
    if (support < 0)
      return FALSE;
    absence->log_support += log (support + 1e-4) / n;
    absence->plain_share +=
        (double) (support < UNSEEN && is_plain (self->grey, points->p[i], along)) / n;
  }
  return TRUE;
}

static double
sideways (const RwAlignment *alignment, int k)
{
  RwPoint shift = rw_sub (alignment->to->p[k], alignment->from->p[k]);
  gboolean is_end = k == 0 || k == alignment->from->n - 1;
  return fabs (rw_cross (rw_line_tangent (alignment->from, k, is_end ? 1 : 2), shift));
}

/* How much more the evidence supports points @first to @last where they lie than where mapped. */
static void
add_gain (const RwVerifier *self, const RwAlignment *alignment, int first, int last,
          RwDisplacement *sum)
{
  for (int k = first; k <= last; k++) {
    float before[RW_EVIDENCE_CHANNELS], after[RW_EVIDENCE_CHANNELS];
    double heading = rw_heading (rw_line_tangent (alignment->to, k, 1));
    double length = rw_distance (alignment->from->p[MAX (k - 1, 0)],
                                 alignment->from->p[MIN (k + 1, alignment->from->n - 1)]) /
                    2;

    rw_probe_read (self->evidence, alignment->from->p[k], before);
    rw_probe_read (self->evidence, alignment->to->p[k], after);
    sum->gain +=
        length * (rw_evidence_along (after, heading) - rw_evidence_along (before, heading));
    sum->length += length;
  }
}

/* The snake's line for points @first to @last. It starts and ends on the old road, unless that
 * is an end whose junction has moved too. */
static RwLine *
refit (const RwVerifier *self, const RwAlignment *alignment, int first, int last)
{
  g_autoptr (RwLine) initial = rw_line_new_from (alignment->to->p + first, last - first + 1);
  RwPoint ends[2];

  for (int end = 0; end < 2; end++) {
    int k = end ? last : first;
    gboolean moves = k == (end ? alignment->from->n - 1 : 0) &&
                     rw_distance (alignment->from->p[k], alignment->to->p[k]) > self->tolerance;
    ends[end] = initial->p[k - first] = (moves ? alignment->to : alignment->from)->p[k];
  }
  if (rw_line_length (initial) < JUNCTION_M)
    return rw_line_new_from (ends, 2);

  RwLine anchors = { ends, 2, 2 };
  g_auto (RwSnake) snake =
      rw_snake_fit (self->evidence, &(RwSnakeProblem){ .initial = initial,
                                                       .seeds = &anchors,
                                                       .anchors = &anchors,
                                                       .template = rw_template_for_evidence () });
  snake.line->p[0] = ends[0];
  snake.line->p[snake.line->n - 1] = ends[1];
  return rw_tidy (snake.line);
}

/* Appends the old road's own vertices between two of its points. */
static void
keep_between (RwLine *line, const RwLine *road, RwPoint from, RwPoint to, gboolean to_end)
{
  double start = line->n ? rw_line_nearest (road, from).station : 0,
         stop = to_end ? rw_line_length (road) : rw_line_nearest (road, to).station;
  if (stop <= start)
    return;

  g_autoptr (RwLine) kept = rw_line_cut (road, start, stop);
  for (int i = line->n ? 1 : 0; i < kept->n - !to_end; i++)
    rw_line_add_distinct (line, kept->p[i]);
}

/* The road with each stretch that is out of tolerance refitted, or NULL if there is none. */
static RwLine *
realign (const RwVerifier *self, const RwLine *road, const RwAlignment *alignment,
         RwDisplacement *total)
{
  g_autoptr (RwLine) line = rw_line_new ();
  const RwLine *from = alignment->from;
  int done = 0;

  for (int k = 0; k < from->n; k++) {
    if (sideways (alignment, k) <= self->tolerance)
      continue;
    int first = k, last = k;
    RwDisplacement stretch = { 0 };

    while (first > done && sideways (alignment, first) > SETTLED_M)
      first--;
    while (last < from->n - 1 && sideways (alignment, last) > SETTLED_M)
      last++;
    add_gain (self, alignment, first, last, &stretch);
    k = last;
    if (first == last || stretch.gain < fmin (LEAST_GAIN_M, 0.15 * rw_line_length (road)))
      continue;

    g_autoptr (RwLine) fitted = refit (self, alignment, first, last);
    if (first > done)
      keep_between (line, road, from->p[done], from->p[first], FALSE);
    rw_line_append (line, fitted);
    add_gain (self, alignment, first, last, total);
    done = last;
  }
  if (line->n && done < from->n - 1)
    keep_between (line, road, from->p[done], from->p[done], TRUE);
  return line->n >= 2 ? g_steal_pointer (&line) : NULL;
}

RwVerdict
rw_verify (const RwVerifier *self, const RwLine *road, const RwAlignment *alignment,
           gboolean through, RwSuggestion **suggestion)
{
  double support = rw_ridge_support (self->evidence, alignment->to);
  RwDisplacement displacement = { 0 };
  RwAbsence absence;

  if (support < SEEN && rw_line_length (road) >= SHORTEST_GONE_M && survey (self, road, &absence) &&
      absence.plain_share >= LEAST_PLAIN_SHARE) {

    absence.through = through;
    double confidence = rw_confidence_of_absence (&absence);
    if (confidence >= LEAST_CONFIDENCE) {
      *suggestion = rw_suggestion_new (RW_SUGGEST_REMOVE, rw_line_copy (road), confidence);
      return RW_VERDICT_GONE;
    }
  }

  RwLine *line = realign (self, road, alignment, &displacement);
  if (!line)
    return support < SEEN ? RW_VERDICT_HIDDEN : RW_VERDICT_CONFIRMED;

  *suggestion =
      rw_suggestion_new (RW_SUGGEST_MOVE, line, rw_confidence_of_displacement (&displacement));
  return RW_VERDICT_MOVED;
}
