/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The picture of all the ground that a flight has seen, in colour (rw-colour.h). It is for the
 * operator; the method reads only the panorama. */
#pragma once

#include "motion/rw-stabiliser.h"

/* Paints what @frame, seen with @pose, adds to *@picture, which it takes and may replace. A picture
 * that grows too large for memory gets coarser cells. */
void rw_overview_paint (RwPlane **picture, const RwPlane *frame, const RwPose *pose);
