/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The columns of a table of roads: the source's fields, then ours. Private to this layer.
 * The source's fields keep their names. Where one has a name of ours, ours gives way
 * to "rw_name". */
#pragma once

#include "rw-feature.h"
#include "rw-road.h"

typedef enum {
  RW_COLUMN_STATUS,
  RW_COLUMN_ORIGIN,
  RW_COLUMN_WIDTH,
  RW_COLUMN_CONFIDENCE,
  RW_COLUMN_SOURCE,
  RW_COLUMN_TRAVEL, /* this and the rest are only exported where a road has them */
  RW_COLUMN_TRAFFIC,
  RW_COLUMN_SPEED,
  RW_COLUMN_VERDICT,
  RW_COLUMN_CAUSE,
  RW_COLUMN_WAY,
  RW_COLUMN_TAGS,
  RW_N_OWN_COLUMNS,
} RwOwnColumn;

/* The fields of such a table. No two have the same name in any case. */
GPtrArray *rw_columns_new (const GPtrArray *source_fields);
/* @wanted, or else a name like it that none of @columns has. */
char *rw_columns_free_name (const GPtrArray *columns, const char *wanted);

/* Whether an export with @road in it needs @column. */
gboolean rw_columns_is_needed (RwOwnColumn column, const RwRoad *road);

/* Where each of @columns is in @layer, by name; -1 for one that it lacks. */
GArray *rw_columns_locate (const GPtrArray *columns, OGRLayerH layer);
/* Sets every column but RW_COLUMN_SOURCE. @places is as rw_columns_locate gives it. */
void rw_columns_write (const GArray *places, OGRFeatureH feature, const RwRoad *road);
void rw_columns_read (const GArray *places, OGRFeatureH feature, RwRoad *road);

static inline int
rw_columns_own (const GArray *places, RwOwnColumn column)
{
  return g_array_index (places, int, places->len - RW_N_OWN_COLUMNS + column);
}

static inline const char *
rw_columns_get_own_name (const GPtrArray *columns, RwOwnColumn column)
{
  return ((const RwField *) columns->pdata[columns->len - RW_N_OWN_COLUMNS + column])->name;
}
