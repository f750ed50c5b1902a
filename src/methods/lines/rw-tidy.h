/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a method's line look as a careful cartographer would draw it. */
#pragma once

#include "geometry/rw-line.h"

/* Few vertices, without loops, spikes or doubling back. The ends stay exactly. */
RwLine *rw_tidy (const RwLine *line);
