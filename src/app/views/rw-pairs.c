/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-pairs.h"

#include "rw-crs.h"
#include "rw-pens.h"

#include <glib/gi18n.h>

static RwLine *
points_of (const RwPairs *self, RwSide side)
{
  return side == RW_SIDE_FRAME ? self->control.frame : self->control.ground;
}

static const char *
name_of (const RwPairs *self)
{
  return self->name ? self->name : _ ("Point pairs");
}

void
rw_pairs_clear (RwPairs *self)
{
  rw_control_clear (&self->control);
  g_clear_pointer (&self->name, g_free);
}

void
rw_pairs_reset (RwPairs *self, const char *ground_crs)
{
  rw_pairs_clear (self);
  *self = (RwPairs){ { rw_line_new (), rw_line_new (), g_strdup (ground_crs) }, .held = -1 };
}

gboolean
rw_pairs_load (RwPairs *self, const char *path, const char *ground_crs, GError **error)
{
  RwPairs loaded = { .name = g_strdup (path), .held = -1, .placed = TRUE };
  gboolean fits = rw_control_load (&loaded.control, path, ground_crs, error) &&
                  rw_control_fit (&loaded.control, path, &loaded.to_ground, &loaded.misfit, error);

  rw_pairs_clear (fits ? self : &loaded);
  if (fits)
    *self = loaded;
  return fits;
}

gboolean
rw_pairs_convert (RwPairs *self, const char *ground_crs, GError **error)
{
  g_autoptr (RwTransform) transform =
      rw_transform_new (self->control.ground_crs, ground_crs, name_of (self), NULL);

  if (!transform ||
      !rw_transform_points (transform, self->control.ground->p, self->control.ground->n))
    self->control.ground->n = 0; /* they were for another part of the world */
  g_free (self->control.ground_crs);
  self->control.ground_crs = g_strdup (ground_crs);
  return rw_pairs_fit (self, error);
}

void
rw_pairs_press (RwPairs *self, RwSide side, RwPoint at, double reach)
{
  RwLine *points = points_of (self, side);

  for (self->held = 0; self->held < points->n; self->held++)
    if (rw_distance (points->p[self->held], at) < reach)
      return;
  rw_line_add (points, at);
  self->last = side;
}

void
rw_pairs_drag (RwPairs *self, RwSide side, RwPoint at)
{
  if (self->held >= 0 && self->held < points_of (self, side)->n)
    points_of (self, side)->p[self->held] = at;
}

void
rw_pairs_take_back (RwPairs *self)
{
  int surplus = self->control.frame->n - self->control.ground->n;
  RwLine *points = points_of (self, surplus > 0   ? RW_SIDE_FRAME
                                    : surplus < 0 ? RW_SIDE_GROUND
                                                  : self->last);

  points->n = MAX (0, points->n - 1);
}

gboolean
rw_pairs_fit (RwPairs *self, GError **error)
{
  gboolean enough = MIN (self->control.frame->n, self->control.ground->n) >= RW_FEWEST_PAIRS;

  self->held = -1;
  self->placed = enough && rw_control_fit (&self->control, name_of (self), &self->to_ground,
                                           &self->misfit, error);
  return self->placed || !enough;
}

void
rw_pairs_draw (const RwPairs *self, RwSide side, cairo_t *cr, const RwViewport *view)
{
  const RwLine *points = points_of (self, side);

  for (int i = 0; i < points->n; i++) {
    g_autofree char *number = g_strdup_printf ("%d", i + 1);
    rw_draw_mark (cr, view, points->p[i], RW_MARK_SEED);
    if (rw_box_contains (rw_box_grow (rw_viewport_get_bounds (view), view->scale), points->p[i]))
      rw_draw_label (cr, view,
                     rw_add (rw_viewport_to_screen (view, points->p[i]), rw_point (6, -6)), number);
  }
}
