/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The paper's observations for the tracker: grey profiles across and along the road, matched by
 * correlation against a memory of all the reference profiles that the operator has given. */
#pragma once

#include "grids/rw-mosaic.h"
#include "rw-tracker.h"

/* One thread uses a memory at a time. */
typedef struct RwProfileMemory RwProfileMemory;

RwProfileMemory *rw_profile_memory_new (void);
void rw_profile_memory_free (RwProfileMemory *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwProfileMemory, rw_profile_memory_free)
void rw_profile_memory_forget (RwProfileMemory *self);

/* The class of a road bounds its width (section 3.1). */
typedef enum {
  RW_ROAD_CLASS_STREET,
  RW_ROAD_CLASS_LANE,
  RW_ROAD_CLASS_HIGHWAY,
  RW_N_ROAD_CLASSES
} RwRoadClass;

/* Their words on the command line, which end with NULL. */
extern const char *const rw_road_class_names[];

/* Section 3.1: the width in metres of the road between two clicks. *@start and *@end are moved
 * sideways to midway between its edges. The paper's profiles are cut to this width, so it is kept
 * beside rw_grey_measure_width. */
double rw_profiles_estimate_width (RwProbe *grey, RwRoadClass class, RwPoint *start, RwPoint *end);

/* Adds the road between two points of its axis to @memory, and observes with all that is there.
 * @memory and @grey must outlive the observer. */
RwObserver *rw_profile_observer_new (RwProfileMemory *memory, RwProbe *grey, RwPoint start,
                                     RwPoint end, double width);
