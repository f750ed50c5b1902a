/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-line.h"

#include <string.h>

RwLine *
rw_line_new (void)
{
  return g_new0 (RwLine, 1);
}

RwLine *
rw_line_new_from (const RwPoint *points, int n)
{
  RwLine *self = rw_line_new ();
  self->p = g_memdup2 (points, n * sizeof *points);
  self->n = self->capacity = n;
  return self;
}

RwLine *
rw_line_copy (const RwLine *self)
{
  return rw_line_new_from (self->p, self->n);
}

void
rw_line_free (RwLine *self)
{
  if (self)
    g_free (self->p);
  g_free (self);
}

GPtrArray *
rw_lines_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) rw_line_free);
}

void
rw_line_add (RwLine *self, RwPoint point)
{
  if (self->n == self->capacity) {
    self->capacity = MAX (8, 2 * self->capacity);
    self->p = g_renew (RwPoint, self->p, self->capacity);
  }
  self->p[self->n++] = point;
}

void
rw_line_add_distinct (RwLine *self, RwPoint point)
{
  if (self->n == 0 || !rw_same (rw_line_last (self), point))
    rw_line_add (self, point);
}

void
rw_line_append (RwLine *self, const RwLine *other)
{
  for (int i = 0; i < other->n; i++)
    rw_line_add_distinct (self, other->p[i]);
}

void
rw_line_insert (RwLine *self, int index, RwPoint point)
{
  rw_line_add (self, point);
  memmove (self->p + index + 1, self->p + index, (self->n - 1 - index) * sizeof point);
  self->p[index] = point;
}

void
rw_line_remove (RwLine *self, int index)
{
  self->n--;
  memmove (self->p + index, self->p + index + 1, (self->n - index) * sizeof *self->p);
}

void
rw_line_reverse (RwLine *self)
{
  for (int i = 0, j = self->n - 1; i < j; i++, j--) {
    RwPoint kept = self->p[i];
    self->p[i] = self->p[j];
    self->p[j] = kept;
  }
}

void
rw_line_translate (RwLine *self, RwPoint by)
{
  for (int i = 0; i < self->n; i++)
    self->p[i] = rw_add (self->p[i], by);
}

gboolean
rw_line_equal (const RwLine *a, const RwLine *b)
{
  if (a->n != b->n)
    return FALSE;
  for (int i = 0; i < a->n; i++)
    if (!rw_same (a->p[i], b->p[i]))
      return FALSE;
  return TRUE;
}

int
rw_line_find (const RwLine *self, RwPoint point)
{
  for (int i = 0; i < self->n; i++)
    if (rw_same (self->p[i], point))
      return i;
  return -1;
}

double
rw_line_length (const RwLine *self)
{
  double length = 0;
  for (int i = 1; i < self->n; i++)
    length += rw_distance (self->p[i - 1], self->p[i]);
  return length;
}

RwBox
rw_line_bounds (const RwLine *self)
{
  RwBox box = RW_BOX_EMPTY;
  for (int i = 0; i < self->n; i++)
    box = rw_box_include (box, self->p[i]);
  return box;
}

RwPoint
rw_line_at (const RwLine *self, double station)
{
  if (station <= 0)
    return self->p[0];
  for (int i = 1; i < self->n; i++) {
    double length = rw_distance (self->p[i - 1], self->p[i]);
    if (station < length)
      return rw_mix (self->p[i - 1], self->p[i], station / length);
    station -= length;
  }
  return rw_line_last (self);
}

RwPlace
rw_line_nearest (const RwLine *self, RwPoint point)
{
  RwPlace best = { .point = self->p[0], .distance = rw_distance (self->p[0], point) };
  double station = 0;

  for (int i = 0; i + 1 < self->n; i++) {
    RwPoint a = self->p[i], b = self->p[i + 1];
    double t = rw_segment_parameter (a, b, point), length = rw_distance (a, b);
    RwPoint foot = t == 1 ? b : rw_mix (a, b, t);
    double distance = rw_distance (foot, point);
    if (distance < best.distance)
      best = (RwPlace){
        .point = foot, .segment = i, .t = t, .station = station + t * length, .distance = distance
      };
    station += length;
  }
  return best;
}

RwPoint
rw_line_tangent (const RwLine *self, int index, int reach)
{
  return rw_towards (self->p[MAX (index - reach, 0)], self->p[MIN (index + reach, self->n - 1)]);
}

RwPoint
rw_line_outward (const RwLine *self, int end, double length)
{
  return rw_towards (rw_line_at (self, end ? rw_line_length (self) - length : length),
                     rw_line_end (self, end));
}

double
rw_line_deviation (const RwLine *self, const RwLine *other, double step)
{
  g_autoptr (RwLine) dense = rw_line_resample (self, step);
  double worst = 0;
  for (int i = 0; i < dense->n; i++)
    worst = fmax (worst, rw_line_nearest (other, dense->p[i]).distance);
  return worst;
}

RwLine *
rw_line_cut (const RwLine *self, double from, double to)
{
  const double epsilon = 1e-6; /* a vertex this near to a cut is the cut */
  RwLine *part = rw_line_new ();
  RwPoint first = rw_line_at (self, from), last = rw_line_at (self, to);
  double station = 0;

  rw_line_add (part, first);
  for (int i = 0; i < self->n; i++) {
    station += i ? rw_distance (self->p[i - 1], self->p[i]) : 0;
    if (fabs (station - from) <= epsilon)
      part->p[0] = self->p[i];
    else if (fabs (station - to) <= epsilon)
      last = self->p[i];
    else if (station > from && station < to)
      rw_line_add (part, self->p[i]);
  }
  rw_line_add (part, last);
  return part;
}

RwLine *
rw_line_resample (const RwLine *self, double step)
{
  RwLine *even = rw_line_new ();
  double length = rw_line_length (self), passed = 0;
  int pieces = MAX (1, (int) ceil (length / step)), next = 1;

  rw_line_add (even, self->p[0]);
  for (int i = 1; i < self->n; i++) {
    double size = rw_distance (self->p[i - 1], self->p[i]);
    for (; next < pieces && next * length / pieces < passed + size; next++)
      rw_line_add (even,
                   rw_mix (self->p[i - 1], self->p[i], (next * length / pieces - passed) / size));
    passed += size;
  }
  rw_line_add (even, rw_line_last (self));
  return even;
}

/* Beyond an end the line continues as its own point reflection, which holds the end in place. */
static RwPoint
extended (const RwLine *self, int i)
{
  int last = self->n - 1;
  if (i < 0)
    return rw_mix (self->p[MIN (-i, last)], self->p[0], 2);
  if (i > last)
    return rw_mix (self->p[MAX (2 * last - i, 0)], self->p[last], 2);
  return self->p[i];
}

static RwLine *
blur (const RwLine *self, double sigma)
{
  RwLine *result = rw_line_copy (self);
  int reach = MIN ((int) ceil (3 * sigma), self->n - 1);
  g_autofree double *weight = g_new (double, reach + 1);
  double total = 0;

  for (int k = 0; k <= reach; k++) {
    weight[k] = exp (-0.5 * rw_square (k / sigma));
    total += k ? 2 * weight[k] : weight[k];
  }
  for (int i = 1; i + 1 < self->n; i++)
    for (int k = -reach; k <= reach; k++)
      result->p[i] = rw_step (result->p[i], rw_sub (extended (self, i + k), self->p[i]),
                              weight[ABS (k)] / total);
  return result;
}

RwLine *
rw_line_smooth (const RwLine *self, double sigma)
{
  RwLine *once = blur (self, sigma);
  g_autoptr (RwLine) twice = blur (once, sigma);

  /* The second pass shrinks a bend as much as the first did, so its effect is added back. */
  for (int i = 1; i + 1 < self->n; i++)
    once->p[i] = rw_mix (twice->p[i], once->p[i], 2);
  return once;
}
