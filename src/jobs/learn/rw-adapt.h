/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The scene model: adapts a model to the imagery at hand, from the old map and from the roads
 * that the operator has traced or corrected. */
#pragma once

#include "rw-progress.h"
#include "rw-road.h"
#include "scene/rw-scene.h"

typedef enum {
  RW_ADAPT_TOO_FEW_ROADS,
  RW_ADAPT_NOT_NEEDED, /* the model already sees these roads well */
  RW_ADAPT_NO_BETTER,  /* on the ground that was held back */
  RW_ADAPT_BETTER,
} RwAdaptOutcome;

typedef struct {
  RwAdaptOutcome outcome;
  RwAppearance *appearance; /* only if it is better */
  RwScene *scene;           /* with it, and with the evidence that testing it has made */
  double loss_ratio; /* after over before, on the ground that was held back; 0 if not measured */
} RwAdaptation;

void rw_adaptation_clear (RwAdaptation *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwAdaptation, rw_adaptation_clear)

/* Whether the operator has put @road where it is, so that it serves as it lies. */
gboolean rw_adapt_trusts (const RwRoad *road);

/* Whether @scene's appearance is a network. Any other is left as it is. */
gboolean rw_adapt_is_possible (const RwScene *scene);

/* Starts from @scene's model. Any thread. */
gboolean rw_adapt (RwScene *scene, const GPtrArray *roads, RwAdaptation *result,
                   const RwProgress *progress, GError **error);
/* The same, and returns the scene to work with: an adapted one, or a reference to @scene. */
RwScene *rw_adapt_scene (RwScene *scene, const GPtrArray *roads, RwAdaptation *result,
                         const RwProgress *progress, GError **error);
