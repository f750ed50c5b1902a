/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-scene.h"

#include "appearance/rw-evidence.h"
#include "appearance/rw-grey.h"
#include "rw-parallel.h"
#include "rw-stages.h"
#include "rw-starter-resources.h"

#include <glib/gi18n.h>

#define GREY_PIXEL_M 1.0 /* finer imagery shows cars and markings, which are only noise here */

enum {
  TILE_CELLS = 256,
  GREY_TILES = 96,      /* 75 MB */
  EVIDENCE_TILES = 104, /* 300 MB: two rows of a strip of blocks (rw-blocks.h) */
  TILES_A_THREAD = 12,
};

struct RwScene {
  RwImagery *imagery;
  RwModel *model;
  RwMosaic *grey, *evidence;
};

static RwModel *
get_shipped (const char *name, RwModel **model)
{
  if (g_once_init_enter (model)) {
    g_autofree char *path = g_strconcat ("/org/roadwright/Roadwright/", name, NULL);
    g_autoptr (GBytes) bytes = g_resource_lookup_data (rw_starter_get_resource (), path, 0, NULL);
    g_once_init_leave (model, rw_model_new_from_bytes (bytes, name, NULL));
  }
  return *model;
}

RwModel *
rw_starter_model (void)
{
  static RwModel *colour;
  return get_shipped ("starter.model", &colour);
}

RwModel *
rw_starter_model_for (const RwImagery *imagery)
{
  static RwModel *grey;
  return imagery && rw_imagery_is_grey (imagery) ? get_shipped ("starter-grey.model", &grey)
                                                 : rw_starter_model ();
}

RwModel *
rw_model_load (const char *path, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, &cause);

  if (!file) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
                 g_file_test (path, G_FILE_TEST_EXISTS) ? cause->message
                                                        : _ ("there is no such file"));
    return NULL;
  }
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
  return rw_model_new_from_bytes (bytes, path, error);
}

static RwPlane *
make_grey (const RwGrid *grid, gpointer data, GError **error)
{
  G_GNUC_UNUSED g_auto (RwStageTimer) timer = rw_stage_begin (RW_STAGE_READING);
  const RwScene *self = data;
  double margin = RW_GREY_MARGIN * grid->step;
  RwGrid wider = { grid->left - margin, grid->top + margin, grid->step,
                   grid->width + 2 * RW_GREY_MARGIN, grid->height + 2 * RW_GREY_MARGIN };
  g_autoptr (RwPlane) colour = rw_imagery_read (self->imagery, &wider, NULL, error);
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
  const RwScene *self = data;
  RwGrid input = rw_evidence_input_grid (grid);
  g_autoptr (RwPlane) colour = rw_imagery_read (self->imagery, &input, NULL, error);

  return colour ? rw_evidence_compute (self->model, colour, grid) : NULL;
}

RwScene *
rw_scene_new (RwImagery *imagery, RwModel *model)
{
  RwScene *self = g_atomic_rc_box_new (RwScene);
  RwBox bounds = rw_imagery_get_bounds (imagery);
  double grey_step = fmax (GREY_PIXEL_M, round (rw_imagery_get_resolution (imagery)));

  int spare = TILES_A_THREAD * rw_parallel_threads ();

  self->imagery = rw_imagery_ref (imagery);
  self->model = rw_model_ref (model ? model : rw_starter_model_for (imagery));
  self->grey = rw_mosaic_new (
      (RwMosaicLayout){ grey_step, RW_GREY_CHANNELS, TILE_CELLS, GREY_TILES + spare, bounds },
      make_grey, self, NULL);
  self->evidence = rw_mosaic_new ((RwMosaicLayout){ RW_MODEL_CELL_M, RW_EVIDENCE_CHANNELS,
                                                    TILE_CELLS, EVIDENCE_TILES + spare, bounds },
                                  make_evidence, self, NULL);
  return self;
}

RwScene *
rw_scene_open (const char *imagery_path, const char *model_path, GError **error)
{
  g_autoptr (RwImagery) imagery = rw_imagery_open (imagery_path, error);
  g_autoptr (RwModel) model = imagery && model_path ? rw_model_load (model_path, error) : NULL;
  return imagery && (model || !model_path) ? rw_scene_new (imagery, model) : NULL;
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
  rw_mosaic_unref (self->evidence);
  rw_model_unref (self->model);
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
RwModel *
rw_scene_get_model (const RwScene *self)
{
  return self->model;
}
RwMosaic *
rw_scene_get_grey (const RwScene *self)
{
  return self->grey;
}
RwMosaic *
rw_scene_get_evidence (const RwScene *self)
{
  return self->evidence;
}
