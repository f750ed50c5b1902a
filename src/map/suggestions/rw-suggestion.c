/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-suggestion.h"

#include <glib/gi18n.h>

#define KIND_NAME(constant, name, type) name,
const char *const rw_suggestion_kind_names[] = { RW_SUGGESTION_KINDS (KIND_NAME) NULL };
const char *const rw_decision_names[] = { "open",          "accepted", "dismissed",
                                          "imagery-moved", "flagged",  NULL };
const char *const rw_suggestion_group_names[] = { "wanted", "left-out", "beyond", NULL };

const char *
rw_suggestion_group_get_label (RwSuggestionGroup group)
{
  static const char *const labels[RW_N_GROUPS] = { N_ ("Wanted by this map"),
                                                   N_ ("Of a kind that this map leaves out"),
                                                   N_ ("Beyond the map’s territory") };

  g_return_val_if_fail (group < RW_N_GROUPS, NULL);
  return _ (labels[group]);
}

RwSuggestion *
rw_suggestion_new (RwSuggestionKind kind, RwLine *line, double confidence)
{
  g_return_val_if_fail (kind < RW_N_SUGGESTION_KINDS && line, NULL);

  RwSuggestion *self = g_atomic_rc_box_new (RwSuggestion);
  *self =
      (RwSuggestion){ .kind = kind, .line = line, .confidence = confidence, .way = RW_WAY_UNKNOWN };
  return self;
}

static gboolean
leads (const RwSuggestion *a, const RwSuggestion *b)
{
  if ((a->kind == RW_SUGGEST_REMOVE) != (b->kind == RW_SUGGEST_REMOVE))
    return b->kind == RW_SUGGEST_REMOVE;
  return rw_line_length (a->line) > rw_line_length (b->line);
}

RwSuggestion *
rw_suggestion_new_compound (const GPtrArray *parts)
{
  g_return_val_if_fail (parts && parts->len > 0, NULL);

  if (parts->len == 1)
    return rw_suggestion_copy (parts->pdata[0]);

  g_autoptr (GPtrArray) simple = rw_suggestions_new ();
  for (guint i = 0; i < parts->len; i++)
    for (guint k = 0; k < rw_suggestion_count_parts (parts->pdata[i]); k++) {
      const RwSuggestion *part = rw_suggestion_get_part (parts->pdata[i], k);
      g_return_val_if_fail (part->kind != RW_SUGGEST_SHIFT, NULL);
      g_ptr_array_insert (simple, simple->len && leads (part, simple->pdata[0]) ? 0 : -1,
                          rw_suggestion_copy (part));
    }

  RwSuggestion *self = rw_suggestion_copy (simple->pdata[0]);
  double length = 0, weighted = 0;
  for (guint i = 0; i < simple->len; i++) {
    const RwSuggestion *part = simple->pdata[i];
    if (part->kind != self->kind)
      self->kind = RW_SUGGEST_REBUILD;
    length += rw_line_length (part->line);
    weighted += rw_line_length (part->line) * part->confidence;
  }
  if (length > 0)
    self->confidence = weighted / length;
  self->id = self->road = self->joins[0] = self->joins[1] = 0;
  g_clear_pointer (&self->values, g_strfreev);
  self->parts = g_steal_pointer (&simple);
  return self;
}

static RwSuggestion *
copy_without_parts (const RwSuggestion *self)
{
  RwSuggestion *copy = g_atomic_rc_box_new (RwSuggestion);

  *copy = *self;
  copy->line = rw_line_copy (self->line);
  copy->reason = g_strdup (self->reason);
  copy->values = g_strdupv (self->values);
  copy->note = g_strdup (self->note);
  copy->proposed = self->proposed ? rw_line_copy (self->proposed) : NULL;
  copy->parts = NULL;
  return copy;
}

RwSuggestion *
rw_suggestion_copy (const RwSuggestion *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  RwSuggestion *copy = copy_without_parts (self);
  copy->parts = self->parts ? rw_suggestions_new () : NULL;
  for (guint i = 0; self->parts && i < self->parts->len; i++)
    g_ptr_array_add (copy->parts, copy_without_parts (self->parts->pdata[i]));
  return copy;
}

RwSuggestion *
rw_suggestion_ref (RwSuggestion *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
suggestion_clear (gpointer data)
{
  RwSuggestion *self = data;

  rw_line_free (self->line);
  g_free (self->reason);
  g_strfreev (self->values);
  g_free (self->note);
  rw_line_free (self->proposed);
  g_clear_pointer (&self->parts, g_ptr_array_unref);
}

void
rw_suggestion_unref (RwSuggestion *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, suggestion_clear);
}

void
rw_suggestion_set_reason (RwSuggestion *self, const char *reason)
{
  g_return_if_fail (self != NULL);

  char *valid =
      reason && *reason ? g_strdelimit (g_utf8_make_valid (reason, -1), "\r\n", ' ') : NULL;
  g_free (self->reason);
  self->reason = valid;
}

void
rw_suggestion_add_value (RwSuggestion *self, const char *name, const char *value)
{
  g_return_if_fail (self && name);

  if (!value)
    return;
  guint n = self->values ? g_strv_length (self->values) : 0;
  self->values = g_renew (char *, self->values, n + 3);
  self->values[n] = g_utf8_make_valid (name, -1);
  self->values[n + 1] = g_utf8_make_valid (value, -1);
  self->values[n + 2] = NULL;
}

GPtrArray *
rw_suggestion_get_all_lines (RwSuggestion *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  GPtrArray *lines = g_ptr_array_new ();
  g_ptr_array_add (lines, self->line);
  if (self->proposed)
    g_ptr_array_add (lines, self->proposed);
  for (guint i = 0; self->parts && i < self->parts->len; i++)
    g_ptr_array_add (lines, ((RwSuggestion *) self->parts->pdata[i])->line);
  return lines;
}

void
rw_suggestion_translate (RwSuggestion *self, RwPoint by)
{
  g_return_if_fail (self != NULL);

  g_autoptr (GPtrArray) lines = rw_suggestion_get_all_lines (self);
  for (guint i = 0; i < lines->len; i++)
    rw_line_translate (lines->pdata[i], by);
}

guint
rw_suggestion_count_parts (const RwSuggestion *self)
{
  return self->parts ? self->parts->len : 1;
}

const RwSuggestion *
rw_suggestion_get_part (const RwSuggestion *self, guint index)
{
  g_return_val_if_fail (index < rw_suggestion_count_parts (self), self);
  return self->parts ? self->parts->pdata[index] : self;
}

RwBox
rw_suggestion_get_bounds (const RwSuggestion *self)
{
  RwBox bounds = RW_BOX_EMPTY;

  for (guint i = 0; i < rw_suggestion_count_parts (self); i++)
    bounds = rw_box_union (bounds, rw_line_bounds (rw_suggestion_get_part (self, i)->line));
  return bounds;
}

double
rw_suggestion_get_length (const RwSuggestion *self)
{
  double length = 0;

  for (guint i = 0; i < rw_suggestion_count_parts (self); i++)
    length += rw_line_length (rw_suggestion_get_part (self, i)->line);
  return length;
}

double
rw_suggestion_get_distance (const RwSuggestion *self, RwPoint point)
{
  double least = INFINITY;

  for (guint i = 0; i < rw_suggestion_count_parts (self); i++)
    least = fmin (least, rw_line_nearest (rw_suggestion_get_part (self, i)->line, point).distance);
  return least;
}

gboolean
rw_suggestion_is_about (const RwSuggestion *self, gint64 road)
{
  for (guint i = 0; road && i < rw_suggestion_count_parts (self); i++)
    if (rw_suggestion_get_part (self, i)->road == road)
      return TRUE;
  return FALSE;
}

RwPoint
rw_suggestion_get_shift (const RwSuggestion *self)
{
  return self ? rw_sub (rw_line_last (self->line), self->line->p[0]) : rw_point (0, 0);
}

GPtrArray *
rw_suggestions_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) rw_suggestion_unref);
}

#define PART_FORMAT "(xyy@a(dd)xxxddyyms^as@ad)"

static GVariant *
part_to_variant (const RwSuggestion *self)
{
  static char *const no_values[] = { NULL };
  double traits[RW_N_TRAITS];
  g_autofree char *reason = self->reason ? g_utf8_make_valid (self->reason, -1) : NULL;

  for (int i = 0; i < RW_N_TRAITS; i++)
    traits[i] = self->traits[i];
  return g_variant_new (
      PART_FORMAT, self->id, self->kind, self->decision,
      g_variant_new_fixed_array (G_VARIANT_TYPE ("(dd)"), self->line->p, self->line->n,
                                 sizeof (RwPoint)),
      self->road, self->joins[0], self->joins[1], self->width, self->confidence, self->way,
      self->group, reason, self->values ? self->values : no_values,
      g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, traits, RW_N_TRAITS, sizeof *traits));
}

GVariant *
rw_suggestion_to_variant (const RwSuggestion *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  GVariantBuilder parts;
  g_variant_builder_init (&parts, G_VARIANT_TYPE ("a" RW_SUGGESTION_PART_VARIANT));
  for (guint i = 0; self->parts && i < self->parts->len; i++)
    g_variant_builder_add_value (&parts, part_to_variant (self->parts->pdata[i]));
  return g_variant_new ("(**)", part_to_variant (self), g_variant_builder_end (&parts));
}

static RwSuggestion *
part_from_variant (GVariant *container, gsize index)
{
  g_autoptr (RwSuggestion) self = g_atomic_rc_box_new0 (RwSuggestion);
  g_autoptr (GVariant) points = NULL;
  g_autoptr (GVariant) traits = NULL;
  guchar kind, decision, way, group;
  gsize n_points, n_traits;

  g_variant_get_child (container, index, PART_FORMAT, &self->id, &kind, &decision, &points,
                       &self->road, &self->joins[0], &self->joins[1], &self->width,
                       &self->confidence, &way, &group, &self->reason, &self->values, &traits);
  const RwPoint *p = g_variant_get_fixed_array (points, &n_points, sizeof *p);
  const double *t = g_variant_get_fixed_array (traits, &n_traits, sizeof *t);
  if (n_points < 2 || n_traits != RW_N_TRAITS || kind >= RW_N_SUGGESTION_KINDS ||
      decision >= RW_N_DECISIONS || way > RW_WAY_UNKNOWN || group >= RW_N_GROUPS ||
      g_strv_length (self->values) % 2)
    return NULL;

  self->kind = kind;
  self->decision = decision;
  self->way = way;
  self->group = group;
  self->line = rw_line_new_from (p, (int) n_points);
  for (int i = 0; i < RW_N_TRAITS; i++)
    self->traits[i] = (float) t[i];
  if (!self->values[0])
    g_clear_pointer (&self->values, g_strfreev);
  return g_steal_pointer (&self);
}

RwSuggestion *
rw_suggestion_from_variant (GVariant *variant)
{
  g_return_val_if_fail (g_variant_is_of_type (variant, G_VARIANT_TYPE (RW_SUGGESTION_VARIANT)),
                        NULL);

  g_autoptr (RwSuggestion) self = part_from_variant (variant, 0);
  g_autoptr (GVariant) parts = g_variant_get_child_value (variant, 1);
  gsize n = g_variant_n_children (parts);

  if (!self || n == 1 || (n == 0 && self->kind == RW_SUGGEST_REBUILD))
    return NULL;
  self->parts = n ? rw_suggestions_new () : NULL;
  for (gsize i = 0; i < n; i++) {
    RwSuggestion *part = part_from_variant (parts, i);
    if (!part)
      return NULL;
    g_ptr_array_add (self->parts, part);
  }
  return g_steal_pointer (&self);
}
