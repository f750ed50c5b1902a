/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-fields.h"

#include "rw-feature.h"
#include "rw-rules.h"

#include <json-glib/json-glib.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>

static void
field_free (gpointer field)
{
  g_free (((RwField *) field)->name);
  g_free (((RwField *) field)->rules);
  g_free (field);
}

GPtrArray *
rw_fields_new (void)
{
  return g_ptr_array_new_with_free_func (field_free);
}

void
rw_fields_add (GPtrArray *fields, const char *name, int type, int subtype, int width, int precision)
{
  RwField field = { .type = type, .subtype = subtype, .width = width, .precision = precision };
  rw_fields_add_copy (fields, &field, name);
}

void
rw_fields_add_copy (GPtrArray *fields, const RwField *field, const char *name)
{
  RwField *copy = g_memdup2 (field, sizeof *field);

  copy->name = g_strdup (name);
  copy->rules = g_strdup (field->rules);
  g_ptr_array_add (fields, copy);
}

void
rw_fields_add_text (GPtrArray *fields, const char *name)
{
  rw_fields_add (fields, name, OFTString, OFSTNone, 0, 0);
}

int
rw_fields_find (const GPtrArray *fields, const char *name)
{
  for (guint i = 0; i < fields->len; i++)
    if (g_ascii_strcasecmp (((const RwField *) fields->pdata[i])->name, name) == 0)
      return (int) i;
  return -1;
}

GPtrArray *
rw_values_new (guint n)
{
  GPtrArray *values = g_ptr_array_new_full (n, g_free);
  g_ptr_array_set_size (values, (int) n);
  return values;
}

static char *
parse_integer (const RwField *self, const char *text)
{
  gint64 most = self->subtype == OFSTInt16 ? G_MAXINT16
                : self->type == OFTInteger ? G_MAXINT32
                                           : G_MAXINT64;
  gboolean flag = self->subtype == OFSTBoolean;
  gint64 number;

  if (!g_ascii_string_to_signed (text, 10, flag ? 0 : -most - 1, flag ? 1 : most, &number, NULL))
    return NULL;
  return g_strdup_printf ("%" G_GINT64_FORMAT, number);
}

static char *
parse_real (const char *text)
{
  double number;
  return rw_parse_typed_number (text, &number) ? rw_format_real (number) : NULL;
}

static gboolean
is_date (const char *text)
{
  g_autofree char *moment = g_strconcat (text, strlen (text) == 10 ? "T00:00:00" : "", NULL);
  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();
  g_autoptr (GDateTime) parsed = g_date_time_new_from_iso8601 (moment, utc);
  return parsed && g_regex_match_simple ("^\\d{4}-\\d\\d-\\d\\d", text, 0, 0);
}

static gboolean
is_list (const char *text)
{
  g_autoptr (JsonNode) node = json_from_string (text, NULL);
  return node && JSON_NODE_HOLDS_ARRAY (node);
}

static gboolean
parse_by_type (const RwField *self, const char *typed, char **value, GError **error)
{
  g_autofree char *text = g_strstrip (g_strdup (typed));
  const char *wanted;

  *value = NULL;
  if (!*text)
    return TRUE;
  switch (self->type) {
  case OFTString:
    if (self->width > 0 && g_utf8_strlen (typed, -1) > self->width)
      return rw_fail (error, RW_ERROR_INPUT, _ ("“%s” holds at most %d characters"), self->name,
                      self->width);
    *value = g_strdup (typed);
    return TRUE;
  case OFTInteger:
  case OFTInteger64:
    *value = parse_integer (self, text);
    wanted = self->subtype == OFSTBoolean ? _ ("0 or 1") : _ ("a whole number");
    break;
  case OFTReal:
    *value = parse_real (text);
    wanted = _ ("a number");
    break;
  case OFTDate:
  case OFTDateTime:
    *value = is_date (text) && (self->type == OFTDateTime || strlen (text) == 10) ? g_strdup (text)
                                                                                  : NULL;
    wanted = _ ("a date such as 2024-05-31");
    break;
  case OFTTime:
    *value = g_regex_match_simple ("^([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?$", text, 0, 0)
                 ? g_strdup (text)
                 : NULL;
    wanted = _ ("a time such as 14:30:00");
    break;
  case OFTBinary:
    *value = g_regex_match_simple ("^([0-9A-Fa-f]{2})+$", text, 0, 0) ? g_strdup (text) : NULL;
    wanted = _ ("hexadecimal bytes");
    break;
  default:
    *value = is_list (text) ? g_strdup (text) : NULL;
    wanted = _ ("a list such as [1, 2]");
  }
  return *value ||
         rw_fail (error, RW_ERROR_INPUT, _ ("“%s” needs %s, not “%s”"), self->name, wanted, text);
}

gboolean
rw_field_parse (const RwField *self, const char *typed, char **value, GError **error)
{
  g_return_val_if_fail (self != NULL && typed != NULL && value != NULL, FALSE);

  g_auto (GStrv) choices = rw_field_get_choices (self);
  const char *meant = typed;

  /* A value counts for more than a label that reads the same. */
  for (int i = 0; choices && choices[i]; i += 2)
    meant = g_str_equal (choices[i + 1], typed) ? choices[i] : meant;
  for (int i = 0; choices && choices[i]; i += 2)
    meant = g_str_equal (choices[i], typed) ? typed : meant;
  if (!parse_by_type (self, meant, value, error))
    return FALSE;
  if (!*value || rw_rules_check (self, *value, error))
    return TRUE;
  g_clear_pointer (value, g_free);
  return FALSE;
}

gboolean
rw_parse_typed_number (const char *text, double *number)
{
  locale_t own = newlocale (LC_NUMERIC_MASK, "", NULL);
  g_autofree char *plain = g_strdup (text);
  char *end;

  if (own) {
    g_strdelimit (plain, nl_langinfo_l (RADIXCHAR, own), '.');
    freelocale (own);
  }
  *number = g_ascii_strtod (plain, &end);
  return !*end && isfinite (*number);
}
