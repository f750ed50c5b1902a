/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts a field's rules between OGR's definitions and the JSON in RwField. Its members are
 * "default" (as SQL), "required", "unique", "alias", "feature-id" and "domain". Private to this
 * layer. */
#pragma once

#include "rw-fields.h"
#include "rw-gdal.h"

typedef enum {
  RW_RULE_DEFAULT = 1 << 0,
  RW_RULE_REQUIRED = 1 << 1,
  RW_RULE_UNIQUE = 1 << 2,
  RW_RULE_ALIAS = 1 << 3,
  RW_RULE_DOMAIN = 1 << 4,
  RW_RULE_FEATURE_ID = 1 << 5, /* the values were the ids of GeoJSON features */
} RwRules;

/* NULL if @definition has no rules. */
char *rw_rules_read (GDALDatasetH dataset, OGRFieldDefnH definition);
void rw_rules_mark_feature_id (RwField *field);

RwRules rw_rules_list (const RwField *field);
/* Whether it has a default that any database understands. */
gboolean rw_rules_has_portable_default (const RwField *field);
/* Puts those of the field's rules that are @wanted on @definition, and its domain into @dataset.
 * Returns the ones that it could. */
RwRules rw_rules_write (const RwField *field, RwRules wanted, GDALDatasetH dataset,
                        OGRFieldDefnH definition);
/* Fails if the field's domain does not allow @value. */
gboolean rw_rules_check (const RwField *field, const char *value, GError **error);
