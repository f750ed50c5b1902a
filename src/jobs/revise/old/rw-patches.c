/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-patches.h"

#include "appearance/rw-grey.h"
#include "revise/rw-confidence.h"
#include "revise/rw-groups.h"

#define SETTLED_M 1.0    /* a stretch runs on until its road is this near */
#define FOLLOWS_M 1.8    /* one that lies this far off at a junction follows a patch there */
#define ERRORS_OFF 1.5   /* a road stands out from the map's usual error by this factor */
#define WIDEST_BAR_M 6.0 /* however poor the map */
#define WIDEST_HALF_M                                                                              \
  4.5                    /* of a road; a wider measure mostly includes its verges or a car park    \
                          */
#define LEAST_GAIN_M 2.0 /* metres of sure evidence: less than this is noise */
#define ONE_PATCH_M 30.0
#define LEAST_LISTED 0.2

typedef struct {
  RwStretch stretch;
  const RwAlignment *alignment;
  RwBox bounds;
  double peak, gain;  /* its largest offset, and the evidence that it gains in all */
  RwDisplacement off; /* sums, over the points that are beyond the bar */
  gboolean is_unseen; /* its way shows neither where it is mapped nor where it would go */
  double confidence;  /* of the group that it is in; 0 if it is not to move */
} Candidate;

static double
sideways (const RwAlignment *alignment, int k)
{
  return fabs (rw_cross (rw_line_tangent (alignment->from, k, 1),
                         rw_sub (alignment->to->p[k], alignment->from->p[k])));
}

static double
get_bar (const RwVerifier *verifier)
{
  return fmax (verifier->tolerance, fmin (ERRORS_OFF * verifier->assessment->error, WIDEST_BAR_M));
}

/* FALSE if it is not to be touched, as part of it is under cloud or outside the area. */
static gboolean
measure (const RwVerifier *verifier, Candidate *self)
{
  const RwLine *from = self->alignment->from, *to = self->alignment->to;
  RwWayKind kind = rw_surroundings_get (verifier->around, self->stretch.way)->kind;
  RwProbe *evidence = &verifier->view->evidence;

  self->bounds = RW_BOX_EMPTY;
  for (int k = self->stretch.first; k <= self->stretch.last; k++) {
    RwPoint along = rw_line_tangent (to, k, 1);
    double length = rw_distance (from->p[MAX (k - 1, 0)], from->p[MIN (k + 1, from->n - 1)]) / 2,
           offset = sideways (self->alignment, k),
           gain = rw_sighting_axis_at (evidence, kind, to->p[k], along) -
                  rw_sighting_axis_at (evidence, kind, from->p[k], along),
           before = rw_sighting_support_at (evidence, kind, from->p[k], along),
           after = rw_sighting_support_at (evidence, kind, to->p[k], along);

    self->bounds = rw_box_include (self->bounds, from->p[k]);
    self->gain += length * gain;
    if (!rw_guides_is_within (verifier->guides, from->p[k]) ||
        (offset > get_bar (verifier) &&
         rw_sighting_find_cover (verifier->view, from->p[k], along) == RW_CAUSE_CLOUD))
      return FALSE;
    if (offset <= get_bar (verifier) || before < 0 || after < 0)
      continue;
    self->peak = fmax (self->peak, offset);
    self->off.length += length;
    self->off.offset += length * offset;
    self->off.gain += length * gain;
    self->off.before += length * before;
    self->off.after += length * after;
  }
  return TRUE;
}

/* The axis that shows is not the surveyed one beside parked cars, shadow or leaning trees. */
static gboolean
is_on_pavement (const RwVerifier *verifier, const Candidate *self)
{
  if (self->peak > WIDEST_HALF_M || self->off.before < RW_SEEN * self->off.length)
    return FALSE;

  g_autoptr (RwLine) axis = rw_line_new_from (self->alignment->to->p + self->stretch.first,
                                              self->stretch.last - self->stretch.first + 1);
  return self->peak < rw_grey_measure_width (&verifier->view->grey, axis) / 2;
}

static void
add_candidates (const RwVerifier *verifier, guint way, GArray *candidates)
{
  const RwAlignment *alignment = verifier->alignments[way];
  double settled = fmax (SETTLED_M, verifier->assessment->error / 2);
  int n = alignment->from->n;

  for (int k = 0; k < n; k++) {
    if (sideways (alignment, k) <= settled)
      continue;

    Candidate self = { .stretch = { .way = way, .first = MAX (k - 1, 0), .open = { k == 0 } },
                       .alignment = alignment };
    while (k < n && sideways (alignment, k) > settled)
      k++;
    self.stretch.last = MIN (k, n - 1);
    self.stretch.open[1] = k == n;
    if (!measure (verifier, &self))
      continue;
    if (self.off.length > 0 && (self.off.gain <= 0 || is_on_pavement (verifier, &self)))
      self.off = (RwDisplacement){ 0 };
    self.is_unseen = verifier->sightings[way].seen < RW_SEEN && self.gain < LEAST_GAIN_M &&
                     rw_line_length (alignment->from) > ONE_PATCH_M;
    g_array_append_val (candidates, self);
  }
}

/* Whether they meet at a junction, at which @b lies at least @least metres off. */
static gboolean
meet (const Candidate *a, const Candidate *b, double least)
{
  if (!rw_box_overlaps (a->bounds, b->bounds))
    return FALSE;
  for (int i = a->stretch.first; i <= a->stretch.last; i++)
    for (int k = b->stretch.first; k <= b->stretch.last; k++)
      if (rw_same (a->alignment->from->p[i], b->alignment->from->p[k]) &&
          rw_stretch_moves (&a->stretch, i) && sideways (b->alignment, k) > least)
        return TRUE;
  return FALSE;
}

static gboolean
are_proved_together (guint a, guint b, gpointer data)
{
  const Candidate *all = data;
  return all[a].off.length > 0 && all[b].off.length > 0 && meet (&all[a], &all[b], FOLLOWS_M) &&
         meet (&all[b], &all[a], FOLLOWS_M);
}

static void
weigh_group (const RwVerifier *verifier, Candidate *all, const GArray *group)
{
  g_autoptr (RwLine) from = rw_line_new ();
  g_autoptr (RwLine) to = rw_line_new ();
  RwDisplacement sum = { .displaced = verifier->assessment->displaced };

  for (guint i = 0; i < group->len; i++) {
    const Candidate *self = &all[g_array_index (group, guint, i)];

    sum.length += self->off.length;
    sum.offset += self->off.offset;
    sum.gain += self->off.gain;
    sum.before += self->off.before;
    sum.after += self->off.after;
    for (int k = self->stretch.first; k <= self->stretch.last; k++)
      if (sideways (self->alignment, k) > get_bar (verifier)) {
        rw_line_add (from, self->alignment->from->p[k]);
        rw_line_add (to, self->alignment->to->p[k]);
      }
  }
  if (sum.length == 0)
    return;
  sum.offset /= sum.length;
  sum.gain /= sum.length;
  sum.before /= sum.length;
  sum.after /= sum.length;

  double confidence = rw_confidence_of_displacement (&sum, from, to);
  for (guint i = 0; i < group->len && confidence >= LEAST_LISTED; i++)
    all[g_array_index (group, guint, i)].confidence = confidence;
}

static gboolean
is_confident (const Candidate *self)
{
  return self->confidence >= RW_REVISE_CONFIDENT;
}

/* A stretch that proves nothing itself moves with one that does, where they meet. */
static void
add_followers (Candidate *all, guint n)
{
  g_autoptr (GArray) leaders = g_array_new (FALSE, FALSE, sizeof (guint));

  for (int confident = 1; confident >= 0; confident--) {
    for (guint i = 0; i < n; i++)
      if (all[i].confidence > 0 && is_confident (&all[i]) == confident)
        g_array_append_val (leaders, i);
    for (guint i = 0; i < leaders->len; i++)
      for (guint k = 0; k < n; k++) {
        const Candidate *leader = &all[g_array_index (leaders, guint, i)];
        if (all[k].confidence == 0 && all[k].gain > -LEAST_GAIN_M / 4 && !all[k].is_unseen &&
            meet (leader, &all[k], FOLLOWS_M)) {
          all[k].confidence = leader->confidence;
          g_array_append_val (leaders, k);
        }
      }
    g_array_set_size (leaders, 0);
  }
}

/* A way has one suggestion, and its doubtful stretches do not hold back its sure ones. */
static void
drop_doubtful (Candidate *all, guint n)
{
  for (guint i = 0; i < n; i++)
    for (guint k = 0; k < n && is_confident (&all[i]); k++)
      if (all[k].stretch.way == all[i].stretch.way && !is_confident (&all[k]))
        all[k].confidence = 0;
}

static gboolean
are_one_patch (guint first, guint second, gpointer data)
{
  const Candidate *a = (const Candidate *) data + first, *b = (const Candidate *) data + second;

  if (a->confidence == 0 || b->confidence == 0 || is_confident (a) != is_confident (b))
    return FALSE;
  if (a->stretch.way == b->stretch.way)
    return TRUE;
  if (!rw_box_overlaps (rw_box_grow (a->bounds, ONE_PATCH_M), b->bounds))
    return FALSE;
  for (int i = a->stretch.first; i <= a->stretch.last; i++)
    for (int k = b->stretch.first; k <= b->stretch.last; k++)
      if (rw_distance (a->alignment->from->p[i], b->alignment->from->p[k]) < ONE_PATCH_M)
        return TRUE;
  return FALSE;
}

static void
patch_clear (gpointer data)
{
  g_array_unref (((RwPatch *) data)->stretches);
}

static RwPatch
make_patch (const Candidate *all, const GArray *group)
{
  RwPatch patch = { .stretches = g_array_new (FALSE, FALSE, sizeof (RwStretch)) };
  double weight = 0;

  for (guint i = 0; i < group->len; i++) {
    const Candidate *self = &all[g_array_index (group, guint, i)];

    g_array_append_val (patch.stretches, self->stretch);
    patch.offset = fmax (patch.offset, self->peak);
    patch.length += self->off.length;
    weight += self->off.length + 1;
    patch.confidence += (self->confidence - patch.confidence) * (self->off.length + 1) / weight;
  }
  return patch;
}

GArray *
rw_patches_find (const RwVerifier *verifier)
{
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (RwPatch));

  g_array_set_clear_func (patches, patch_clear);
  for (guint way = 0; way < verifier->around->ways->len; way++)
    if (verifier->alignments[way] &&
        rw_surroundings_get (verifier->around, way)->verdict != RW_VERDICT_GONE)
      add_candidates (verifier, way, candidates);

  Candidate *all = (Candidate *) candidates->data;
  g_autoptr (GPtrArray) proofs = rw_groups_find (candidates->len, are_proved_together, all);
  for (guint i = 0; i < proofs->len; i++)
    weigh_group (verifier, all, proofs->pdata[i]);
  add_followers (all, candidates->len);
  drop_doubtful (all, candidates->len);

  g_autoptr (GPtrArray) groups = rw_groups_find (candidates->len, are_one_patch, all);
  for (guint i = 0; i < groups->len; i++) {
    RwPatch patch = make_patch (all, groups->pdata[i]);
    if (patch.confidence > 0 && patch.length > 0)
      g_array_append_val (patches, patch);
    else
      patch_clear (&patch);
  }
  return patches;
}
