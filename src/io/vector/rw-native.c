/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-native.h"

#include "rw-parallel.h"

typedef struct {
  RwPoint ground, native;
} Pair;

struct RwNative {
  RwTransform *to_ground, *from_ground;
  GHashTable *known; /* Pair, found by its first member */
};

RwNative *
rw_native_new (const RwSource *source, const char *ground_crs, GError **error)
{
  g_autoptr (RwNative) self = g_new0 (RwNative, 1);

  self->known = g_hash_table_new_full (rw_point_hash, rw_point_equal, g_free, NULL);
  self->to_ground = rw_transform_new (source->crs, ground_crs, source->name, error);
  self->from_ground =
      self->to_ground ? rw_transform_new (ground_crs, source->crs, source->name, error) : NULL;
  return self->from_ground ? g_steal_pointer (&self) : NULL;
}

RwNative *
rw_native_copy (const RwNative *self, const RwSource *source, const char *ground_crs)
{
  RwNative *copy = rw_native_new (source, ground_crs, NULL);
  GHashTableIter iter;

  g_hash_table_iter_init (&iter, self->known);
  for (gpointer pair; g_hash_table_iter_next (&iter, &pair, NULL);)
    g_hash_table_add (copy->known, g_memdup2 (pair, sizeof (Pair)));
  return copy;
}

void
rw_native_take_over (RwNative *self, RwNative *copy)
{
  rw_free_aside (self->known, (GDestroyNotify) g_hash_table_unref);
  self->known = g_hash_table_ref (copy->known);
}

void
rw_native_free (RwNative *self)
{
  if (!self)
    return;
  rw_transform_free (self->to_ground);
  rw_transform_free (self->from_ground);
  g_hash_table_unref (self->known);
  g_free (self);
}

RwLine *
rw_native_to_ground (RwNative *self, const RwLine *line)
{
  g_autoptr (RwLine) ground = rw_line_copy (line);
  return rw_transform_points (self->to_ground, ground->p, ground->n) ? g_steal_pointer (&ground)
                                                                     : NULL;
}

RwRoad *
rw_native_make_road (RwNative *self, RwPart *part)
{
  RwLine *ground = rw_native_to_ground (self, part->line);
  if (!ground)
    return NULL;

  RwRoad *road = rw_road_new (ground, RW_ORIGIN_SOURCE);
  road->native = rw_transform_is_identity (self->to_ground) ? NULL : g_steal_pointer (&part->line);
  road->z = g_steal_pointer (&part->z);
  road->m = g_steal_pointer (&part->m);
  return road;
}

void
rw_native_remember (RwNative *self, const RwRoad *road)
{
  for (int i = 0; road && road->native && i < road->line->n; i++) {
    Pair pair = { road->line->p[i], road->native->p[i] };
    if (!g_hash_table_contains (self->known, &pair))
      g_hash_table_add (self->known, g_memdup2 (&pair, sizeof pair));
  }
}

RwLine *
rw_native_from_ground (RwNative *self, const RwLine *line)
{
  RwLine *native = rw_line_copy (line);

  rw_transform_points (self->from_ground, native->p, native->n);
  for (int i = 0; i < line->n; i++) {
    const Pair *pair = g_hash_table_lookup (self->known, &line->p[i]);
    if (pair)
      native->p[i] = pair->native;
  }
  return native;
}

RwLine *
rw_native_get_road (RwNative *self, const RwRoad *road, const RwMap *map)
{
  if (road->native)
    return rw_line_copy (road->native);
  for (int i = 0; map && i < road->line->n && !rw_transform_is_identity (self->to_ground); i++) {
    g_autoptr (GPtrArray) sharing = rw_map_get_roads_at (map, road->line->p[i]);
    for (guint k = 0; k < sharing->len; k++)
      rw_native_remember (self, sharing->pdata[k]);
  }
  return rw_native_from_ground (self, road->line);
}
