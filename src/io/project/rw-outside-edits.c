/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-outside-edits.h"

#include "rw-warning.h"

#define ON_OLD_LINE_M 0.02  /* allows for a long segment's bend in another CRS */
#define STORED_WIDTH_M 0.01 /* widths are stored to this */
#define IN_LINE_M 0.1
#define SAMPLE_M 5.0

typedef struct {
  RwContents *contents;
  RwRepairs *repairs;
  GPtrArray *homeless; /* roads that need an id and a row of their own */
} Reader;

void
rw_repairs_free (RwRepairs *self)
{
  if (!self)
    return;
  g_array_unref (self->rows);
  g_ptr_array_unref (self->roads);
  g_free (self);
}

static void
note_stale (Reader *self, RwTable table, gint64 id)
{
  g_array_append_val (self->repairs->rows, ((RwStaleRow){ table, id }));
}

/* A row without a line is left in the file as it is. */
static void
read_table (Reader *self, GDALDatasetH dataset, RwTable table, const GPtrArray *columns)
{
  OGRLayerH layer = rw_table_get (dataset, table);
  g_autoptr (GArray) places = rw_columns_locate (columns, layer);
  RwMap *map = self->contents->map;

  for (OGRFeatureH row; (row = OGR_L_GetNextFeature (layer)); OGR_F_Destroy (row)) {
    g_autoptr (GPtrArray) roads = rw_table_read_roads (row, places, self->contents);
    rw_map_reserve_id (map, RW_ITEM_ROAD, OGR_F_GetFID (row));
    if (roads->len == 0 && table == RW_TABLE_ROADS)
      rw_warn (_ ("%s: row %ld of the table “roads” has no line that lies on the map, so it is no "
                  "road and is not exported"),
               self->contents->source->name, (long) OGR_F_GetFID (row));
    for (guint i = 0; i < roads->len; i++) {
      RwRoad *road = rw_road_ref (roads->pdata[i]);
      road->status = table == RW_TABLE_REMOVED ? RW_STATUS_REMOVED : road->status;
      gboolean keeps_id = road->id > 0 && !rw_map_get_road (map, road->id);
      if (keeps_id && roads->len == 1 && rw_table_of_road (road) == table) {
        rw_map_put_road (map, road);
        continue;
      }
      if (i == 0)
        note_stale (self, table, road->id);
      if (keeps_id)
        g_ptr_array_add (self->repairs->roads,
                         rw_road_ref (rw_map_get_road (map, rw_map_put_road (map, road))));
      else
        g_ptr_array_add (self->homeless, road);
    }
  }
}

/* Takes @road. */
static void
add_with_new_id (Reader *self, RwRoad *road)
{
  road->id = 0;
  rw_map_put_road (self->contents->map, road);
  g_ptr_array_add (self->repairs->roads, rw_road_ref (road));
}

static int
compare_sources (gconstpointer a, gconstpointer b)
{
  const RwRoad *x = *(RwRoad *const *) a, *y = *(RwRoad *const *) b;
  return x->source != y->source ? (x->source > y->source) - (x->source < y->source)
                                : (x->id > y->id) - (x->id < y->id);
}

static guint
find_nearest (const GPtrArray *roads, const RwRoad *road)
{
  guint nearest = 0;
  double least = INFINITY;

  for (guint i = 0; i < roads->len; i++) {
    double distance = rw_line_deviation (road->line, ((RwRoad *) roads->pdata[i])->line, SAMPLE_M);
    nearest = distance < least ? i : nearest;
    least = fmin (least, distance);
  }
  return nearest;
}

/* Those of a feature's @parts of which none of its @n @roads is left have been deleted. */
static void
restore_deleted (Reader *self, const GPtrArray *parts, RwRoad *const *roads, guint n)
{
  g_autofree gboolean *is_left = g_new0 (gboolean, parts->len);

  for (guint i = 0; i < n; i++)
    is_left[find_nearest (parts, roads[i])] = TRUE;
  for (guint k = 0; k < parts->len; k++) /* two parts may have been combined */
    for (guint i = 0; i < n; i++)
      is_left[k] |= rw_line_deviation (((RwRoad *) parts->pdata[k])->line, roads[i]->line,
                                       SAMPLE_M) <= ON_OLD_LINE_M;
  for (guint k = 0; k < parts->len; k++)
    if (!is_left[k])
      add_with_new_id (self, rw_road_copy (parts->pdata[k], RW_STATUS_REMOVED));
}

static gboolean
same_numbers (const double *a, const double *b, int n)
{
  return !a == !b && (!a || memcmp (a, b, n * sizeof *a) == 0);
}

/* For roads with equally many vertices. */
static gboolean
same_values (const RwRoad *a, const RwRoad *b, guint n_fields)
{
  for (guint i = 0; i < n_fields; i++)
    if (g_strcmp0 (rw_road_get_value (a, (int) i), rw_road_get_value (b, (int) i)) != 0)
      return FALSE;
  return same_numbers (a->z, b->z, a->line->n) && same_numbers (a->m, b->m, a->line->n);
}

static gboolean
is_on_any (const GPtrArray *roads, RwPoint point)
{
  for (guint i = 0; i < roads->len; i++)
    if (rw_line_nearest (((const RwRoad *) roads->pdata[i])->line, point).distance <= ON_OLD_LINE_M)
      return TRUE;
  return FALSE;
}

/* Whether @end of an edited road may have been extended to meet a new one. */
static gboolean
is_extended (const RwMap *map, const RwRoad *road, int end, const GPtrArray *parts)
{
  g_autoptr (GPtrArray) joined = rw_map_get_roads_at (map, rw_line_end (road->line, end));
  gboolean meets_new = FALSE, passes_old_end = FALSE;

  for (guint i = 0; i < joined->len; i++)
    meets_new |= ((const RwRoad *) joined->pdata[i])->status == RW_STATUS_ADDED;
  for (guint i = 0; i < 2 * parts->len; i++)
    passes_old_end |=
        rw_segment_distance (
            rw_line_end (road->line, end), road->line->p[end ? road->line->n - 2 : 1],
            rw_line_end (((const RwRoad *) parts->pdata[i / 2])->line, (int) i % 2)) <= IN_LINE_M;
  return road->status == RW_STATUS_EDITED && meets_new && passes_old_end;
}

/* The least status that @road has, as one of the feature whose lines were @parts. */
static RwStatus
find_status (const RwContents *contents, const RwRoad *road, const GPtrArray *parts)
{
  for (guint i = 0; i < parts->len; i++) {
    const RwRoad *part = parts->pdata[i];
    if (rw_line_equal (part->line, road->line))
      return same_values (road, part, contents->source->fields->len) ? RW_STATUS_UNCHANGED
                                                                     : RW_STATUS_EDITED;
  }

  /* One that was combined with another also runs along that, which is removed. */
  g_autoptr (GPtrArray) absorbed = rw_map_get_removed (contents->map, road->bounds);
  int first = is_extended (contents->map, road, 0, parts) ? 2 : 0,
      last = 2 * road->line->n - (is_extended (contents->map, road, 1, parts) ? 4 : 2);
  for (int i = first; i <= last; i++) { /* each vertex and the middle of each segment */
    RwPoint point = rw_mix (road->line->p[i / 2], road->line->p[(i + 1) / 2], 0.5);
    if (!is_on_any (parts, point) && !is_on_any (absorbed, point))
      return RW_STATUS_MOVED;
  }
  return RW_STATUS_EDITED;
}

/* The road is changed in place, so that repairs which hold it already write its new status. */
static void
raise_status (Reader *self, RwRoad *road, RwStatus status, gint64 last_stored)
{
  if (status <= road->status)
    return;
  rw_map_drop (self->contents->map, RW_ITEM_ROAD, road->id);
  road->status = status;
  rw_map_put_road (self->contents->map, rw_road_ref (road));
  if (road->id <= last_stored) {
    note_stale (self, RW_TABLE_ROADS, road->id);
    g_ptr_array_add (self->repairs->roads, rw_road_ref (road));
  }
}

static void
compare_with_old_map (Reader *self, gint64 last_stored)
{
  const RwContents *contents = self->contents;
  g_autoptr (GPtrArray) all = rw_map_collect (contents->map, RW_ITEM_ROAD, RW_BOX_ALL);
  g_autoptr (GPtrArray) changed = g_ptr_array_new ();
  RwRoad **roads = (RwRoad **) all->pdata;
  guint next = 0;

  g_ptr_array_sort (all, compare_sources);
  for (; next < all->len && !roads[next]->source; next++)
    raise_status (self, roads[next], RW_STATUS_ADDED, last_stored);
  for (gint64 source = 1; source <= contents->source->originals->len; source++) {
    g_autoptr (GPtrArray) parts = rw_contents_make_old_roads (contents, source);
    guint first = next;
    for (; next < all->len && roads[next]->source == source; next++)
      if (roads[next]->status < RW_STATUS_MOVED &&
          find_status (contents, roads[next], parts) > roads[next]->status)
        g_ptr_array_add (changed, roads[next]);
    if (next - first < parts->len)
      restore_deleted (self, parts, next > first ? roads + first : NULL, next - first);
  }
  for (guint i = 0; i < changed->len; i++) { /* only now are all removed roads known */
    RwRoad *road = changed->pdata[i];
    g_autoptr (GPtrArray) parts = rw_contents_make_old_roads (contents, road->source);
    raise_status (self, road, find_status (contents, road, parts), last_stored);
  }
}

static void
drop_orphaned_suggestions (Reader *self)
{
  RwMap *map = self->contents->map;
  g_autoptr (GPtrArray) suggestions = rw_map_collect (map, RW_ITEM_SUGGESTION, RW_BOX_ALL);

  for (guint i = 0; i < suggestions->len; i++) {
    const RwSuggestion *one = suggestions->pdata[i];
    for (guint k = 0; one->decision == RW_DECISION_OPEN && k < rw_suggestion_count_parts (one);
         k++) {
      gint64 road = rw_suggestion_get_part (one, k)->road;
      rw_map_reserve_id (map, RW_ITEM_ROAD, road);
      if (road && !rw_map_get_road (map, road)) {
        note_stale (self, RW_TABLE_SUGGESTIONS, one->id);
        rw_map_drop (map, RW_ITEM_SUGGESTION, one->id);
      }
    }
  }
}

static void
drop_repeats (GPtrArray *roads)
{
  g_ptr_array_sort (roads, compare_sources);
  for (guint i = roads->len; i-- > 1;)
    if (roads->pdata[i] == roads->pdata[i - 1])
      g_ptr_array_remove_index (roads, i);
}

RwRepairs *
rw_outside_edits_read_roads (GDALDatasetH dataset, const RwLayout *layout, RwContents *contents)
{
  g_autoptr (GPtrArray) homeless = rw_roads_new ();
  Reader self = { .contents = contents, .repairs = g_new (RwRepairs, 1), .homeless = homeless };

  *self.repairs = (RwRepairs){ g_array_new (FALSE, FALSE, sizeof (RwStaleRow)), rw_roads_new () };
  read_table (&self, dataset, RW_TABLE_ROADS, layout->columns);
  read_table (&self, dataset, RW_TABLE_REMOVED, layout->earlier);
  drop_orphaned_suggestions (&self);

  gint64 last_stored = rw_map_get_last_id (contents->map);
  for (guint i = 0; i < homeless->len; i++)
    add_with_new_id (&self, rw_road_ref (homeless->pdata[i]));
  compare_with_old_map (&self, last_stored);
  drop_repeats (self.repairs->roads);
  return self.repairs;
}

static gboolean
same_course (const RwLine *a, const RwLine *b)
{
  for (int i = 0; a->n == b->n && i < a->n; i++)
    if (rw_distance (a->p[i], b->p[i]) > RW_ON_ROAD_M)
      return FALSE;
  return a->n == b->n;
}

static gboolean
same_road (const RwRoad *a, const RwRoad *b, guint n_fields)
{
  return b && same_course (a->line, b->line) && same_values (a, b, n_fields) &&
         rw_table_of_road (a) == rw_table_of_road (b) && a->source == b->source &&
         fabs (a->width - b->width) < STORED_WIDTH_M && a->verdict == b->verdict &&
         a->cause == b->cause && a->way == b->way && a->traffic.travel == b->traffic.travel &&
         g_strcmp0 (a->other_tags, b->other_tags) == 0;
}

static gboolean
same_suggestion (const RwSuggestion *a, const RwSuggestion *b)
{
  if (!b || a->decision != b->decision || g_strcmp0 (a->note, b->note) != 0 ||
      rw_suggestion_count_parts (a) != rw_suggestion_count_parts (b))
    return FALSE;
  for (guint i = 0; i < rw_suggestion_count_parts (a); i++)
    if (!same_course (rw_suggestion_get_part (a, i)->line, rw_suggestion_get_part (b, i)->line))
      return FALSE;
  return TRUE;
}

gboolean
rw_outside_edits_exist (const RwContents *stored, const RwContents *ours, const GPtrArray *unstored)
{
  g_autoptr (RwMap) map = rw_map_snapshot (ours->map, RW_BOX_ALL);

  if (unstored)
    rw_map_take_back (map, unstored);
  for (RwItemKind kind = 0; kind < RW_N_ITEM_KINDS; kind++) {
    g_autoptr (GPtrArray) theirs = rw_map_collect (stored->map, kind, RW_BOX_ALL);
    g_autoptr (GPtrArray) own = rw_map_collect (map, kind, RW_BOX_ALL);
    if (theirs->len != own->len)
      return TRUE;
    for (guint i = 0; i < theirs->len; i++) {
      const RwRoad *road = theirs->pdata[i];
      const RwSuggestion *suggestion = theirs->pdata[i];
      if (kind == RW_ITEM_ROAD
              ? !same_road (road, rw_map_get_road (map, road->id), ours->source->fields->len)
              : !same_suggestion (suggestion, rw_map_get_suggestion (map, suggestion->id)))
        return TRUE;
    }
  }
  return FALSE;
}
