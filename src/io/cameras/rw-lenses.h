/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The interior orientation of cameras, from a YAML file or from OpenDroneMap's JSON. Private to
 * this layer. */
#pragma once

#include "geometry/rw-camera.h"
#include "rw-error.h"
#include "text/rw-json.h"

/* A lens for pictures of this size. */
typedef struct {
  RwLens lens;
  double width, height;
} RwInterior;

/* A table of RwInteriors by name, which owns both. */
GHashTable *rw_lenses_new (void);

/* @name is the file that an error blames. */
gboolean rw_lenses_add_yaml (GHashTable *lenses, const char *text, const char *name,
                             GError **error);
gboolean rw_lenses_add_odm (GHashTable *lenses, JsonObject *cameras, const char *name,
                            GError **error);

/* The lens for a picture of another size. FALSE if its shape is another too. */
gboolean rw_interior_fit (const RwInterior *self, int width, int height, RwLens *lens);
