/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-sighting.h"

#include "appearance/rw-evidence.h"
#include "appearance/rw-grey.h"

#define SPACING_M 3.0
#define JUNCTION_M 8.0
#define UNSEEN 0.08
#define FULL_AGREEMENT 0.7 /* what a heading gets that is exactly right */
#define BLACK 0.002 /* pixels without any light say nothing, whatever the model makes of them */
#define HAZY 0.25   /* even thin cloud weakens the evidence */

/* Grey levels of the stretched imagery, for evidence that does not recognise cover. */
#define SHADOW 0.16
#define CANOPY_BRIGHTEST 0.55
#define CLOUD 0.97
#define CANOPY_ROUGHNESS 0.035

enum {
  PATCH = 9
};

RwView
rw_view_new (RwScene *scene)
{
  return (RwView){ .evidence = rw_probe_new (rw_scene_get_evidence (scene)),
                   .grey = rw_probe_new (rw_scene_get_grey (scene)),
                   .finest_grey = rw_probe_new (rw_scene_get_finest_grey (scene)),
                   .has_cover = rw_scene_get_appearance (scene)->has_kinds };
}

void
rw_view_clear (RwView *self)
{
  rw_probe_clear (&self->evidence);
  rw_probe_clear (&self->grey);
  rw_probe_clear (&self->finest_grey);
}

gboolean
rw_view_check (const RwView *self, GError **error)
{
  return rw_probe_check (&self->evidence, error) && rw_probe_check (&self->grey, error) &&
         rw_probe_check (&self->finest_grey, error);
}

/* A class says how a way is used, and the evidence how it looks, so neighbouring kinds count too.
 * Only a sidewalk is never the street beside it. */
const float *
rw_sighting_weights (RwWayKind kind)
{
  static const float weights[][RW_N_WAY_KINDS] = {
    [RW_WAY_STREET] = { 1, 0.8F, 0.6F, 0.15F }, [RW_WAY_SERVICE] = { 0.9F, 1, 0.9F, 0.5F },
    [RW_WAY_TRACK] = { 0.8F, 0.9F, 1, 0.7F },   [RW_WAY_PATH] = { 0, 0.5F, 0.7F, 1 },
    [RW_WAY_UNKNOWN] = { 1, 0.9F, 0.8F, 0.5F },
  };
  return weights[kind];
}

static double
weigh (const float *kinds, RwWayKind kind)
{
  double sum = 0;

  for (int k = 0; k < RW_N_WAY_KINDS; k++)
    sum += rw_sighting_weights (kind)[k] * kinds[k];
  return sum;
}

double
rw_sighting_support_at (RwProbe *evidence, RwWayKind kind, RwPoint point, RwPoint along)
{
  float cell[RW_EVIDENCE_CHANNELS];

  rw_probe_read (evidence, point, cell);
  if (cell[RW_EVIDENCE_VALID] < 0.9)
    return -1;
  return weigh (cell + RW_EVIDENCE_NEAR_OF, kind) *
         fmin (1, rw_evidence_agreement (cell, rw_heading (along)) / FULL_AGREEMENT);
}

double
rw_sighting_axis_at (RwProbe *evidence, RwWayKind kind, RwPoint point, RwPoint along)
{
  float cell[RW_EVIDENCE_CHANNELS];

  rw_probe_read (evidence, point, cell);
  return weigh (cell + RW_EVIDENCE_AXIS_OF, kind) *
         rw_evidence_agreement (cell, rw_heading (along));
}

typedef struct {
  double mean, roughness;
} Patch;

static Patch
read_patch (RwProbe *grey, RwPoint point, RwPoint along)
{
  double values[PATCH];
  Patch patch = { 0 };

  rw_grey_profile (grey, RW_GREY, point, along, 1, PATCH, values);
  for (int k = 0; k < PATCH; k++)
    patch.mean += values[k] / PATCH;
  for (int k = 1; k < PATCH; k++)
    patch.roughness += fabs (values[k] - values[k - 1]) / (PATCH - 1);
  return patch;
}

/* Canopy is dim and rough. */
static RwCause
guess_cover (double mean, double roughness)
{
  if (mean > CLOUD || mean < SHADOW)
    return mean > CLOUD ? RW_CAUSE_CLOUD : RW_CAUSE_SHADOW;
  return mean < CANOPY_BRIGHTEST && roughness > CANOPY_ROUGHNESS ? RW_CAUSE_CANOPY : RW_CAUSE_NONE;
}

RwCause
rw_sighting_find_cover (RwView *view, RwPoint point, RwPoint along)
{
  float cell[RW_EVIDENCE_CHANNELS];
  const float *cover = cell + RW_EVIDENCE_COVER;

  rw_probe_read (&view->evidence, point, cell);
  if (cell[RW_EVIDENCE_VALID] < 0.9)
    return RW_CAUSE_NO_DATA;

  Patch patch = read_patch (&view->grey, point, along);
  if (patch.mean < BLACK)
    return RW_CAUSE_SHADOW;
  if (!view->has_cover)
    return guess_cover (patch.mean, patch.roughness);
  if (cover[RW_COVER_CLOUD] > HAZY)
    return RW_CAUSE_CLOUD;
  if (cover[RW_COVER_WATER] > 0.5 || cover[RW_COVER_BUILDING] > 0.5)
    return RW_CAUSE_NONE;
  if (fmaxf (cover[RW_COVER_CANOPY], cover[RW_COVER_SHADOW]) < 0.5)
    return RW_CAUSE_NONE;
  return cover[RW_COVER_CANOPY] > cover[RW_COVER_SHADOW] ? RW_CAUSE_CANOPY : RW_CAUSE_SHADOW;
}

RwSighting
rw_sight (RwView *view, RwWayKind kind, const RwLine *line)
{
  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  int margin = MIN ((int) (JUNCTION_M / SPACING_M), points->n / 4);
  double share = 1.0 / (points->n - 2 * margin);
  RwSighting self = { 0 };

  for (int i = margin; i < points->n - margin; i++) {
    RwPoint along = rw_line_tangent (points, i, 1);
    double support = rw_sighting_support_at (&view->evidence, kind, points->p[i], along);

    self.log_support += share * log (fmax (support, 0) + 1e-3);
    if (support >= RW_SEEN) {
      self.seen += share;
      continue;
    }

    RwCause cause = rw_sighting_find_cover (view, points->p[i], along);
    float cell[RW_EVIDENCE_CHANNELS];
    if (cause != RW_CAUSE_NONE) {
      self.hidden[cause] += share;
    } else if (support < UNSEEN) {
      rw_probe_read (&view->evidence, points->p[i], cell);
      self.bare += share;
      self.built += share * (cell[RW_EVIDENCE_COVER + RW_COVER_BUILDING] > 0.5);
      self.wet += share * (cell[RW_EVIDENCE_COVER + RW_COVER_WATER] > 0.5);
    }
  }
  return self;
}

RwCause
rw_sighting_get_cause (const RwSighting *self, double *share)
{
  RwCause most = RW_CAUSE_NONE;

  *share = 0;
  for (int cause = 0; cause < RW_N_CAUSES; cause++) {
    *share += self->hidden[cause];
    most = self->hidden[cause] > self->hidden[most] ? (RwCause) cause : most;
  }
  return most;
}
