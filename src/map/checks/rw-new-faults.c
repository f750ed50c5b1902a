/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-new-faults.h"

#include "rw-topology.h"

#define SAME_PLACE_M 1.0

enum {
  MOST_ROUNDS = 6,
  FEW_ROADS = 64 /* so few may be a single island, which counts as none until others come */
};

static void
find_shared_segments (const RwMap *map, const RwRoad *road, GArray *findings)
{
  const RwLine *line = road->line;
  g_autoptr (GPtrArray) others = rw_map_get_roads (map, road->bounds);

  for (guint k = 0; k < others->len; k++) {
    const RwRoad *other = others->pdata[k];
    for (int i = 1; other->id > road->id && i < line->n; i++) {
      RwPoint middle = rw_mix (line->p[i - 1], line->p[i], 0.5);
      if (!rw_box_contains (other->bounds, middle) || rw_same (line->p[i - 1], line->p[i]) ||
          rw_line_find (other->line, line->p[i - 1]) < 0 ||
          rw_line_find (other->line, line->p[i]) < 0 ||
          rw_line_nearest (other->line, middle).distance > RW_ON_ROAD_M)
        continue;
      g_array_append_val (findings, ((RwFinding){ .fault = RW_FAULT_DUPLICATE,
                                                  .road = road->id,
                                                  .other = other->id,
                                                  .at = middle,
                                                  .target = middle }));
      break;
    }
  }
}

static gboolean
comes_near (const RwRoad *road, const RwRoad *changed)
{
  RwBox around = rw_box_grow (road->bounds, RW_SHOOT_M);

  for (int i = 1; i < changed->line->n; i++)
    if (rw_box_overlaps (around, rw_box_spanning (changed->line->p[i - 1], changed->line->p[i])))
      return TRUE;
  return FALSE;
}

static void
add_neighbours (const RwMap *map, const RwRoad *changed, GArray *ids)
{
  g_autoptr (GPtrArray) roads =
      changed ? rw_map_get_roads (map, rw_box_grow (changed->bounds, RW_SHOOT_M)) : NULL;

  for (guint i = 0; roads && i < roads->len; i++)
    if (comes_near (roads->pdata[i], changed))
      g_array_append_val (ids, ((const RwRoad *) roads->pdata[i])->id);
}

static const RwRoad *
get_standing (const RwMap *map, gint64 id)
{
  const RwRoad *road = rw_map_get_road (map, id);
  return road && road->status != RW_STATUS_REMOVED ? road : NULL;
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

static void
sort_and_thin (GArray *ids)
{
  guint kept = 0;

  g_array_sort (ids, compare_ids);
  for (guint i = 0; i < ids->len; i++)
    if (!kept || g_array_index (ids, gint64, i) != g_array_index (ids, gint64, kept - 1))
      g_array_index (ids, gint64, kept++) = g_array_index (ids, gint64, i);
  g_array_set_size (ids, kept);
}

/* The ids of the roads whose findings @changes can have altered, islands apart. */
static GArray *
find_affected (const RwMap *map, const GPtrArray *changes)
{
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (GPtrArray) all =
      rw_map_count_standing (map) <= FEW_ROADS ? rw_map_get_roads (map, RW_BOX_ALL) : NULL;

  for (guint i = 0; all && i < all->len; i++)
    g_array_append_val (ids, ((const RwRoad *) all->pdata[i])->id);
  for (guint i = 0; i < changes->len; i++) {
    const RwChange *change = changes->pdata[i];
    if (change->kind != RW_ITEM_ROAD)
      continue;
    g_array_append_val (ids, change->id);
    add_neighbours (map, change->before, ids);
    add_neighbours (map, change->after, ids);
  }
  sort_and_thin (ids);
  return ids;
}

/* An island's finding belongs to one of its roads, so those of all its roads are added. */
static GArray *
check_roads (const RwMap *map, const GArray *affected)
{
  GArray *findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));
  g_autoptr (GArray) ids = g_array_copy ((GArray *) affected);

  for (guint i = 0; i < affected->len; i++) {
    const RwRoad *road = get_standing (map, g_array_index (affected, gint64, i));
    g_autoptr (GPtrArray) island = road ? rw_road_find_island (map, road, RW_CHECK_REACH_M) : NULL;
    for (guint k = 0; island && k < island->len; k++)
      g_array_append_val (ids, ((const RwRoad *) island->pdata[k])->id);
  }
  sort_and_thin (ids);
  for (guint i = 0; i < ids->len; i++) {
    const RwRoad *road = get_standing (map, g_array_index (ids, gint64, i));
    if (road) {
      rw_check_road (map, road, findings);
      find_shared_segments (map, road, findings);
    }
  }
  return findings;
}

static gboolean
is_same_fault (const RwFinding *a, const RwFinding *b, gboolean has_moved)
{
  if (a->fault != b->fault)
    return FALSE;
  if (!has_moved)
    return rw_distance (a->at, b->at) <= SAME_PLACE_M;
  return (a->road == b->road && a->other == b->other) ||
         (a->road == b->other && a->other == b->road);
}

/* Each old finding excuses one new one: that in its place, or else one of the same roads. */
static void
take_out_old (GArray *findings, GArray *old)
{
  for (int has_moved = 0; has_moved < 2; has_moved++)
    for (guint i = findings->len; i-- > 0;)
      for (guint k = 0; k < old->len; k++)
        if (is_same_fault (&g_array_index (findings, RwFinding, i),
                           &g_array_index (old, RwFinding, k), has_moved)) {
          g_array_remove_index (findings, i);
          g_array_remove_index (old, k);
          break;
        }
}

GArray *
rw_new_faults_find (RwMap *map)
{
  g_return_val_if_fail (map && rw_map_get_pending (map), NULL);

  const GPtrArray *changes = rw_map_get_pending (map);
  g_autoptr (GArray) affected = find_affected (map, changes);
  GArray *findings = check_roads (map, affected);
  if (findings->len == 0)
    return findings;

  rw_map_begin_trial (map);
  rw_map_take_back (map, changes);
  g_autoptr (GArray) old = check_roads (map, affected);
  rw_map_end_trial (map, FALSE);
  take_out_old (findings, old);
  return findings;
}

/* Whether mending other findings has left @finding standing. */
static gboolean
still_holds (const RwMap *map, const RwFinding *finding)
{
  g_autoptr (GArray) findings = g_array_new (FALSE, FALSE, sizeof (RwFinding));

  if (get_standing (map, finding->road))
    rw_check_road (map, rw_map_get_road (map, finding->road), findings);
  for (guint i = 0; i < findings->len; i++) {
    const RwFinding *now = &g_array_index (findings, RwFinding, i);
    if (now->fault == finding->fault && now->other == finding->other &&
        rw_same (now->at, finding->at) && rw_same (now->target, finding->target))
      return TRUE;
  }
  return FALSE;
}

GArray *
rw_new_faults_mend (RwMap *map)
{
  g_return_val_if_fail (map && rw_map_get_pending (map), NULL);

  for (int round = 0;; round++) {
    g_autoptr (GArray) findings = rw_new_faults_find (map);
    gboolean has_mended = FALSE;
    for (guint i = 0; round < MOST_ROUNDS && i < findings->len; i++) {
      const RwFinding *finding = &g_array_index (findings, RwFinding, i);
      const RwCheck *check = rw_fault_get_check (finding->fault);
      if (check->mend && (!has_mended || still_holds (map, finding)))
        has_mended |= check->mend (finding, map);
    }
    if (!has_mended)
      return g_steal_pointer (&findings);
  }
}
