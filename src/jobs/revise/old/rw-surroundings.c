/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-surroundings.h"

#include "edits/rw-edits.h"
#include "geometry/rw-geometry.h"
#include "rw-sighting.h"
#include "scene/rw-blocks.h"
#include "workspace/rw-classes.h"

#define PARALLEL (30 * RW_DEGREE)
#define ABREAST_M 3.0   /* a way that ends further ahead or behind than this is not alongside */
#define SAME_LINE_M 1.5 /* a way this near is a fork or a copy, and no neighbour */
#define NEIGHBOUR_M 24.0
#define HELD_BAND_M 6.0 /* the evidence of a road reaches this far from a line that lies on it */

static void
mapped_clear (gpointer data)
{
  rw_road_unref (((RwMapped *) data)->road);
}

void
rw_surroundings_clear (RwSurroundings *self)
{
  g_array_unref (self->ways);
  rw_index_free (self->index);
  rw_line_free (self->anchors);
}

/* Each road is judged by one block: the one with the middle of its first stretch in the area. */
static gboolean
is_judged_in (const RwOldMap *old, const RwLine *line, RwBox block)
{
  g_autoptr (GPtrArray) inside = rw_line_clip (line, old->area);
  if (inside->len == 0)
    return FALSE;

  RwPoint middle = rw_line_at (inside->pdata[0], rw_line_length (inside->pdata[0]) / 2);
  return middle.x >= block.x0 && middle.x < block.x1 && middle.y >= block.y0 && middle.y < block.y1;
}

static void
add_road (RwSurroundings *self, const RwOldMap *old, const RwRoad *road, RwBox block)
{
  g_autoptr (RwLine) line = rw_line_copy (road->line);
  gboolean is_old = road->status != RW_STATUS_ADDED;

  if (is_old)
    rw_line_translate (line, old->shift);

  RwMapped way = { .kind = rw_classes_get_kind (road, old->class_field),
                   .is_judged = is_old && is_judged_in (old, line, block),
                   .is_settled = !is_old || rw_map_is_off_ground (old->map, road) };
  for (int k = 0; k < line->n; k++)
    if (((way.is_settled && way.kind != RW_WAY_PATH) ||
         !rw_box_contains (old->imagery, line->p[k])) &&
        rw_is_junction (old->map, road->line->p[k]))
      rw_line_add (self->anchors, line->p[k]);

  /* Or each block along a highway would need the evidence for all of it. */
  RwBox own = rw_line_bounds (line);
  gboolean is_cut = !way.is_judged && fmax (own.x1 - own.x0, own.y1 - own.y0) > 3 * RW_CONTEXT_M;
  g_autoptr (GPtrArray) pieces =
      is_cut ? rw_line_clip (line, rw_box_grow (block, RW_CONTEXT_M)) : rw_lines_new ();
  if (!is_cut)
    g_ptr_array_add (pieces, g_steal_pointer (&line));
  for (guint k = 0; k < pieces->len; k++) {
    way.road = rw_road_reshape (road, rw_line_copy (pieces->pdata[k]), RW_STATUS_UNCHANGED);
    g_array_append_val (self->ways, way);
    rw_index_add (self->index, way.road->bounds, GUINT_TO_POINTER (self->ways->len));
  }
}

RwSurroundings
rw_surroundings_find (const RwOldMap *old, RwBox block)
{
  g_autoptr (GPtrArray) roads =
      rw_map_get_roads (old->map, rw_box_grow (block, RW_BLOCK_MARGIN_M + rw_norm (old->shift)));
  RwSurroundings self = { .ways = g_array_new (FALSE, FALSE, sizeof (RwMapped)),
                          .index = rw_index_new (),
                          .anchors = rw_line_new () };

  g_array_set_clear_func (self.ways, mapped_clear);
  for (guint i = 0; i < roads->len; i++)
    add_road (&self, old, roads->pdata[i], block);
  return self;
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  guint x = *(const guint *) a, y = *(const guint *) b;
  return (x > y) - (x < y);
}

GArray *
rw_surroundings_query (const RwSurroundings *self, RwBox box)
{
  g_autoptr (GPtrArray) found = rw_index_query (self->index, box);
  GArray *ways = g_array_sized_new (FALSE, FALSE, sizeof (guint), found->len);

  for (guint i = 0; i < found->len; i++) {
    guint way = GPOINTER_TO_UINT (found->pdata[i]) - 1;
    g_array_append_val (ways, way);
  }
  g_array_sort (ways, compare_numbers);
  return ways;
}

GArray *
rw_surroundings_find_beside (const RwSurroundings *self, guint own, RwPoint point, RwPoint along,
                             double reach)
{
  g_autoptr (GArray) near = rw_surroundings_query (self, rw_box_around (point, reach));
  GArray *found = g_array_new (FALSE, FALSE, sizeof (RwBeside));

  for (guint i = 0; i < near->len; i++) {
    guint way = g_array_index (near, guint, i);
    if (way == own)
      continue;

    const RwLine *line = rw_surroundings_get (self, way)->road->line;
    RwPlace place = rw_line_nearest (line, point);
    RwPoint theirs = rw_towards (line->p[place.segment], line->p[place.segment + 1]),
            across = rw_sub (place.point, point);
    RwBeside beside = { .way = way, .point = place.point, .leftwards = rw_cross (along, across) };
    if (place.distance < reach && fabs (beside.leftwards) > SAME_LINE_M &&
        fabs (rw_cross (along, theirs)) < sin (PARALLEL) &&
        fabs (rw_dot (theirs, across)) < ABREAST_M)
      g_array_append_val (found, beside);
  }
  return found;
}

RwLeeway
rw_surroundings_get_leeway (const RwSurroundings *self, RwProbe *evidence, guint own, RwPoint point,
                            RwPoint along)
{
  g_autoptr (GArray) found = rw_surroundings_find_beside (self, own, point, along, NEIGHBOUR_M);
  RwLeeway leeway = { .kinds = rw_sighting_weights (rw_surroundings_get (self, own)->kind),
                      .reach = { INFINITY, INFINITY },
                      .beside = { -1, -1 } };
  double nearest[2] = { INFINITY, INFINITY };

  for (guint i = 0; i < found->len; i++) {
    const RwBeside *beside = &g_array_index (found, RwBeside, i);
    RwWayKind kind = rw_surroundings_get (self, beside->way)->kind;
    double gap = fabs (beside->leftwards);
    int side = beside->leftwards < 0;

    if (kind == RW_WAY_PATH)
      continue;
    if (gap < nearest[side]) {
      nearest[side] = gap;
      leeway.beside[side] = (int) beside->way;
    }
    if (rw_sighting_support_at (evidence, kind, beside->point, along) > RW_SEEN)
      leeway.reach[side] = fmin (leeway.reach[side], fmax (gap / 2, gap - HELD_BAND_M));
  }
  return leeway;
}
