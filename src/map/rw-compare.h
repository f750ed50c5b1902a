/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How well one set of lines matches another, by length (Heipke et al. 1997). */
#pragma once

#include "geometry/rw-line.h"

typedef struct {
  double completeness; /* the share of the reference that was found */
  double correctness;  /* the share of the result that is right */
  double quality;
  double rms; /* metres, over the part that is right */
  double result_length, reference_length;
} RwComparison;

/* A point matches if it lies within @buffer metres of the other set. */
RwComparison rw_compare (const GPtrArray *result, const GPtrArray *reference, double buffer);
