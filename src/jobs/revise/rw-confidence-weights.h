/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.068, 0.818, 0.299, -0.127, 0.234, 0.291, 0.254, -1.232, 0.815, -0.839, -0.556, 0.297,
};
static const double CANDIDATE_WEIGHTS[] = {
  0.232, 0.000, 0.786, 0.851, 0.197, 0.000, 0.000, 0.000, 1.289, -3.632, -1.379, 0.108,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -2.052, 0.257, 0.000, 5.677, -0.709, 0.241, 0.426,
};
static const double ABSENCE_WEIGHTS[] = {
  -3.060, 0.645, -0.991, 0.000, 4.267, -7.447, 0.851, 1.023, -1.487,
};
/* clang-format on */
