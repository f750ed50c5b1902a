/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-prefetch.h"
#include "rw-process.h"

enum {
  RINGS = 2
}; /* 25 tiles: well within the cache, so that they push out none in use */

struct RwPrefetch {
  GThreadPool *pool;
  int latest; /* the number of the request that counts */
};

typedef struct {
  RwScene *scene;
  RwPoint centre;
  int number;
} Request;

static void
fetch (gpointer data, gpointer user_data)
{
  g_autofree Request *request = data;
  RwPrefetch *self = user_data;
  g_autoptr (RwScene) scene = request->scene;
  const RwMosaicLayout *layout = rw_mosaic_get_layout (rw_scene_get_evidence (scene));

  rw_process_lower_thread ();
  for (int squared = 0; squared <= 2 * RINGS * RINGS; squared++)
    for (int j = -RINGS; j <= RINGS; j++)
      for (int i = -RINGS; i <= RINGS && g_atomic_int_get (&self->latest) == request->number; i++) {
        RwPoint point =
            rw_step (request->centre, rw_point (i, j), layout->tile_cells * layout->step);
        if (i * i + j * j != squared ||
            !rw_box_contains (rw_box_grow (layout->bounds, layout->tile_cells * layout->step),
                              point))
          continue;
        point = rw_point (CLAMP (point.x, layout->bounds.x0 + 1, layout->bounds.x1 - 1),
                          CLAMP (point.y, layout->bounds.y0 + 1, layout->bounds.y1 - 1));
        /* An error shows when the tile is really needed. */
        rw_plane_unref (
            rw_mosaic_read (rw_scene_get_evidence (scene), rw_box_around (point, 0), NULL));
      }
}

RwPrefetch *
rw_prefetch_new (void)
{
  RwPrefetch *self = g_new0 (RwPrefetch, 1);
  self->pool = g_thread_pool_new (fetch, self, 1, TRUE, NULL);
  return self;
}

void
rw_prefetch_free (RwPrefetch *self)
{
  g_atomic_int_inc (&self->latest);
  g_thread_pool_free (self->pool, FALSE, TRUE);
  g_free (self);
}

void
rw_prefetch_around (RwPrefetch *self, RwScene *scene, RwPoint centre)
{
  g_return_if_fail (self && scene);

  if (rw_scene_get_image_model (scene) != RW_IMAGE_MODEL_EVIDENCE)
    return;
  Request *request = g_new (Request, 1);
  *request = (Request){ .scene = rw_scene_ref (scene),
                        .centre = centre,
                        .number = g_atomic_int_add (&self->latest, 1) + 1 };
  g_thread_pool_push (self->pool, request, NULL);
}
