/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the map knows of its layer's fields: their names, which values fit them, their policies, and
 * which of them give a road's level. A schema is a counted reference that never changes once
 * shared. */
#pragma once

#include "rw-policy.h"

typedef struct RwSchema RwSchema;

/* @text as a value of field @field, or NULL if it does not fit there. Any thread may call it. */
typedef char *(*RwFitFunc) (int field, const char *text, gpointer data);

/* @names is a NULL-terminated list. Without @fit, any text fits any field. */
RwSchema *rw_schema_new (const char *const *names, RwFitFunc fit, gpointer data,
                         GDestroyNotify free_data);
/* These two change a schema that is not yet shared. The first guesses all policies again, with a
 * @sample of the layer's roads. The second sets that of a field and of its other end. */
void rw_schema_learn (RwSchema *self, const GPtrArray *sample);
void rw_schema_set_policy (RwSchema *self, int field, RwPolicy policy);
RwSchema *rw_schema_ref (RwSchema *self);
void rw_schema_unref (RwSchema *self);

int rw_schema_count_fields (const RwSchema *self);
/* "" for a field that it does not know. */
const char *rw_schema_get_name (const RwSchema *self, int field);
const RwFieldUse *rw_schema_get_use (const RwSchema *self, int field);
/* @text as a value of @field, or NULL if it does not fit there. */
char *rw_schema_fit (const RwSchema *self, int field, const char *text);

/* Gives a new @road the @values, which are names and values in turn. Each goes into the field of
 * its name, or else into `other_tags`: the layer's field if it has one, or the road's member. */
void rw_schema_fill (const RwSchema *self, RwRoad *road, const char *const *values);

/* Whether the fields say that @road passes over or under others. */
gboolean rw_schema_is_off_ground (const RwSchema *self, const RwRoad *road);
/* Whether two roads that both pass at or near @point are on one level there. */
gboolean rw_schema_is_one_level (const RwSchema *self, const RwRoad *a, const RwRoad *b,
                                 RwPoint point);
/* The same where both end: a bridge meets the road that leads onto it. */
gboolean rw_schema_ends_meet (const RwSchema *self, const RwRoad *a, const RwRoad *b,
                              RwPoint point);
