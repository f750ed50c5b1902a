/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A pyramid of picture tiles in a bounded cache, filled by worker threads from the centre of the
 * view outwards. Drawing never waits: coarser tiles stand in. Call these on the main thread. */
#pragma once

#include "grids/rw-plane.h"
#include "rw-viewport.h"

#include <cairo.h>
#include <gio/gio.h>

typedef struct RwTiles RwTiles;

typedef struct {
  RwBox bounds;
  double step;   /* metres a pixel at level 0; each level doubles it */
  int top_level; /* a view that needs a higher one shows only what is cached */
  /* Red, green, blue and opacity over @grid, from 0 to 1. Called on the workers. */
  RwPlane *(*paint) (const RwGrid *grid, gpointer data, GCancellable *cancellable, GError **error);
  gpointer data;
  GDestroyNotify destroy;
} RwTileSource;

/* Tiles have arrived. @error is set for the first that could not be made. */
typedef void (*RwTilesFunc) (const GError *error, gpointer data);

enum {
  RW_TILE_SIDE = 128,  /* larger ones would reach far beyond the view */
  RW_MOST_TILES = 2048 /* 128 MB */
};

RwTiles *rw_tiles_new (RwTileSource source, RwTilesFunc arrived, gpointer data);

/* Returns at once. The workers end by themselves. */
void rw_tiles_free (RwTiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTiles, rw_tiles_free)

/* Waits for the workers of all pyramids, which must have been freed. Call it before exiting. */
void rw_tiles_wait_for_workers (void);

/* Draws what is there, and asks for the rest in place of whatever was asked for before.
 * Returns how many tiles are missing. */
int rw_tiles_draw (RwTiles *self, cairo_t *cr, const RwViewport *view, int device_scale);

/* Only asks, so that the workers need not wait for the next frame. Returns the same. */
int rw_tiles_ask (RwTiles *self, const RwViewport *view, int device_scale);

/* From now on, once a view is whole, the tiles of @view are made ahead. */
void rw_tiles_expect (RwTiles *self, const RwViewport *view);
int rw_tiles_count_cached (RwTiles *self);
