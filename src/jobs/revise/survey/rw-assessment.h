/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What Revise learns about a map as a whole before it judges any road: whether it can be compared
 * with this imagery at all, how accurate it is, and which kinds of way it holds. It is measured on
 * a few sample blocks, so that all blocks and all parts of a run go by the same figures. */
#pragma once

#include "revise/old/rw-surroundings.h"
#include "rw-guides.h"
#include "rw-progress.h"
#include "scene/rw-scene.h"

#define RW_COARSEST_PIXEL_M 4.0 /* beyond this, a lane is less than a pixel wide */

typedef struct {
  RwCause refusal;  /* why nothing is judged, or RW_CAUSE_NONE */
  double error;     /* metres: how far its lines usually lie from their roads */
  double displaced; /* the share of its length that lies well off its road */
  /* Of the ways of each kind that show in its territory, the share that it has. */
  double holds[RW_N_WAY_KINDS];
} RwAssessment;

/* @old has any shift that was found. */
gboolean rw_assess (RwScene *scene, const RwOldMap *old, const RwGuides *guides,
                    gboolean datum_is_guessed, RwAssessment *result, const RwProgress *progress,
                    GError **error);

/* Which kinds of way are to be added. Both arrays are 1 for a kind that is wanted in full. */
typedef struct {
  float sought[RW_N_WAY_KINDS]; /* how fully the map holds it */
  float chance[RW_N_WAY_KINDS]; /* that a way which the map lacks was not left out on purpose */
  RwWayKinds barred;            /* by the operator */
} RwSpecification;

/* @kinds overrides what was learned, unless it is 0. */
RwSpecification rw_assessment_specify (const RwAssessment *self, RwWayKinds kinds);

#define RW_ASSESSMENT_VARIANT "(ydd(dddd))"

/* A floating reference. */
GVariant *rw_assessment_to_variant (const RwAssessment *self);
RwAssessment rw_assessment_from_variant (GVariant *variant);
