/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Road tracking by a particle filter (Zhou, Bischof and Caelli): CONDENSATION on (x, y, θ, θ′).
 * What the filter observes is behind RwObserver: grey profiles, as in the paper, or evidence. */
#pragma once

#include "geometry/rw-line.h"

/* Equation 7. */
typedef struct {
  RwPoint at;
  double heading;
  double bend; /* radians a metre */
} RwParticle;

typedef enum {
  RW_MATCH_GOOD,
  RW_MATCH_WEAK,     /* the weights count, but the line may not end here */
  RW_MATCH_REJECTED, /* nothing was seen: the filter jumps on */
  RW_MATCH_LOST,     /* the road has plainly ended */
  RW_MATCH_NO_DATA,
} RwMatch;

typedef struct RwObserver RwObserver;
struct RwObserver {
  /* Writes each particle's likelihood, unless the match is rejected. */
  RwMatch (*observe) (RwObserver *self, const RwParticle *particles, int n, double *likelihoods);
  void (*free) (RwObserver *self);

  int particles;
  double step, longest_step; /* τ, metres */
  double longest_gap;        /* metres without a good match before the operator is asked */
  double edge_gap;           /* the same before the imagery ends, for the line to run on to there */
  double start_spread;       /* of position across the road, metres */
  double start_turn;         /* of heading, radians */
  double heading_noise;      /* radians for each √metre */
  double bend_noise;         /* radians a metre, for each √metre */
  double bend_memory;        /* metres over which a bend is forgotten */
  gboolean by_ancestry;      /* the line is the survivors' past, not each step's estimate */
};

static inline void
rw_observer_free (RwObserver *self)
{
  self->free (self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwObserver, rw_observer_free)

typedef enum {
  RW_STOP_LOST,   /* the road is no longer seen */
  RW_STOP_EDGE,   /* the imagery ends */
  RW_STOP_LOOP,   /* the line has come back to itself */
  RW_STOP_LENGTH, /* as long as one run may be */
  RW_STOP_JOINED, /* the caller has stopped it */
} RwStop;

/* Hears of the line so far, every so often. Returns FALSE to stop there. */
typedef gboolean (*RwGrowFunc) (const RwLine *line, gpointer data);

typedef struct {
  double longest;  /* metres */
  RwGrowFunc grow; /* may be NULL */
  gpointer grow_data;
} RwTrackLimits;

/* Follows the road from @start as far as the last good match. The line has one vertex if there
 * was none. */
RwLine *rw_track (RwObserver *observer, RwParticle start, const RwTrackLimits *limits,
                  RwStop *stop);
