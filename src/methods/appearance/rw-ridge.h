/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the evidence along a line, and centres a line on it. */
#pragma once

#include "grids/rw-mosaic.h"
#include "rw-evidence.h"

typedef enum {
  RW_PIN_NONE = 0,
  RW_PIN_START = 1,
  RW_PIN_END = 2,
  RW_PIN_BOTH = 3
} RwPins;

/* A smooth, dense line on the crest of the evidence, from one that is within a few metres of it.
 * Where there is no evidence it keeps to @line. Pinned ends stay exactly. */
RwLine *rw_ridge_fit (RwProbe *evidence, const RwLine *line, RwPins pins);

/* How strongly the evidence at @point says that a road with this direction is within about 5 m:
 * from 0 to 1, or -1 where there is no imagery. */
double rw_ridge_support_at (RwProbe *evidence, RwPoint point, RwPoint direction);
/* Its mean along @line, where there is imagery. */
double rw_ridge_support (RwProbe *evidence, const RwLine *line);

/* The mean log odds that a road is within about 5 m of @line. Unlike the mean probability, it tells
 * a sure road from a likely one, which is what parts roads from driveways. */
double rw_ridge_log_odds (RwProbe *evidence, const RwLine *line);
/* The metres of a dense @line, each weighed by -ln of that probability. */
double rw_ridge_doubt (RwProbe *evidence, const RwLine *line);

/* The kind of way that the evidence sees most of along @line; RW_WAY_UNKNOWN if it sees next to
 * none. Evidence without kinds takes every road for a street. */
RwWayKind rw_ridge_find_kind (RwProbe *evidence, const RwLine *line);
