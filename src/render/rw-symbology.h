/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which pen each road is drawn with, and the legend that explains them. */
#pragma once

#include "rw-pens.h"
#include "rw-road.h"

typedef enum {
  RW_STYLE_CHANGES,  /* what has become of each road */
  RW_STYLE_VERDICTS, /* what Revise has found of it */
  RW_STYLE_CLASSES,
  RW_STYLE_RESULT, /* the map as it would be exported, without any mark of review */
  RW_N_STYLES
} RwStyle;

typedef struct {
  RwStyle style;
  int class_field;                      /* or -1 */
  const char *classes[RW_N_CLASS_PENS]; /* interned: those with a pen of their own; or NULL */
} RwSymbology;

typedef struct {
  RwPen pen;
  const char *meaning; /* in the user's language */
} RwLegendEntry;

RwPen rw_pen_for_status (RwStatus status);
/* RW_N_PENS for a road that is not drawn. */
RwPen rw_symbology_get_pen (const RwSymbology *self, const RwRoad *road);
/* An array of RwLegendEntry. */
GArray *rw_symbology_get_legend (const RwSymbology *self);
