/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The live wire: the cheapest path between two points, by A* over a mosaic's cells with sixteen
 * directions. A step is cheap where a road runs that way, so turning at a junction costs too.
 * Only the cells that the search reaches are read. */
#pragma once

#include "grids/rw-mosaic.h"

enum {
  RW_WIRE_HEADINGS = 8
}; /* over half a turn, from east, anticlockwise */

/* The longest chord, in cells, which bounds the search's memory. */
enum {
  RW_WIRE_LONGEST = 2500
};

/* Writes, for each heading, how much @cell looks like a road that way, from 0 to 1.
 * Returns FALSE where there is no imagery. */
typedef gboolean (*RwWireModel) (const float *cell, float *likeness, gconstpointer data);

/* For an evidence mosaic; needs no data. */
gboolean rw_wire_model_evidence (const float *cell, float *likeness, gconstpointer data);
/* For a grey mosaic; the data is the road's grey level, a double. */
gboolean rw_wire_model_grey (const float *cell, float *likeness, gconstpointer data);

/* The cells that a search between two points may visit. */
RwBox rw_wire_window (RwPoint from, RwPoint to);
/* A line from exactly @from to exactly @to, through cell centres. */
RwLine *rw_wire_find (RwProbe *probe, RwWireModel model, gconstpointer data, RwPoint from,
                      RwPoint to);
