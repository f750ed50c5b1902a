/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Centres a line between the road's two edges, in imagery that is fine enough to show them. */
#pragma once

#include "appearance/rw-ridge.h"

/* A dense copy of @line, moved across the road by a metre or so where both edges are plain in
 * @grey. Where the pixels of @grey are too coarse for that, it is just a copy. Pinned ends stay
 * exactly. */
RwLine *rw_centre_between_edges (RwProbe *grey, const RwLine *line, RwPins pins);
