/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A seeded generator (SplitMix64) that lives on the stack, so that each piece of parallel work
 * has a stream of its own and results do not depend on the number of threads. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  guint64 state;
} RwRandom;

static inline guint64
rw_random_bits (RwRandom *self)
{
  guint64 z = (self->state += 0x9e3779b97f4a7c15U);
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

static inline RwRandom
rw_random_new (guint64 seed, guint64 stream)
{
  RwRandom self = { seed };
  self.state = rw_random_bits (&self) ^ stream;
  self.state = rw_random_bits (&self);
  return self;
}

/* From @low up to, but not including, @high. */
static inline double
rw_random_range (RwRandom *self, double low, double high)
{
  return low + (high - low) * (double) (rw_random_bits (self) >> 11) * 0x1p-53;
}

static inline int
rw_random_below (RwRandom *self, int n)
{
  return (int) rw_random_range (self, 0, n);
}
static inline gboolean
rw_random_chance (RwRandom *self, double p)
{
  return rw_random_range (self, 0, 1) < p;
}

/* Zero mean and unit variance. A sum of four uniforms: quick, and without tails beyond 3.5. */
static inline double
rw_random_normal (RwRandom *self)
{
  guint64 bits = rw_random_bits (self);
  guint64 sum = (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
  return ((double) sum / 0xffff - 2) * sqrt (3);
}
