/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-assessment.h"

#include "appearance/rw-evidence.h"
#include "grids/rw-filter.h"
#include "revise/old/rw-sighting.h"
#include "revise/rw-shift.h"
#include "scene/rw-blocks.h"

#define SPACING_M 10.0
#define WELL_OFF_M 5.0
#define CLEAR_AXIS 0.3
#define MEDIAN_TO_SIGMA 1.48
#define ELSEWHERE_M 45.0 /* a line this far off meets a road only by chance */
#define SHORTEST_M 1000.0
#define HELD_M 6.0    /* a way this near to a line is in the map */
#define AXIS_BAND_M 5 /* the evidence across an axis adds up to this */

/* What a street map is taken to be like, and for how many metres of evidence that counts. */
#define USUAL_ERROR_M 1.0
#define USUAL_DISPLACED 0.03
#define USUAL_WEIGHT_M 150.0
static const double USUALLY_HELD[RW_N_WAY_KINDS] = { 0.85, 0.2, 0.2, 0.02 };

G_STATIC_ASSERT (RW_N_WAY_KINDS == 4);

/* All in metres. */
typedef struct {
  double mapped;             /* for cars, where the ground shows */
  double seen, near, chance; /* of that: on a road, within reach of one, and on one if far off */
  double shown[RW_N_WAY_KINDS], held[RW_N_WAY_KINDS];
  GArray *offsets; /* one for each SPACING_M */
} Tally;

typedef struct {
  RwScene *scene;
  const RwOldMap *old;
  const RwGuides *guides;
  GArray *blocks;
  Tally *tallies;
} Job;

/* How far the nearest clear axis is, or NAN. */
static double
find_axis (RwProbe *evidence, RwWayKind kind, RwPoint point, RwPoint along, const RwLeeway *leeway)
{
  enum {
    REACH = (int) RW_REALIGN_REACH_M
  };
  double axis[2 * REACH + 1], nearest = NAN;

  for (int k = -REACH; k <= REACH; k++)
    axis[k + REACH] =
        rw_sighting_axis_at (evidence, kind, rw_step (point, rw_left (along), k), along);
  for (int k = 1 - REACH; k < REACH; k++) {
    const double *at = axis + k + REACH;
    if (*at < CLEAR_AXIS || *at < at[-1] || *at < at[1] || abs (k) > leeway->reach[k < 0])
      continue;
    nearest = fmin (nearest, fabs (k + rw_peak_offset (at[-1], *at, at[1])));
  }
  return nearest;
}

static void
tally_place (Tally *tally, RwView *view, const RwSurroundings *around, guint way, RwPoint point,
             RwPoint along)
{
  RwWayKind kind = rw_surroundings_get (around, way)->kind;
  RwCause cover = rw_sighting_find_cover (view, point, along);
  if (cover == RW_CAUSE_NO_DATA || cover == RW_CAUSE_CLOUD)
    return;

  RwLeeway leeway = rw_surroundings_get_leeway (around, &view->evidence, way, point, along);
  double offset = find_axis (&view->evidence, kind, point, along, &leeway);
  tally->mapped += SPACING_M;
  tally->seen +=
      SPACING_M * (rw_sighting_support_at (&view->evidence, kind, point, along) > RW_SEEN);
  for (int side = -1; side <= 1; side += 2)
    tally->chance += SPACING_M / 2 *
                     (rw_sighting_support_at (&view->evidence, kind,
                                              rw_step (point, rw_left (along), side * ELSEWHERE_M),
                                              along) > RW_SEEN);
  if (isfinite (offset)) {
    tally->near += SPACING_M;
    g_array_append_val (tally->offsets, offset);
  }
}

static void
tally_lines (const Job *job, Tally *tally, RwView *view, const RwSurroundings *around, RwBox block)
{
  for (guint i = 0; i < around->ways->len; i++) {
    const RwMapped *way = rw_surroundings_get (around, i);
    if (way->is_settled || (way->kind != RW_WAY_STREET && way->kind != RW_WAY_UNKNOWN))
      continue;

    g_autoptr (RwLine) points = rw_line_resample (way->road->line, SPACING_M);
    for (int k = 1; k < points->n; k++) {
      RwPoint middle = rw_mix (points->p[k - 1], points->p[k], 0.5);
      if (rw_box_contains (block, middle) && rw_guides_is_within (job->guides, middle))
        tally_place (tally, view, around, i, middle, rw_towards (points->p[k - 1], points->p[k]));
    }
  }
}

static void
tally_ways (const Job *job, Tally *tally, RwView *view, const RwSurroundings *around, RwBox block)
{
  const RwGrid *cells = rw_mosaic_get_grid (view->evidence.mosaic);
  RwCellRange range = rw_grid_range (cells, block);
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();

  for (guint i = 0; i < around->ways->len; i++)
    g_ptr_array_add (lines, rw_surroundings_get (around, i)->road->line);

  g_autoptr (RwPlane) distance = rw_plane_new_distance (rw_grid_covering (block, cells->step),
                                                        lines, HELD_M + 2 * cells->step);
  for (int y = range.y0; y <= range.y1; y += 2)
    for (int x = range.x0 + y % 4 / 2; x <= range.x1; x += 2) {
      const float *cell = rw_probe_cell (&view->evidence, x, y);
      RwPoint point = rw_grid_to_ground (cells, x, y);
      float sum = 0;
      int kind = 0;

      for (int k = 0; cell && k < RW_N_WAY_KINDS; k++) {
        sum += cell[RW_EVIDENCE_AXIS_OF + k];
        kind = cell[RW_EVIDENCE_AXIS_OF + k] > cell[RW_EVIDENCE_AXIS_OF + kind] ? k : kind;
      }
      /* The mouth of a driveway is near a mapped street, and is not mapped for that. */
      if (sum < 0.5 ||
          (kind != RW_WAY_STREET && cell[RW_EVIDENCE_NEAR_OF + RW_WAY_STREET] > 0.25) ||
          !rw_guides_is_within (job->guides, point) || !rw_guides_is_territory (job->guides, point))
        continue;

      double metres = sum * rw_square (2 * cells->step) / AXIS_BAND_M;
      tally->shown[kind] += metres;
      tally->held[kind] += metres * (rw_plane_sample (distance, point, 0) <
                                     (kind == RW_WAY_STREET ? HELD_M : HELD_M - cells->step));
    }
}

static gboolean
tally_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  RwBox block = g_array_index (job->blocks, RwBox, index);
  g_auto (RwSurroundings) around = rw_surroundings_find (job->old, block);
  g_auto (RwView) view = rw_view_new (job->scene);

  if (around.ways->len == 0)
    return TRUE;
  if (!rw_mosaic_prepare (view.evidence.mosaic, block, error))
    return FALSE;
  tally_lines (job, &job->tallies[index], &view, &around, block);
  tally_ways (job, &job->tallies[index], &view, &around, block);
  return rw_view_check (&view, error);
}

static void
add_tally (Tally *sum, const Tally *tally)
{
  sum->mapped += tally->mapped;
  sum->seen += tally->seen;
  sum->near += tally->near;
  sum->chance += tally->chance;
  for (int k = 0; k < RW_N_WAY_KINDS; k++) {
    sum->shown[k] += tally->shown[k];
    sum->held[k] += tally->held[k];
  }
  g_array_append_vals (sum->offsets, tally->offsets->data, tally->offsets->len);
}

/* A map that fits its imagery has far more of its length on roads than it would have by chance. */
static RwCause
find_refusal (const Tally *sum, gboolean is_shifted, gboolean datum_is_guessed)
{
  if (datum_is_guessed && (is_shifted || sum->seen <= 0.5 * sum->mapped))
    return RW_CAUSE_UNKNOWN_DATUM;
  return sum->mapped >= SHORTEST_M && sum->seen < 0.3 * sum->mapped &&
                 sum->seen < 2 * sum->chance + 0.05 * sum->mapped && sum->near < 0.6 * sum->mapped
             ? RW_CAUSE_MAP_FAR_OFF
             : RW_CAUSE_NONE;
}

static double
temper (double part, double whole, double usual)
{
  return (part + usual * USUAL_WEIGHT_M) / (whole + USUAL_WEIGHT_M);
}

static void
conclude (const Tally *sum, RwAssessment *self)
{
  double *offsets = (double *) sum->offsets->data, well_off = 0;
  int n = (int) sum->offsets->len;

  for (int i = 0; i < n; i++)
    well_off += SPACING_M * (offsets[i] > WELL_OFF_M);
  self->error = temper (n ? sum->near * MEDIAN_TO_SIGMA * rw_quantile (offsets, n, 0.5) : 0,
                        sum->near, USUAL_ERROR_M);
  self->displaced = temper (well_off, sum->near, USUAL_DISPLACED);
  for (int k = 0; k < RW_N_WAY_KINDS; k++)
    self->holds[k] = temper (sum->held[k], sum->shown[k], USUALLY_HELD[k]);
}

gboolean
rw_assess (RwScene *scene, const RwOldMap *old, const RwGuides *guides, gboolean datum_is_guessed,
           RwAssessment *result, const RwProgress *progress, GError **error)
{
  g_autoptr (GArray) blocks = rw_revise_choose_samples (old->map, old->area);
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (double));
  g_autofree Tally *tallies = g_new0 (Tally, blocks->len);
  Job job = { .scene = scene, .old = old, .guides = guides, .blocks = blocks, .tallies = tallies };
  Tally sum = { .offsets = offsets };

  for (guint i = 0; i < blocks->len; i++)
    tallies[i].offsets = g_array_new (FALSE, FALSE, sizeof (double));

  gboolean done = rw_blocks_run ((int) blocks->len, tally_block, &job, progress, error);
  for (guint i = 0; i < blocks->len; i++) {
    add_tally (&sum, &tallies[i]);
    g_array_unref (tallies[i].offsets);
  }
  result->refusal = find_refusal (&sum, rw_norm (old->shift) > 0, datum_is_guessed);
  conclude (&sum, result);
  g_debug ("of %.0f m, %.0f m are seen, %.0f m near and %.0f m by chance; error %.2f m, displaced "
           "%.3f; holds %.2f %.2f %.2f %.2f",
           sum.mapped, sum.seen, sum.near, sum.chance, result->error, result->displaced,
           result->holds[0], result->holds[1], result->holds[2], result->holds[3]);
  return done;
}

static double
odds (double share)
{
  return share / (1 - share);
}

/* Streets are lacking because they are new. If other ways are built at the same rate, what the map
 * lacks of them beyond that rate was left out on purpose; hence the ratio of the odds. */
RwSpecification
rw_assessment_specify (const RwAssessment *self, RwWayKinds kinds)
{
  RwSpecification specification = { .barred = kinds ? RW_WAYS_ALL & ~kinds : 0 };
  double streets = fmax (self->holds[RW_WAY_STREET], 0.5);

  for (int k = 0; k < RW_N_WAY_KINDS; k++) {
    gboolean in_full = kinds ? (kinds & RW_WAY_BIT (k)) != 0 : k == RW_WAY_STREET;
    double holds = kinds ? 0 : self->holds[k];

    specification.sought[k] = in_full ? 1 : (float) fmin (1, holds / streets);
    specification.chance[k] = in_full ? 1 : (float) fmin (1, odds (holds) / odds (streets));
  }
  return specification;
}

GVariant *
rw_assessment_to_variant (const RwAssessment *self)
{
  return g_variant_new (RW_ASSESSMENT_VARIANT, self->refusal, self->error, self->displaced,
                        self->holds[0], self->holds[1], self->holds[2], self->holds[3]);
}

RwAssessment
rw_assessment_from_variant (GVariant *variant)
{
  RwAssessment self;
  guchar refusal;

  g_variant_get (variant, RW_ASSESSMENT_VARIANT, &refusal, &self.error, &self.displaced,
                 &self.holds[0], &self.holds[1], &self.holds[2], &self.holds[3]);
  self.refusal = refusal < RW_N_CAUSES ? refusal : RW_CAUSE_NONE;
  return self;
}
