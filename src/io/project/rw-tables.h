/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of a project file (docs/formats.md), row by row. Private to this folder. */
#pragma once

#include "rw-contents.h"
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
/* @columns are RwFields. @crs may be NULL. */
gboolean rw_table_create (GDALDatasetH dataset, RwTable table, const char *crs,
                          OGRwkbGeometryType type, const GPtrArray *columns);
/* Copies the tables of @from that are not ours. Its table of styles replaces ours. */
gboolean rw_tables_copy_foreign (GDALDatasetH dataset, GDALDatasetH from);
/* A row that is not there is no failure. */
gboolean rw_table_delete_row (OGRLayerH layer, gint64 id);

/* The table in which @road belongs. */
RwTable rw_table_of_road (const RwRoad *road);
/* @places is as rw_columns_locate gives it for @layer. */
gboolean rw_table_add_road (OGRLayerH layer, const GArray *places, const RwContents *contents,
                            const RwRoad *road);
/* Sets the verdicts of @roads, whose rows are in the table `roads`. For a county, that is many
 * times quicker than writing the rows anew. */
gboolean rw_table_set_verdicts (GDALDatasetH dataset, const GPtrArray *columns,
                                const GPtrArray *roads);
/* A new road for each line of @row, all with its id; none if one of them is not on the ground. */
GPtrArray *rw_table_read_roads (OGRFeatureH row, const GArray *places, const RwContents *contents);

gboolean rw_table_add_originals (OGRLayerH layer, const GPtrArray *columns, const RwSource *source);
void rw_table_read_originals (OGRLayerH layer, const GPtrArray *columns, RwSource *source);

/* Replaces the setting; NULL deletes it. */
gboolean rw_table_put_setting (OGRLayerH layer, const char *key, const char *value);
GHashTable *rw_table_read_settings (OGRLayerH layer);
