/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens a vector file for GDAL to read, and finds the layer that holds the roads. Where the file
 * leaves that or its encoding open, and its name has no hint (rw-hints.h), the error's code asks
 * for one. Private to this layer. */
#pragma once

#include "rw-gdal.h"

typedef struct {
  GDALDatasetH dataset;
  OGRLayerH layer;
  gboolean is_query;
  char *copy_folder; /* in GDAL's memory, if it reads a tidy copy of the file */
} RwLayerChoice;

/* Leaves the layer open to choice. */
gboolean rw_layer_choice_open (RwLayerChoice *self, const char *name, GError **error);
/* The one line layer, or the one that a hint names, or the one called "roads". */
gboolean rw_layer_choice_pick (RwLayerChoice *self, const char *file, GError **error);
void rw_layer_choice_clear (RwLayerChoice *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwLayerChoice, rw_layer_choice_clear)

gboolean rw_layer_choice_has_driver (const RwLayerChoice *self, const char *driver);
/* The names of the layers that have lines. */
GStrv rw_layer_choice_list (const RwLayerChoice *self);
/* Whether @name is a file that is read as a table (rw-csv.h). */
gboolean rw_layer_is_table (const char *name);
