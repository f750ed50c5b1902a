/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.439, 0.726, 0.421, -0.484, 0.255, 0.568, 0.310, -1.224, 1.187, 0.000, -0.332, 0.263,
};
static const double CANDIDATE_WEIGHTS[] = {
  1.106, 0.000, 1.005, 0.843, 0.178, 0.000, 0.000, 0.000, 0.963, -2.148, -1.412, 0.436,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -1.366, 0.192, 0.000, 4.651, -0.557, 0.344, 0.492,
};
static const double ABSENCE_WEIGHTS[] = {
  -4.233, 0.664, -1.024, 0.273, 3.293, -7.221, 0.818, 0.562, -0.999,
};
/* clang-format on */
