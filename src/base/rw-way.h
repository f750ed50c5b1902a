/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The kinds of way that imagery tells apart, and that a map may hold or leave out. */
#pragma once

#include "rw-error.h"

typedef enum {
  RW_WAY_STREET,  /* any public road for cars, from a lane to a motorway */
  RW_WAY_SERVICE, /* a driveway, an alley or an aisle of a car park */
  RW_WAY_TRACK,   /* on a farm or in a forest */
  RW_WAY_PATH,    /* a footway, a sidewalk or a cycleway */
  RW_N_WAY_KINDS,
  RW_WAY_UNKNOWN = RW_N_WAY_KINDS,
} RwWayKind;

/* A set of kinds, with one bit for each. */
typedef guint RwWayKinds;
#define RW_WAY_BIT(kind) (1U << (kind))
#define RW_WAYS_ALL (RW_WAY_BIT (RW_N_WAY_KINDS) - 1)

/* The words for the kinds in files and options, in order; NULL for RW_WAY_UNKNOWN. */
extern const char *const rw_way_kind_names[];
/* In the user's language. */
const char *rw_way_kind_get_label (RwWayKind kind);
/* The kind that a value of OpenStreetMap's `highway` key, or one of our own words, stands for.
 * @value may be NULL. */
RwWayKind rw_way_kind_from_class (const char *value);
/* Reads a list such as "street,track". */
gboolean rw_way_kinds_parse (const char *list, RwWayKinds *kinds, GError **error);
