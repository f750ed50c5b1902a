/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Points, vectors and boxes in the plane. On the ground they are in metres, x east and y north,
 * and a heading is in radians, anticlockwise from east. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double x, y;
} RwPoint;

/* Empty while x0 > x1. */
typedef struct {
  double x0, y0, x1, y1;
} RwBox;

#define RW_BOX_EMPTY ((RwBox){ INFINITY, INFINITY, -INFINITY, -INFINITY })
#define RW_BOX_ALL ((RwBox){ -INFINITY, -INFINITY, INFINITY, INFINITY })
#define RW_DEGREE (G_PI / 180)

static inline double
rw_square (double v)
{
  return v * v;
}
static inline double
rw_sigmoid (double logit)
{
  return 1 / (1 + exp (-logit));
}

static inline RwPoint
rw_point (double x, double y)
{
  return (RwPoint){ x, y };
}
static inline RwPoint
rw_add (RwPoint a, RwPoint b)
{
  return rw_point (a.x + b.x, a.y + b.y);
}
static inline RwPoint
rw_sub (RwPoint a, RwPoint b)
{
  return rw_point (a.x - b.x, a.y - b.y);
}
static inline RwPoint
rw_scale (RwPoint a, double k)
{
  return rw_point (a.x * k, a.y * k);
}

/* from + k · direction */
static inline RwPoint
rw_step (RwPoint from, RwPoint direction, double k)
{
  return rw_add (from, rw_scale (direction, k));
}
static inline RwPoint
rw_mix (RwPoint a, RwPoint b, double t)
{
  return rw_step (a, rw_sub (b, a), t);
}
/* Hermite's cubic from @a at 0 to @b at 1, which leaves with the velocity @out and arrives with
 * @in. */
static inline RwPoint
rw_hermite (RwPoint a, RwPoint out, RwPoint b, RwPoint in, double t)
{
  return rw_step (rw_step (rw_mix (a, b, t * t * (3 - 2 * t)), out, t * (1 - t) * (1 - t)), in,
                  t * t * (t - 1));
}
static inline double
rw_dot (RwPoint a, RwPoint b)
{
  return a.x * b.x + a.y * b.y;
}
static inline double
rw_cross (RwPoint a, RwPoint b)
{
  return a.x * b.y - a.y * b.x;
}
static inline double
rw_norm (RwPoint a)
{
  return sqrt (rw_dot (a, a));
}
static inline double
rw_distance (RwPoint a, RwPoint b)
{
  return rw_norm (rw_sub (a, b));
}

/* Exact equality: what makes a vertex shared. */
static inline gboolean
rw_same (RwPoint a, RwPoint b)
{
  return a.x == b.x && a.y == b.y;
}

/* The unit vector from @a to @b; east where they coincide. */
static inline RwPoint
rw_towards (RwPoint a, RwPoint b)
{
  double length = rw_distance (a, b);
  return length > 0 ? rw_scale (rw_sub (b, a), 1 / length) : rw_point (1, 0);
}

/* @a turned a quarter anticlockwise. */
static inline RwPoint
rw_left (RwPoint a)
{
  return rw_point (-a.y, a.x);
}
static inline RwPoint
rw_direction (double heading)
{
  return rw_point (cos (heading), sin (heading));
}
static inline double
rw_heading (RwPoint a)
{
  return atan2 (a.y, a.x);
}

/* Where on the segment ab the point nearest to @p lies, from 0 to 1. */
static inline double
rw_segment_parameter (RwPoint a, RwPoint b, RwPoint p)
{
  RwPoint d = rw_sub (b, a);
  double size = rw_dot (d, d);
  double t = size > 0 ? rw_dot (rw_sub (p, a), d) / size : 0;
  return CLAMP (t, 0, 1);
}

static inline double
rw_segment_distance (RwPoint a, RwPoint b, RwPoint p)
{
  return rw_distance (p, rw_mix (a, b, rw_segment_parameter (a, b, p)));
}

/* Whether ab and cd meet in one point, and where on ab, from 0 to 1. */
static inline gboolean
rw_segments_cross (RwPoint a, RwPoint b, RwPoint c, RwPoint d, double *t)
{
  double area = rw_cross (rw_sub (b, a), rw_sub (d, c));
  if (area == 0)
    return FALSE;
  double u = rw_cross (rw_sub (c, a), rw_sub (b, a)) / area;
  *t = rw_cross (rw_sub (c, a), rw_sub (d, c)) / area;
  return *t >= 0 && *t <= 1 && u >= 0 && u <= 1;
}

static inline gboolean
rw_box_is_empty (RwBox b)
{
  return !(b.x0 <= b.x1 && b.y0 <= b.y1);
}
static inline RwBox
rw_box_around (RwPoint p, double radius)
{
  return (RwBox){ p.x - radius, p.y - radius, p.x + radius, p.y + radius };
}
static inline RwBox
rw_box_union (RwBox a, RwBox b)
{
  return (RwBox){ MIN (a.x0, b.x0), MIN (a.y0, b.y0), MAX (a.x1, b.x1), MAX (a.y1, b.y1) };
}
static inline RwBox
rw_box_intersection (RwBox a, RwBox b)
{
  return (RwBox){ MAX (a.x0, b.x0), MAX (a.y0, b.y0), MIN (a.x1, b.x1), MIN (a.y1, b.y1) };
}
static inline RwBox
rw_box_include (RwBox b, RwPoint p)
{
  return rw_box_union (b, rw_box_around (p, 0));
}
static inline RwBox
rw_box_spanning (RwPoint a, RwPoint b)
{
  return rw_box_include (rw_box_around (a, 0), b);
}
static inline RwBox
rw_box_grow (RwBox b, double by)
{
  return (RwBox){ b.x0 - by, b.y0 - by, b.x1 + by, b.y1 + by };
}
static inline gboolean
rw_box_overlaps (RwBox a, RwBox b)
{
  return !rw_box_is_empty (rw_box_intersection (a, b));
}
static inline gboolean
rw_box_contains (RwBox b, RwPoint p)
{
  return p.x >= b.x0 && p.x <= b.x1 && p.y >= b.y0 && p.y <= b.y1;
}
static inline RwPoint
rw_box_centre (RwBox b)
{
  return rw_point ((b.x0 + b.x1) / 2, (b.y0 + b.y1) / 2);
}

/* For hash tables whose keys are RwPoint pointers. */
static inline guint
rw_point_hash (gconstpointer key)
{
  const RwPoint *p = key;
  return (guint) ((guint64) llround (p->x * 64) * 73856093U ^
                  (guint64) llround (p->y * 64) * 19349663U);
}

static inline gboolean
rw_point_equal (gconstpointer a, gconstpointer b)
{
  return rw_same (*(const RwPoint *) a, *(const RwPoint *) b);
}
