/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.392, 0.725, 0.482, 0.281, 0.417, -0.980, 0.881, 0.000, -0.113, -0.366, -0.683, 0.684,
};
static const double CANDIDATE_WEIGHTS[] = {
  -2.660, 0.450, 0.512, 0.350, 0.000, -0.769, 2.751, 0.000, -3.115, -1.770, -2.204, 0.000,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -0.141, 0.000, 0.000, 0.954, -1.433, 0.455, 0.732,
};
static const double ABSENCE_WEIGHTS[] = {
  -0.392, 0.000, -0.486, 0.000, 0.222, 4.331, -3.937, 0.736, 0.917, 0.000,
};
/* clang-format on */
