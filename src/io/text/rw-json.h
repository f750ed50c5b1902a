/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parses JSON that may come from anywhere. */
#pragma once

#include <json-glib/json-glib.h>

/* NULL if @text is not one JSON value in UTF-8, or is nested beyond reason. A zero must follow its
 * @length bytes. */
JsonNode *rw_json_parse (const char *text, gsize length);

/* @n numbers from a member that is an array of them, or for 1 a plain number. */
gboolean rw_json_get_numbers (JsonObject *object, const char *key, int n, double *numbers);
/* NULL if there is no such member of that kind. @object may be NULL. */
JsonObject *rw_json_get_object (JsonObject *object, const char *key);
const char *rw_json_get_string (JsonObject *object, const char *key);
