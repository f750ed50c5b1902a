/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Polylines. A "station" is a distance along a line from its first vertex.
 * Every function that returns a line returns a new one, which the caller owns. */
#pragma once

#include "rw-point.h"

typedef struct {
  RwPoint *p;
  int n;
  int capacity;
} RwLine;

/* The place on a line that is nearest to some point. */
typedef struct {
  RwPoint point;
  int segment; /* from vertex `segment` to the next */
  double t;    /* 0 to 1 within it */
  double station;
  double distance;
} RwPlace;

RwLine *rw_line_new (void);
RwLine *rw_line_new_from (const RwPoint *points, int n);
RwLine *rw_line_copy (const RwLine *self);
void rw_line_free (RwLine *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLine, rw_line_free)

/* An array that owns the lines put into it. */
GPtrArray *rw_lines_new (void);

void rw_line_add (RwLine *self, RwPoint point);
/* Adds @point unless it repeats the last vertex. */
void rw_line_add_distinct (RwLine *self, RwPoint point);
void rw_line_append (RwLine *self, const RwLine *other);
void rw_line_insert (RwLine *self, int index, RwPoint point);
void rw_line_remove (RwLine *self, int index);
void rw_line_reverse (RwLine *self);
void rw_line_translate (RwLine *self, RwPoint by);

static inline RwPoint
rw_line_last (const RwLine *self)
{
  return self->p[self->n - 1];
}

/* The first vertex for @end 0, the last for 1. */
static inline RwPoint
rw_line_end (const RwLine *self, int end)
{
  return self->p[end ? self->n - 1 : 0];
}

gboolean rw_line_equal (const RwLine *a, const RwLine *b);
/* The index of the first vertex that equals @point, or -1. */
int rw_line_find (const RwLine *self, RwPoint point);
double rw_line_length (const RwLine *self);
RwBox rw_line_bounds (const RwLine *self);
RwPoint rw_line_at (const RwLine *self, double station);
RwPlace rw_line_nearest (const RwLine *self, RwPoint point);
/* The unit tangent at vertex @index, over @reach vertices on either side. */
RwPoint rw_line_tangent (const RwLine *self, int index, int reach);
/* The unit vector out of @end (0 or 1), over the last @length of the line. */
RwPoint rw_line_outward (const RwLine *self, int end, double length);
/* The furthest that a point of @self lies from @other, sampled every @step. */
double rw_line_deviation (const RwLine *self, const RwLine *other, double step);

/* The part between two stations. */
RwLine *rw_line_cut (const RwLine *self, double from, double to);
/* Evenly spaced vertices at most @step apart, with both ends kept exactly. */
RwLine *rw_line_resample (const RwLine *self, double step);
/* Gaussian smoothing of evenly spaced vertices (@sigma counts vertices) that keeps the ends
 * and does not pull bends inwards. */
RwLine *rw_line_smooth (const RwLine *self, double sigma);
