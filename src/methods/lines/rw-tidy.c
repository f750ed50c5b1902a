/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-tidy.h"

#include "geometry/rw-geometry.h"

#define TOLERANCE_M 0.5
#define SHARPEST_TURN (125 * RW_DEGREE)
#define SMALL_LOOP_M 60.0 /* anything longer may be a real loop, such as a ramp's */

static void
remove_small_loops (RwLine *line)
{
  for (int i = 0; i + 3 < line->n; i++) {
    double length = 0, t;
    for (int k = i + 2; k + 1 < line->n; k++) {
      length += rw_distance (line->p[k - 1], line->p[k]);
      if (length > SMALL_LOOP_M)
        break;
      if (!rw_segments_cross (line->p[i], line->p[i + 1], line->p[k], line->p[k + 1], &t) || t == 0)
        continue;
      line->p[i + 1] = rw_mix (line->p[i], line->p[i + 1], t);
      while (k-- > i + 1)
        rw_line_remove (line, i + 2);
      break;
    }
  }
}

static void
remove_spikes (RwLine *line)
{
  for (int i = 1; i + 1 < line->n;) {
    double turn =
        rw_dot (rw_towards (line->p[i - 1], line->p[i]), rw_towards (line->p[i], line->p[i + 1]));
    double shorter =
        fmin (rw_distance (line->p[i - 1], line->p[i]), rw_distance (line->p[i], line->p[i + 1]));
    if (turn < cos (SHARPEST_TURN) && shorter < SMALL_LOOP_M / 4) {
      rw_line_remove (line, i);
      i = MAX (1, i - 1);
    } else {
      i++;
    }
  }
}

RwLine *
rw_tidy (const RwLine *line)
{
  g_return_val_if_fail (line, NULL);

  g_autoptr (RwLine) simple = rw_line_simplify (line, TOLERANCE_M);
  return rw_tidy_tangles (simple);
}

RwLine *
rw_tidy_tangles (const RwLine *line)
{
  RwLine *tidy = rw_line_copy (line);

  remove_small_loops (tidy);
  remove_spikes (tidy);
  return tidy;
}
