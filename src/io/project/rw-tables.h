/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of a project file (docs/formats.md), row by row. Private to this layer. */
#pragma once

#include "rw-project-private.h"
#include "vector/rw-columns.h"

typedef enum {
  RW_TABLE_ROADS,
  RW_TABLE_REMOVED,
  RW_TABLE_SUGGESTIONS,
  RW_TABLE_ORIGINAL,
  RW_TABLE_SETTINGS,
  RW_N_TABLES
} RwTable;

extern const char *const rw_table_names[RW_N_TABLES];

OGRLayerH rw_table_get (GDALDatasetH dataset, RwTable table);
gboolean rw_tables_create (GDALDatasetH dataset, const RwSource *source);
/* Where the columns of a table of roads are (rw-columns.h). */
GArray *rw_table_locate_columns (OGRLayerH layer, const RwSource *source);

gboolean rw_table_add_road (OGRLayerH layer, const GArray *places, RwProject *project,
                            const RwRoad *road);
gboolean rw_table_add_suggestion (OGRLayerH layer, RwProject *project,
                                  const RwSuggestion *suggestion);
gboolean rw_table_add_originals (OGRLayerH layer, const RwSource *source);
/* Replaces the setting; NULL deletes it. */
gboolean rw_table_put_setting (OGRLayerH layer, const char *key, const char *value);

GHashTable *rw_table_read_settings (OGRLayerH layer);
void rw_table_read_originals (OGRLayerH layer, RwSource *source);
void rw_table_read_roads (OGRLayerH layer, RwProject *project);
void rw_table_read_suggestions (OGRLayerH layer, RwProject *project);
