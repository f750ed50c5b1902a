/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-stitch.h"

#include "geometry/rw-geometry.h"
#include "lines/rw-tidy.h"
#include "rw-error.h"
#include "scene/rw-blocks.h"

#include <glib/gi18n.h>

typedef struct {
  RwWindowFunc func;
  gpointer data;
  RwBox bounds;
  GArray *blocks;
  GPtrArray **found; /* the roads of each block */
} Job;

static gboolean
extract_block (int index, const RwProgress *progress, gpointer data, GError **error)
{
  const Job *job = data;
  RwBox block = g_array_index (job->blocks, RwBox, index);
  g_autoptr (GPtrArray) roads =
      job->func (rw_box_intersection (rw_box_grow (block, RW_BLOCK_MARGIN_M), job->bounds),
                 progress, job->data, error);

  for (guint i = 0; roads && i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_autoptr (GPtrArray) pieces = rw_line_clip (road->line, block);
    for (guint k = 0; k < pieces->len; k++)
      g_ptr_array_add (job->found[index],
                       rw_road_reshape (road, rw_line_copy (pieces->pdata[k]), RW_STATUS_ADDED));
  }
  return roads != NULL;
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

/* One road for each line from junction to junction, with the mean measures of its pieces. */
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
  for (guint i = 0; i < lines->len; i++) {
    const RwLine *line = lines->pdata[i];
    RwRoad *road = rw_road_new (rw_tidy (line), RW_ORIGIN_PHASE_FIELD);
    double total = 0, measured = 0;

    for (int k = 1; k < line->n; k++) {
      RwPoint key = rw_scale (rw_add (line->p[k - 1], line->p[k]), 0.5);
      const RwRoad *piece = g_hash_table_lookup (by_first_step, &key);
      if (!piece)
        continue;
      total += piece->line->n;
      road->origin = piece->origin;
      if (piece->width > 0)
        road->width += (piece->width - road->width) * piece->line->n / (measured += piece->line->n);
      road->confidence += (piece->confidence - road->confidence) * piece->line->n / total;
    }
    g_ptr_array_add (roads, road);
  }
  return roads;
}

GPtrArray *
rw_stitch_blocks (RwBox area, RwBox bounds, RwWindowFunc func, gpointer data,
                  const RwProgress *progress, GError **error)
{
  g_autoptr (GArray) blocks = rw_blocks_split (rw_box_intersection (area, bounds));
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  if (blocks->len == 0) {
    g_set_error_literal (error, RW_ERROR, RW_ERROR_INPUT, _ ("This area is outside the imagery."));
    return NULL;
  }
  for (guint i = 0; i < blocks->len; i++)
    g_ptr_array_add (found, rw_roads_new ());

  Job job = { .func = func,
              .data = data,
              .bounds = bounds,
              .blocks = blocks,
              .found = (GPtrArray **) found->pdata };
  if (!rw_blocks_run ((int) blocks->len, extract_block, &job, progress, error))
    return NULL;
  stitch (&job);
  return assemble (&job);
}
