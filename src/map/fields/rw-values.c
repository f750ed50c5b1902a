/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-values.h"

#include <glib/gi18n.h>

enum {
  DIGITS = 6 /* significant ones, in a computed value */
};

void
rw_values_set (RwRoad *road, int field, char *value)
{
  GPtrArray *values = g_ptr_array_new_with_free_func (g_free); /* the old ones may be shared */

  for (int i = 0; i < MAX (field + 1, road->values ? (int) road->values->len : 0); i++)
    g_ptr_array_add (values, i == field ? value : g_strdup (rw_road_get_value (road, i)));
  g_clear_pointer (&road->values, g_ptr_array_unref);
  road->values = values;
}

char *
rw_values_format (const RwSchema *schema, int field, double number, const char *like)
{
  const char *point = like ? strchr (like, '.') : NULL;
  int needed = number == 0 ? 0 : DIGITS - 1 - (int) floor (log10 (fabs (number)));
  int decimals = MAX (needed, point ? MIN ((int) strlen (point + 1), needed + 3) : 0);
  char *value = NULL;

  for (decimals = CLAMP (decimals, 0, 15); !value && decimals >= 0; decimals--) {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd (text, sizeof text, "%.15g",
                     round (number * pow (10, decimals)) / pow (10, decimals));
    value = rw_schema_fit (schema, field, text);
  }
  return value;
}

static void
set_number (const RwSchema *schema, RwRoad *road, int field, double number)
{
  rw_values_set (road, field,
                 rw_values_format (schema, field, number, rw_road_get_value (road, field)));
}

void
rw_values_follow_length (const RwSchema *schema, RwRoad *road, const RwRoad *before)
{
  for (int i = 0; i < rw_schema_count_fields (schema); i++) {
    const RwFieldUse *use = rw_schema_get_use (schema, i);
    if (use->policy != RW_POLICY_RECOMPUTE)
      continue;

    const char *text = rw_road_get_value (road, i);
    double length = rw_line_length (road->line), was = before ? rw_line_length (before->line) : 0,
           value;
    gboolean is_number = rw_value_to_number (text, &value);
    if ((before && fabs (length - was) <= RW_ON_ROAD_M) || (text && !is_number))
      continue;
    if (use->per_metre > 0)
      set_number (schema, road, i, length * use->per_metre);
    else if (was > 0 && is_number && g_strcmp0 (text, rw_road_get_value (before, i)) == 0)
      set_number (schema, road, i, value * length / was);
  }
}

static void
split_amount (const RwSchema *schema, RwRoad *head, RwRoad *tail, int field, double share)
{
  double whole, first;

  if (!rw_value_to_number (rw_road_get_value (head, field), &whole))
    return;
  set_number (schema, head, field, whole * share);
  rw_value_to_number (rw_road_get_value (head, field), &first);
  set_number (schema, tail, field, whole - first);
}

/* @start and @end are the fields of a pair. What cannot be worked out for the new ends is empty. */
static void
split_range (const RwSchema *schema, RwRoad *head, RwRoad *tail, int start, int end, double share)
{
  const RwFieldUse *use = rw_schema_get_use (schema, start);
  double from, to;

  if (use->policy == RW_POLICY_SHARE &&
      g_strcmp0 (rw_road_get_value (head, start), rw_road_get_value (head, end)) == 0)
    return;
  if (use->policy == RW_POLICY_CLEAR ||
      !rw_value_to_number (rw_road_get_value (head, start), &from) ||
      !rw_value_to_number (rw_road_get_value (head, end), &to)) {
    rw_values_set (head, end, NULL);
    rw_values_set (tail, start, NULL);
    return;
  }

  double middle = from + share * (to - from), step = 0;
  if (use->is_address && from == round (from) && to == round (to) && from != to) {
    step = copysign (fmod (to - from, 2) == 0 ? 2 : 1, to - from); /* no house is in both halves */
    middle = from + step * floor (share * (to - from) / step);
  }
  set_number (schema, head, end, middle);
  set_number (schema, tail, start, middle + step);
}

void
rw_values_split (const RwSchema *schema, RwRoad *head, RwRoad *tail)
{
  double first = rw_line_length (head->line), share = first / (first + rw_line_length (tail->line));

  for (int i = 0; head->values && i < rw_schema_count_fields (schema); i++) {
    const RwFieldUse *use = rw_schema_get_use (schema, i);
    if (use->policy == RW_POLICY_COPY)
      continue;
    if (use->other_end >= 0 && use->policy != RW_POLICY_RECOMPUTE) {
      if (use->end == 0)
        split_range (schema, head, tail, i, use->other_end, share);
    } else if (use->policy == RW_POLICY_CLEAR) {
      rw_values_set (tail, i, NULL);
    } else {
      split_amount (schema, head, tail, i, share);
    }
  }
}

/* @words has pairs. Gives the other of the first pair with @word in it, in the same case; or NULL.
 */
static char *
get_opposite (const char *const *words, const char *word)
{
  for (int i = 0; words[i]; i++)
    if (g_ascii_strcasecmp (words[i], word) == 0) {
      char *opposite = g_ascii_isupper (word[0]) && !g_ascii_islower (word[1])
                           ? g_ascii_strup (words[i ^ 1], -1)
                           : g_strdup (words[i ^ 1]);
      if (g_ascii_isupper (word[0]))
        opposite[0] = g_ascii_toupper (opposite[0]);
      return opposite;
    }
  return NULL;
}

static const char *const SIDES[] = { "left", "right", "forward", "backward", NULL };

/* What @value of the field or tag @name becomes when the line is reversed; NULL if that cannot be
 * told. */
static char *
reverse_value (const char *name, const char *value)
{
  static const char *const one_way[] = { "yes", "-1", "1",  "-1", "true", "-1", "y",
                                         "-1",  "ft", "tf", "f",  "t",    NULL };
  static const char *const direction[] = { "1", "-1", "ft", "tf", "f", "t", NULL };
  static const char *const slope[] = { "up", "down", NULL };
  char *opposite = get_opposite (SIDES, value);

  if (!opposite && g_regex_match_simple ("^one_?way", name, G_REGEX_CASELESS, 0)) {
    opposite = get_opposite (one_way, value);
    if (!opposite && !g_regex_match_simple ("^(|0|no?|false|b|both|reversible|alternating)$", value,
                                            G_REGEX_CASELESS, 0))
      return NULL;
  }
  if (!opposite && g_regex_match_simple ("^((traffic|travel)_?)?dir(ection)?(_travel)?$", name,
                                         G_REGEX_CASELESS, 0))
    opposite = get_opposite (direction, value);
  if (!opposite && g_ascii_strcasecmp (name, "incline") == 0)
    opposite = g_ascii_isdigit (value[0]) && value[0] != '0' ? g_strconcat ("-", value, NULL)
               : value[0] == '-'                             ? g_strdup (value + 1)
                                                             : get_opposite (slope, value);
  return opposite ? opposite : g_strdup (value);
}

static gboolean
reverse_tag (const GMatchInfo *match, GString *result, gpointer data)
{
  g_autofree char *key = g_match_info_fetch (match, 1);
  g_autofree char *value = g_match_info_fetch (match, 2);
  g_autofree char *reversed = reverse_value (key, value);
  g_auto (GStrv) words = g_strsplit (key, ":", -1);

  g_string_append_c (result, '"');
  for (int i = 0; words[i]; i++) {
    g_autofree char *opposite = get_opposite (SIDES, words[i]);
    g_string_append_printf (result, "%s%s", i ? ":" : "", opposite ? opposite : words[i]);
  }
  g_string_append_printf (result, "\"=>\"%s\"", reversed ? reversed : value);
  return FALSE;
}

static char *
reverse_tags (const char *tags)
{
  g_autoptr (GRegex) tag =
      g_regex_new ("\"((?:[^\"\\\\]|\\\\.)*)\"=>\"((?:[^\"\\\\]|\\\\.)*)\"", G_REGEX_RAW, 0, NULL);
  return g_regex_replace_eval (tag, tags, -1, 0, 0, reverse_tag, NULL, NULL);
}

static char *
reverse_field (const RwSchema *schema, int field, const char *value)
{
  const char *name = rw_schema_get_name (schema, field);

  if (g_ascii_strcasecmp (name, "other_tags") == 0)
    return reverse_tags (value);

  g_autofree char *reversed = reverse_value (name, value);
  if (!reversed || g_str_equal (reversed, value))
    return g_steal_pointer (&reversed);

  char *fitted = rw_schema_fit (schema, field, reversed);
  return !fitted && g_str_equal (value, "-1") ? rw_schema_fit (schema, field, "1") : fitted;
}

static void
reverse_numbers (double *numbers, int n)
{
  for (int i = 0; numbers && i < n / 2; i++) {
    double first = numbers[i];
    numbers[i] = numbers[n - 1 - i];
    numbers[n - 1 - i] = first;
  }
}

RwRoad *
rw_values_reverse (const RwSchema *schema, const RwRoad *road, GError **error)
{
  g_autoptr (RwRoad) copy = rw_road_copy (road, RW_STATUS_EDITED);

  if (road->traffic.travel == RW_TRAVEL_FORWARD) {
    g_set_error_literal (
        error, RW_ERROR, RW_ERROR_INPUT,
        _ ("The road cannot be reversed: it runs as the traffic in the video does."));
    return NULL;
  }
  for (int i = 0; road->values && i < rw_schema_count_fields (schema); i++)
    rw_values_set (copy, i, NULL);
  for (int i = 0; i < rw_schema_count_fields (schema); i++) {
    const char *value = rw_road_get_value (road, i);
    int field = rw_schema_get_use (schema, i)->reversed;
    if (!value)
      continue;
    char *reversed = field < 0 ? (*value ? NULL : g_strdup ("")) : reverse_field (schema, i, value);
    if (!reversed) {
      g_set_error (error, RW_ERROR, RW_ERROR_INPUT,
                   _ ("The road cannot be reversed: the layer has no way to say the opposite of "
                      "“%s” = “%s”. Clear that value first."),
                   rw_schema_get_name (schema, i), value);
      return NULL;
    }
    rw_values_set (copy, field < 0 ? i : field, reversed);
  }
  g_free (copy->other_tags);
  copy->other_tags = road->other_tags ? reverse_tags (road->other_tags) : NULL;
  rw_line_reverse (copy->line);
  g_clear_pointer (&copy->native, rw_line_free);
  reverse_numbers (copy->z, copy->line->n);
  reverse_numbers (copy->m, copy->line->n);
  return g_steal_pointer (&copy);
}
