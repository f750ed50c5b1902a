/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-road.h"

#include <glib/gi18n.h>

const char *const rw_origin_names[] = { "source",  "hand",        "track",  "snake",
                                        "wire",    "phase-field", "revise", "ribbon",
                                        "snake3d", "motion",      NULL };
const char *const rw_travel_names[] = { "unknown", "forward", "both", NULL };
const char *const rw_status_names[] = { "unchanged", "edited", "moved", "added", "removed", NULL };

int
rw_names_find (const char *const *names, const char *name, int otherwise)
{
  for (int i = 0; names[i]; i++)
    if (g_strcmp0 (names[i], name) == 0)
      return i;
  return otherwise;
}

RwRoad *
rw_road_new (RwLine *line, RwOrigin origin)
{
  g_return_val_if_fail (line != NULL, NULL);

  RwRoad *self = g_atomic_rc_box_new0 (RwRoad);
  self->line = line;
  self->bounds = rw_line_bounds (line);
  self->origin = origin;
  self->way = RW_WAY_UNKNOWN;
  self->status = origin == RW_ORIGIN_SOURCE ? RW_STATUS_UNCHANGED : RW_STATUS_ADDED;
  return self;
}

static RwRoad *
successor (const RwRoad *self, RwLine *line, RwStatus status)
{
  RwRoad *next = rw_road_new (line, self->origin);

  next->id = self->id;
  next->source = self->source;
  next->values = self->values ? g_ptr_array_ref (self->values) : NULL;
  next->status = MAX (self->status, status);
  next->width = self->width;
  next->confidence = self->confidence;
  next->traffic = self->traffic;
  next->way = self->way;
  next->verdict = self->verdict;
  next->cause = self->cause;
  next->other_tags = g_strdup (self->other_tags);
  return next;
}

RwRoad *
rw_road_copy (const RwRoad *self, RwStatus status)
{
  g_return_val_if_fail (self != NULL, NULL);

  RwRoad *copy = successor (self, rw_line_copy (self->line), status);
  copy->native = self->native ? rw_line_copy (self->native) : NULL;
  copy->z = g_memdup2 (self->z, self->line->n * sizeof (double));
  copy->m = g_memdup2 (self->m, self->line->n * sizeof (double));
  return copy;
}

RwRoad *
rw_road_judge (const RwRoad *self, RwVerdict verdict, RwCause cause)
{
  RwRoad *copy = rw_road_copy (self, RW_STATUS_UNCHANGED);

  copy->verdict = verdict;
  copy->cause = cause;
  return copy;
}

static gboolean
same_numbers (const double *a, const double *b, int n)
{
  return !a == !b && (!a || memcmp (a, b, n * sizeof *a) == 0);
}

gboolean
rw_road_is_only_judged (const RwRoad *self, const RwRoad *judged)
{
  return self->values == judged->values && self->status == judged->status &&
         self->source == judged->source && self->origin == judged->origin &&
         self->width == judged->width && self->confidence == judged->confidence &&
         self->way == judged->way && self->traffic.travel == judged->traffic.travel &&
         self->traffic.volume == judged->traffic.volume &&
         self->traffic.speed == judged->traffic.speed &&
         g_strcmp0 (self->other_tags, judged->other_tags) == 0 &&
         rw_line_equal (self->line, judged->line) &&
         same_numbers (self->z, judged->z, self->line->n) &&
         same_numbers (self->m, judged->m, self->line->n);
}

/* Whether @to is @from with some vertices dragged, as opposed to a piece of it or a line with other
 * vertices. */
static gboolean
corresponds (const RwLine *from, const RwLine *to)
{
  if (from->n != to->n)
    return FALSE;
  for (int i = 0; i < to->n; i++)
    if (!rw_same (from->p[i], to->p[i]) &&
        rw_line_nearest (from, to->p[i]).distance <= RW_ON_ROAD_M)
      return FALSE;
  return rw_same (from->p[0], to->p[0]) || rw_same (rw_line_last (from), rw_line_last (to));
}

static double *
carry_over (const double *values, const RwLine *from, const RwLine *to)
{
  if (!values || corresponds (from, to))
    return g_memdup2 (values, to->n * sizeof *values);

  double *result = g_new (double, to->n);
  for (int i = 0; i < to->n; i++) {
    RwPlace place = rw_line_nearest (from, to->p[i]);
    double a = values[place.segment], b = values[place.segment + 1];
    result[i] = place.t == 0 ? a : place.t == 1 ? b : a + place.t * (b - a);
  }
  if (rw_same (rw_line_last (from), rw_line_last (to)))
    result[to->n - 1] = values[from->n - 1]; /* a ring's end is not its start */
  return result;
}

RwRoad *
rw_road_reshape (const RwRoad *self, RwLine *line, RwStatus status)
{
  g_return_val_if_fail (self && line, NULL);

  RwRoad *next = successor (self, line, status);
  next->z = carry_over (self->z, self->line, line);
  next->m = carry_over (self->m, self->line, line);
  return next;
}

static double *
get_stations (const RwLine *line)
{
  double *stations = g_new0 (double, line->n);

  for (int i = 1; i < line->n; i++)
    stations[i] = stations[i - 1] + rw_distance (line->p[i - 1], line->p[i]);
  return stations;
}

static double
interpolate (const double *stations, const double *values, int first, int last, double station)
{
  while (first + 1 < last && stations[first + 1] < station)
    first++;

  double step = stations[first + 1] - stations[first];
  return step > 0 ? values[first] +
                        (station - stations[first]) / step * (values[first + 1] - values[first])
                  : values[first];
}

static double *
spread_over (const double *values, const RwLine *from, const RwLine *to)
{
  if (!values)
    return NULL;

  g_autofree double *old = get_stations (from);
  g_autofree double *new = get_stations (to);
  double *result = g_new (double, to->n);
  int old_anchor = 0, new_anchor = 0;

  result[0] = values[0];
  for (int i = 1; i < to->n; i++) {
    int same = i == to->n - 1 ? from->n - 1 : old_anchor + 1;
    while (same < from->n - 1 && !rw_same (from->p[same], to->p[i]))
      same++;
    if (same == from->n - 1 && i < to->n - 1)
      continue;

    double span = new[i] - new[new_anchor];
    for (int k = new_anchor + 1; k < i; k++) {
      double share = span > 0 ? (new[k] - new[new_anchor]) / span : 0;
      result[k] = interpolate (old, values, old_anchor, same,
                               old[old_anchor] + share * (old[same] - old[old_anchor]));
    }
    result[i] = values[same];
    old_anchor = same;
    new_anchor = i;
  }
  return result;
}

RwRoad *
rw_road_move (const RwRoad *self, RwLine *line, RwStatus status)
{
  g_return_val_if_fail (self && line, NULL);

  if (corresponds (self->line, line))
    return rw_road_reshape (self, line, status);

  RwRoad *next = successor (self, line, status);
  next->z = spread_over (self->z, self->line, line);
  next->m = spread_over (self->m, self->line, line);
  return next;
}

RwRoad *
rw_road_ref (RwRoad *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
road_clear (gpointer data)
{
  RwRoad *self = data;
  rw_line_free (self->line);
  rw_line_free (self->native);
  g_free (self->z);
  g_free (self->m);
  g_free (self->other_tags);
  g_clear_pointer (&self->values, g_ptr_array_unref);
}

void
rw_road_unref (RwRoad *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, road_clear);
}

GPtrArray *
rw_roads_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) rw_road_unref);
}

GPtrArray *
rw_roads_get_lines (const GPtrArray *roads)
{
  GPtrArray *lines = g_ptr_array_sized_new (roads->len);
  for (guint i = 0; i < roads->len; i++)
    g_ptr_array_add (lines, ((const RwRoad *) roads->pdata[i])->line);
  return lines;
}

RwBox
rw_roads_get_bounds (const GPtrArray *roads)
{
  RwBox bounds = RW_BOX_EMPTY;
  for (guint i = 0; i < roads->len; i++)
    bounds = rw_box_union (bounds, ((const RwRoad *) roads->pdata[i])->bounds);
  return bounds;
}

const char *
rw_road_get_value (const RwRoad *self, int field)
{
  return self->values && field >= 0 && (guint) field < self->values->len
             ? self->values->pdata[field]
             : NULL;
}

const char *
rw_status_get_label (RwStatus status)
{
  static const char *const labels[RW_N_STATUSES] = { N_ ("unchanged"), N_ ("edited"), N_ ("moved"),
                                                     N_ ("added"), N_ ("removed") };
  return _ (labels[status]);
}
