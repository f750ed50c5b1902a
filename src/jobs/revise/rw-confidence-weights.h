/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.958, 0.790, 0.243, 0.290, 0.435, -0.700, 1.330, 0.235, 4.417, -0.499, -0.126, 0,
};
static const double CANDIDATE_WEIGHTS[] = {
  0.899, 0.432, 0.441, 0.517, -0.448, -0.996, 0.210, 0.000, -3.207, -1.546, -0.325, 0,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -0.616, 0.483, -0.532, 4.112, -0.197, 0.075, 0.164,
};
static const double ABSENCE_WEIGHTS[] = {
  -4.912, 0.075, -1.207, 3.111, 0.421, 3.155, -6.517, 0.315, 0, 0.025,
};
/* clang-format on */
