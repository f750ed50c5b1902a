/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-policy.h"

#include <glib/gi18n.h>

#define SHORTEST_SAMPLE_M 20.0 /* on shorter roads, rounding hides the unit */
#define UNIT_TOLERANCE 0.03
#define AGREEING_SHARE 0.7

#define LENGTH_NAME                                                                                \
  "^((shape|st|seg|segment|geom|road)_*(st)?)?(len|leng|length|laenge|länge|longueur|longitud)"   \
  "(_?(m|km|ft|mi|meters|metres|feet|miles))?(\\(.*\\)|_*)$|^(meters|metres|km|miles|feet|shape_"  \
  "le_\\d)$"
#define AMOUNT_NAME "(^|_)(cost|minutes|seconds|(travel|drive)_?time)($|_)"
#define KEY_NAME "id_*\\d?$|^id_"
#define NODE_NAME "node|id$|junc|jnct|^source$|^target$"
#define DIRECTED_NAME "(^|[^a-z])(left|right(?!.?of.?way)|forward|backward)($|[^a-z])"

const char *const rw_policy_names[] = { "copy", "share", "recompute", "clear", NULL };

/* Words by which the names of two fields differ. */
static const char *const ENDS[] = { "from", "to",   "start", "end", "begin", "end",    "beg",
                                    "end",  "fr",   "to",    "von", "bis",   "source", "target",
                                    "ref",  "nref", "f",     "t",   NULL };
static const char *const SIDES[] = { "left", "right", "links", "rechts", "l", "r", NULL };
static const char *const DIRECTIONS[] = { "forward", "backward", "fwd", "bwd", "ft", "tf", NULL };

const char *
rw_policy_get_label (RwPolicy policy)
{
  static const char *const labels[RW_N_POLICIES] = { N_ ("Copy to both halves"),
                                                     N_ ("Share out by length"),
                                                     N_ ("Recompute as the length"),
                                                     N_ ("Keep in one half only") };

  g_return_val_if_fail (policy < RW_N_POLICIES, NULL);
  return _ (labels[policy]);
}

gboolean
rw_value_to_number (const char *text, double *number)
{
  char *end = NULL;

  *number = text ? g_ascii_strtod (text, &end) : 0;
  return text && end != text && !*end && isfinite (*number);
}

static gboolean
is_named (const char *name, const char *pattern)
{
  return g_regex_match_simple (pattern, name, G_REGEX_CASELESS, 0);
}

/* Whether @other is @name with one @word replaced by @opposite. A single letter counts only at the
 * edge of a word. */
static gboolean
differs_by (const char *name, const char *other, const char *word, const char *opposite)
{
  gsize length = strlen (word), other_length = strlen (opposite);

  for (gsize i = 0; name[i] && g_ascii_strncasecmp (name, other, i) == 0; i++)
    if (g_ascii_strncasecmp (name + i, word, length) == 0 &&
        g_ascii_strncasecmp (other + i, opposite, other_length) == 0 &&
        g_ascii_strcasecmp (name + i + length, other + i + other_length) == 0 &&
        (length > 1 || i == 0 || !g_ascii_isalpha (name[i - 1]) || !g_ascii_isalpha (name[i + 1])))
      return TRUE;
  return FALSE;
}

/* The field whose name has the opposite of one of @words, or -1. *@side tells which this one has.
 */
static int
find_counterpart (const char *const *names, int index, const char *const *words, int *side)
{
  for (int word = 0; words[word]; word++)
    for (int other = 0; names[other]; other++)
      if (differs_by (names[index], names[other], words[word], words[word ^ 1])) {
        *side = word % 2;
        return other;
      }
  return -1;
}

/* Only a counterpart that is mutual. */
static int
find_partner (const char *const *names, int index, const char *const *words, int *side)
{
  int other = find_counterpart (names, index, words, side);
  return other >= 0 && find_counterpart (names, other, words, &(int){ 0 }) == index ? other : -1;
}

static int
find_reversed (const char *const *names, int index)
{
  const char *const *const axes[] = { ENDS, SIDES, DIRECTIONS };
  int reversed = index;

  for (guint i = 0; i < G_N_ELEMENTS (axes); i++) {
    int partner = find_partner (names, reversed, axes[i], &(int){ 0 });
    reversed = partner < 0 ? reversed : partner;
  }
  return reversed == index && is_named (names[index], DIRECTED_NAME) ? -1 : reversed;
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static double
find_unit (const GPtrArray *sample, int field)
{
  static const double units[] = { 1, 0.001, 1 / 0.3048, 1 / 1609.344 };
  g_autoptr (GArray) ratios = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; sample && i < sample->len; i++) {
    const RwRoad *road = sample->pdata[i];
    double value;
    if (rw_value_to_number (rw_road_get_value (road, field), &value) && value > 0 &&
        rw_line_length (road->line) >= SHORTEST_SAMPLE_M)
      g_array_append_val (ratios, (double){ value / rw_line_length (road->line) });
  }
  if (ratios->len == 0)
    return 0;

  g_array_sort (ratios, compare_numbers);
  double median = g_array_index (ratios, double, ratios->len / 2);
  guint agreeing = 0;
  for (guint i = 0; i < ratios->len; i++)
    agreeing += fabs (g_array_index (ratios, double, i) / median - 1) < UNIT_TOLERANCE;
  for (guint i = 0; i < G_N_ELEMENTS (units) && agreeing >= AGREEING_SHARE * ratios->len; i++)
    if (fabs (median / units[i] - 1) < UNIT_TOLERANCE)
      return units[i];
  return 0;
}

/* A street's id is shared by its segments, but a segment's own is not. */
static gboolean
is_unique (const GPtrArray *sample, int field)
{
  g_autoptr (GHashTable) owners = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; sample && i < sample->len; i++) {
    const RwRoad *road = sample->pdata[i];
    const char *value = rw_road_get_value (road, field);
    const RwRoad *owner = value ? g_hash_table_lookup (owners, value) : NULL;
    if (owner && owner->source != road->source)
      return FALSE;
    if (value)
      g_hash_table_insert (owners, (gpointer) value, sample->pdata[i]);
  }
  return TRUE;
}

RwFieldUse
rw_field_use_guess (const char *const *names, int index, const GPtrArray *sample)
{
  const char *name = names[index];
  RwFieldUse use = { .reversed = find_reversed (names, index),
                     .per_metre = find_unit (sample, index) };

  use.other_end = find_partner (names, index, ENDS, &use.end);
  use.is_address =
      use.other_end >= 0 && (use.reversed != use.other_end || is_named (name, "add|hn|hous|haus"));
  if (use.other_end >= 0)
    use.policy = is_named (name, NODE_NAME) ? RW_POLICY_CLEAR : RW_POLICY_SHARE;
  else if (is_named (name, LENGTH_NAME))
    use.policy = RW_POLICY_RECOMPUTE;
  else if (is_named (name, AMOUNT_NAME))
    use.policy = RW_POLICY_SHARE;
  else if (is_named (name, KEY_NAME) && is_unique (sample, index))
    use.policy = RW_POLICY_CLEAR;
  if (use.reversed >= 0 && find_reversed (names, use.reversed) != index)
    use.reversed = -1; /* two values would compete for one field */
  return use;
}
