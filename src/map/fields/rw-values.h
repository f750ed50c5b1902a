/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries a road's values through an edit, each by the policy of its field (rw-policy.h). The
 * roads that these functions change are not yet shared. */
#pragma once

#include "rw-error.h"
#include "rw-schema.h"

/* Takes @value, which may be NULL. */
void rw_values_set (RwRoad *road, int field, char *value);
/* @number in the manner of the value @like, which may be NULL, and so that it fits @field. */
char *rw_values_format (const RwSchema *schema, int field, double number, const char *like);

/* Brings the stored lengths of @road up to date. It replaces @before, which may be NULL. */
void rw_values_follow_length (const RwSchema *schema, RwRoad *road, const RwRoad *before);
/* Deals out between the halves of a road the values that both have so far. */
void rw_values_split (const RwSchema *schema, RwRoad *head, RwRoad *tail);
/* A copy of @road that runs the other way and says the same of the ground: from and to, left and
 * right, and one-way values are exchanged. Fails where the layer has no way to say that. */
RwRoad *rw_values_reverse (const RwSchema *schema, const RwRoad *road, GError **error);
