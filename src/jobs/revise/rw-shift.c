/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-shift.h"

#include "geometry/rw-geometry.h"
#include "rw-offset.h"
#include "scene/rw-blocks.h"
#include "suggestions/rw-review.h"

enum {
  SAMPLES = 4,
  MOST_CANDIDATES = 64 /* blocks for each sample */
};

typedef struct {
  RwMosaic *evidence;
  GArray *blocks;
} Samples;

static gboolean
warm_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Samples *samples = data;
  return rw_mosaic_prepare (samples->evidence, g_array_index (samples->blocks, RwBox, index),
                            error);
}

/* Adds the old roads in @block to @lines, which may be NULL, and returns their length. */
static double
clip_old_roads (const RwMap *map, RwBox block, GPtrArray *lines)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, block);
  double length = 0;

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (road->status == RW_STATUS_ADDED)
      continue;
    g_autoptr (GPtrArray) pieces = rw_line_clip (road->line, block);
    for (guint k = 0; k < pieces->len; k++)
      length += rw_line_length (pieces->pdata[k]);
    if (lines)
      g_ptr_array_extend_and_steal (lines, g_steal_pointer (&pieces));
  }
  return length;
}

static RwBox
find_busiest (const RwMap *map, const GArray *blocks, guint first, guint end)
{
  RwBox best = g_array_index (blocks, RwBox, first);
  double most = 0;

  for (guint i = first; i < end; i += (end - first) / MOST_CANDIDATES + 1) {
    double length = clip_old_roads (map, g_array_index (blocks, RwBox, i), NULL);
    if (length > most) {
      most = length;
      best = g_array_index (blocks, RwBox, i);
    }
  }
  return best;
}

GArray *
rw_revise_choose_samples (const RwMap *map, RwBox area)
{
  g_autoptr (GArray) blocks = rw_blocks_split (area);
  GArray *samples = g_array_new (FALSE, FALSE, sizeof (RwBox));

  for (guint i = 0, n = MIN (blocks->len, SAMPLES); i < n; i++) {
    RwBox block = find_busiest (map, blocks, i * blocks->len / n, (i + 1) * blocks->len / n);
    g_array_append_val (samples, block);
  }
  return samples;
}

/* Where to draw its arrow. */
static RwPoint
find_nearest (const GPtrArray *lines, RwPoint centre)
{
  RwPoint nearest = rw_line_nearest (lines->pdata[0], centre).point;

  for (guint i = 1; i < lines->len; i++) {
    RwPlace place = rw_line_nearest (lines->pdata[i], centre);
    nearest = place.distance < rw_distance (nearest, centre) ? place.point : nearest;
  }
  return nearest;
}

gboolean
rw_revise_find_shift (RwScene *scene, const RwMap *map, RwBox area, RwSuggestion **shift,
                      const RwProgress *progress, GError **error)
{
  area = rw_box_intersection (area, rw_imagery_get_bounds (rw_scene_get_imagery (scene)));
  g_autoptr (GArray) blocks = rw_revise_choose_samples (map, area);
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (scene));
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  Samples samples = { evidence.mosaic, blocks };
  RwPoint offset;
  double confidence;

  *shift = NULL;
  for (guint i = 0; i < blocks->len; i++)
    clip_old_roads (map, g_array_index (blocks, RwBox, i), lines);
  if (!rw_blocks_run ((int) blocks->len, warm_block, &samples, progress, error))
    return FALSE;
  if (rw_find_offset (&evidence, lines, &offset, &confidence)) {
    RwPoint start = find_nearest (lines, rw_box_centre (area));
    *shift = rw_suggestion_new (RW_SUGGEST_SHIFT,
                                rw_line_new_from ((RwPoint[]){ start, rw_add (start, offset) }, 2),
                                confidence);
    if (rw_review_was_dismissed (map, *shift))
      g_clear_pointer (shift, rw_suggestion_unref);
  }
  return rw_probe_check (&evidence, error);
}
