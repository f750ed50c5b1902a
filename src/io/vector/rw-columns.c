/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-columns.h"

static const struct {
  const char *name;
  OGRFieldType type;
} OWN[RW_N_OWN_COLUMNS] = {
  { "status", OFTString },   { "origin", OFTString },       { "width", OFTReal },
  { "confidence", OFTReal }, { "source_id", OFTInteger64 }, { "travel", OFTString },
  { "traffic", OFTReal },    { "speed", OFTReal },          { "verdict", OFTString },
  { "cause", OFTString },    { "way_kind", OFTString },     { "other_tags", OFTString },
};

char *
rw_columns_free_name (const GPtrArray *columns, const char *wanted)
{
  char *name = g_strdup (wanted);

  for (int attempt = 1; rw_fields_find (columns, name) >= 0; attempt++) {
    g_free (name);
    name = attempt == 1 ? g_strconcat ("rw_", wanted, NULL)
                        : g_strdup_printf ("rw%d_%s", attempt, wanted);
  }
  return name;
}

GPtrArray *
rw_columns_new (const GPtrArray *source_fields)
{
  GPtrArray *columns = rw_fields_new ();

  for (guint i = 0; i < source_fields->len; i++) {
    const RwField *field = source_fields->pdata[i];
    g_autofree char *name = rw_columns_free_name (columns, field->name);
    rw_fields_add (columns, name, field->type, field->subtype, field->width, field->precision);
  }
  for (int i = 0; i < RW_N_OWN_COLUMNS; i++) {
    g_autofree char *name = rw_columns_free_name (columns, OWN[i].name);
    rw_fields_add (columns, name, OWN[i].type, OFSTNone, 0, 0);
  }
  return columns;
}

gboolean
rw_columns_is_needed (RwOwnColumn column, const RwRoad *road)
{
  switch (column) {
  case RW_COLUMN_TRAVEL:
  case RW_COLUMN_TRAFFIC:
  case RW_COLUMN_SPEED:
    return road->traffic.travel != RW_TRAVEL_UNKNOWN;
  case RW_COLUMN_VERDICT:
  case RW_COLUMN_CAUSE:
    return road->verdict != RW_VERDICT_NONE;
  case RW_COLUMN_WAY:
    return road->way != RW_WAY_UNKNOWN;
  case RW_COLUMN_TAGS:
    return road->other_tags != NULL;
  default:
    return TRUE;
  }
}

GArray *
rw_columns_locate (const GPtrArray *columns, OGRLayerH layer)
{
  GArray *places = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; i < columns->len; i++) {
    int place = OGR_FD_GetFieldIndex (OGR_L_GetLayerDefn (layer),
                                      ((const RwField *) columns->pdata[i])->name);
    g_array_append_val (places, place);
  }
  return places;
}

static void
set_measure (OGRFeatureH feature, int column, double value, double per_unit)
{
  g_autofree char *text = value > 0 ? rw_format_real (round (value * per_unit) / per_unit) : NULL;
  rw_feature_set_value (feature, column, text);
}

void
rw_columns_write (const GArray *places, OGRFeatureH feature, const RwRoad *road)
{
  for (int i = 0; i < (int) places->len - RW_N_OWN_COLUMNS; i++)
    rw_feature_set_value (feature, g_array_index (places, int, i), rw_road_get_value (road, i));
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_STATUS),
                        rw_status_names[road->status]);
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_ORIGIN),
                        rw_origin_names[road->origin]);
  set_measure (feature, rw_columns_own (places, RW_COLUMN_WIDTH), road->width, 100);
  set_measure (feature, rw_columns_own (places, RW_COLUMN_CONFIDENCE), road->confidence, 1000);
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_TRAVEL),
                        road->traffic.travel ? rw_travel_names[road->traffic.travel] : NULL);
  set_measure (feature, rw_columns_own (places, RW_COLUMN_TRAFFIC), road->traffic.volume, 1000);
  set_measure (feature, rw_columns_own (places, RW_COLUMN_SPEED), road->traffic.speed, 1000);
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_VERDICT),
                        road->verdict ? rw_verdict_names[road->verdict] : NULL);
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_CAUSE),
                        road->cause ? rw_cause_names[road->cause] : NULL);
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_WAY),
                        rw_way_kind_names[road->way]);
  rw_feature_set_value (feature, rw_columns_own (places, RW_COLUMN_TAGS), road->other_tags);
}

static double
get_measure (const char *text)
{
  return text ? g_ascii_strtod (text, NULL) : 0;
}

void
rw_columns_read (const GArray *places, OGRFeatureH feature, RwRoad *road)
{
  g_autoptr (GPtrArray) own = rw_values_new (RW_N_OWN_COLUMNS);

  road->values = rw_values_new (places->len - RW_N_OWN_COLUMNS);
  for (guint i = 0; i < road->values->len; i++)
    road->values->pdata[i] = rw_feature_get_value (feature, g_array_index (places, int, i));
  for (int i = 0; i < RW_N_OWN_COLUMNS; i++)
    own->pdata[i] = rw_feature_get_value (feature, rw_columns_own (places, i));

  /* A road that another program has added has none of these. */
  road->status = rw_names_find (rw_status_names, own->pdata[RW_COLUMN_STATUS], RW_STATUS_ADDED);
  road->origin = rw_names_find (rw_origin_names, own->pdata[RW_COLUMN_ORIGIN], RW_ORIGIN_HAND);
  road->width = get_measure (own->pdata[RW_COLUMN_WIDTH]);
  road->confidence = get_measure (own->pdata[RW_COLUMN_CONFIDENCE]);
  road->traffic =
      (RwTraffic){ rw_names_find (rw_travel_names, own->pdata[RW_COLUMN_TRAVEL], RW_TRAVEL_UNKNOWN),
                   get_measure (own->pdata[RW_COLUMN_TRAFFIC]),
                   get_measure (own->pdata[RW_COLUMN_SPEED]) };
  road->verdict = rw_names_find (rw_verdict_names, own->pdata[RW_COLUMN_VERDICT], RW_VERDICT_NONE);
  road->cause = rw_names_find (rw_cause_names, own->pdata[RW_COLUMN_CAUSE], RW_CAUSE_NONE);
  road->way = rw_names_find (rw_way_kind_names, own->pdata[RW_COLUMN_WAY], RW_WAY_UNKNOWN);
  road->other_tags = g_steal_pointer (&own->pdata[RW_COLUMN_TAGS]);
  road->source =
      own->pdata[RW_COLUMN_SOURCE] ? g_ascii_strtoll (own->pdata[RW_COLUMN_SOURCE], NULL, 10) : 0;
}
