/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */
#pragma once

/* clang-format off */
static const double NOVELTY_WEIGHTS[] = {
  -2.377, 0.726, 0.393, -0.455, 0.243, 0.601, 0.234, -1.188, 1.289, 0.000, -0.390, 0.247,
};
static const double CANDIDATE_WEIGHTS[] = {
  0.933, 0.000, 0.977, 0.755, 0.161, 0.000, 0.000, 0.000, 1.003, -1.970, -1.599, 0.388,
};
static const double DISPLACEMENT_WEIGHTS[] = {
  -1.277, 0.198, 0.000, 4.666, -0.552, 0.345, 0.531,
};
static const double ABSENCE_WEIGHTS[] = {
  -3.520, 0.598, -1.029, 0.301, 3.354, -7.298, 0.857, 0.884, -0.901,
};
/* clang-format on */
