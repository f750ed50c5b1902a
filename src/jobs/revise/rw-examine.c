/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-examine.h"

#include "edits/rw-conflate.h"
#include "new/rw-candidates.h"
#include "new/rw-discover.h"
#include "old/rw-verify.h"
#include "rw-digest.h"
#include "rw-rebuild.h"
#include "rw-rehearsal.h"
#include "scene/rw-blocks.h"

#define NODED_M 100.0 /* past the roads that a block reads */

typedef struct {
  RwExamination run;
  RwJournal *journal;
  const RwBox *blocks;
  GMutex lock;
  GPtrArray *outcomes; /* NULL for a block that is not done */
  guint delivered;
} Job;

static char *
make_key (const RwSurroundings *around, RwBox block)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);

  rw_digest_box (sum, block);
  rw_digest_number (sum, around->anchors->n);
  for (guint i = 0; i < around->ways->len; i++) {
    const RwMapped *way = rw_surroundings_get (around, i);

    rw_digest_number (sum, (double) way->road->id);
    rw_digest_number (sum, way->is_judged + 2 * way->is_settled + 4 * way->kind);
    rw_digest_line (sum, way->road->line);
  }
  return g_strdup (g_checksum_get_string (sum));
}

static void
record_verdicts (const RwExamination *run, const RwSurroundings *around, RwOutcome *outcome)
{
  for (guint i = 0; i < around->ways->len; i++) {
    const RwMapped *way = rw_surroundings_get (around, i);
    RwJudgement judgement = { .road = way->road->id, .verdict = way->verdict, .cause = way->cause };
    RwBox bounds = way->road->bounds;
    double length = rw_line_length (way->road->line);

    if (!way->is_judged)
      continue;
    g_array_append_val (outcome->judgements, judgement);
    outcome->summary.metres[way->verdict] += length;
    /* That a road runs on past the imagery is no news. */
    if (way->cause != RW_CAUSE_NO_DATA ||
        (rw_box_contains (run->old.imagery, rw_point (bounds.x0, bounds.y0)) &&
         rw_box_contains (run->old.imagery, rw_point (bounds.x1, bounds.y1))))
      outcome->summary.causes[way->cause] += length;
  }
}

static gboolean
is_cut (const RwExamination *run, RwBox block, const RwSuggestion *suggestion)
{
  for (int end = 0; end < 2 && suggestion->kind == RW_SUGGEST_ADD && !suggestion->parts; end++)
    if (rw_block_has_on_edge (block, rw_line_end (suggestion->line, end)) &&
        !rw_block_has_on_edge (run->old.area, rw_line_end (suggestion->line, end)))
      return TRUE;
  return FALSE;
}

static gboolean
compare (const RwExamination *run, const RwSurroundings *around, RwOutcome *outcome,
         const RwProgress *progress, GError **error)
{
  RwBox window =
      rw_box_intersection (rw_box_grow (outcome->block, RW_BLOCK_MARGIN_M), run->old.imagery);
  RwProgress rest = rw_progress_part (progress, 0.5, 1);
  g_auto (RwView) view = rw_view_new (run->scene);
  g_autoptr (GPtrArray) found = rw_suggestions_new ();

  if (!rw_mosaic_prepare (view.evidence.mosaic, window, error))
    return FALSE;

  RwVerifier verifier = { .scene = run->scene,
                          .view = &view,
                          .around = around,
                          .assessment = run->assessment,
                          .guides = run->guides,
                          .tolerance = run->options->tolerance };
  g_autoptr (GPtrArray) claimed = rw_lines_new ();
  g_autoptr (GPtrArray) standing = rw_verify (&verifier, found, claimed);
  RwSearch search = { .scene = run->scene,
                      .view = &view,
                      .around = around,
                      .assessment = run->assessment,
                      .guides = run->guides,
                      .specification = rw_assessment_specify (run->assessment, run->options->kinds),
                      .block = outcome->block,
                      .window = window,
                      .tolerance = run->options->tolerance,
                      .roads = standing,
                      .claimed = claimed };
  rw_candidates_verify (&search, found);
  if (!rw_discover (&search, &run->options->segment, found, &rest, error))
    return FALSE;

  rw_rebuild_drop_overruled (found);
  rw_rehearse (&run->old, around, found);
  for (guint i = 0; i < found->len; i++)
    g_ptr_array_add (is_cut (run, outcome->block, found->pdata[i]) ? outcome->cut : outcome->whole,
                     rw_suggestion_ref (found->pdata[i]));
  rw_rebuild_join (outcome->whole);
  return rw_view_check (&view, error);
}

static RwOutcome *
examine (const RwExamination *run, const RwSurroundings *around, RwBox block,
         const RwProgress *progress, GError **error)
{
  g_autoptr (RwOutcome) outcome = rw_outcome_new (block);
  RwCause refusal = outcome->summary.refusal = run->assessment->refusal;

  if (refusal == RW_CAUSE_NONE && !compare (run, around, outcome, progress, error))
    return NULL;
  for (guint i = 0; refusal != RW_CAUSE_NONE && i < around->ways->len; i++) {
    rw_surroundings_get (around, i)->verdict = RW_VERDICT_NOT_JUDGED;
    rw_surroundings_get (around, i)->cause = refusal;
  }
  record_verdicts (run, around, outcome);
  return g_steal_pointer (&outcome);
}

static void
deliver (Job *job, int index, RwOutcome *outcome)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&job->lock);
  const RwReviseOptions *options = job->run.options;

  job->outcomes->pdata[index] = outcome;
  for (; options->suggest && job->delivered < job->outcomes->len &&
         job->outcomes->pdata[job->delivered];
       job->delivered++)
    options->suggest (((RwOutcome *) job->outcomes->pdata[job->delivered])->whole, options->data);
}

static gboolean
revise_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  Job *job = data;
  g_auto (RwSurroundings) around = rw_surroundings_find (&job->run.old, job->blocks[index]);
  g_autofree char *key = make_key (&around, job->blocks[index]);
  g_autoptr (GVariant) earlier = rw_journal_get (job->journal, key, RW_OUTCOME_VARIANT);
  RwOutcome *outcome = earlier ? rw_outcome_from_variant (earlier) : NULL;

  if (!outcome) {
    outcome = examine (&job->run, &around, job->blocks[index], progress, error);
    if (!outcome)
      return FALSE;
    rw_journal_put (job->journal, key, rw_outcome_to_variant (outcome));
  }
  deliver (job, index, outcome);
  return TRUE;
}

/* The roads that bear on @area, with junctions where they nearly meet. */
static RwMap *
new_noded (const RwMap *map, RwBox area)
{
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, rw_box_grow (area, RW_CONTEXT_M));
  RwMap *noded = rw_map_snapshot (map, rw_box_grow (rw_roads_get_bounds (roads), NODED_M));

  rw_conflate_close_near_misses (noded);
  return noded;
}

GPtrArray *
rw_examine_blocks (const RwExamination *examination, RwJournal *journal, const RwProgress *progress,
                   GError **error)
{
  g_autoptr (GArray) blocks = rw_blocks_split (examination->old.area);
  gint64 part = MAX (examination->options->part, 1), parts = MAX (examination->options->parts, 1);
  int first = (int) ((part - 1) * blocks->len / parts),
      n = (int) (part * blocks->len / parts) - first;
  g_autoptr (RwMap) noded = new_noded (examination->old.map, examination->old.area);
  g_autoptr (GPtrArray) outcomes = rw_outcomes_new ();
  Job job = { .run = *examination,
              .journal = journal,
              .blocks = (const RwBox *) blocks->data + first,
              .outcomes = outcomes };

  job.run.old.map = noded;
  g_ptr_array_set_size (outcomes, n);
  g_mutex_init (&job.lock);
  gboolean done = rw_blocks_run (n, revise_block, &job, progress, error);
  g_mutex_clear (&job.lock);
  return done ? g_steal_pointer (&outcomes) : NULL;
}
