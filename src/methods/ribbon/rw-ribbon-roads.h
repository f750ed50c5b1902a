/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the roads of one window by the strategy of Mayer et al., section 4: lines at a coarse
 * scale, salient roads at the fine one, and then the non-salient roads in the gaps between them. */
#pragma once

#include "rw-context.h"
#include "rw-progress.h"

typedef struct {
  RwBox window;
  RwProbe *grey;
  RwProbe *fine;              /* the grey levels in which a ribbon finds its sides */
  RwProbe *evidence;          /* proposes and checks the lines; NULL for grey levels alone */
  RwProbe *detail;            /* a fine grey mosaic, or NULL if the imagery has no such detail */
  const GPtrArray *old_roads; /* RwLine; or NULL */
  const RwPlane *regions;     /* rw-context.h */
} RwRibbonScene;

typedef struct {
  RwLine *line; /* dense */
  double width; /* metres; 0 if its edges do not show */
  int polarity;
  gboolean is_mapped; /* it was found on a road of the old map */
} RwRibbonRoad;

/* An array that owns its RwRibbonRoads. */
GPtrArray *rw_ribbon_roads_new (void);
/* Takes @line. */
void rw_ribbon_roads_add (GPtrArray *roads, RwLine *line, double width, int polarity);

/* The salient roads, which do not touch yet. */
GPtrArray *rw_ribbon_find_salient (const RwRibbonScene *scene, const RwProgress *progress,
                                   GError **error);
/* The sketch parallel_object: drops what runs beside a wider road, or among several like itself. */
void rw_ribbon_drop_parallels (GPtrArray *roads);
/* Adds non-salient roads and junctions, after which roads meet at shared ends. */
void rw_ribbon_close_gaps (const RwRibbonScene *scene, GPtrArray *roads);
/* Drops what is joined to too little, or is a dead end that the evidence doubts. */
void rw_ribbon_prune (const RwRibbonScene *scene, GPtrArray *roads);
