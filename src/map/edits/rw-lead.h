/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Leads a line to a junction with as little change as possible: along its own course where it can,
 * and otherwise in a gentle bend, never a hook. Lengths are in metres. */
#pragma once

#include "geometry/rw-line.h"

/* Lines that meet at less than this run along each other. */
#define RW_CLEAR_ANGLE (25 * RW_DEGREE)
/* A line that meets another at that angle does so this many times further off than the nearest
 * place, as seen from any of its points. */
#define RW_SLANT 2.4
/* A turn up to this goes unnoticed. */
#define RW_GENTLE_TURN (20 * RW_DEGREE)

typedef struct {
  const RwLine *fixed; /* vertices that must stay; may be NULL */
  double turn;         /* the line may be extended with a turn up to this at its old end */
} RwLead;

/* Makes @target the @end (0 or 1) of @line. Its other end stays. */
void rw_lead_end (RwLine *line, int end, RwPoint target, RwLead lead);
/* Puts @target in place of the inner @vertex. */
void rw_lead_vertex (RwLine *line, int vertex, RwPoint target, RwLead lead);
/* Makes @target an inner vertex, where @line is nearest to it. */
void rw_lead_through (RwLine *line, RwPoint target, RwLead lead);

/* Where @line first crosses @other at a clear angle, within @reach of its @end. */
gboolean rw_lead_find_crossing (const RwLine *line, int end, const RwLine *other, double reach,
                                RwPoint *meeting);
/* The same for its straight continuation beyond that end. */
gboolean rw_lead_find_ahead (const RwLine *line, int end, const RwLine *other, double reach,
                             RwPoint *meeting);
