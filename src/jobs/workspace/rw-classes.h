/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a layer's own fields say about the kind of each way. */
#pragma once

#include "rw-road.h"
#include "rw-way.h"

/* The field in which most of @roads have a class that rw_way_kind_from_class knows, or -1. */
int rw_classes_find_field (const GPtrArray *roads);
/* @field may be -1. */
RwWayKind rw_classes_get_kind (const RwRoad *road, int field);
/* Whether @fields (RwField) say that @road runs in a tunnel or under a roof. */
gboolean rw_classes_is_covered (const RwRoad *road, const GPtrArray *fields);
