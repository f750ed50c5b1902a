/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-profiles.h"

#include "appearance/rw-grey.h"
#include "grids/rw-filter.h"

#include <string.h>

#define WIDTH_SLACK_PX 4.0   /* e of equation 4 */
#define KEEP_CORRELATION 0.8 /* REFPROFILE */
#define CLICK_ERROR_M 1.0
#define MATCH_CORRELATION 0.9 /* OPTPROFILE */
#define LEAST_CONTRAST 0.3    /* of the reference's: correlation alone would match faint texture */
#define LEVEL_SLACK                                                                                \
  0.12 /* of the pavement's grey; nor does correlation tell a lawn from a road                     \
        */
#define ACROSS_WIDTHS 2.2
#define ALONG_WIDTHS 1.3
#define SEARCH 0.38      /* of the width, to either side */
#define WIDE_SEARCH 0.45 /* after a miss */
#define UPDATE_SHARE 0.1
#define OBSERVATION_SIGMA_PX 1.0 /* equation 11 */
#define SEARCH_TURN (8 * RW_DEGREE)

/* The paper stops after a number of jumps in a row, and one chance match starts the count again.
 * Here each jump adds 1 to a doubt, which matches pay off slowly. A weak match steers the filter,
 * but the line does not end on one, nor while there is doubt. */
#define WEAK_CORRELATION 0.8
#define WEAK_SIGMA_PX 1.5
#define WEAK_DOUBT 0.25
#define MATCH_CREDIT 0.7
#define MOST_DOUBT 5.5

enum {
  ACROSS = 21, /* samples */
  ALONG = 7,
  PROFILE = ACROSS + ALONG,
  SHIFTS = 13,
  TURNS = 3,
  EDGE_SAMPLES = 57,
  MOST_REMEMBERED = 64,
  MOST_STATIONS = 200,
};

const char *const rw_road_class_names[] = { "street", "lane", "highway", NULL };

/* In metres. The paper takes these from the USGS's standards; ours are looser, to suit any country.
 */
static const struct {
  double narrowest, widest;
} CLASSES[RW_N_ROAD_CLASSES] = {
  [RW_ROAD_CLASS_STREET] = { 4, 15 },
  [RW_ROAD_CLASS_LANE] = { 2, 7 },
  [RW_ROAD_CLASS_HIGHWAY] = { 10, RW_WIDEST_ROAD_M },
};

typedef struct {
  double width;
  double grey[PROFILE];
} Profile;

struct RwProfileMemory {
  GArray *profiles; /* the latest first */
};

RwProfileMemory *
rw_profile_memory_new (void)
{
  RwProfileMemory *self = g_new (RwProfileMemory, 1);
  self->profiles = g_array_new (FALSE, FALSE, sizeof (Profile));
  return self;
}

void
rw_profile_memory_free (RwProfileMemory *self)
{
  g_array_unref (self->profiles);
  g_free (self);
}

void
rw_profile_memory_forget (RwProfileMemory *self)
{
  g_array_set_size (self->profiles, 0);
}

static double
pixel_size (const RwProbe *grey)
{
  return rw_mosaic_get_layout (grey->mosaic)->step;
}

static RwLine *
stations (const RwProbe *grey, RwPoint start, RwPoint end)
{
  RwLine axis = { (RwPoint[]){ start, end }, 2, 2 };
  return rw_line_resample (&axis,
                           fmax (pixel_size (grey), rw_distance (start, end) / MOST_STATIONS));
}

/* The distance from the axis of the steepest place between @near and @far metres on @side. */
static double
steepest (const double *profile, double step, int side, double near, double far)
{
  const double *middle = profile + EDGE_SAMPLES / 2;
  double best = -1, distance = near;

  for (int k = MAX (2, (int) ceil (near / step)); k < EDGE_SAMPLES / 2 - 1 && k * step <= far;
       k++) {
    double slope[3];
    for (int j = 0; j < 3; j++)
      slope[j] = fabs (middle[side * (k + j)] - middle[side * (k + j - 2)]);
    if (slope[1] > best) {
      best = slope[1];
      distance = (k + rw_peak_offset (slope[0], slope[1], slope[2])) * step;
    }
  }
  return distance;
}

double
rw_profiles_estimate_width (RwProbe *grey, RwRoadClass class, RwPoint *start, RwPoint *end)
{
  g_autoptr (RwLine) axis = stations (grey, *start, *end);
  g_autofree double *profiles = g_new0 (double, (gsize) axis->n *EDGE_SAMPLES);
  g_autofree double *offsets = g_new (double, axis->n);
  RwPoint normal = rw_left (rw_towards (*start, *end));
  double step = (RW_WIDEST_ROAD_M + 2) / (EDGE_SAMPLES - 1), mean = 0;
  double nearest = CLASSES[class].narrowest / 2 - CLICK_ERROR_M,
         furthest = CLASSES[class].widest / 2 + CLICK_ERROR_M;
  int votes[2 * (int) RW_WIDEST_ROAD_M] = { 0 }, dominant = 0;

  /* Equations 2 and 3: the commonest width, in whole metres. */
  for (int i = 0; i < axis->n; i++) {
    double *profile = profiles + i * EDGE_SAMPLES;
    rw_grey_profile (grey, RW_GREY_SMOOTH, axis->p[i], normal, step, EDGE_SAMPLES, profile);
    int width = (int) lround (steepest (profile, step, 1, nearest, furthest) +
                              steepest (profile, step, -1, nearest, furthest));
    if (++votes[width] > votes[dominant])
      dominant = width;
  }

  /* Equation 4: again within tighter bounds, and the mean of that. */
  double slack = WIDTH_SLACK_PX * pixel_size (grey), near = fmax (nearest, (dominant - slack) / 2),
         far = fmin (furthest, (dominant + slack) / 2);
  for (int i = 0; i < axis->n; i++) {
    double left = steepest (profiles + i * EDGE_SAMPLES, step, 1, near, far),
           right = steepest (profiles + i * EDGE_SAMPLES, step, -1, near, far);
    mean += (left + right) / axis->n;
    offsets[i] = (left - right) / 2;
  }

  /* The paper takes the clicks as exact. A reference that is off centre would keep the whole line
   * off. */
  int half = axis->n / 2;
  double first = rw_quantile (offsets, half, 0.5),
         second = rw_quantile (offsets + half, axis->n - half, 0.5);
  *start = rw_step (*start, normal, 1.5 * first - 0.5 * second);
  *end = rw_step (*end, normal, 1.5 * second - 0.5 * first);
  return CLAMP (mean, CLASSES[class].narrowest, CLASSES[class].widest);
}

/* Section 4.5: across and along, as one profile. */
static Profile
extract (RwProbe *grey, RwPoint at, double heading, double width)
{
  Profile profile = { .width = width };
  RwPoint ahead = rw_direction (heading);

  rw_grey_profile (grey, RW_GREY_SMOOTH, at, rw_left (ahead), ACROSS_WIDTHS * width / (ACROSS - 1),
                   ACROSS, profile.grey);
  rw_grey_profile (grey, RW_GREY_SMOOTH, at, ahead, ALONG_WIDTHS * width / (ALONG - 1), ALONG,
                   profile.grey + ACROSS);
  return profile;
}

static void
mix_in (Profile *self, const Profile *other, double share)
{
  for (int k = 0; k < PROFILE; k++)
    self->grey[k] += share * (other->grey[k] - self->grey[k]);
}

/* REFPROFILE: the mean of the profiles that are like the mean of all. */
static Profile
make_reference (RwProbe *grey, RwPoint start, RwPoint end, double width)
{
  g_autoptr (RwLine) axis = stations (grey, start, end);
  Profile all = { .width = width }, kept = all;
  int n_kept = 0;

  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < axis->n; i++) {
      Profile profile = extract (grey, axis->p[i], rw_heading (rw_sub (end, start)), width);
      if (pass == 0)
        mix_in (&all, &profile, 1.0 / (i + 1));
      else if (rw_correlation (profile.grey, all.grey, PROFILE) >= KEEP_CORRELATION)
        mix_in (&kept, &profile, 1.0 / ++n_kept);
    }
  return n_kept ? kept : all;
}

typedef struct {
  RwObserver base;
  RwProfileMemory *memory;
  RwProbe *grey;
  gboolean has_missed;
  double doubt;
} Observer;

typedef struct {
  double correlation;
  RwPoint at;
  double heading;
} Match;

static double
contrast (const Profile *profile)
{
  double low = INFINITY, high = -INFINITY;
  for (int k = 0; k < PROFILE; k++) {
    low = MIN (low, profile->grey[k]);
    high = MAX (high, profile->grey[k]);
  }
  return high - low;
}

/* The grey level of the pavement. */
static double
level (const Profile *profile)
{
  double sum = 0;
  for (int k = ACROSS; k < PROFILE; k++)
    sum += profile->grey[k];
  return sum / ALONG;
}

/* Equation 9: the shift and turn near the prediction that match @reference best. */
static Match
search (Observer *self, RwParticle predicted, const Profile *reference)
{
  double step = (self->has_missed ? WIDE_SEARCH : SEARCH) * reference->width / (SHIFTS - 1) * 2;
  Match best = { .correlation = -1 };

  for (int turn = 0; turn < TURNS; turn++) {
    double heading = predicted.heading + (turn - (TURNS - 1) / 2.0) * SEARCH_TURN, scores[SHIFTS];
    RwPoint across = rw_scale (rw_left (rw_direction (heading)), step),
            first = rw_step (predicted.at, across, -(SHIFTS - 1) / 2.0);

    for (int s = 0; s < SHIFTS; s++) {
      Profile seen = extract (self->grey, rw_step (first, across, s), heading, reference->width);
      scores[s] = contrast (&seen) < LEAST_CONTRAST * contrast (reference) ||
                          fabs (level (&seen) - level (reference)) > LEVEL_SLACK
                      ? 0
                      : rw_correlation (seen.grey, reference->grey, PROFILE);
    }
    for (int s = 1; s + 1 < SHIFTS; s++)
      if (scores[s] > best.correlation)
        best = (Match){ scores[s],
                        rw_step (first, across,
                                 s + rw_peak_offset (scores[s - 1], scores[s], scores[s + 1])),
                        heading };
  }
  return best;
}

/* OPTPROFILE, with its lost "else": the latest profile, then all the others, then rejection. */
static Match
find_match (Observer *self, RwParticle predicted)
{
  Profile *profiles = (Profile *) self->memory->profiles->data;
  Match best = search (self, predicted, &profiles[0]);
  guint chosen = 0;

  if (best.correlation > MATCH_CORRELATION) {
    Profile seen = extract (self->grey, best.at, best.heading, profiles[0].width);
    mix_in (&profiles[0], &seen, UPDATE_SHARE);
    return best;
  }
  for (guint j = 1; j < self->memory->profiles->len; j++) {
    Match match = search (self, predicted, &profiles[j]);
    if (match.correlation > best.correlation) {
      best = match;
      chosen = best.correlation > MATCH_CORRELATION ? j : 0;
    }
  }
  Profile latest = profiles[chosen];
  profiles[chosen] = profiles[0];
  profiles[0] = latest;
  return best;
}

static RwMatch
observe (RwObserver *base, const RwParticle *particles, int n, double *likelihoods)
{
  Observer *self = (Observer *) base;
  RwParticle mean = particles[0];
  double centre;

  for (int i = 1; i < n; i++) {
    mean.at = rw_mix (mean.at, particles[i].at, 1.0 / (i + 1));
    mean.heading += (particles[i].heading - mean.heading) / (i + 1);
  }
  if (!rw_grey_profile (self->grey, RW_GREY, mean.at, rw_point (1, 0), 1, 1, &centre))
    return RW_MATCH_NO_DATA;

  Match match = find_match (self, mean);
  gboolean is_good = match.correlation > MATCH_CORRELATION,
           is_seen = match.correlation > WEAK_CORRELATION;
  double sigma = (is_good ? OBSERVATION_SIGMA_PX : WEAK_SIGMA_PX) * pixel_size (self->grey);

  self->has_missed = !is_seen;
  self->doubt = fmax (0, self->doubt + (is_good ? -MATCH_CREDIT : is_seen ? WEAK_DOUBT : 1));
  if (self->doubt > MOST_DOUBT)
    return RW_MATCH_LOST;
  if (!is_seen)
    return RW_MATCH_REJECTED;
  for (int i = 0; i < n; i++) /* equation 11 */
    likelihoods[i] = exp (-0.5 * rw_square (rw_distance (particles[i].at, match.at) / sigma));
  return is_good && self->doubt <= 1 ? RW_MATCH_GOOD : RW_MATCH_WEAK;
}

static void
observer_free (RwObserver *self)
{
  g_free (self);
}

RwObserver *
rw_profile_observer_new (RwProfileMemory *memory, RwProbe *grey, RwPoint start, RwPoint end,
                         double width)
{
  Observer *self = g_new (Observer, 1);
  Profile reference = make_reference (grey, start, end, width);
  double pixel = pixel_size (grey);

  g_array_prepend_val (memory->profiles, reference);
  g_array_set_size (memory->profiles, MIN (memory->profiles->len, MOST_REMEMBERED));
  *self = (Observer){ .memory = memory, .grey = grey };
  self->base = (RwObserver){ .observe = observe,
                             .free = observer_free,
                             .particles = MAX (60, (int) (10 * width / pixel)), /* section 4.3 */
                             .step = 3.5 * pixel,
                             .longest_step = 5 * pixel,
                             .longest_gap = 50 * pixel,
                             .start_spread = pixel,
                             .start_turn = 6 * RW_DEGREE,
                             .heading_noise = 0.06,
                             .bend_noise = 0.0008,
                             .bend_memory = 60 };
  return &self->base;
}
