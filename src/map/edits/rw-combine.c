/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-combine.h"

#include "fields/rw-values.h"
#include "rw-edits.h"

#include <glib/gi18n.h>

#define SAME_MEASURE 1e-6

enum {
  MEASURES = -1,
  TAGS = -2
};

typedef struct {
  GPtrArray *pieces; /* roads in order, all running as `kept` does */
  const RwRoad *kept;
  const RwSchema *schema;
} Chain;

static void
chain_clear (Chain *self)
{
  g_clear_pointer (&self->pieces, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Chain, chain_clear)

static const RwRoad *
get_piece (const Chain *self, guint index)
{
  return self->pieces->pdata[index];
}

static RwPoint
get_end (const Chain *self, int end)
{
  return rw_line_end (get_piece (self, end ? self->pieces->len - 1 : 0)->line, end);
}

/* Moves one of @waiting onto an end of the chain, and rather one that need not be reversed. */
static gboolean
attach_one (Chain *self, GPtrArray *waiting, GError **error)
{
  for (int pairing = 0; pairing < 4; pairing++)
    for (guint i = 0; i < waiting->len; i++) {
      RwRoad *road = waiting->pdata[i];
      int end = 1 - pairing % 2, is_reversed = pairing / 2;
      if (!rw_same (get_end (self, end), rw_line_end (road->line, is_reversed ? end : !end)))
        continue;

      RwRoad *piece =
          is_reversed ? rw_values_reverse (self->schema, road, error) : rw_road_ref (road);
      if (piece)
        g_ptr_array_insert (self->pieces, end ? -1 : 0, piece);
      g_ptr_array_remove_index (waiting, i);
      return piece != NULL;
    }
  return rw_fail (error, RW_ERROR_INPUT, "%s",
                  _ ("These roads do not share an end. Drag one end onto the other first."));
}

static gboolean
chain_init (Chain *self, const RwMap *map, const GPtrArray *roads, GError **error)
{
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();
  guint first = 0;

  for (guint i = 0; i < roads->len; i++) {
    RwRoad *road = rw_map_get_road (map, ((const RwRoad *) roads->pdata[i])->id);
    if (road && road->status != RW_STATUS_REMOVED && !g_ptr_array_find (waiting, road, NULL))
      g_ptr_array_add (waiting, road);
  }
  if (waiting->len < 2)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("Select two or more roads to combine."));
  while (first < waiting->len && !((const RwRoad *) waiting->pdata[first])->source)
    first++;

  RwRoad *kept = g_ptr_array_remove_index (waiting, first % waiting->len);
  *self = (Chain){ .pieces = rw_roads_new (), .kept = kept, .schema = rw_map_get_schema (map) };
  g_ptr_array_add (self->pieces, rw_road_ref (kept));
  while (waiting->len)
    if (!attach_one (self, waiting, error))
      return FALSE;
  return TRUE;
}

static void
conflict_free (gpointer data)
{
  RwConflict *self = data;

  g_free (self->name);
  g_ptr_array_unref (self->values);
  g_free (self);
}

/* Takes @values. */
static void
add_conflict (GPtrArray *conflicts, int field, const char *name, GPtrArray *values)
{
  RwConflict *conflict = g_new (RwConflict, 1);

  *conflict = (RwConflict){ .field = field, .name = g_strdup (name), .values = values };
  g_ptr_array_add (conflicts, conflict);
}

static gboolean
same_text (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (a, b) == 0;
}

/* An empty value counts, as with `oneway` or `bridge`, except in a road that was just drawn. */
static GPtrArray *
list_values (const Chain *self, int field)
{
  GPtrArray *values = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i <= self->pieces->len; i++) {
    const RwRoad *road = i ? get_piece (self, i - 1) : self->kept;
    const char *value = field == TAGS ? road->other_tags : rw_road_get_value (road, field);
    if ((value || (road->status != RW_STATUS_ADDED && field != TAGS)) &&
        !g_ptr_array_find_with_equal_func (values, value, same_text, NULL))
      g_ptr_array_add (values, g_strdup (value));
  }
  return values;
}

static double
get_rise (const RwRoad *road)
{
  return road->m[road->line->n - 1] - road->m[0];
}

static gboolean
measures_run_on (const Chain *self)
{
  const RwRoad *before = NULL;

  for (guint i = 0; i < self->pieces->len; i++) {
    const RwRoad *piece = get_piece (self, i);
    if (piece->m && before &&
        (before != get_piece (self, i - 1) ||
         fabs (piece->m[0] - before->m[before->line->n - 1]) > SAME_MEASURE ||
         get_rise (piece) * get_rise (before) < 0))
      return FALSE;
    before = piece->m ? piece : before;
  }
  return TRUE;
}

static gboolean
is_copied (const Chain *self, int field)
{
  return field == TAGS || field >= rw_schema_count_fields (self->schema) ||
         rw_schema_get_use (self->schema, field)->policy == RW_POLICY_COPY;
}

static int
count_fields (const Chain *self)
{
  int n = rw_schema_count_fields (self->schema);

  for (guint i = 0; i < self->pieces->len; i++)
    n = MAX (n, get_piece (self, i)->values ? (int) get_piece (self, i)->values->len : 0);
  return n;
}

static GPtrArray *
list_conflicts (const Chain *self)
{
  GPtrArray *conflicts = g_ptr_array_new_with_free_func (conflict_free);

  for (int i = 0, n = count_fields (self); i <= n; i++) {
    int field = i < n ? i : TAGS;
    g_autoptr (GPtrArray) values = list_values (self, field);
    if (is_copied (self, field) && values->len > 1)
      add_conflict (conflicts, field,
                    field == TAGS ? "other_tags" : rw_schema_get_name (self->schema, field),
                    g_steal_pointer (&values));
  }
  if (!measures_run_on (self)) {
    GPtrArray *values = g_ptr_array_new_with_free_func (g_free);
    g_ptr_array_add (values, g_strdup (_ ("Count on from the first road")));
    add_conflict (conflicts, MEASURES, _ ("Measures"), values);
  }
  return conflicts;
}

GPtrArray *
rw_combine_list_conflicts (const RwMap *map, const GPtrArray *roads, GError **error)
{
  g_return_val_if_fail (map && roads, NULL);

  g_auto (Chain) chain = { 0 };
  return chain_init (&chain, map, roads, error) ? list_conflicts (&chain) : NULL;
}

static char *
choose_value (const Chain *self, int field, const GPtrArray *conflicts)
{
  for (guint i = 0; conflicts && i < conflicts->len; i++) {
    const RwConflict *conflict = conflicts->pdata[i];
    if (conflict->field == field && conflict->chosen < conflict->values->len)
      return g_strdup (conflict->values->pdata[conflict->chosen]);
  }

  g_autoptr (GPtrArray) values = list_values (self, field);
  return values->len ? g_strdup (values->pdata[0]) : NULL;
}

/* Layers say with nulls, zeros or minus ones that a side has no houses. */
static gboolean
has_houses (const RwRoad *road, int field)
{
  const char *text = rw_road_get_value (road, field);
  double number;

  return rw_value_to_number (text, &number) ? number > 0 : text && *text;
}

static char *
get_outer_value (const Chain *self, int field, const RwFieldUse *use)
{
  guint n = self->pieces->len;

  for (guint i = 0; use->is_address && i < n; i++)
    if (has_houses (get_piece (self, use->end ? n - 1 - i : i), field))
      return g_strdup (rw_road_get_value (get_piece (self, use->end ? n - 1 - i : i), field));
  return g_strdup (rw_road_get_value (get_piece (self, use->end ? n - 1 : 0), field));
}

/* A piece without the amount is taken to have as much for its length as the others. */
static char *
add_up (const Chain *self, int field)
{
  const char *like = rw_road_get_value (self->kept, field);
  double sum = 0, known = 0, length = 0;

  for (guint i = 0; i < self->pieces->len; i++) {
    double amount, own = rw_line_length (get_piece (self, i)->line);
    length += own;
    if (rw_value_to_number (rw_road_get_value (get_piece (self, i), field), &amount)) {
      sum += amount;
      known += own;
    }
  }
  return known > 0 ? rw_values_format (self->schema, field, sum * length / known, like)
                   : g_strdup (like);
}

static char *
combine_values (const Chain *self, int field, const GPtrArray *conflicts)
{
  if (is_copied (self, field))
    return choose_value (self, field, conflicts);

  const RwFieldUse *use = rw_schema_get_use (self->schema, field);
  if (use->other_end >= 0 && use->policy != RW_POLICY_RECOMPUTE)
    return get_outer_value (self, field, use);
  if (use->policy != RW_POLICY_CLEAR)
    return add_up (self, field);

  const char *key = rw_road_get_value (self->kept, field);
  for (guint i = 0; !key && i < self->pieces->len; i++) /* the other half of a split road has it */
    if (get_piece (self, i)->source == self->kept->source)
      key = rw_road_get_value (get_piece (self, i), field);
  return g_strdup (key);
}

/* Where a piece has none, heights are level with the nearest that is known. */
static double *
join_heights (const Chain *self, int n)
{
  double *z = g_new0 (double, n), *next = z;
  int known = -1;

  for (guint i = 0; i < self->pieces->len; i++) {
    const RwRoad *piece = get_piece (self, i);
    for (int k = 0; k < piece->line->n; k++)
      next[k] = piece->z ? piece->z[k] : next[0];
    known = known < 0 && piece->z ? (int) (next - z) : known;
    next += piece->line->n - 1;
  }
  for (int i = 0; i < known; i++)
    z[i] = z[known];
  if (known < 0)
    g_clear_pointer (&z, g_free);
  return z;
}

/* Each piece keeps its steps, but they count on from the kept road, and in its direction. */
static double *
join_measures (const Chain *self, int n)
{
  const RwRoad *model = self->kept;

  for (guint i = 0; !model->m && i < self->pieces->len; i++)
    model = get_piece (self, i);
  if (!model->m)
    return NULL;

  double *m = g_new0 (double, n), *next = m, offset = 0;
  double rate = get_rise (model) / rw_line_length (model->line);
  gboolean run_on = measures_run_on (self);
  for (guint i = 0; i < self->pieces->len; i++) {
    const RwRoad *piece = get_piece (self, i);
    double sign = piece->m && get_rise (piece) * rate < 0 ? -1 : 1;
    offset = piece == model ? model->m[0] - next[0] : offset;
    for (int k = 1; k < piece->line->n; k++)
      next[k] =
          next[k - 1] + (piece->m ? sign * (piece->m[k] - piece->m[k - 1])
                                  : rate * rw_distance (piece->line->p[k - 1], piece->line->p[k]));
    next += piece->line->n - 1;
  }
  for (int i = 0; i < n; i++)
    m[i] += offset;

  next = m; /* what holds as it is stays so exactly */
  for (guint i = 0; i < self->pieces->len; i++) {
    const RwRoad *piece = get_piece (self, i);
    if (piece->m && (run_on || piece == model))
      memcpy (next, piece->m, piece->line->n * sizeof *next);
    next += piece->line->n - 1;
  }
  return m;
}

static RwRoad *
new_combined (const Chain *self, const GPtrArray *conflicts)
{
  RwLine *line = rw_line_new_from (get_piece (self, 0)->line->p, 1);

  for (guint i = 0; i < self->pieces->len; i++)
    for (int k = 1; k < get_piece (self, i)->line->n; k++)
      rw_line_add (line, get_piece (self, i)->line->p[k]);

  RwRoad *road = rw_road_reshape (self->kept, line, RW_STATUS_EDITED);
  g_free (road->z);
  g_free (road->m);
  g_free (road->other_tags);
  road->z = join_heights (self, line->n);
  road->m = join_measures (self, line->n);
  road->other_tags = choose_value (self, TAGS, conflicts);
  for (int field = 0, n = count_fields (self); field < n; field++)
    rw_values_set (road, field, combine_values (self, field, conflicts));

  for (guint i = 0; i < self->pieces->len; i++) { /* what is not true of the whole goes */
    const RwRoad *piece = get_piece (self, i);
    road->status = MAX (road->status, MIN (piece->status, RW_STATUS_MOVED));
    road->width = road->width > 0 ? road->width : piece->width;
    if (piece->traffic.travel != self->kept->traffic.travel)
      road->traffic = (RwTraffic){ 0 };
    if (piece->source &&
        (piece->verdict != self->kept->verdict || piece->cause != self->kept->cause)) {
      road->verdict = RW_VERDICT_NONE;
      road->cause = RW_CAUSE_NONE;
    }
  }
  return road;
}

gint64
rw_combine (RwMap *map, const GPtrArray *roads, const GPtrArray *conflicts, GError **error)
{
  g_return_val_if_fail (map && roads, 0);

  g_auto (Chain) chain = { 0 };
  if (!chain_init (&chain, map, roads, error))
    return 0;

  g_autoptr (GPtrArray) open = conflicts ? NULL : list_conflicts (&chain);
  if (open && open->len) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, _ ("These roads differ in “%s”."),
                 ((const RwConflict *) open->pdata[0])->name);
    return 0;
  }

  RwRoad *combined = new_combined (&chain, conflicts);
  for (guint i = 0; i < chain.pieces->len; i++) {
    const RwRoad *piece = get_piece (&chain, i);
    if (piece != chain.kept && piece->source && piece->source == chain.kept->source)
      rw_map_drop (map, RW_ITEM_ROAD, piece->id); /* its feature lives on */
    else if (piece != chain.kept)
      rw_edit_delete_road (map, piece->id);
  }
  return rw_map_put_road (map, combined);
}
