/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-rules.h"

#include "rw-feature.h"
#include "text/rw-json.h"

/* In the order of RwRules. */
static const char *const KEYS[] = {
  "default", "required", "unique", "alias", "domain", "feature-id"
};

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRFieldDomainH, OGR_FldDomain_Destroy, NULL)

static JsonObject *
parse (const RwField *field)
{
  g_autoptr (JsonNode) root =
      field->rules ? rw_json_parse (field->rules, strlen (field->rules)) : NULL;
  return root && JSON_NODE_HOLDS_OBJECT (root) ? json_node_dup_object (root) : NULL;
}

static char *
print (JsonObject *rules)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), rules);
  return json_object_get_size (rules) ? json_to_string (root, FALSE) : NULL;
}

/* The ends of a range are kept as text, as values are. */
static void
read_limit (JsonObject *domain, const char *key, OGRFieldType type, const OGRField *limit,
            bool is_inclusive)
{
  g_autofree char *open_key = g_strconcat (key, "-excluded", NULL);

  if (!limit || OGR_RawField_IsUnset (limit))
    return;

  g_autofree char *text =
      type == OFTInteger     ? g_strdup_printf ("%d", limit->Integer)
      : type == OFTInteger64 ? g_strdup_printf ("%lld", limit->Integer64)
      : type == OFTReal      ? rw_format_real (limit->Real)
                             : g_strdup_printf ("%04d-%02d-%02d %02d:%02d:%02d", limit->Date.Year,
                                                limit->Date.Month, limit->Date.Day, limit->Date.Hour,
                                                limit->Date.Minute, (int) limit->Date.Second);
  json_object_set_string_member (domain, key, text);
  if (!is_inclusive)
    json_object_set_boolean_member (domain, open_key, TRUE);
}

static JsonObject *
read_domain (OGRFieldDomainH handle)
{
  JsonObject *domain = json_object_new ();
  OGRFieldType type = OGR_FldDomain_GetFieldType (handle);
  bool is_inclusive = true;

  json_object_set_string_member (domain, "name", OGR_FldDomain_GetName (handle));
  json_object_set_string_member (domain, "description", OGR_FldDomain_GetDescription (handle));
  json_object_set_int_member (domain, "type", type);
  if (OGR_FldDomain_GetDomainType (handle) == OFDT_CODED) {
    JsonObject *codes = json_object_new ();
    for (const OGRCodedValue *entry = OGR_CodedFldDomain_GetEnumeration (handle); entry->pszCode;
         entry++)
      json_object_set_string_member (codes, entry->pszCode, entry->pszValue);
    json_object_set_object_member (domain, "codes", codes);
  } else if (OGR_FldDomain_GetDomainType (handle) == OFDT_GLOB) {
    json_object_set_string_member (domain, "glob", OGR_GlobFldDomain_GetGlob (handle));
  } else {
    const OGRField *limit = OGR_RangeFldDomain_GetMin (handle, &is_inclusive);
    read_limit (domain, "min", type, limit, is_inclusive);
    limit = OGR_RangeFldDomain_GetMax (handle, &is_inclusive);
    read_limit (domain, "max", type, limit, is_inclusive);
  }
  return domain;
}

char *
rw_rules_read (GDALDatasetH dataset, OGRFieldDefnH definition)
{
  g_autoptr (JsonObject) rules = json_object_new ();
  const char *alias = OGR_Fld_GetAlternativeNameRef (definition);
  const char *domain_name = OGR_Fld_GetDomainName (definition);
  OGRFieldDomainH domain = *domain_name ? GDALDatasetGetFieldDomain (dataset, domain_name) : NULL;

  if (OGR_Fld_GetDefault (definition))
    json_object_set_string_member (rules, "default", OGR_Fld_GetDefault (definition));
  if (!OGR_Fld_IsNullable (definition))
    json_object_set_boolean_member (rules, "required", TRUE);
  if (OGR_Fld_IsUnique (definition))
    json_object_set_boolean_member (rules, "unique", TRUE);
  if (*alias && !g_str_equal (alias, OGR_Fld_GetNameRef (definition)))
    json_object_set_string_member (rules, "alias", alias);
  if (domain)
    json_object_set_object_member (rules, "domain", read_domain (domain));
  return print (rules);
}

void
rw_rules_mark_feature_id (RwField *field)
{
  g_free (field->rules);
  field->rules = g_strdup ("{\"feature-id\":true}");
}

RwRules
rw_rules_list (const RwField *field)
{
  g_autoptr (JsonObject) rules = parse (field);
  RwRules found = 0;

  for (guint i = 0; rules && i < G_N_ELEMENTS (KEYS); i++)
    found |= json_object_has_member (rules, KEYS[i]) << i;
  return found;
}

static const OGRField *
make_limit (JsonObject *domain, const char *key, OGRFieldType type, OGRField *limit)
{
  const char *text = rw_json_get_string (domain, key);

  OGR_RawField_SetUnset (limit);
  if (!text)
    return limit;
  memset (limit, 0, sizeof *limit);
  if (type == OFTInteger)
    limit->Integer = (int) g_ascii_strtoll (text, NULL, 10);
  else if (type == OFTInteger64)
    limit->Integer64 = g_ascii_strtoll (text, NULL, 10);
  else if (type == OFTReal)
    limit->Real = g_ascii_strtod (text, NULL);
  else
    OGRParseDate (text, limit, 0);
  return limit;
}

static OGRFieldDomainH
make_domain (JsonObject *domain, const RwField *field)
{
  const char *name = rw_json_get_string (domain, "name"),
             *glob = rw_json_get_string (domain, "glob");
  const char *description = rw_json_get_string (domain, "description");
  JsonObject *codes = rw_json_get_object (domain, "codes");
  double number = field->type;
  OGRField least, most;

  rw_json_get_numbers (domain, "type", 1, &number);
  if (!name || !(number >= 0 && number <= OFTMaxType))
    return NULL;

  OGRFieldType type = (OGRFieldType) number;
  if (glob)
    return OGR_GlobFldDomain_Create (name, description, type, OFSTNone, glob);
  if (!codes)
    return OGR_RangeFldDomain_Create (
        name, description, type, OFSTNone, make_limit (domain, "min", type, &least),
        !json_object_has_member (domain, "min-excluded"), make_limit (domain, "max", type, &most),
        !json_object_has_member (domain, "max-excluded"));

  g_autoptr (GList) keys = json_object_get_members (codes);
  g_autoptr (GArray) entries = g_array_new (TRUE, TRUE, sizeof (OGRCodedValue));
  for (const GList *key = keys; key; key = key->next) {
    OGRCodedValue entry = { key->data, (char *) rw_json_get_string (codes, key->data) };
    g_array_append_val (entries, entry);
  }
  return OGR_CodedFldDomain_Create (name, description, type, OFSTNone,
                                    (const OGRCodedValue *) (gconstpointer) entries->data);
}

static gboolean
write_domain (JsonObject *domain, const RwField *field, GDALDatasetH dataset,
              OGRFieldDefnH definition)
{
  g_auto (OGRFieldDomainH) handle = domain ? make_domain (domain, field) : NULL;
  const char *name = handle ? OGR_FldDomain_GetName (handle) : NULL;

  if (!name || (!GDALDatasetGetFieldDomain (dataset, name) &&
                !GDALDatasetAddFieldDomain (dataset, handle, NULL)))
    return FALSE;
  OGR_Fld_SetDomainName (definition, name);
  return TRUE;
}

/* A default goes into SQL as it is. So it must be one literal, or the present date or time: another
 * database's expression would mean nothing there. */
gboolean
rw_rules_has_portable_default (const RwField *field)
{
  g_autoptr (JsonObject) rules = parse (field);
  const char *sql = rw_json_get_string (rules, "default");

  return sql &&
         g_regex_match_simple (
             "\\A('([^']|'')*'|-?\\d+(\\.\\d*)?(e[-+]?\\d+)?|CURRENT_(DATE|TIME(STAMP)?))\\z", sql,
             G_REGEX_CASELESS, 0);
}

RwRules
rw_rules_write (const RwField *field, RwRules wanted, GDALDatasetH dataset,
                OGRFieldDefnH definition)
{
  g_autoptr (JsonObject) rules = parse (field);
  RwRules done = rw_rules_list (field) & wanted;

  if (!rw_rules_has_portable_default (field))
    done &= ~RW_RULE_DEFAULT;
  if (done & RW_RULE_DEFAULT)
    OGR_Fld_SetDefault (definition, rw_json_get_string (rules, "default"));
  if (done & RW_RULE_ALIAS && rw_json_get_string (rules, "alias"))
    OGR_Fld_SetAlternativeName (definition, rw_json_get_string (rules, "alias"));
  if (done & RW_RULE_DOMAIN &&
      !write_domain (rw_json_get_object (rules, "domain"), field, dataset, definition))
    done &= ~RW_RULE_DOMAIN;
  OGR_Fld_SetNullable (definition, !(done & RW_RULE_REQUIRED));
  OGR_Fld_SetUnique (definition, (done & RW_RULE_UNIQUE) != 0);
  return done;
}

GStrv
rw_field_get_choices (const RwField *self)
{
  g_autoptr (JsonObject) rules = parse (self);
  JsonObject *codes = rw_json_get_object (rw_json_get_object (rules, "domain"), "codes");
  g_autoptr (GList) keys = codes ? json_object_get_members (codes) : NULL;
  g_autoptr (GStrvBuilder) choices = g_strv_builder_new ();

  for (const GList *key = keys; key; key = key->next) {
    const char *label = rw_json_get_string (codes, key->data);
    g_strv_builder_add_many (choices, key->data, label && *label ? label : key->data, NULL);
  }
  return keys ? g_strv_builder_end (choices) : NULL;
}

static int
compare_values (const RwField *field, const char *a, const char *b)
{
  if (field->type != OFTInteger && field->type != OFTInteger64 && field->type != OFTReal)
    return strcmp (a, b);

  double x = g_ascii_strtod (a, NULL), y = g_ascii_strtod (b, NULL);
  return (x > y) - (x < y);
}

gboolean
rw_rules_check (const RwField *field, const char *value, GError **error)
{
  g_autoptr (JsonObject) rules = parse (field);
  g_auto (GStrv) choices = rw_field_get_choices (field);
  JsonObject *domain = rw_json_get_object (rules, "domain");
  const char *least = rw_json_get_string (domain, "min"),
             *most = rw_json_get_string (domain, "max");

  for (char **code = choices; code && *code; code += 2)
    if (compare_values (field, value, *code) == 0)
      return TRUE;
  if (choices)
    return rw_fail (error, RW_ERROR_INPUT, _ ("“%s” needs one of its listed values, not “%s”"),
                    field->name, value);
  if ((least &&
       compare_values (field, value, least) < json_object_has_member (domain, "min-excluded")) ||
      (most &&
       compare_values (field, most, value) < json_object_has_member (domain, "max-excluded")))
    return rw_fail (error, RW_ERROR_INPUT, _ ("“%s” needs a value between %s and %s, not “%s”"),
                    field->name, least ? least : "−∞", most ? most : "∞", value);
  return TRUE;
}
