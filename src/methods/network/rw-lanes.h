/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints country lanes into a crop. Much of the world's road is 3 to 5 m wide and winds through
 * fields, but the labelled imagery is mostly of towns, where only tracks look like that. */
#pragma once

#include "rw-crop.h"

/* Paints and labels a winding way over open ground: a paved street, or now and then an earth track,
 * so that it is the surface which tells them apart. A crop without room for one stays as it is. */
void rw_lanes_paint (RwCrop *crop, RwRandom *random);
/* Paints what only looks like one, and labels nothing: a tractor's parallel tracks, or a ditch. */
void rw_lanes_paint_field_lines (RwCrop *crop, RwRandom *random);
