/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "lines/rw-centre-lines.h"
#include "lines/rw-repair.h"
#include "rw-ribbon-roads.h"
#include "rw-ribbon.h"

#define LONGEST_GAP_M 110.0
#define LONGEST_BRANCH_M 45.0 /* from an end to the side of another road */
#define JUNCTION_M 16.0       /* edges vanish within this of a junction, so it needs no proof */
#define END_REACH_M 8.0       /* a branch that lands this near to an end takes that end */
#define WIDEST_TURN (45 * RW_DEGREE)
#define OUTWARD_M 14.0
#define LEAST_DETOUR 2.5 /* the way round through the network, over the gap's length */
#define USUAL_WIDTH_M 7.0
#define LEAST_EXPLAINED 0.7 /* of a gap: by a constant width, or by what hides it */
#define MOST_DOUBT 35.0     /* metres of gap, each weighed by -ln of its evidence */
#define EXPLAINED_DOUBT 70.0
#define LOOSE_LOG_ODDS 1.0
/* The paper has no such rule, as its images are of open country. Among buildings, most short
 * ribbons that join nothing are roofs. */
#define SMALLEST_NETWORK_M 50.0
#define SMALLEST_GREY_NETWORK_M 140.0

/* How much of a gap shadow and crowns may explain. */
static const double MOST_HIDDEN[RW_N_CONTEXTS] = { 0.6, 1, 0.5 };

typedef struct {
  RwPoint from, to;
  RwPoint out, in; /* the directions of travel at both */
  gboolean to_end;
  RwContext context;
  double cost, width;
  int polarity;
} Gap;

static RwLine *
line_at (const GPtrArray *roads, guint i)
{
  return ((RwRibbonRoad *) roads->pdata[i])->line;
}

static GHashTable *
count_ends (const GPtrArray *roads)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();

  for (guint i = 0; i < roads->len; i++)
    g_ptr_array_add (lines, line_at (roads, i));
  return rw_count_ends (lines);
}

/* The metres through the network from the end @from to each end of each road, up to @most. */
static double *
measure_routes (const GPtrArray *roads, RwPoint from, double most)
{
  double *metres = g_new0 (double, 2 * (gsize) roads->len + 1);
  g_autofree gboolean *done = g_new0 (gboolean, 2 * (gsize) roads->len + 1);

  for (guint i = 0; i < 2 * roads->len; i++)
    metres[i] = INFINITY;
  for (double reached = 0; reached < most;) {
    guint next = 2 * roads->len;
    for (guint i = 0; i < 2 * roads->len; i++)
      if (!done[i] && rw_same (rw_line_end (line_at (roads, i / 2), (int) (i % 2)), from)) {
        done[i] = TRUE;
        metres[i] = reached;
        metres[i ^ 1] = fmin (metres[i ^ 1], reached + rw_line_length (line_at (roads, i / 2)));
      }
    reached = INFINITY;
    for (guint i = 0; i < 2 * roads->len; i++)
      if (!done[i] && metres[i] < reached)
        reached = metres[next = i];
    if (next < 2 * roads->len)
      from = rw_line_end (line_at (roads, next / 2), (int) (next % 2));
  }
  return metres;
}

/* Steger, Mayer and Radig's test: a gap matters if the network makes a long way round it. */
static gboolean
saves_a_detour (const GPtrArray *roads, const Gap *gap)
{
  double most = LEAST_DETOUR * rw_distance (gap->from, gap->to) + JUNCTION_M;
  g_autofree double *metres = measure_routes (roads, gap->from, most);

  for (guint i = 0; i < roads->len; i++) {
    if (fmin (metres[2 * i], metres[2 * i + 1]) >= most ||
        rw_line_find (line_at (roads, i), gap->to) < 0)
      continue;
    double station = rw_line_nearest (line_at (roads, i), gap->to).station;
    if (fmin (metres[2 * i] + station,
              metres[2 * i + 1] + rw_line_length (line_at (roads, i)) - station) < most)
      return FALSE;
  }
  return TRUE;
}

/* The best gap from @gap's end to @other, by its length and its turns. */
static void
propose (GArray *gaps, Gap gap, const RwRibbonRoad *other)
{
  const RwLine *line = other->line;
  Gap best = { .cost = INFINITY };

  for (int k = 0; k < line->n; k++) {
    RwPoint way = rw_towards (gap.from, line->p[k]);
    double length = rw_distance (gap.from, line->p[k]), ahead = rw_dot (gap.out, way);
    gboolean is_end = k == 0 || k == line->n - 1;
    if (length == 0 || length > LONGEST_GAP_M ||
        (ahead < cos (WIDEST_TURN) && length > END_REACH_M / 2))
      continue;

    gap.to = line->p[k];
    gap.in = is_end ? rw_scale (rw_line_outward (line, k > 0, OUTWARD_M), -1) : way;
    gap.to_end = is_end && rw_dot (gap.in, way) > cos (WIDEST_TURN);
    gap.cost = length * (1 + 4 * (1 - ahead)) * (gap.to_end ? 0.7 : 1);
    if ((gap.to_end || length < LONGEST_BRANCH_M) && gap.cost < best.cost)
      best = gap;
  }
  if (best.to_end && best.width > 0 && other->width > 0)
    best.width = (best.width + other->width) / 2;
  if (best.cost < INFINITY)
    g_array_append_val (gaps, best);
}

/* Junctions first; then the open country, and from there the other regions. */
static int
compare_gaps (gconstpointer a, gconstpointer b)
{
  const Gap *x = a, *y = b;
  double first = x->cost * (1 + 0.25 * x->context), second = y->cost * (1 + 0.25 * y->context);
  return (first > second) - (first < second);
}

static GArray *
find_gaps (const RwRibbonScene *scene, const GPtrArray *roads)
{
  GArray *gaps = g_array_new (FALSE, FALSE, sizeof (Gap));
  g_autofree RwBox *bounds = g_new0 (RwBox, roads->len + 1);

  for (guint i = 0; i < roads->len; i++)
    bounds[i] = rw_box_grow (rw_line_bounds (line_at (roads, i)), LONGEST_GAP_M);
  for (guint i = 0; i < 2 * roads->len; i++) {
    const RwRibbonRoad *road = roads->pdata[i / 2];
    Gap gap = { .from = rw_line_end (road->line, (int) (i % 2)),
                .out = rw_line_outward (road->line, (int) (i % 2), OUTWARD_M),
                .width = road->width,
                .polarity = road->polarity };
    gap.context = rw_context_at (scene->regions, gap.from);
    for (guint k = 0; k < roads->len; k++)
      if (k != i / 2 && rw_box_contains (bounds[k], gap.from))
        propose (gaps, gap, roads->pdata[k]);
  }
  g_array_sort (gaps, compare_gaps);
  return gaps;
}

/* A cubic that leaves and arrives as the roads run. */
static RwLine *
draw_across (const Gap *gap)
{
  double length = rw_distance (gap->from, gap->to);
  RwPoint in = gap->to_end ? gap->in : rw_towards (gap->from, gap->to);
  RwLine *line = rw_line_new_from (&gap->from, 1);
  int pieces = (int) (length / RW_RIBBON_SPACING_M);

  for (int k = 1; k < pieces; k++)
    rw_line_add (line, rw_hermite (gap->from, rw_scale (gap->out, length), gap->to,
                                   rw_scale (in, length), (double) k / pieces));
  rw_line_add (line, gap->to);
  return line;
}

static gboolean
is_explained (const RwRibbonScene *scene, const Gap *gap, const RwRibbon *ribbon, double width,
              gboolean *shows)
{
  const RwLine *centre = ribbon->centre;
  /* Grey salient roads are cut short of their ends. That plain road says nothing of the gap. */
  int first = scene->evidence ? 0 : (int) (RW_RIBBON_CURL_M / RW_RIBBON_SPACING_M);
  int n = centre->n - first - (gap->to_end ? first : (int) (JUNCTION_M / 2 / RW_RIBBON_SPACING_M));
  int holding = 0, hidden = 0;
  double level;

  rw_grey_profile (scene->grey, RW_GREY_SMOOTH, rw_step (gap->from, gap->out, -OUTWARD_M / 2),
                   gap->out, 1, 1, &level);
  for (int i = first; i < first + n; i++)
    if (rw_ribbon_holds (ribbon, i, width))
      holding++;
    else
      hidden += rw_context_hides (scene->grey, centre->p[i], rw_line_tangent (centre, i, 1), level);
  *shows = 2 * holding > n;
  return holding + fmin (hidden, MOST_HIDDEN[gap->context] * n) >= LEAST_EXPLAINED * n;
}

/* The non-salient road across @gap, or NULL. Unlike rw_repair_network, the paper proposes gaps by
 * the way round through the network, and verifies them with a ziplock ribbon. */
static RwLine *
verify (const RwRibbonScene *scene, const Gap *gap)
{
  double width = gap->width > 0 ? gap->width : USUAL_WIDTH_M, doubt = 0;
  g_autoptr (RwLine) line = draw_across (gap);

  if (rw_line_length (line) < JUNCTION_M)
    return g_steal_pointer (&line);
  if (scene->evidence) {
    rw_line_free (line);
    line = rw_repair_find_bridge (scene->evidence, gap->from, gap->to, &doubt);
    if (doubt <= MOST_DOUBT || doubt > EXPLAINED_DOUBT)
      return doubt <= MOST_DOUBT ? g_steal_pointer (&line) : NULL;
  }

  g_auto (RwRibbon) ribbon = rw_ribbon_zip (scene->fine, line, width, gap->polarity);
  gboolean shows;
  if (!is_explained (scene, gap, &ribbon, width, &shows))
    return NULL;
  /* Where the road is mostly hidden, the ribbon has followed the edges of what hides it. */
  return scene->evidence || !shows ? g_steal_pointer (&line) : g_steal_pointer (&ribbon.centre);
}

static gboolean
crosses_any (const GPtrArray *roads, const RwLine *line)
{
  RwBox bounds = rw_line_bounds (line);
  double t;

  for (guint r = 0; r < roads->len; r++) {
    const RwLine *other = line_at (roads, r);
    for (int k = 1; k < other->n; k++)
      for (int i = 3; i < line->n - 2 &&
                      rw_box_overlaps (bounds, rw_box_spanning (other->p[k - 1], other->p[k]));
           i++)
        if (rw_segments_cross (line->p[i - 1], line->p[i], other->p[k - 1], other->p[k], &t))
          return TRUE;
  }
  return FALSE;
}

/* Makes the vertex @point an end of roads. Returns it, or an end that is near enough. */
static RwPoint
make_junction (GPtrArray *roads, RwPoint point, RwPoint other_end)
{
  for (guint i = 0; i < roads->len; i++) {
    RwRibbonRoad *road = roads->pdata[i];
    int k = rw_line_find (road->line, point), nearer = 2 * k >= road->line->n;
    if (k < 0)
      continue;
    RwPoint end = rw_line_end (road->line, nearer);
    if (rw_distance (end, point) < END_REACH_M && !rw_same (end, other_end))
      return end;
    if (k > 0 && k < road->line->n - 1) {
      rw_ribbon_roads_add (roads, rw_line_new_from (road->line->p + k, road->line->n - k),
                           road->width, road->polarity);
      ((RwRibbonRoad *) roads->pdata[roads->len - 1])->is_mapped = road->is_mapped;
      road->line->n = k + 1;
    }
    break;
  }
  return point;
}

void
rw_ribbon_close_gaps (const RwRibbonScene *scene, GPtrArray *roads)
{
  g_return_if_fail (scene && roads);

  g_autoptr (GArray) gaps = find_gaps (scene, roads);
  g_autoptr (GHashTable) ends = count_ends (roads);

  for (guint i = 0; i < gaps->len; i++) {
    const Gap *gap = &g_array_index (gaps, Gap, i);
    RwLine *line = rw_ends_at (ends, gap->from) == 1 && saves_a_detour (roads, gap)
                       ? verify (scene, gap)
                       : NULL;
    if (!line || crosses_any (roads, line)) {
      rw_line_free (line);
      continue;
    }

    RwPoint junction = make_junction (roads, gap->to, gap->from);
    while (line->n > 2 &&
           rw_distance (line->p[line->n - 2], junction) < 1.5 * rw_distance (gap->to, junction))
      line->n--;
    line->p[line->n - 1] = junction;
    rw_ribbon_roads_add (roads, line, gap->width, gap->polarity);
    g_hash_table_unref (ends);
    ends = count_ends (roads);
  }
}

void
rw_ribbon_prune (const RwRibbonScene *scene, GPtrArray *roads)
{
  g_return_if_fail (scene && roads);

  double smallest = scene->evidence ? SMALLEST_NETWORK_M : SMALLEST_GREY_NETWORK_M;

  for (int pass = 0; pass < 2 && scene->evidence; pass++) {
    g_autoptr (GHashTable) ends = count_ends (roads);
    for (guint i = roads->len; i-- > 0;) {
      const RwLine *line = line_at (roads, i);
      if ((rw_ends_at (ends, line->p[0]) == 1 || rw_ends_at (ends, rw_line_last (line)) == 1) &&
          rw_ridge_log_odds (scene->evidence, line) < LOOSE_LOG_ODDS)
        g_ptr_array_remove_index (roads, i);
    }
  }
  for (guint i = roads->len; i-- > 0;) {
    if (((const RwRibbonRoad *) roads->pdata[i])->is_mapped)
      continue;

    g_autofree double *metres = measure_routes (roads, line_at (roads, i)->p[0], smallest);
    double total = 0;
    for (guint k = 0; k < roads->len; k++)
      total += metres[2 * k] < INFINITY ? rw_line_length (line_at (roads, k)) : 0;
    if (total < smallest)
      g_ptr_array_remove_index (roads, i);
  }
}
