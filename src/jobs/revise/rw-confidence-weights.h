/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.495, 0.733, 0.456, 0.280, 0.394, -1.205, 1.082, 0.000, 0.000, -0.608, 0.000, 0.301,
};
static const double CANDIDATE_WEIGHTS[] = {
  0.482, 0.000, 1.022, 0.562, 0.000, 0.000, 2.441, 0.000, -1.796, -1.552, 0.000, 0.298,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -1.736, 0.000, 0.000, 2.646, -1.097, 0.435, 0.290,
};
static const double ABSENCE_WEIGHTS[] = {
  -0.617, 0.348, -0.494, 0.000, 0.156, 3.830, -2.237, 0.634, 0.847, 0.000,
};
/* clang-format on */
