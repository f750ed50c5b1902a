#include "rw-revise.h"

#include "rw-blocks.h"
#include "rw-conflate.h"
#include "rw-discover.h"
#include "rw-edits.h"
#include "rw-geometry.h"
#include "rw-offset.h"
#include "rw-review.h"

#include <glib/gi18n.h>

enum {
  OFFSET_BLOCKS = 4
};

typedef struct {
  GPtrArray *suggestions; /* NULL until the block is done */
  double metres[RW_N_VERDICTS];
} Outcome;

typedef struct {
  RwScene *scene;
  const RwMap *map;
  const RwReviseOptions *options;
  RwBox area;
  RwPoint offset;
  GArray *blocks;
  GMutex lock;
  Outcome *outcomes;
  guint delivered;
} Job;

static RwBox
block_at (const Job *job, guint index)
{
  return g_array_index (job->blocks, RwBox, index);
}

/* The old roads around @box, with the offset applied. */
static GPtrArray *
roads_around (const Job *job, RwBox box)
{
  g_autoptr (GPtrArray) mapped =
      rw_map_get_roads (job->map, rw_box_grow (box, RW_BLOCK_MARGIN_M + rw_norm (job->offset)));
  GPtrArray *roads = rw_roads_new ();

  for (guint i = 0; i < mapped->len; i++) {
    RwRoad *road = rw_road_copy (mapped->pdata[i], RW_STATUS_UNCHANGED);
    if (road->status != RW_STATUS_ADDED)
      rw_line_translate (road->line, job->offset);
    road->bounds = rw_line_bounds (road->line);
    g_ptr_array_add (roads, road);
  }
  return roads;
}

static gboolean
warm_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  guint tries = MIN (job->blocks->len, OFFSET_BLOCKS);
  g_autoptr (RwPlane) evidence =
      rw_mosaic_read (rw_scene_get_evidence (job->scene),
                      block_at (job, (2 * index + 1) * job->blocks->len / (2 * tries)), error);
  return evidence != NULL;
}

/* From a few blocks spread over the area. */
static gboolean
find_offset (Job *job, const RwProgress *progress, GError **error)
{
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (job->scene));
  g_autoptr (GPtrArray) lines = rw_lines_new ();
  guint tries = MIN (job->blocks->len, OFFSET_BLOCKS);
  RwPoint offset, centre = rw_box_centre (job->area);
  double confidence;

  if (!rw_blocks_run ((int) tries, warm_block, job, progress, error))
    return FALSE;
  for (guint i = 0; i < tries; i++) {
    RwBox block = block_at (job, (2 * i + 1) * job->blocks->len / (2 * tries));
    g_autoptr (GPtrArray) roads = rw_map_get_roads (job->map, block);
    for (guint k = 0; k < roads->len; k++) {
      const RwRoad *road = roads->pdata[k];
      if (road->status != RW_STATUS_ADDED)
        g_ptr_array_extend_and_steal (lines, rw_line_clip (road->line, block));
    }
  }
  if (rw_find_offset (&evidence, lines, &offset, &confidence)) {
    g_autoptr (GPtrArray) found = rw_suggestions_new ();
    RwPoint start = rw_line_nearest (lines->pdata[0], centre).point;

    for (guint i = 1; i < lines->len; i++) {
      RwPlace place = rw_line_nearest (lines->pdata[i], centre);
      start = place.distance < rw_distance (start, centre) ? place.point : start;
    }
    g_ptr_array_add (found, rw_suggestion_new (
                                RW_SUGGEST_SHIFT,
                                rw_line_new_from ((RwPoint[]){ start, rw_add (start, offset) }, 2),
                                confidence));
    if (!rw_review_was_dismissed (job->map, found->pdata[0])) {
      job->offset = offset;
      job->options->suggest (found, job->options->suggest_data);
    }
  }
  return rw_probe_check (&evidence, error);
}

/* Each road is judged by one block: the one with the middle of its first stretch in the area. */
static gboolean
is_judged_in (const Job *job, const RwRoad *road, RwBox block)
{
  g_autoptr (GPtrArray) inside = rw_line_clip (road->line, job->area);
  if (inside->len == 0)
    return FALSE;

  RwPoint middle = rw_line_at (inside->pdata[0], rw_line_length (inside->pdata[0]) / 2);
  return middle.x >= block.x0 && middle.x < block.x1 && middle.y >= block.y0 && middle.y < block.y1;
}

/* The operator has the last word on what they drew or accepted, and the imagery has none on
 * bridges, tunnels and what lies outside it. */
static gboolean
is_settled (const Job *job, const RwRoad *road)
{
  return road->status == RW_STATUS_ADDED || rw_map_is_off_ground (job->map, road);
}

static RwLine *
find_anchors (const Job *job, const GPtrArray *roads)
{
  RwBox bounds = rw_imagery_get_bounds (rw_scene_get_imagery (job->scene));
  RwLine *anchors = rw_line_new ();

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    const RwLine *mapped = rw_map_get_road (job->map, road->id)->line;
    for (int k = 0; k < road->line->n; k++)
      if ((is_settled (job, road) || !rw_box_contains (bounds, road->line->p[k])) &&
          rw_is_junction (job->map, mapped->p[k]))
        rw_line_add (anchors, road->line->p[k]);
  }
  return anchors;
}

/* Leaves in @roads those that stand, each where it was found to lie. */
static gboolean
verify_roads (const Job *job, RwBox block, GPtrArray *roads, Outcome *outcome, GError **error)
{
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (job->scene));
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_grey (job->scene));
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  g_autoptr (RwLine) anchors = find_anchors (job, roads);
  g_autoptr (GPtrArray) alignments = rw_realign (&evidence, lines, anchors);
  RwVerifier verifier = { &evidence, &grey, job->options->tolerance };

  for (guint i = roads->len; i-- > 0;) {
    RwRoad *road = roads->pdata[i];
    const RwLine *mapped = rw_map_get_road (job->map, road->id)->line;
    gboolean through =
        rw_is_junction (job->map, mapped->p[0]) && rw_is_junction (job->map, rw_line_last (mapped));
    g_autoptr (RwSuggestion) suggestion = NULL;
    RwVerdict verdict =
        is_settled (job, road)
            ? RW_VERDICT_HIDDEN
            : rw_verify (&verifier, road->line, alignments->pdata[i], through, &suggestion);

    if (road->status != RW_STATUS_ADDED && is_judged_in (job, road, block)) {
      outcome->metres[verdict] += rw_line_length (road->line);
      if (suggestion) {
        suggestion->road = road->id;
        g_ptr_array_add (outcome->suggestions, rw_suggestion_ref (suggestion));
      }
    }
    if (!suggestion || suggestion->confidence < RW_REVISE_CONFIDENT)
      continue;
    if (verdict == RW_VERDICT_GONE) {
      g_ptr_array_remove_index (roads, i);
    } else {
      roads->pdata[i] = rw_road_reshape (road, rw_line_copy (suggestion->line), RW_STATUS_MOVED);
      rw_road_unref (road);
    }
  }
  return rw_probe_check (&evidence, error) && rw_probe_check (&grey, error);
}

static void
deliver (Job *job, int index, Outcome outcome)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&job->lock);

  job->outcomes[index] = outcome;
  for (; job->delivered < job->blocks->len && job->outcomes[job->delivered].suggestions;
       job->delivered++)
    job->options->suggest (job->outcomes[job->delivered].suggestions, job->options->suggest_data);
}

static gboolean
revise_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  Job *job = data;
  RwBox block = block_at (job, index);
  g_autoptr (GPtrArray) roads = roads_around (job, block);
  g_autoptr (GPtrArray) suggestions = rw_suggestions_new ();
  Outcome outcome = { suggestions, { 0 } };
  RwProgress rest = rw_progress_part (progress, 0.5, 1);

  if (!verify_roads (job, block, roads, &outcome, error) ||
      !rw_discover (job->scene, block, roads, &job->options->segment, suggestions, &rest, error))
    return FALSE;
  g_ptr_array_ref (suggestions);
  deliver (job, index, outcome);
  return TRUE;
}

gboolean
rw_revise (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
           double metres[RW_N_VERDICTS], const RwProgress *progress, GError **error)
{
  RwBox area =
      rw_box_intersection (options->area, rw_imagery_get_bounds (rw_scene_get_imagery (scene)));
  g_autoptr (GArray) blocks = rw_blocks_split (area);
  g_autofree Outcome *outcomes = g_new0 (Outcome, blocks->len);
  g_autoptr (RwMap) noded = rw_map_snapshot (map, RW_BOX_ALL);
  Job job = { .scene = scene,
              .map = noded,
              .options = options,
              .area = area,
              .blocks = blocks,
              .outcomes = outcomes };

  if (blocks->len == 0)
    return rw_fail (error, RW_ERROR_INPUT, "%s", _ ("This area is outside the imagery."));

  double share = options->without_shift ? 0 : 0.6 * MIN (blocks->len, OFFSET_BLOCKS) / blocks->len;
  RwProgress first = rw_progress_part (progress, 0, share),
             rest = rw_progress_part (progress, share, 1);
  rw_conflate_close_near_misses (noded);
  g_mutex_init (&job.lock);
  gboolean done = (options->without_shift || find_offset (&job, &first, error)) &&
                  rw_blocks_run ((int) blocks->len, revise_block, &job, &rest, error);
  g_mutex_clear (&job.lock);

  for (guint i = 0; i < blocks->len; i++) {
    for (int verdict = 0; verdict < RW_N_VERDICTS; verdict++)
      metres[verdict] += outcomes[i].metres[verdict];
    g_clear_pointer (&outcomes[i].suggestions, g_ptr_array_unref);
  }
  return done;
}
