/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-discover.h"

#include "appearance/rw-grey.h"
#include "appearance/rw-ridge.h"
#include "edits/rw-conflate.h"
#include "geometry/rw-geometry.h"
#include "lines/rw-centre-lines.h"
#include "lines/rw-repair.h"
#include "lines/rw-tidy.h"
#include "rw-confidence.h"
#include "rw-stages.h"
#include "rw-strokes.h"
#include "scene/rw-blocks.h"

#define COVERED_M 7.0 /* a line this near to an old road is that road */
#define SHORTEST_M 12.0
#define ON_ROAD_M 0.01
#define LEAST_CONFIDENCE 0.15

static gint64
road_at (const GPtrArray *roads, RwPoint point)
{
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    if (rw_box_contains (rw_box_grow (road->bounds, ON_ROAD_M), point) &&
        rw_line_nearest (road->line, point).distance < ON_ROAD_M)
      return road->id;
  }
  return 0;
}

/* The stretches of @network that are not mapped, from junction to junction. */
static GPtrArray *
find_unmapped (const GPtrArray *network, const GPtrArray *roads)
{
  g_autoptr (GPtrArray) pieces = rw_lines_new ();
  g_autoptr (GHashTable) ends = rw_count_ends (network);

  for (guint i = 0; i < network->len; i++) {
    const RwLine *line = network->pdata[i];
    gboolean is_link =
        rw_ends_at (ends, line->p[0]) > 1 && rw_ends_at (ends, rw_line_last (line)) > 1;
    g_ptr_array_extend_and_steal (
        pieces, rw_conflate_uncovered (line, roads, COVERED_M, is_link ? COVERED_M : SHORTEST_M));
  }
  return rw_lines_merge (pieces);
}

static RwNovelty
measure (RwProbe *evidence, const RwLine *line, const GPtrArray *roads, GHashTable *ends)
{
  RwNovelty novelty = { rw_ridge_log_odds (evidence, line), 0 };

  for (int end = 0; end < 2; end++) {
    RwPoint tip = rw_line_end (line, end), out = rw_line_outward (line, end, SHORTEST_M);
    gboolean leaves_imagery =
        rw_ridge_support_at (evidence, rw_step (tip, out, COVERED_M), out) < 0;
    novelty.joined_ends += rw_ends_at (ends, tip) > 1 || road_at (roads, tip) || leaves_imagery;
  }
  return novelty;
}

gboolean
rw_discover (RwScene *scene, RwBox block, const GPtrArray *roads, const RwSegmentOptions *options,
             GPtrArray *suggestions, const RwProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_LINES);
  RwBox window = rw_box_intersection (rw_box_grow (block, RW_BLOCK_MARGIN_M),
                                      rw_imagery_get_bounds (rw_scene_get_imagery (scene)));
  g_autoptr (GPtrArray) old = rw_roads_get_lines (roads);
  g_autoptr (RwPlane) plane = rw_mosaic_read (rw_scene_get_evidence (scene), window, error);
  RwSegmentOptions segment = *options;

  segment.old_roads = old;
  g_autoptr (RwPlane) region =
      plane ? rw_segment_evidence (plane, &segment, progress, error) : NULL;
  if (!region)
    return FALSE;

  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (scene));
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_grey (scene));
  g_autoptr (GPtrArray) network = rw_centre_lines (region, RW_SEGMENT_EVIDENCE_WIDTH_M);
  rw_repair_network (&network, &evidence);

  g_autoptr (GPtrArray) lines = find_unmapped (network, roads);
  g_autoptr (GHashTable) ends = rw_count_ends (lines);
  GPtrArray *found = rw_suggestions_new ();
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    RwNovelty novelty = measure (&evidence, line, roads, ends);
    double confidence = rw_confidence_of_novelty (&novelty);
    g_autoptr (GPtrArray) pieces = rw_line_clip (line, block);

    for (guint k = 0; k < pieces->len && confidence >= LEAST_CONFIDENCE; k++) {
      RwSuggestion *suggestion =
          rw_suggestion_new (RW_SUGGEST_ADD, rw_tidy (pieces->pdata[k]), confidence);
      suggestion->width = rw_grey_measure_width (&grey, line);
      for (int end = 0; end < 2; end++)
        suggestion->joins[end] = road_at (roads, rw_line_end (suggestion->line, end));
      g_ptr_array_add (found, suggestion);
    }
  }
  rw_join_strokes (found);
  g_ptr_array_extend_and_steal (suggestions, found);
  return rw_probe_check (&evidence, error) && rw_probe_check (&grey, error);
}
