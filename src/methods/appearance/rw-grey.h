/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Grey levels, which are the classic methods' image model and give every road its width. */
#pragma once

#include "grids/rw-colour.h"
#include "grids/rw-mosaic.h"

enum {
  RW_GREY_MARGIN = 2
}; /* cells that smoothing needs around a tile */

#define RW_NARROWEST_ROAD_M 3.0
#define RW_WIDEST_ROAD_M 26.0

/* The grey channels (rw-colour.h) of @colour. */
RwPlane *rw_grey_from_colour (const RwPlane *colour);

/* Writes @n values of @channel, @step metres apart along @direction and centred on @centre.
 * Returns whether there is imagery at the centre. */
gboolean rw_grey_profile (RwProbe *grey, int channel, RwPoint centre, RwPoint direction,
                          double step, int n, double *values);

/* The width of the road along @line in metres, from the edges in its mean cross profile; 0 if
 * it shows none. */
double rw_grey_measure_width (RwProbe *grey, const RwLine *line);

/* How much the cross profiles along @line repeat one another: near 1 on anything long and straight,
 * whatever its colours, and near 0 across woods, houses and fields. */
double rw_grey_measure_coherence (RwProbe *grey, const RwLine *line);
