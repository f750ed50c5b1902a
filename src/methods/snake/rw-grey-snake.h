/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The whole LSB-snake on grey levels: a first approximation, a template from the image, and then
 * the adjustment. */
#pragma once

#include "rw-snake.h"

/* The template of @problem is not used. @places are points on or near the road, in order. */
RwSnake rw_snake_fit_grey (RwProbe *grey, const RwSnakeProblem *problem, const RwLine *places);
