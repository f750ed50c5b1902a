/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-scene.h"

#include "appearance/rw-evidence.h"
#include "appearance/rw-grey.h"
#include "network/rw-labels.h"
#include "rw-parallel.h"
#include "rw-stages.h"

#include <glib/gi18n.h>

#define GREY_PIXEL_M 1.0 /* finer imagery shows cars and markings, which are only noise here */
#define FINEST_PIXEL_M 0.25

/* How much the lesser ways count for a street map. The network often takes a lane for one of them.
 */
#define SERVICE_SHARE 0.75
#define TRACK_SHARE 0.75
#define PATH_SHARE 0.1

enum {
  TILE_CELLS = 256,
  GREY_TILES = 96, /* 75 MB */
  EVIDENCE_TILES =
      104, /* two rows of a strip of blocks (rw-blocks.h): 157 MB, or 300 without kinds */
  TILES_A_THREAD = 12,
  FINEST_TILES = 32, /* 25 MB */
};

struct RwScene {
  RwImagery *imagery;
  RwAppearance *appearance;
  RwMosaic *grey, *finest_grey, *evidence;
};

/* What the evidence is made from. */
typedef struct {
  RwImagery *imagery;
  RwAppearance *appearance;
} Source;

static void
source_free (gpointer data)
{
  g_autofree Source *source = data;

  rw_appearance_unref (source->appearance);
  rw_imagery_unref (source->imagery);
}

static RwPlane *
make_grey (const RwGrid *grid, gpointer imagery, GError **error)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_READING);
  RwGrid wider = rw_grid_grow (grid, RW_GREY_MARGIN);
  g_autoptr (RwPlane) colour = rw_imagery_read (imagery, &wider, NULL, error);
  if (!colour)
    return NULL;

  g_autoptr (RwPlane) grey = rw_grey_from_colour (colour);
  RwPlane *tile = rw_plane_new (*grid, RW_GREY_CHANNELS);
  rw_plane_paste (tile, grey);
  return tile;
}

static RwPlane *
make_evidence (const RwGrid *grid, gpointer data, GError **error)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_EVIDENCE);
  const Source *source = data;

  return source->appearance->class->compute (source->appearance, source->imagery, grid, error);
}

static RwMosaic *
new_grey (RwImagery *imagery, double step, int tiles)
{
  RwMosaicLayout layout = { .step = step,
                            .channels = RW_GREY_CHANNELS,
                            .tile_cells = TILE_CELLS,
                            .most_tiles = tiles + TILES_A_THREAD * rw_parallel_threads (),
                            .bounds = rw_imagery_get_bounds (imagery) };

  return rw_mosaic_new (layout, make_grey, rw_imagery_ref (imagery),
                        (GDestroyNotify) rw_imagery_unref);
}

static void
select_kinds (float *cell, gconstpointer weights)
{
  rw_evidence_select (cell, weights);
}

static void
take_for_streets (float *cell, gconstpointer data)
{
  cell[RW_EVIDENCE_AXIS_OF + RW_WAY_STREET] = cell[RW_EVIDENCE_AXIS];
  cell[RW_EVIDENCE_NEAR_OF + RW_WAY_STREET] = cell[RW_EVIDENCE_NEAR];
}

static RwMosaic *
new_view (RwMosaic *evidence, const RwAppearance *appearance, const float weights[RW_N_WAY_KINDS])
{
  return rw_mosaic_new_view (evidence, appearance->has_kinds ? select_kinds : take_for_streets,
                             weights, RW_N_WAY_KINDS * sizeof *weights);
}

/* The cache keeps only the channels that a view cannot derive. With kinds they are so many that
 * they are kept in bytes. */
static RwMosaic *
new_evidence (RwImagery *imagery, RwAppearance *appearance)
{
  RwMosaicLayout layout = { .step = RW_MODEL_CELL_M,
                            .channels = RW_EVIDENCE_CHANNELS,
                            .tile_cells = TILE_CELLS,
                            .most_tiles = EVIDENCE_TILES + TILES_A_THREAD * rw_parallel_threads (),
                            .bounds = rw_imagery_get_bounds (imagery) };
  Source *source = g_new (Source, 1);

  if (appearance->has_kinds)
    layout.packing = (RwPacking){ .first = RW_EVIDENCE_HEADING, .in_bytes = TRUE };
  else
    layout.packing = (RwPacking){ .count = RW_EVIDENCE_AXIS_OF };
  *source =
      (Source){ .imagery = rw_imagery_ref (imagery), .appearance = rw_appearance_ref (appearance) };
  g_autoptr (RwMosaic) cache = rw_mosaic_new (layout, make_evidence, source, source_free);
  return new_view (cache, appearance, rw_completeness_of_street_map.share);
}

/* With the imagery and the grey levels of @other. Takes @evidence. */
static RwScene *
derive_scene (const RwScene *other, RwAppearance *appearance, RwMosaic *evidence)
{
  RwScene *self = g_atomic_rc_box_new (RwScene);

  *self = (RwScene){ .imagery = rw_imagery_ref (other->imagery),
                     .appearance = rw_appearance_ref (appearance),
                     .grey = rw_mosaic_ref (other->grey),
                     .finest_grey = rw_mosaic_ref (other->finest_grey),
                     .evidence = evidence };
  return self;
}

RwScene *
rw_scene_new (RwImagery *imagery, RwAppearance *appearance)
{
  g_return_val_if_fail (imagery, NULL);

  double pixel = rw_imagery_get_resolution (imagery);
  g_autoptr (RwMosaic) grey = new_grey (imagery, fmax (GREY_PIXEL_M, round (pixel)), GREY_TILES);
  g_autoptr (RwMosaic) finest = rw_evidence_has_detail (pixel)
                                    ? new_grey (imagery, fmax (FINEST_PIXEL_M, pixel), FINEST_TILES)
                                    : rw_mosaic_ref (grey);

  return rw_scene_new_with (&(RwScene){ .imagery = imagery, .grey = grey, .finest_grey = finest },
                            appearance ? appearance : rw_appearance_get_starter ());
}

RwScene *
rw_scene_new_with (const RwScene *other, RwAppearance *appearance)
{
  g_return_val_if_fail (other && appearance, NULL);

  return derive_scene (other, appearance, new_evidence (other->imagery, appearance));
}

RwScene *
rw_scene_new_seeking (const RwScene *other, const float weights[RW_N_WAY_KINDS])
{
  g_return_val_if_fail (other && weights, NULL);

  return derive_scene (other, other->appearance,
                       new_view (other->evidence, other->appearance, weights));
}

RwScene *
rw_scene_new_for_kinds (RwScene *other, RwWayKinds kinds, GError **error)
{
  g_return_val_if_fail (other, NULL);

  float weights[RW_N_WAY_KINDS] = { [RW_WAY_STREET] = 1,
                                    [RW_WAY_SERVICE] = (float) SERVICE_SHARE,
                                    [RW_WAY_TRACK] = (float) TRACK_SHARE,
                                    [RW_WAY_PATH] = (float) PATH_SHARE };

  if (!other->appearance->has_kinds && kinds != 0 && kinds != RW_WAYS_ALL) {
    g_set_error_literal (
        error, RW_ERROR, RW_ERROR_INPUT,
        _ ("Kinds of way cannot be chosen here. A raster of probabilities, the classic "
           "methods and a model of format 1 do not tell them apart."));
    return NULL;
  }
  for (int k = 0; kinds && k < RW_N_WAY_KINDS; k++)
    weights[k] = kinds & RW_WAY_BIT (k) ? 1 : 0;
  return rw_scene_new_seeking (other, weights);
}

RwScene *
rw_scene_open (const char *imagery_path, const RwAppearanceChoice *choice, GError **error)
{
  g_return_val_if_fail (imagery_path, NULL);

  g_autoptr (RwImagery) imagery = rw_imagery_open (imagery_path, error);
  g_autoptr (RwAppearance) appearance =
      imagery ? rw_appearance_choose (choice, imagery, error) : NULL;
  return appearance ? rw_scene_new (imagery, appearance) : NULL;
}

RwScene *
rw_scene_ref (RwScene *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
scene_clear (gpointer data)
{
  RwScene *self = data;
  rw_mosaic_unref (self->grey);
  rw_mosaic_unref (self->finest_grey);
  rw_mosaic_unref (self->evidence);
  rw_appearance_unref (self->appearance);
  rw_imagery_unref (self->imagery);
}

void
rw_scene_unref (RwScene *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, scene_clear);
}

RwImagery *
rw_scene_get_imagery (const RwScene *self)
{
  return self->imagery;
}
RwAppearance *
rw_scene_get_appearance (const RwScene *self)
{
  return self->appearance;
}
RwImageModel
rw_scene_get_image_model (const RwScene *self)
{
  return self->appearance->class->image_model;
}
RwMosaic *
rw_scene_get_grey (const RwScene *self)
{
  return self->grey;
}
RwMosaic *
rw_scene_get_finest_grey (const RwScene *self)
{
  return self->finest_grey;
}
RwMosaic *
rw_scene_get_evidence (const RwScene *self)
{
  return self->evidence;
}
