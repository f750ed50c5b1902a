/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes needless vertices and tangles out of a method's line. rw-fair.h goes further. */
#pragma once

#include "geometry/rw-line.h"

/* Few vertices, without loops, spikes or doubling back. The ends stay exactly. */
RwLine *rw_tidy (const RwLine *line);
/* Without the loops and spikes alone. */
RwLine *rw_tidy_tangles (const RwLine *line);
