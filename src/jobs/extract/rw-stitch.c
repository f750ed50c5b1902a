/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-stitch.h"

#include "appearance/rw-ridge.h"
#include "geometry/rw-geometry.h"
#include "lines/rw-fair.h"
#include "lines/rw-tidy.h"
#include "rw-error.h"
#include "scene/rw-blocks.h"
#include "vector/rw-overlay.h"

#include <glib/gi18n.h>

#define SHORTEST_CUT_M 5.0 /* of what an area leaves of a road */
#define EDGE_STEP_M 1.0    /* at which a line is searched for an area's edge */
#define ON_EDGE_M 0.001
#define LEAST_STREET_SHARE 0.15 /* of a line's evidence, for it to suit a street map */

typedef struct {
  RwScene *scene;
  RwScene *streets; /* the same with the streets alone, for a street map; or NULL */
  RwWindowFunc func;
  gpointer data;
  RwBox bounds;
  GArray *blocks;
  GPtrArray **found; /* the roads of each block */
} Job;

/* The lesser ways help to find a street, since the network often takes a lane for one of them. A
 * line that has next to nothing of a street is left out again. */
static gboolean
is_wanted (const Job *job, RwProbe *evidence, const RwLine *line)
{
  if (!job->streets)
    return TRUE;

  g_auto (RwProbe) streets = rw_probe_new (rw_scene_get_evidence (job->streets));
  return rw_ridge_support (&streets, line) >=
         LEAST_STREET_SHARE * rw_ridge_support (evidence, line);
}

static gboolean
extract_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  RwBox block = g_array_index (job->blocks, RwBox, index);
  g_autoptr (GPtrArray) roads = job->func (
      job->scene, rw_box_intersection (rw_box_grow (block, RW_BLOCK_MARGIN_M), job->bounds),
      progress, job->data, error);
  g_auto (RwProbe) evidence = rw_probe_new (rw_scene_get_evidence (job->scene));

  for (guint i = 0; roads && i < roads->len; i++) {
    RwRoad *road = roads->pdata[i];
    if (!is_wanted (job, &evidence, road->line))
      continue;

    g_autoptr (GPtrArray) pieces = rw_line_clip (road->line, block);
    if (rw_scene_get_appearance (job->scene)->has_kinds)
      road->way = rw_ridge_find_kind (&evidence, road->line);
    for (guint k = 0; k < pieces->len; k++)
      g_ptr_array_add (job->found[index],
                       rw_road_reshape (road, rw_line_copy (pieces->pdata[k]), RW_STATUS_ADDED));
  }
  return roads && rw_probe_check (&evidence, error);
}

static void
stitch (const Job *job)
{
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (RwBlockPiece));

  for (guint b = 0; b < job->blocks->len; b++)
    for (guint i = 0; i < job->found[b]->len; i++)
      g_array_append_vals (pieces,
                           &(RwBlockPiece){ g_array_index (job->blocks, RwBox, b),
                                            ((RwRoad *) job->found[b]->pdata[i])->line },
                           1);
  rw_blocks_close_seams (pieces, NULL);
}

static GPtrArray *
draw_fair (const GPtrArray *lines)
{
  return rw_fair_network (lines, NULL);
}

static GPtrArray *
draw_as_found (const GPtrArray *lines)
{
  GPtrArray *tidy = rw_lines_new ();

  for (guint i = 0; i < lines->len; i++)
    g_ptr_array_add (tidy, rw_tidy (lines->pdata[i]));
  return tidy;
}

static GPtrArray *(*const DRAW[RW_N_IMAGE_MODELS]) (const GPtrArray *lines) = {
  [RW_IMAGE_MODEL_EVIDENCE] = draw_fair,
  [RW_IMAGE_MODEL_GREY] = draw_as_found,
};

/* One road for each line from junction to junction, with the mean measures of its pieces, and the
 * kind of the longest. */
static GPtrArray *
assemble (const Job *job)
{
  g_autoptr (GPtrArray) pieces = g_ptr_array_new ();
  g_autoptr (GHashTable) by_first_step =
      g_hash_table_new_full (rw_point_hash, rw_point_equal, g_free, NULL);
  GPtrArray *roads = rw_roads_new ();

  for (guint b = 0; b < job->blocks->len; b++)
    for (guint i = 0; i < job->found[b]->len; i++) {
      RwRoad *piece = job->found[b]->pdata[i];
      RwPoint key = rw_scale (rw_add (piece->line->p[0], piece->line->p[1]), 0.5);
      g_ptr_array_add (pieces, piece->line);
      g_hash_table_insert (by_first_step, g_memdup2 (&key, sizeof key), piece);
    }

  g_autoptr (GPtrArray) lines = rw_lines_merge (pieces);
  g_autoptr (GPtrArray) drawn = DRAW[rw_scene_get_image_model (job->scene)](lines);
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    RwRoad *road = rw_road_new (rw_line_copy (drawn->pdata[i]), RW_ORIGIN_PHASE_FIELD);
    double total = 0, measured = 0;
    int longest = 0;

    for (int k = 1; k < line->n; k++) {
      RwPoint key = rw_scale (rw_add (line->p[k - 1], line->p[k]), 0.5);
      const RwRoad *piece = g_hash_table_lookup (by_first_step, &key);
      if (!piece)
        continue;
      total += piece->line->n;
      road->origin = piece->origin;
      if (piece->line->n > longest)
        road->way = piece->way;
      longest = MAX (longest, piece->line->n);
      if (piece->width > 0)
        road->width += (piece->width - road->width) * piece->line->n / (measured += piece->line->n);
      road->confidence += (piece->confidence - road->confidence) * piece->line->n / total;
    }
    g_ptr_array_add (roads, road);
  }
  return roads;
}

/* The last point inside @area, on the way from a point @inside it to one @outside. */
static RwPoint
find_edge (const RwOverlay *area, RwPoint inside, RwPoint outside)
{
  while (rw_distance (inside, outside) > ON_EDGE_M) {
    RwPoint middle = rw_mix (inside, outside, 0.5);
    *(rw_overlay_contains (area, middle) ? &inside : &outside) = middle;
  }
  return inside;
}

static GPtrArray *
clip_line (const RwLine *line, const RwOverlay *area)
{
  GPtrArray *pieces = rw_lines_new ();
  RwLine *piece = NULL;
  RwPoint before = line->p[0];

  for (int i = 0; i < line->n; i++) {
    RwPoint from = before;
    int steps = 1 + (int) (rw_distance (from, line->p[i]) / EDGE_STEP_M);

    for (int k = 1; k <= steps; k++) {
      RwPoint point = k == steps ? line->p[i] : rw_mix (from, line->p[i], (double) k / steps);
      gboolean inside = rw_overlay_contains (area, point);

      if (inside && !piece) {
        piece = rw_line_new ();
        rw_line_add (piece, find_edge (area, point, before));
        g_ptr_array_add (pieces, piece);
      } else if (!inside && piece) {
        rw_line_add_distinct (g_steal_pointer (&piece), find_edge (area, before, point));
      }
      before = point;
    }
    if (piece)
      rw_line_add_distinct (piece, line->p[i]);
  }
  return pieces;
}

static GPtrArray *
clip_roads (const GPtrArray *roads, const RwOverlay *area)
{
  GPtrArray *inside = rw_roads_new ();

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_autoptr (GPtrArray) pieces = clip_line (road->line, area);
    for (guint k = 0; k < pieces->len; k++)
      if (rw_line_length (pieces->pdata[k]) >=
          fmin (SHORTEST_CUT_M, rw_line_length (road->line) / 2))
        g_ptr_array_add (inside,
                         rw_road_reshape (road, rw_line_copy (pieces->pdata[k]), RW_STATUS_ADDED));
  }
  return inside;
}

static GPtrArray *
extract_box (RwScene *scene, RwWayKinds kinds, RwBox area, RwWindowFunc func, gpointer data,
             const RwProgress *progress, GError **error)
{
  RwBox bounds = rw_imagery_get_bounds (rw_scene_get_imagery (scene));
  g_autoptr (GArray) blocks = rw_blocks_split (rw_box_intersection (area, bounds));
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  if (blocks->len == 0) {
    g_set_error_literal (error, RW_ERROR, RW_ERROR_INPUT, _ ("This area is outside the imagery."));
    return NULL;
  }
  for (guint i = 0; i < blocks->len; i++)
    g_ptr_array_add (found, rw_roads_new ());

  g_autoptr (RwScene) streets =
      kinds == 0 && rw_scene_get_appearance (scene)->has_kinds
          ? rw_scene_new_for_kinds (scene, RW_WAY_BIT (RW_WAY_STREET), NULL)
          : NULL;
  Job job = { .scene = scene,
              .streets = streets,
              .func = func,
              .data = data,
              .bounds = bounds,
              .blocks = blocks,
              .found = (GPtrArray **) found->pdata };
  if (!rw_blocks_run ((int) blocks->len, extract_block, &job, progress, error))
    return NULL;
  stitch (&job);
  return assemble (&job);
}

GPtrArray *
rw_stitch_blocks (RwScene *scene, const RwExtractOptions *options, RwWindowFunc func, gpointer data,
                  const RwProgress *progress, GError **error)
{
  const RwImagery *imagery = rw_scene_get_imagery (scene);
  g_autoptr (RwScene) seeking = rw_scene_new_for_kinds (scene, options->kinds, error);
  if (!seeking)
    return NULL;
  if (!options->area_path)
    return extract_box (seeking, options->kinds, options->area, func, data, progress, error);

  g_autoptr (RwOverlay) area =
      rw_overlay_load (options->area_path, RW_OVERLAY_POLYGONS, imagery, error);
  RwBox box = RW_BOX_EMPTY;
  if (!area)
    return NULL;

  for (guint i = 0; i < area->polygons->len; i++)
    box = rw_box_union (box, ((const RwPolygon *) area->polygons->pdata[i])->bounds);
  g_autoptr (GPtrArray) roads =
      extract_box (seeking, options->kinds,
                   rw_box_intersection (options->area, rw_box_grow (box, SHORTEST_CUT_M)), func,
                   data, progress, error);
  return roads ? clip_roads (roads, area) : NULL;
}
