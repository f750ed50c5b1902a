/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A first approximation for the snake on grey levels. The adjustment pulls in only from about half
 * a road's width, and a curve through a few seeds is mostly further off than that. So the best path
 * in a corridor around the curve is first found by dynamic programming, on the road model of Gruen
 * and Li's section 4: a road has contrast, an even surface, and no sharp bends. */
#pragma once

#include "rw-snake.h"

/* A dense line near the initial curve of @problem, which it follows wherever no road shows. @places
 * are on the road or near it, and give its grey level. */
RwLine *rw_approximate (RwProbe *grey, const RwSnakeProblem *problem, const RwLine *places);
