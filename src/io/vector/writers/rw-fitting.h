/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fits one of an export's columns to its format: its name, type, rules and values. Whatever has to
 * give way is noted with the field's name. Private to this layer. */
#pragma once

#include "rw-row.h"
#include "vector/rw-formats.h"
#include "vector/rw-rules.h"

typedef struct {
  const RwFormat *format;
  const RwField *field;
  int index;              /* among a road's values; -1 for a column of ours */
  gboolean is_text;       /* though its own type is another */
  gboolean has_default;   /* which the file gives to a new road that has no value */
  gboolean is_feature_id; /* and no column */
  RwRules broken;         /* constraints that the rows do not meet */
  int place;              /* in the layer; -1 if it is not there */
  char *name;             /* likewise, or NULL */
  int formulas;           /* values that got an apostrophe */
} RwFitting;

/* Looks at the column's values in @rows, before there is a layer. */
void rw_fitting_init (RwFitting *self, const RwFormat *format, const RwField *field, int index,
                      const GArray *rows);
void rw_fitting_clear (RwFitting *self);

/* The type in SQL that a database is to give a column that GDAL writes as text; or NULL. */
const char *rw_fitting_get_sql_type (const RwFitting *self);
gboolean rw_fitting_create (RwFitting *self, GDALDatasetH dataset, OGRLayerH layer,
                            GPtrArray *notes);
/* Whether the file is left to fill in its default. */
gboolean rw_fitting_takes_default (const RwFitting *self, const RwRow *row);
/* Sets the value of a source's field. */
void rw_fitting_write (RwFitting *self, OGRFeatureH feature, const RwRow *row);
