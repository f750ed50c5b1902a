/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-draw-profile.h"

#include "rw-pens.h"

#include <glib/gi18n.h>

#define LEFT_PX 70.0
#define RIGHT_PX 16.0
#define TOP_PX 34.0
#define BOTTOM_PX 30.0
#define LEAST_RANGE_M 2.0
#define SIGMAS 2.0
#define X_TICK_PX 220.0 /* at most */
#define Y_TICK_PX 60.0

/* The pens draw on a view whose ground is its own pixels, with y upwards. */
typedef struct {
  RwViewport view;
  double length, lowest, highest;
  RwBox plot;
} Chart;

static RwPoint
place (const Chart *self, double station, double z)
{
  return rw_point (self->plot.x0 + (self->plot.x1 - self->plot.x0) * station / self->length,
                   self->plot.y0 +
                       (self->plot.y1 - self->plot.y0) *
                           CLAMP ((z - self->lowest) / (self->highest - self->lowest), 0, 1));
}

static void
draw_tick (cairo_t *cr, const Chart *self, RwPoint from, RwPoint to, RwPoint label_offset,
           double metres)
{
  g_autofree char *text = g_strdup_printf (_ ("%g m"), metres);
  RwPoint a = rw_viewport_to_screen (&self->view, from),
          b = rw_viewport_to_screen (&self->view, to);

  cairo_set_source_rgba (cr, 1, 1, 1, 0.16);
  cairo_rectangle (cr, round (a.x), round (b.y), fmax (1, round (b.x - a.x)),
                   fmax (1, round (a.y - b.y)));
  cairo_fill (cr);
  rw_draw_label (cr, &self->view, rw_add (a, label_offset), text);
}

static void
draw_axes (cairo_t *cr, const Chart *self)
{
  double along = rw_round_length (self->length * X_TICK_PX / (self->plot.x1 - self->plot.x0)),
         up = rw_round_length ((self->highest - self->lowest) * Y_TICK_PX /
                               (self->plot.y1 - self->plot.y0));

  for (int i = 0; i * along <= self->length; i++)
    draw_tick (cr, self, place (self, i * along, self->lowest),
               place (self, i * along, self->highest), rw_point (-16, BOTTOM_PX - 4), i * along);
  for (int i = (int) ceil (self->lowest / up); i * up <= self->highest; i++)
    draw_tick (cr, self, place (self, 0, i * up), place (self, self->length, i * up),
               rw_point (6 - LEFT_PX, 9), i * up);
}

static void
draw_precision (cairo_t *cr, const Chart *self, const RwHeightProfile *profile,
                const double *stations)
{
  int n = profile->plan->n;

  for (int k = 0; k < 2 * n; k++) {
    int i = k < n ? k : 2 * n - 1 - k;
    RwPoint at = rw_viewport_to_screen (
        &self->view,
        place (self, stations[i], profile->z[i] + (k < n ? SIGMAS : -SIGMAS) * profile->sigma[i]));
    cairo_line_to (cr, at.x, at.y);
  }
  cairo_set_source_rgba (cr, 1, 0.4, 0.88, 0.35);
  cairo_fill (cr);
}

/* The stretches of @z that are finite, and whose @fixed, if given, is @wanted. */
static void
draw_stretches (cairo_t *cr, const Chart *self, const double *stations, const double *z, int n,
                const gboolean *fixed, gboolean wanted, RwPen pen)
{
  g_autoptr (RwLine) line = rw_line_new ();

  for (int i = 0; i <= n; i++) {
    if (i < n && isfinite (z[i]))
      rw_line_add (line, place (self, stations[i], z[i]));
    if (i == n || !isfinite (z[i]) || (fixed && !fixed[i] != !wanted)) {
      rw_draw_line (cr, &self->view, line, pen);
      line->n = 0;
    }
  }
}

void
rw_draw_profile (cairo_t *cr, int width, int height, const RwHeightProfile *profile)
{
  Chart self = { { { width / 2.0, height / 2.0 }, 1, width, height },
                 0,
                 INFINITY,
                 -INFINITY,
                 { LEFT_PX, BOTTOM_PX, width - RIGHT_PX, height - TOP_PX } };
  int n = profile->plan ? profile->plan->n : 0;
  g_autofree double *stations = g_new0 (double, n + 1);

  for (int i = 0; i < n; i++) {
    stations[i] = self.length += i ? rw_distance (profile->plan->p[i - 1], profile->plan->p[i]) : 0;
    self.lowest = fmin (self.lowest, fmin (profile->z[i], profile->terrain[i]));
    self.highest = fmax (self.highest, fmax (profile->z[i], profile->terrain[i]));
  }
  cairo_set_source_rgb (cr, 0.14, 0.14, 0.15);
  cairo_paint (cr);
  rw_draw_label (cr, &self.view, rw_point (6, 26),
                 n ? _ ("Height: pink, with a band of ±2σ; red dots where the frames cannot fix "
                        "it. White dashes: the terrain model.")
                   : _ ("Height profile"));
  if (self.length == 0 || rw_box_is_empty (self.plot))
    return;

  double margin = fmax (LEAST_RANGE_M / 2, 0.1 * (self.highest - self.lowest));
  self.lowest -= margin;
  self.highest += margin;
  draw_axes (cr, &self);
  if (profile->sigma)
    draw_precision (cr, &self, profile, stations);
  draw_stretches (cr, &self, stations, profile->terrain, n, NULL, TRUE, RW_PEN_GUIDE);
  draw_stretches (cr, &self, stations, profile->z, n, profile->fixed, TRUE, RW_PEN_DRAFT);
  draw_stretches (cr, &self, stations, profile->z, n, profile->fixed, FALSE, RW_PEN_REMOVED);
}
