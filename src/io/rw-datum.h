/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How well PROJ knows the change of datum between two coordinate systems. */
#pragma once

#include "geometry/rw-point.h"

typedef struct {
  /* PROJ knows no transformation here, and takes latitude and longitude to be the same on both
   * datums. That can be wrong by hundreds of metres. */
  gboolean is_guess;
  /* In metres, as PROJ's database states it. 0 for one datum, and NAN where it states none. */
  double accuracy;
} RwDatumChange;

/* At the point @at, which is in @from. Either CRS may be NULL (rw-crs.h). Any thread may ask. */
RwDatumChange rw_datum_change (const char *from, const char *to, RwPoint at);
