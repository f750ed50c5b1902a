/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which layer of a vector file holds the roads, and how its text is encoded. Where the file leaves
 * that open and its name has no hint (rw-hints.h), the error's code asks for one. Private to this
 * layer. */
#pragma once

#include "rw-gdal.h"

typedef struct {
  GDALDatasetH dataset;
  OGRLayerH layer;
  gboolean is_query;
} RwLayerChoice;

gboolean rw_layer_choose (RwLayerChoice *self, const char *name, GError **error);
void rw_layer_choice_clear (RwLayerChoice *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwLayerChoice, rw_layer_choice_clear)

/* The names of the layers that have lines. */
GStrv rw_layers_with_lines (GDALDatasetH dataset);
