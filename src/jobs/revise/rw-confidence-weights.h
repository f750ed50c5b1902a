/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.074, 0.819, 0.295, -0.113, 0.242, 0.269, 0.267, -1.232, 0.755, -0.897, -0.528, 0.292,
};
static const double CANDIDATE_WEIGHTS[] = {
  0.225, 0.000, 0.792, 0.786, 0.180, 0.000, 0.000, 0.000, 1.259, -3.562, -1.254, 0.115,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -2.052, 0.257, 0.000, 5.677, -0.709, 0.241, 0.426,
};
static const double ABSENCE_WEIGHTS[] = {
  -3.060, 0.645, -0.991, 0.000, 4.267, -7.447, 0.851, 1.023, -1.487,
};
/* clang-format on */
