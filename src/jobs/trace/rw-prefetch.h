/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes evidence on a thread of its own, ahead of where the operator is about to need it. */
#pragma once

#include "scene/rw-scene.h"

typedef struct RwPrefetch RwPrefetch;

RwPrefetch *rw_prefetch_new (void);
/* Waits for the tile in hand. */
void rw_prefetch_free (RwPrefetch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPrefetch, rw_prefetch_free)

/* Asks for the tiles around @centre, nearest first, in place of what was asked for before. */
void rw_prefetch_around (RwPrefetch *self, RwScene *scene, RwPoint centre);
