/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mapped ways in and around one block, as Revise sees them: with any shift applied, with their
 * kinds, and with what runs alongside each. One thread uses them. */
#pragma once

#include "lines/rw-realign.h"
#include "rw-index.h"
#include "rw-map.h"

#define RW_CONTEXT_M 192.0 /* how far past a block it reads a road that another block judges */

typedef struct {
  const RwMap *map;
  RwBox area, imagery;
  RwPoint shift;
  int class_field; /* rw-classes.h */
} RwOldMap;

typedef struct {
  RwRoad *road;
  RwWayKind kind;      /* as its class says */
  gboolean is_judged;  /* by this block */
  gboolean is_settled; /* the operator has added it, or it is a bridge or a tunnel */
  RwVerdict verdict;
  RwCause cause;
} RwMapped;

typedef struct {
  GArray *ways;    /* RwMapped */
  RwIndex *index;  /* of their numbers, plus one */
  RwLine *anchors; /* junctions that stay where they are */
} RwSurroundings;

RwSurroundings rw_surroundings_find (const RwOldMap *old, RwBox block);
void rw_surroundings_clear (RwSurroundings *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwSurroundings, rw_surroundings_clear)

static inline RwMapped *
rw_surroundings_get (const RwSurroundings *self, guint way)
{
  return &g_array_index (self->ways, RwMapped, way);
}

/* The numbers of the ways whose bounds overlap @box, in order, as an array of guint. */
GArray *rw_surroundings_query (const RwSurroundings *self, RwBox box);

typedef struct {
  guint way;
  RwPoint point;
  double leftwards; /* metres */
} RwBeside;

/* An RwBeside for each way but @own that runs alongside @point, within @reach metres. */
GArray *rw_surroundings_find_beside (const RwSurroundings *self, guint own, RwPoint point,
                                     RwPoint along, double reach);
/* Keeps way @own from any road that a neighbour lies on. The neighbours are numbers of ways. */
RwLeeway rw_surroundings_get_leeway (const RwSurroundings *self, RwProbe *evidence, guint own,
                                     RwPoint point, RwPoint along);
