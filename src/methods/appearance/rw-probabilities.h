/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Road evidence from another model's probabilities, which say only where the ground is road. They
 * may cover a road's whole width, or only its centre line. */
#pragma once

#include "rw-evidence.h"

/* The pixels that rw_probabilities_to_evidence needs for @cells. */
RwGrid rw_probabilities_input_grid (const RwGrid *cells);
/* @pixels have the channels of rw-colour.h, with the probability in each colour. The axes are the
 * centre lines of what is likely a road, and the headings are theirs. */
RwPlane *rw_probabilities_to_evidence (const RwPlane *pixels, const RwGrid *cells);
