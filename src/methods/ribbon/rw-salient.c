/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "geometry/rw-geometry.h"
#include "rw-ribbon-roads.h"
#include "rw-ribbon.h"
#include "rw-steger.h"

#define COARSE_M 1.3 /* the paper has 2 m, at which a lane of 3 m is no line */
#define SHORTEST_LINE_M 14.0
#define CONSTANT_OVER_M 24.0  /* on either side of a vertex */
#define LEAST_HOLDING 0.6     /* of the vertices there */
#define DETAIL_ALLOWANCE 0.25 /* less, where markings or cars line the road */
#define ROUGHEST 0.045        /* grey levels from one vertex to the next: a pavement is even */
#define MAPPED_HOLDING 0.3    /* enough where the old map has a road */
#define DRIVEWAY_SHARE 0.15   /* of the vertices, at most */
#define SHADOW 0.4            /* a strip that is darker is cast by a hedge or a roof */
#define SAME_ROAD_M 5.0
#define LEAST_LOG_ODDS 0.6
#define SALIENT_LOG_ODDS 0.0 /* enough for a ribbon whose width is constant throughout */

/* Roofs and drives are ribbons too, so more is asked among buildings. */
static const double SHORTEST_SALIENT_M[RW_N_CONTEXTS] = { 40, 50, 60 };

static void
road_free (gpointer data)
{
  rw_line_free (((RwRibbonRoad *) data)->line);
  g_free (data);
}

GPtrArray *
rw_ribbon_roads_new (void)
{
  return g_ptr_array_new_with_free_func (road_free);
}

void
rw_ribbon_roads_add (GPtrArray *roads, RwLine *line, double width, int polarity)
{
  g_ptr_array_add (roads,
                   g_memdup2 (&(RwRibbonRoad){ .line = line, .width = width, .polarity = polarity },
                              sizeof (RwRibbonRoad)));
}

static RwLine *
smooth (const RwLine *line)
{
  g_autoptr (RwLine) even = rw_line_resample (line, RW_RIBBON_SPACING_M);
  return rw_line_smooth (even, 3);
}

static double
share_holding (const RwRibbon *ribbon, int first, int last, double width)
{
  int holding = 0;

  for (int i = first; i <= last; i++)
    holding += rw_ribbon_holds (ribbon, i, width);
  return (double) holding / (last - first + 1);
}

static gboolean
is_pavement (RwProbe *grey, const RwLine *centre)
{
  double sum = 0, before = 0, mean = 0, level;

  for (int i = 0; i < centre->n; i++) {
    rw_grey_profile (grey, RW_GREY, centre->p[i], rw_point (1, 0), 1, 1, &level);
    sum += i ? fmin (fabs (level - before), 3 * ROUGHEST) : 0; /* a car counts little */
    before = level;
    mean += level / centre->n;
  }
  return sum < ROUGHEST * (centre->n - 1) && mean > SHADOW;
}

static gboolean
is_taken (const GPtrArray *roads, const RwLine *line)
{
  RwBox bounds = rw_box_grow (rw_line_bounds (line), SAME_ROAD_M);
  int near = 0;

  for (guint k = 0; k < roads->len; k++) {
    const RwLine *other = ((const RwRibbonRoad *) roads->pdata[k])->line;
    for (int i = 0, n = rw_box_overlaps (bounds, rw_line_bounds (other)) ? line->n : 0; i < n;
         i += 2)
      near += 2 * (rw_line_nearest (other, line->p[i]).distance < SAME_ROAD_M);
  }
  return 3 * near > line->n;
}

static double
share_of_driveways (RwProbe *grey, const RwRibbon *ribbon, int first, int last, double width)
{
  int count = 0;

  for (int i = first; i <= last && width > 0; i++)
    count += !rw_ribbon_holds (ribbon, i, width) &&
             rw_context_has_driveway (grey, ribbon->centre->p[i],
                                      rw_line_tangent (ribbon->centre, i, 2), width);
  return fmin ((double) count / (last - first + 1), DRIVEWAY_SHARE);
}

static gboolean
is_constant_at (const RwRibbonScene *scene, const RwRibbon *ribbon, int vertex, double least)
{
  int reach = (int) (CONSTANT_OVER_M / RW_RIBBON_SPACING_M), from = MAX (0, vertex - reach),
      to = MIN (ribbon->centre->n - 1, vertex + reach);
  double width = rw_ribbon_get_width (ribbon, from, to),
         lack = least - share_holding (ribbon, from, to, width);

  return lack <= 0 || (lack <= DRIVEWAY_SHARE &&
                       lack <= share_of_driveways (scene->grey, ribbon, from, to, width));
}

/* Section 5.3: the stretches of @ribbon whose width is constant. */
static void
add_constant_stretches (const RwRibbonScene *scene, const RwRibbon *ribbon, gboolean is_mapped,
                        GPtrArray *roads)
{
  int n = ribbon->centre->n, first = 0;
  double whole = rw_ribbon_get_width (ribbon, 0, n - 1);
  double details = scene->detail && whole > 0
                       ? rw_context_measure_details (scene->detail, ribbon->centre, whole)
                       : 0,
         least = is_mapped ? MAPPED_HOLDING : LEAST_HOLDING - DETAIL_ALLOWANCE * details;

  for (int i = 0; i <= n; i++) {
    if (i < n && is_constant_at (scene, ribbon, i, least))
      continue;

    int last = i - 1;
    double width = last > first ? rw_ribbon_get_width (ribbon, first, last) : 0;
    while (first < last && !rw_ribbon_holds (ribbon, first, width))
      first++;
    while (first < last && !rw_ribbon_holds (ribbon, last, width))
      last--;
    if (last > first) {
      g_autoptr (RwLine) line = rw_line_new_from (ribbon->centre->p + first, last - first + 1);
      RwContext context = rw_context_at (scene->regions, line->p[line->n / 2]);
      double length = rw_line_length (line);

      if ((is_mapped ? length >= SHORTEST_LINE_M
                     : length >= SHORTEST_SALIENT_M[context] && is_pavement (scene->grey, line)) &&
          !is_taken (roads, line))
        rw_ribbon_roads_add (roads, rw_line_cut (line, RW_RIBBON_CURL_M, length - RW_RIBBON_CURL_M),
                             width, ribbon->polarity);
    }
    first = i + 1;
  }
}

/* The evidence has the last word on the line, and a constant width lowers what it must say. */
static void
add_if_supported (const RwRibbonScene *scene, const RwLine *proposal, gboolean is_mapped,
                  GPtrArray *roads)
{
  g_autoptr (RwLine) line = rw_ridge_fit (scene->evidence, proposal, RW_PIN_NONE);
  double log_odds = rw_ridge_log_odds (scene->evidence, line);
  if (log_odds < SALIENT_LOG_ODDS || is_taken (roads, line))
    return;

  g_auto (RwRibbon) ribbon = rw_ribbon_grow (scene->grey, line, 0);
  int last = ribbon.centre->n - 1;
  double width = rw_ribbon_get_width (&ribbon, 0, last),
         support = share_holding (&ribbon, 0, last, width);
  if (support < 0.3)
    width = rw_grey_measure_width (scene->grey, line);
  if (scene->detail && log_odds < LEAST_LOG_ODDS && width > 0)
    support = fmax (support, rw_context_measure_details (scene->detail, line, width));
  if (is_mapped || log_odds >= LEAST_LOG_ODDS + support * (SALIENT_LOG_ODDS - LEAST_LOG_ODDS))
    rw_ribbon_roads_add (roads, g_steal_pointer (&line), width, ribbon.polarity);
}

static void
verify (const RwRibbonScene *scene, const RwLine *line, int polarity, gboolean is_mapped,
        GPtrArray *roads)
{
  if (scene->evidence) {
    add_if_supported (scene, line, is_mapped, roads);
  } else {
    g_auto (RwRibbon) ribbon = rw_ribbon_grow (scene->fine, line, polarity);
    add_constant_stretches (scene, &ribbon, is_mapped, roads);
  }
}

/* An old road is a hypothesis like a line of the coarse scale, and a likelier one. */
static void
verify_old_roads (const RwRibbonScene *scene, GPtrArray *roads)
{
  guint before = roads->len;

  for (guint i = 0; scene->old_roads && i < scene->old_roads->len; i++) {
    g_autoptr (GPtrArray) pieces = rw_line_clip (scene->old_roads->pdata[i], scene->window);

    for (guint k = 0; k < pieces->len; k++) {
      if (rw_line_length (pieces->pdata[k]) < SHORTEST_LINE_M)
        continue;

      g_autoptr (RwLine) line = smooth (pieces->pdata[k]);
      verify (scene, line, 0, TRUE, roads);
    }
  }
  for (guint i = before; i < roads->len; i++)
    ((RwRibbonRoad *) roads->pdata[i])->is_mapped = TRUE;
}

static RwPlane *
read_coarse (const RwRibbonScene *scene, GError **error)
{
  G_STATIC_ASSERT (RW_EVIDENCE_AXIS == 0);
  if (scene->evidence)
    return rw_mosaic_read_first (scene->evidence->mosaic, scene->window, 1, error);

  g_autoptr (RwPlane) plane = rw_mosaic_read (scene->grey->mosaic, scene->window, error);
  if (!plane)
    return NULL;

  RwPlane *coarse =
      rw_plane_new (rw_grid_covering (scene->window, fmax (COARSE_M, plane->grid.step)), 1);
  for (int y = 0; y < coarse->grid.height; y++)
    for (int x = 0; x < coarse->grid.width; x++)
      *rw_plane_at (coarse, x, y) =
          rw_plane_sample (plane, rw_grid_to_ground (&coarse->grid, x, y), RW_GREY);
  return coarse;
}

static int
compare_lengths (gconstpointer a, gconstpointer b)
{
  return (*(RwLine *const *) b)->n - (*(RwLine *const *) a)->n;
}

GPtrArray *
rw_ribbon_find_salient (const RwRibbonScene *scene, const RwProgress *progress, GError **error)
{
  g_return_val_if_fail (scene, NULL);

  /* Streets, then wide roads; bright, then dark. */
  static const RwStegerOptions in_grey[] = { { 1.5, 1, 0.015, 0.05 },
                                             { 1.5, -1, 0.02, 0.06 },
                                             { 3, 1, 0.02, 0.05 },
                                             { 3, -1, 0.02, 0.06 } },
                               in_evidence[] = { { 1.2, 1, 0.025, 0.07 } };
  const RwStegerOptions *passes = scene->evidence ? in_evidence : in_grey;
  int n = scene->evidence ? G_N_ELEMENTS (in_evidence) : G_N_ELEMENTS (in_grey);
  g_autoptr (RwPlane) coarse = read_coarse (scene, error);
  g_autoptr (GPtrArray) roads = rw_ribbon_roads_new ();

  /* Grey levels find few roads, so there the old map leads. On evidence it fills in. */
  if (!scene->evidence)
    verify_old_roads (scene, roads);
  for (int pass = 0; coarse && pass < n; pass++) {
    g_autoptr (GPtrArray) lines = rw_steger_find (coarse, &passes[pass]);
    g_ptr_array_sort (lines, compare_lengths);
    for (guint i = 0; i < lines->len; i++) {
      if (rw_line_length (lines->pdata[i]) <
          (scene->evidence ? SHORTEST_LINE_M : SHORTEST_SALIENT_M[RW_CONTEXT_OPEN]))
        continue;
      if (!rw_progress_report (progress, (pass + (double) i / lines->len) / n, error))
        return NULL;
      g_autoptr (RwLine) line = smooth (lines->pdata[i]);
      verify (scene, line, passes[pass].polarity, FALSE, roads);
    }
  }
  if (scene->evidence)
    verify_old_roads (scene, roads);
  return coarse ? g_steal_pointer (&roads) : NULL;
}
