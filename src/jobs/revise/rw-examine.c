/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-examine.h"

#include "edits/rw-conflate.h"
#include "edits/rw-edits.h"
#include "geometry/rw-geometry.h"
#include "rw-digest.h"
#include "rw-discover.h"
#include "rw-stages.h"
#include "scene/rw-blocks.h"

#define CONTEXT_M (2 * RW_BLOCK_MARGIN_M) /* of a road that another block judges */
#define NODED_M 100.0                     /* past the roads that a block reads */

typedef struct {
  RwScene *scene;
  const RwMap *map;
  const RwReviseOptions *options;
  RwJournal *journal;
  RwBox area;
  RwPoint offset;
  const RwBox *blocks;
  GMutex lock;
  GPtrArray *outcomes; /* NULL for a block that is not done */
  guint delivered;
} Job;

/* What a block needs to know of the map. */
typedef struct {
  GPtrArray *roads; /* with the offset applied */
  GByteArray *roles;
  RwLine *anchors;
} Surroundings;

enum {
  ROLE_JUDGED = 1, /* by this block */
  ROLE_THROUGH = 2 /* other roads meet it at both ends */
};

static void
surroundings_clear (Surroundings *self)
{
  g_ptr_array_unref (self->roads);
  g_byte_array_unref (self->roles);
  rw_line_free (self->anchors);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Surroundings, surroundings_clear)

/* Each road is judged by one block: the one with the middle of its first stretch in the area. */
static gboolean
is_judged_in (const Job *job, const RwLine *line, RwBox block)
{
  g_autoptr (GPtrArray) inside = rw_line_clip (line, job->area);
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

static void
add_road (const Job *job, Surroundings *self, const RwRoad *road, RwBox block)
{
  RwBox bounds = rw_imagery_get_bounds (rw_scene_get_imagery (job->scene));
  g_autoptr (RwLine) line = rw_line_copy (road->line);
  gboolean is_old = road->status != RW_STATUS_ADDED, settled = is_settled (job, road);

  if (is_old)
    rw_line_translate (line, job->offset);
  for (int k = 0; k < line->n; k++)
    if ((settled || !rw_box_contains (bounds, line->p[k])) &&
        rw_is_junction (job->map, road->line->p[k]))
      rw_line_add (self->anchors, line->p[k]);

  guint8 role = (is_old && is_judged_in (job, line, block) ? ROLE_JUDGED : 0) |
                (rw_is_junction (job->map, road->line->p[0]) &&
                         rw_is_junction (job->map, rw_line_last (road->line))
                     ? ROLE_THROUGH
                     : 0);

  /* Or each block along a highway would need the evidence for all of it. */
  RwBox context = rw_box_grow (block, CONTEXT_M), own = rw_line_bounds (line);
  gboolean is_cut =
      !(role & ROLE_JUDGED) && fmax (own.x1 - own.x0, own.y1 - own.y0) > 3 * CONTEXT_M;
  g_autoptr (GPtrArray) pieces = is_cut ? rw_line_clip (line, context) : rw_lines_new ();
  if (!is_cut)
    g_ptr_array_add (pieces, g_steal_pointer (&line));
  for (guint k = 0; k < pieces->len; k++) {
    g_ptr_array_add (self->roads,
                     rw_road_reshape (road, rw_line_copy (pieces->pdata[k]), RW_STATUS_UNCHANGED));
    g_byte_array_append (self->roles, &role, 1);
  }
}

static Surroundings
find_surroundings (const Job *job, RwBox block)
{
  g_autoptr (GPtrArray) mapped =
      rw_map_get_roads (job->map, rw_box_grow (block, RW_BLOCK_MARGIN_M + rw_norm (job->offset)));
  Surroundings self = { rw_roads_new (), g_byte_array_new (), rw_line_new () };

  for (guint i = 0; i < mapped->len; i++)
    add_road (job, &self, mapped->pdata[i], block);
  return self;
}

static char *
make_key (const Job *job, const Surroundings *around, RwBox block)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);

  rw_digest_box (sum, block);
  rw_digest_roads (sum, job->map, around->roads);
  rw_digest_number (sum, around->anchors->n);
  g_checksum_update (sum, around->roles->data, around->roles->len);
  return g_strdup (g_checksum_get_string (sum));
}

/* Leaves among the roads those that stand, each where it was found to lie. */
static gboolean
verify_roads (const Job *job, Surroundings *around, RwOutcome *outcome, GError **error)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_VERIFYING);
  GPtrArray *roads = around->roads;
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (job->scene));
  g_auto (RwProbe) grey = rw_probe_new (rw_scene_get_grey (job->scene));
  g_autoptr (GPtrArray) lines = rw_roads_get_lines (roads);
  g_autoptr (GPtrArray) alignments = rw_realign (&evidence, lines, around->anchors);
  RwVerifier verifier = { &evidence, &grey, job->options->tolerance };

  for (guint i = roads->len; i-- > 0;) {
    RwRoad *road = roads->pdata[i];
    guint8 role = around->roles->data[i];
    g_autoptr (RwSuggestion) suggestion = NULL;
    RwVerdict verdict = is_settled (job, road)
                            ? RW_VERDICT_HIDDEN
                            : rw_verify (&verifier, road->line, alignments->pdata[i],
                                         (role & ROLE_THROUGH) != 0, &suggestion);

    if (role & ROLE_JUDGED) {
      outcome->metres[verdict] += rw_line_length (road->line);
      if (suggestion) {
        suggestion->road = road->id;
        g_ptr_array_add (outcome->whole, rw_suggestion_ref (suggestion));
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

static gboolean
is_on_seam (const Job *job, RwBox block, RwPoint point)
{
  return rw_block_has_on_edge (block, point) && !rw_block_has_on_edge (job->area, point);
}

static RwOutcome *
examine (const Job *job, Surroundings *around, RwBox block, const RwProgress *progress,
         GError **error)
{
  g_autoptr (RwOutcome) outcome = rw_outcome_new (block);
  g_autoptr (GPtrArray) found = rw_suggestions_new ();
  RwProgress rest = rw_progress_part (progress, 0.5, 1);

  if (!rw_mosaic_prepare (rw_scene_get_evidence (job->scene),
                          rw_box_grow (block, RW_BLOCK_MARGIN_M), error) ||
      !verify_roads (job, around, outcome, error) ||
      !rw_discover (job->scene, block, around->roads, &job->options->segment, found, &rest, error))
    return NULL;
  for (guint i = 0; i < found->len; i++) {
    RwSuggestion *road = found->pdata[i];
    gboolean is_cut = is_on_seam (job, block, road->line->p[0]) ||
                      is_on_seam (job, block, rw_line_last (road->line));
    g_ptr_array_add (is_cut ? outcome->cut : outcome->whole, rw_suggestion_ref (road));
  }
  return g_steal_pointer (&outcome);
}

static void
deliver (Job *job, int index, RwOutcome *outcome)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&job->lock);

  job->outcomes->pdata[index] = outcome;
  for (; job->options->suggest && job->delivered < job->outcomes->len &&
         job->outcomes->pdata[job->delivered];
       job->delivered++)
    job->options->suggest (((RwOutcome *) job->outcomes->pdata[job->delivered])->whole,
                           job->options->data);
}

static gboolean
revise_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  Job *job = data;
  RwJournal *journal = job->journal;
  g_auto (Surroundings) around = find_surroundings (job, job->blocks[index]);
  g_autofree char *key = make_key (job, &around, job->blocks[index]);
  g_autoptr (GVariant) earlier = rw_journal_get (journal, key, RW_OUTCOME_VARIANT);
  RwOutcome *outcome = earlier ? rw_outcome_from_variant (earlier) : NULL;

  if (!outcome) {
    outcome = examine (job, &around, job->blocks[index], progress, error);
    if (!outcome)
      return FALSE;
    rw_journal_put (journal, key, rw_outcome_to_variant (outcome));
  }
  deliver (job, index, outcome);
  return TRUE;
}

/* The roads that bear on @area, with junctions where they nearly meet. */
static RwMap *
new_noded (const RwMap *map, RwBox area)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, rw_box_grow (area, CONTEXT_M));
  RwMap *noded = rw_map_snapshot (map, rw_box_grow (rw_roads_get_bounds (roads), NODED_M));

  rw_conflate_close_near_misses (noded);
  return noded;
}

GPtrArray *
rw_examine_blocks (RwScene *scene, const RwMap *map, const RwReviseOptions *options,
                   const RwSuggestion *shift, RwJournal *journal, const RwProgress *progress,
                   GError **error)
{
  RwBox area = options->area;
  g_autoptr (GArray) blocks = rw_blocks_split (area);
  gint64 part = MAX (options->part, 1), parts = MAX (options->parts, 1);
  int first = (int) ((part - 1) * blocks->len / parts),
      n = (int) (part * blocks->len / parts) - first;
  g_autoptr (RwMap) noded = new_noded (map, area);
  g_autoptr (GPtrArray) outcomes = rw_outcomes_new ();
  Job job = { .scene = scene,
              .map = noded,
              .options = options,
              .journal = journal,
              .area = area,
              .offset = rw_suggestion_get_shift (shift),
              .blocks = (const RwBox *) blocks->data + first,
              .outcomes = outcomes };

  g_ptr_array_set_size (outcomes, n);
  g_mutex_init (&job.lock);
  gboolean done = rw_blocks_run (n, revise_block, &job, progress, error);
  g_mutex_clear (&job.lock);
  return done ? g_steal_pointer (&outcomes) : NULL;
}
