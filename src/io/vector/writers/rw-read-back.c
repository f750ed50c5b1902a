/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-read-back.h"

#include "text/rw-json.h"
#include "vector/rw-feature.h"

enum {
  LONGEST_EXAMPLE = 30 /* characters */
};

typedef struct {
  int place; /* in the file as it is read */
  int changed;
  char *before, *after; /* the first change */
} Tally;

static void
tally_clear (Tally *self)
{
  g_free (self->before);
  g_free (self->after);
}

static gboolean
is_same_moment (const char *a, const char *b)
{
  OGRField x = { 0 }, y = { 0 };

  return OGRParseDate (a, &x, 0) && OGRParseDate (b, &y, 0) && x.Date.Year == y.Date.Year &&
         x.Date.Month == y.Date.Month && x.Date.Day == y.Date.Day && x.Date.Hour == y.Date.Hour &&
         x.Date.Minute == y.Date.Minute && x.Date.Second == y.Date.Second &&
         x.Date.TZFlag == y.Date.TZFlag;
}

static gboolean
is_same_json (const char *a, const char *b)
{
  g_autoptr (JsonNode) x = rw_json_parse (a, strlen (a));
  g_autoptr (JsonNode) y = rw_json_parse (b, strlen (b));
  return x && y && json_node_equal (x, y);
}

static gboolean
is_same_value (const RwField *field, const char *given, const char *found)
{
  if (!given || !found || g_str_equal (given, found))
    return !given == !found;

  double x = g_ascii_strtod (given, NULL), y = g_ascii_strtod (found, NULL);
  switch (field->type) {
  case OFTReal:
    return field->subtype == OFSTFloat32 ? (float) x == (float) y : x == y;
  case OFTInteger:
  case OFTInteger64:
    return FALSE;
  case OFTDate:
  case OFTTime:
  case OFTDateTime:
    return is_same_moment (given, found);
  case OFTString:
    return field->subtype == OFSTJSON && is_same_json (given, found);
  default:
    return is_same_json (given, found);
  }
}

static char *
show (const char *value)
{
  if (!value)
    return g_strdup (_ ("no value"));

  g_autofree char *valid = g_utf8_make_valid (value, -1);
  glong length = g_utf8_strlen (valid, -1);
  g_autofree char *start = g_utf8_substring (valid, 0, MIN (length, LONGEST_EXAMPLE));
  for (char *c = start; *c; c++)
    if (g_ascii_iscntrl (*c))
      *c = ' ';
  return g_strdup_printf (_ ("“%s%s”"), start, length > LONGEST_EXAMPLE ? "…" : "");
}

/* GDAL writes text in brackets into GeoJSON as a list, and gives a day in FlatGeobuf a time. */
static gboolean
has_other_type (const RwField *field, OGRFieldType now)
{
  if (field->type == OFTDate)
    return now == OFTDateTime;
  return field->type == OFTString && field->subtype != OFSTJSON && now != OFTString;
}

static void
compare (Tally *tally, const RwFitting *fitting, const RwRow *row, OGRFeatureH feature)
{
  const char *given = rw_road_get_value (row->road, fitting->index);
  g_autofree char *found = rw_feature_get_value (feature, tally->place);
  OGRFieldDefnH now = found ? OGR_F_GetFieldDefnRef (feature, tally->place) : NULL;
  gboolean is_retyped = now && has_other_type (fitting->field, OGR_Fld_GetType (now));

  if ((is_same_value (fitting->field, given, found) && !is_retyped) ||
      rw_fitting_takes_default (fitting, row) || tally->changed++)
    return;
  tally->before = show (given);
  tally->after = show (found);
}

static int
find_place (OGRLayerH layer, const char *name)
{
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (layer);

  for (int i = 0; name && i < OGR_FD_GetFieldCount (definition); i++)
    if (g_str_equal (OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (definition, i)), name))
      return i;
  return name ? OGR_FD_GetFieldIndex (definition, name) : -1;
}

gboolean
rw_read_back (const char *path, const RwFormat *format, const GArray *fittings,
              const GArray *written, GPtrArray *notes)
{
  g_auto (GDALDatasetH) dataset =
      GDALOpenEx (path, GDAL_OF_VECTOR, (const char *const[]){ format->driver, NULL },
                  (const char *const[]){ "@DATE_AS_STRING=YES", NULL }, NULL);
  OGRLayerH layer = dataset ? GDALDatasetGetLayer (dataset, 0) : NULL;
  g_autoptr (GArray) tallies = g_array_new (FALSE, TRUE, sizeof (Tally));

  if (!layer)
    return FALSE;
  OGR_L_SetIgnoredFields (layer, (const char *[]){ "OGR_GEOMETRY", NULL });
  g_array_set_clear_func (tallies, (GDestroyNotify) tally_clear);
  g_array_set_size (tallies, fittings->len);
  for (guint k = 0; k < fittings->len; k++)
    g_array_index (tallies, Tally, k).place =
        find_place (layer, g_array_index (fittings, RwFitting, k).name);

  for (guint i = 0; i < written->len; i++) {
    const RwWritten *next = &g_array_index (written, RwWritten, i);
    g_auto (OGRFeatureH) feature = format->kind == RW_FORMAT_PACKAGE
                                       ? OGR_L_GetFeature (layer, next->fid)
                                       : OGR_L_GetNextFeature (layer);
    if (!feature)
      return FALSE;
    for (guint k = 0; k < fittings->len; k++) {
      const RwFitting *fitting = &g_array_index (fittings, RwFitting, k);
      if (fitting->index >= 0 && !fitting->is_feature_id)
        compare (&g_array_index (tallies, Tally, k), fitting, next->row, feature);
    }
  }
  for (guint k = 0; k < fittings->len; k++) {
    const Tally *tally = &g_array_index (tallies, Tally, k);
    if (tally->changed)
      RW_NOTE (notes,
               _ ("Values of “%s” that this format could not hold: %d. For example, %s became %s."),
               g_array_index (fittings, RwFitting, k).field->name, tally->changed, tally->before,
               tally->after);
  }
  return TRUE;
}
