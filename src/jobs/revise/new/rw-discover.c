/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-discover.h"

#include "edits/rw-conflate.h"
#include "geometry/rw-geometry.h"
#include "lines/rw-centre-lines.h"
#include "lines/rw-repair.h"
#include "rw-joining.h"
#include "rw-novelty.h"
#include "rw-obstacles.h"
#include "rw-roundabout.h"
#include "rw-stages.h"
#include "rw-strokes.h"

#define SHORTEST_M 12.0
#define ON_LINE_M 3.0

/* A street between two mapped sidewalks is new. A way that is mapped as a path is not, and nor is
 * one that a doubtful suggestion would move a line onto. */
static gboolean
is_explained (const RwSearch *search, const RwLine *line)
{
  g_autoptr (RwLine) points = rw_line_resample (line, ON_LINE_M);
  g_autoptr (GPtrArray) others = g_ptr_array_new ();
  RwBox bounds = rw_box_grow (rw_line_bounds (line), ON_LINE_M);
  int count = 0;

  g_ptr_array_extend (others, (GPtrArray *) search->claimed, NULL, NULL);
  for (guint i = 0; i < search->roads->len; i++) {
    const RwRoad *road = search->roads->pdata[i];
    if (road->way == RW_WAY_PATH && rw_box_overlaps (bounds, road->bounds))
      g_ptr_array_add (others, road->line);
  }
  for (int k = 0; k < points->n; k++) {
    gboolean is_on = FALSE;
    for (guint i = 0; i < others->len && !is_on; i++)
      is_on = rw_line_nearest (others->pdata[i], points->p[k]).distance < ON_LINE_M;
    count += is_on;
  }
  return count > 0.6 * points->n;
}

/* Appends the parts of @line between those of its vertices that are among @cuts. */
static void
split (const RwLine *line, const RwLine *cuts, GPtrArray *parts)
{
  for (int first = 0, k = 1; k < line->n; k++)
    if (k == line->n - 1 || rw_line_find (cuts, line->p[k]) >= 0) {
      g_ptr_array_add (parts, rw_line_new_from (line->p + first, k - first + 1));
      first = k;
    }
}

/* The stretches of @network that are not among @roads, from junction to junction. */
static GPtrArray *
find_unmapped (const RwSearch *search, const GPtrArray *network, const GPtrArray *roads)
{
  g_autoptr (GPtrArray) pieces = rw_lines_new ();
  g_autoptr (GHashTable) ends = rw_count_ends (network);

  for (guint i = 0; i < network->len; i++) {
    const RwLine *line = network->pdata[i];
    gboolean is_link =
        rw_ends_at (ends, line->p[0]) > 1 && rw_ends_at (ends, rw_line_last (line)) > 1;
    g_ptr_array_extend_and_steal (
        pieces,
        rw_conflate_uncovered (line, roads, RW_COVERED_M, is_link ? RW_COVERED_M : SHORTEST_M));
  }

  g_autoptr (GPtrArray) merged = rw_lines_merge (pieces);
  g_autoptr (RwLine) on_roads = rw_line_new ();
  GPtrArray *lines = rw_lines_new ();
  for (guint i = 0; i < 2 * pieces->len; i++)
    if (rw_search_find_road_at (search, rw_line_end (pieces->pdata[i / 2], (int) i % 2)))
      rw_line_add (on_roads, rw_line_end (pieces->pdata[i / 2], (int) i % 2));
  for (guint i = 0; i < merged->len; i++)
    split (merged->pdata[i], on_roads, lines);
  for (guint i = lines->len; i-- > 0;)
    if (is_explained (search, lines->pdata[i]))
      g_ptr_array_remove_index (lines, i);
  return lines;
}

/* The road that @point is on, unless that is only a side road which ends there. A new street runs
 * on past those. */
static gint64
find_barrier (const RwSearch *search, RwPoint point)
{
  const RwRoad *first = rw_search_find_road_at (search, point);
  int arms = 0;

  for (guint i = 0; first && i < search->roads->len; i++) {
    const RwRoad *road = search->roads->pdata[i];

    if (rw_same (road->line->p[0], point) != rw_same (rw_line_last (road->line), point))
      arms++;
    else if (road == first ||
             (rw_box_contains (road->bounds, point) && rw_line_find (road->line, point) >= 0))
      arms += 2;
  }
  return arms > 1 ? first->id : 0;
}

/* One suggestion is one street, and it is judged as a whole. */
static void
suggest (RwSearch *search, const GPtrArray *lines, GPtrArray *suggestions)
{
  g_autoptr (GPtrArray) found = rw_suggestions_new ();
  g_autoptr (GPtrArray) streets = g_ptr_array_new ();
  g_autoptr (GPtrArray) listed = g_ptr_array_new ();

  for (guint i = 0; i < lines->len; i++) {
    RwSuggestion *addition = rw_suggestion_new (RW_SUGGEST_ADD, rw_line_copy (lines->pdata[i]),
                                                rw_novelty_get_chance (search, lines->pdata[i]));
    for (int end = 0; end < 2; end++)
      addition->joins[end] = find_barrier (search, rw_line_end (addition->line, end));
    g_ptr_array_add (found, addition);
  }
  rw_join_strokes (found);
  for (guint i = 0; i < found->len; i++)
    g_ptr_array_add (streets, ((RwSuggestion *) found->pdata[i])->line);
  for (guint i = 0; i < found->len; i++)
    if (rw_novelty_judge (search, found->pdata[i], &(RwCompany){ .lines = streets }))
      g_ptr_array_add (listed, found->pdata[i]);
  for (guint i = 0; i < listed->len; i++)
    rw_search_keep (search, listed->pdata[i], suggestions);
}

static gboolean
seek (RwSearch *search, const float *kinds, GPtrArray *roads, RwSegmentOptions segment,
      GPtrArray *suggestions, RwProgress progress, GError **error)
{
  g_autoptr (RwScene) scene = rw_scene_new_seeking (search->scene, kinds);
  g_autoptr (GPtrArray) known = rw_roads_get_lines (roads);
  g_autoptr (RwPlane) plane =
      rw_mosaic_read_first (rw_scene_get_evidence (scene), search->window, 1, error);

  segment.old_roads = known;
  g_autoptr (RwPlane) region =
      plane ? rw_segment_evidence (plane, &segment, &progress, error) : NULL;
  if (!region)
    return FALSE;

  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (scene));
  g_autoptr (GPtrArray) network = rw_centre_lines (region, RW_SEGMENT_EVIDENCE_WIDTH_M);
  rw_repair_network (&network, &evidence);

  guint before = search->roads->len;
  rw_roundabouts_find (search, network, suggestions);
  for (guint i = before; i < search->roads->len; i++)
    g_ptr_array_add (roads, search->roads->pdata[i]);

  g_autoptr (GPtrArray) unmapped = find_unmapped (search, network, roads);
  g_autoptr (GPtrArray) allowed = rw_obstacles_trim (search, unmapped);
  g_autoptr (GPtrArray) fair = rw_joining_draw (search, allowed);
  suggest (search, fair, suggestions);
  return rw_probe_check (&evidence, error);
}

gboolean
rw_discover (RwSearch *search, const RwSegmentOptions *options, GPtrArray *suggestions,
             const RwProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_LINES);
  static const float every[RW_N_WAY_KINDS] = { 1, 1, 1, 1 };
  g_autoptr (GPtrArray) carriageways = rw_search_get_carriageways (search);
  float held[RW_N_WAY_KINDS];
  RwSegmentOptions unwatched = *options;

  memcpy (held, search->specification.sought, sizeof held);
  held[RW_WAY_PATH] = 0; /* or sidewalks would merge with their street */
  if (!seek (search, held, carriageways, *options, suggestions, rw_progress_part (progress, 0, 0.5),
             error))
    return FALSE;

  g_autoptr (GPtrArray) all = g_ptr_array_new ();
  g_ptr_array_extend (all, search->roads, NULL, NULL);
  unwatched.preview = NULL;
  return !search->view->has_cover || seek (search, every, all, unwatched, suggestions,
                                           rw_progress_part (progress, 0.5, 1), error);
}
