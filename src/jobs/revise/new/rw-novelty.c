/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-novelty.h"

#include "appearance/rw-evidence.h"
#include "appearance/rw-grey.h"
#include "revise/rw-confidence.h"

#include <glib/gi18n.h>

#define SPACING_M 3.0
#define MEETS_M 2.0
#define JUNCTION_M 6.0
#define ALONGSIDE_M 16.0
#define SAME_PAVEMENT_M 9.0 /* what runs this near to a road is a lane or a bay of that road */
#define LEAST_PROBABILITY 0.003
#define PLAINLY_THERE 0.5 /* log odds at which a way that the map leaves out is still listed */
#define SHORTEST_LEFT_OUT_M 20.0
#define LEAST_CANDIDATE 0.25

static double
log_odds (double p)
{
  return log ((p + LEAST_PROBABILITY) / (1 - fmin (p, 1) + LEAST_PROBABILITY));
}

/* The mouth of a side road has the evidence of the road that it leaves, and is left out. */
static RwNovelty
read_along (const RwSearch *search, const RwLine *line, const float *chance, float *kinds)
{
  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  int margin = MIN ((int) (JUNCTION_M / SPACING_M), points->n / 3);
  double share = 1.0 / (points->n - 2 * margin);
  RwNovelty self = { .length = rw_line_length (line), .displaced = search->assessment->displaced };

  for (int i = margin; i < points->n - margin; i++) {
    float cell[RW_EVIDENCE_CHANNELS];
    const float *cover = cell + RW_EVIDENCE_COVER;
    double wanted = 0, any = 0;

    rw_probe_read (&search->view->evidence, points->p[i], cell);
    for (int k = 0; k < RW_N_WAY_KINDS; k++) {
      wanted += chance[k] * cell[RW_EVIDENCE_NEAR_OF + k];
      any += cell[RW_EVIDENCE_NEAR_OF + k];
      kinds[k] += (float) share * cell[RW_EVIDENCE_AXIS_OF + k];
    }
    self.wanted += share * log_odds (wanted);
    self.any += share * log_odds (any);
    self.no_road += share * fmaxf (fmaxf (cover[RW_COVER_RAILWAY], cover[RW_COVER_BUILDING]),
                                   fmaxf (cover[RW_COVER_WATER], cover[RW_COVER_CLOUD]));
  }
  return self;
}

double
rw_novelty_get_chance (const RwSearch *search, const RwLine *line)
{
  float kinds[RW_N_WAY_KINDS] = { 0 };
  return rw_sigmoid (read_along (search, line, search->specification.chance, kinds).wanted);
}

static double
measure_alongside (const RwSearch *search, const RwLine *line, double reach)
{
  g_autoptr (RwLine) points = rw_line_resample (line, 2 * SPACING_M);
  int count = 0;

  for (int i = 0; i < points->n; i++) {
    g_autoptr (GArray) found = rw_surroundings_find_beside (search->around, G_MAXUINT, points->p[i],
                                                            rw_line_tangent (points, i, 1), reach);
    gboolean beside = FALSE;

    for (guint k = 0; k < found->len; k++) {
      const RwMapped *way =
          rw_surroundings_get (search->around, g_array_index (found, RwBeside, k).way);
      beside |= way->kind != RW_WAY_PATH && way->verdict != RW_VERDICT_GONE;
    }
    count += beside;
  }
  return (double) count / points->n;
}

/* Whether @tip is the end of an old road that no other meets there, and @out leads on into it. */
static gboolean
continues (const RwSearch *search, const RwRoad *road, RwPoint tip, RwPoint out)
{
  g_autoptr (GArray) near = rw_surroundings_query (search->around, rw_box_around (tip, 0));
  int end = rw_same (rw_line_last (road->line), tip);

  for (guint i = 0; i < near->len; i++) {
    const RwMapped *other = rw_surroundings_get (search->around, g_array_index (near, guint, i));
    if (other->road->id != road->id && other->kind != RW_WAY_PATH &&
        rw_line_find (other->road->line, tip) >= 0)
      return FALSE;
  }
  return rw_same (rw_line_end (road->line, end), tip) &&
         rw_dot (out, rw_line_outward (road->line, end, 2 * JUNCTION_M)) < -G_SQRT2 / 2;
}

static void
count_ends (const RwSearch *search, const RwLine *line, const GPtrArray *others, RwNovelty *self)
{
  for (int end = 0; end < 2; end++) {
    RwPoint tip = rw_line_end (line, end);
    const RwRoad *road = rw_search_find_road_at (search, tip);
    gboolean meets = rw_search_leads_on (search, line, end);

    for (guint i = 0; i < others->len && !meets; i++)
      meets =
          others->pdata[i] != line && rw_line_nearest (others->pdata[i], tip).distance < MEETS_M;
    self->loose += !meets;
    if (road && road->id && road->way != RW_WAY_PATH) {
      self->joined++;
      self->continues |= continues (search, road, tip, rw_line_outward (line, end, 2 * JUNCTION_M));
    }
  }
}

static char *
explain (const RwSuggestion *addition, gboolean is_candidate, gboolean is_barred)
{
  static const char *const seen[] = {
    [RW_WAY_STREET] = N_ ("The imagery shows a street that the map lacks."),
    [RW_WAY_SERVICE] = N_ ("The imagery shows a service road that the map lacks."),
    [RW_WAY_TRACK] = N_ ("The imagery shows a track that the map lacks."),
    [RW_WAY_PATH] = N_ ("The imagery shows a path that the map lacks."),
    [RW_WAY_UNKNOWN] = N_ ("The imagery shows a road that the map lacks."),
  };
  const char *first = is_candidate
                          ? _ ("The map lacks this candidate, and the imagery confirms it.")
                          : _ (seen[addition->way]);

  if (addition->group == RW_GROUP_WANTED)
    return g_strdup (first);
  return g_strjoin (" ", first,
                    addition->group == RW_GROUP_BEYOND ? _ ("It lies beyond the map’s territory.")
                    : is_barred                        ? _ ("This kind of way was not asked for.")
                                : _ ("This map leaves out most ways of this kind."),
                    NULL);
}

static void
describe (RwSuggestion *addition, const RwNovelty *novelty, const float *kinds)
{
  float all = 1e-6F;

  for (int k = 0; k < RW_N_WAY_KINDS; k++)
    all += kinds[k];
  for (int k = 0; k < RW_N_WAY_KINDS; k++)
    addition->traits[k] = 1.5F * kinds[k] / all;
  addition->traits[RW_N_WAY_KINDS] = (float) (0.3 * log2 (novelty->length));
  addition->traits[RW_N_WAY_KINDS + 1] = (float) (0.15 * novelty->any);
  addition->traits[RW_N_WAY_KINDS + 2] = (float) (0.25 * (novelty->joined - novelty->loose));
  addition->traits[RW_N_WAY_KINDS + 3] = (float) (novelty->alongside + 2 * novelty->no_road);
}

static RwWayKind
find_likeliest (const float *kinds)
{
  int best = 0;

  for (int k = 1; k < RW_N_WAY_KINDS; k++)
    best = kinds[k] > kinds[best] ? k : best;
  return best;
}

gboolean
rw_novelty_judge (const RwSearch *search, RwSuggestion *addition, const RwCompany *company)
{
  static const float every[RW_N_WAY_KINDS] = { 1, 1, 1, 1 };
  const RwSpecification *specification = &search->specification;
  gboolean is_candidate = company->are_candidates;
  gboolean has_class = is_candidate && addition->way != RW_WAY_UNKNOWN,
           has_kinds = search->view->has_cover;
  float kinds[RW_N_WAY_KINDS] = { 0 };
  RwNovelty novelty = read_along (search, addition->line,
                                  has_class || !has_kinds ? every : specification->chance, kinds);

  novelty.alongside = measure_alongside (search, addition->line, ALONGSIDE_M);
  if (!is_candidate && novelty.alongside > 0.5 &&
      measure_alongside (search, addition->line, SAME_PAVEMENT_M) > 0.6)
    return FALSE;
  count_ends (search, addition->line, company->lines, &novelty);
  addition->confidence = is_candidate ? rw_confidence_of_candidate (&novelty, addition->line)
                                      : rw_confidence_of_novelty (&novelty, addition->line);
  gboolean is_listed =
      addition->confidence >= (is_candidate ? LEAST_CANDIDATE : RW_LEAST_CONFIDENCE);

  if (has_class)
    addition->confidence *= specification->sought[addition->way];
  else
    addition->way = has_kinds ? find_likeliest (kinds) : RW_WAY_UNKNOWN;

  gboolean is_barred = (specification->barred & RW_WAY_BIT (addition->way)) != 0;
  gboolean is_unusual =
      addition->way != RW_WAY_UNKNOWN && specification->sought[addition->way] < 0.5;
  if (is_barred || (is_unusual && addition->confidence < RW_REVISE_CONFIDENT))
    addition->group = RW_GROUP_LEFT_OUT;
  else if (rw_guides_share_in_territory (search->guides, addition->line) < 0.5)
    addition->group = RW_GROUP_BEYOND;
  if (!is_listed &&
      !(is_unusual && novelty.any > PLAINLY_THERE && novelty.length > SHORTEST_LEFT_OUT_M))
    return FALSE;

  g_autofree char *reason = explain (addition, is_candidate, is_barred);
  rw_suggestion_set_reason (addition, reason);
  describe (addition, &novelty, kinds);
  addition->width = rw_grey_measure_width (&search->view->finest_grey, addition->line);
  return TRUE;
}
