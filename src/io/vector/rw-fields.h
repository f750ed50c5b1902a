/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The fields of a layer. Values are held as text that converts back without loss, in an array
 * with one entry for each field; NULL is a null. Lists are JSON, and binary is hexadecimal. */
#pragma once

#include "rw-error.h"

typedef struct {
  char *name;
  int type, subtype; /* OGRFieldType and OGRFieldSubType */
  int width, precision;
  char *rules; /* its default, constraints and domain as JSON (rw-rules.h), or NULL */
} RwField;

/* An array that owns its RwFields. */
GPtrArray *rw_fields_new (void);
void rw_fields_add (GPtrArray *fields, const char *name, int type, int subtype, int width,
                    int precision);
/* Adds a field like @field, rules and all, under @name. */
void rw_fields_add_copy (GPtrArray *fields, const RwField *field, const char *name);
void rw_fields_add_text (GPtrArray *fields, const char *name);
/* The index of the field with this name in any case, or -1. */
int rw_fields_find (const GPtrArray *fields, const char *name);

/* @n nulls. */
GPtrArray *rw_values_new (guint n);

/* The values that its domain lists, each followed by its label; or NULL if it has no such list. */
GStrv rw_field_get_choices (const RwField *self);
/* Checks what an operator typed, and gives the value for it; nothing typed is a null. The label of
 * a choice stands for its value. */
gboolean rw_field_parse (const RwField *self, const char *typed, char **value, GError **error);
/* A finite number, with a decimal point; or with a comma, where the user's locale has that. */
gboolean rw_parse_typed_number (const char *text, double *number);
