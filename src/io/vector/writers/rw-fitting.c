/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-fitting.h"

#include "vector/readers/rw-feature-ids.h"
#include "vector/rw-feature.h"

#include <math.h>

enum {
  GDAL_DECIMALS = 3, /* of a second */
};

/* Whether GDAL would round @value in a column of its own type. */
static gboolean
is_too_fine (const RwFitting *self, const char *value)
{
  const char *point = strchr (value, '.');
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (self->field->type == OFTDateTime || self->field->type == OFTTime)
    return point && strspn (point + 1, "0123456789") > GDAL_DECIMALS;
  if (self->field->type != OFTReal || !(self->format->lacks & RW_LACKS_DIGITS))
    return FALSE;

  double number = g_ascii_strtod (value, NULL);
  g_ascii_formatd (text, sizeof text, "%.15g", number);
  return isfinite (number) && self->field->subtype != OFSTFloat32 &&
         g_ascii_strtod (text, NULL) != number;
}

void
rw_fitting_init (RwFitting *self, const RwFormat *format, const RwField *field, int index,
                 const GArray *rows)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  RwRules rules = rw_rules_list (field) & format->rules;
  gboolean has_default = rules & RW_RULE_DEFAULT && rw_rules_has_portable_default (field);

  *self = (RwFitting){ .format = format,
                       .field = field,
                       .index = index,
                       .is_text = field->type != OFTString && format->text_types >> field->type & 1,
                       .has_default = has_default && !(rules & RW_RULE_UNIQUE),
                       .is_feature_id = (rules & RW_RULE_FEATURE_ID) != 0,
                       .place = -1 };
  for (guint i = 0; index >= 0 && i < rows->len; i++) {
    const RwRow *row = &g_array_index (rows, RwRow, i);
    const char *value = rw_road_get_value (row->road, index);

    self->is_text |= value && is_too_fine (self, value);
    if (value ? field->type == OFTReal && g_str_equal (value, "nan")
              : !rw_fitting_takes_default (self, row))
      self->broken |= rules & RW_RULE_REQUIRED;
    if (value && rules & RW_RULE_UNIQUE && !g_hash_table_add (seen, (gpointer) value))
      self->broken |= RW_RULE_UNIQUE;
  }
}

void
rw_fitting_clear (RwFitting *self)
{
  g_free (self->name);
}

const char *
rw_fitting_get_sql_type (const RwFitting *self)
{
  /* GDAL's option for this is a list, which has no way to quote a name. */
  if (self->format->kind != RW_FORMAT_DATABASE || !self->is_text ||
      strpbrk (self->field->name, ",=():"))
    return NULL;
  return self->field->type == OFTReal       ? "double precision"
         : self->field->type == OFTDateTime ? "timestamp with time zone"
                                            : NULL;
}

/* A spreadsheet would run such text. */
static gboolean
is_formula (const RwFitting *self, const char *text)
{
  return self->format->kind == RW_FORMAT_SPREADSHEET && *text && strchr ("=+-@\t\r", *text);
}

static void
blank_control_characters (const RwFitting *self, char *text)
{
  for (char *c = text; *c && self->format->lacks & RW_LACKS_CONTROL_CHARACTERS; c++)
    if (g_ascii_iscntrl (*c) && !strchr ("\t\n\r", *c))
      *c = ' ';
}

/* GDAL would shorten a name within a character. A table's geometry is found by its heading. */
static char *
fit_name (const RwFitting *self, OGRFeatureDefnH definition)
{
  const char *given = *self->field->name ? self->field->name : "field";
  gboolean is_geometry = self->format->kind == RW_FORMAT_SPREADSHEET &&
                         (EQUAL (given, "WKT") || STARTS_WITH_CI (given, "_WKT"));
  g_autofree char *name = g_strconcat (is_formula (self, given) ? "'"
                                       : is_geometry            ? "rw_"
                                                                : "",
                                       given, NULL);
  gsize most = self->format->name_bytes ? (gsize) self->format->name_bytes : G_MAXSIZE;

  if (self->format->lacks & RW_LACKS_CONTROL_CHARACTERS) /* libkml does not escape names */
    g_strdelimit (name, "\"<&\t\r\n", '_');
  blank_control_characters (self, name);
  if (g_str_equal (name, self->field->name) && !self->format->name_bytes)
    return g_steal_pointer (&name);
  for (int attempt = 0;; attempt++) {
    g_autofree char *suffix = attempt ? g_strdup_printf ("_%d", attempt) : g_strdup ("");
    const char *end;
    g_utf8_validate_len (name, MIN (strlen (name), most - strlen (suffix)), &end);
    g_autofree char *fitted = g_strdup_printf ("%.*s%s", (int) (end - name), name, suffix);
    if (OGR_FD_GetFieldIndex (definition, fitted) < 0)
      return g_steal_pointer (&fitted);
  }
}

static void
note_rules (const RwFitting *self, RwRules kept, GPtrArray *notes)
{
  static const struct {
    RwRules rule;
    const char *label;
  } rules[] = { { RW_RULE_DOMAIN, N_ ("domain") },
                { RW_RULE_DEFAULT, N_ ("default") },
                { RW_RULE_REQUIRED, "NOT NULL" },
                { RW_RULE_UNIQUE, "UNIQUE" },
                { RW_RULE_ALIAS, N_ ("alias") } };
  RwRules lost = rw_rules_list (self->field) & ~kept & ~self->broken;
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (rules); i++)
    if (lost & rules[i].rule)
      g_string_append_printf (list, "%s%s", list->len ? ", " : "", _ (rules[i].label));
  if (list->len)
    RW_NOTE (notes, _ ("The field “%s” loses these in this format: %s."), self->field->name,
             list->str);
  if (self->broken & RW_RULE_REQUIRED)
    RW_NOTE (notes, _ ("Some roads have no value for “%s”, so it is no longer NOT NULL."),
             self->field->name);
  if (self->broken & RW_RULE_UNIQUE)
    RW_NOTE (notes, _ ("Some roads share a value of “%s”, so it is no longer UNIQUE."),
             self->field->name);
}

gboolean
rw_fitting_create (RwFitting *self, GDALDatasetH dataset, OGRLayerH layer, GPtrArray *notes)
{
  const RwField *field = self->field;
  OGRFeatureDefnH all = OGR_L_GetLayerDefn (layer);
  g_autofree char *name = fit_name (self, all);
  g_auto (OGRFieldDefnH) definition =
      OGR_Fld_Create (name, self->is_text ? OFTString : field->type);
  int most =
      field->type == OFTString && self->format->text_bytes ? self->format->text_bytes : G_MAXINT;

  if (self->is_feature_id)
    return TRUE;
  if (!self->is_text) {
    OGR_Fld_SetSubType (definition, field->subtype);
    OGR_Fld_SetWidth (definition, MIN (field->width, most));
    OGR_Fld_SetPrecision (definition, field->precision);
  }
  RwRules kept = rw_rules_write (field, self->format->rules & ~self->broken, dataset, definition);
  self->place = OGR_FD_GetFieldCount (all);
  if (OGR_L_CreateField (layer, definition, TRUE) != OGRERR_NONE)
    return FALSE;
  if (self->place >= OGR_FD_GetFieldCount (all))
    self->place = OGR_FD_GetFieldIndex (all, name); /* KML has its own Name */
  if (self->place >= 0)
    self->name = g_strdup (OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (all, self->place)));

  if (self->name && g_ascii_strcasecmp (self->name, field->name) != 0)
    RW_NOTE (notes, _ ("The field “%s” is called “%s” in this format."), field->name, self->name);
  if (self->is_text && self->index >= 0 && self->format->kind != RW_FORMAT_SPREADSHEET &&
      !rw_fitting_get_sql_type (self))
    RW_NOTE (notes, _ ("The field “%s” was written as text, which keeps its values whole."),
             field->name);
  note_rules (self, kept, notes);
  return TRUE;
}

gboolean
rw_fitting_takes_default (const RwFitting *self, const RwRow *row)
{
  return self->has_default && row->source_fid == RW_NO_FID &&
         !rw_road_get_value (row->road, self->index);
}

void
rw_fitting_write (RwFitting *self, OGRFeatureH feature, const RwRow *row)
{
  const char *value = rw_road_get_value (row->road, self->index);

  /* Of the pieces of a split road, the first keeps its id. */
  if (self->is_feature_id && value && row->keeps_fid)
    rw_feature_ids_write (feature, self->field, value);
  if (self->place < 0)
    return;
  if (rw_fitting_takes_default (self, row)) {
    OGR_F_UnsetField (feature, self->place);
    return;
  }
  if (value && self->field->type == OFTReal && self->format->lacks & RW_LACKS_NON_FINITE &&
      !isfinite (g_ascii_strtod (value, NULL)))
    value = NULL;

  gboolean is_guarded = value && self->field->type == OFTString && is_formula (self, value);
  g_autofree char *text = value ? g_strconcat (is_guarded ? "'" : "", value, NULL) : NULL;
  self->formulas += is_guarded;
  if (text)
    blank_control_characters (self, text);
  rw_feature_set_value (feature, self->place, text);
}
