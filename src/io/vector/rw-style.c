/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-style.h"

#include "rw-feature.h"
#include "rw-road.h"

/* For a white background. The colours are Okabe and Ito's, which colour-blind readers tell apart.
 */
static const struct {
  const char *colour, *millimetres, *pattern;
} SYMBOLS[RW_N_STATUSES] = {
  { "90,90,90,255", "0.3", "solid" },  { "0,0,0,255", "0.4", "solid" },
  { "230,159,0,255", "0.8", "solid" }, { "0,114,178,255", "0.8", "solid" },
  { "204,121,167,255", "0.6", "dot" },
};

static void G_GNUC_PRINTF (2, 3) add_xml (GString *text, const char *format, ...)
{
  va_list values;

  va_start (values, format);
  g_autofree char *xml = g_markup_vprintf_escaped (format, values);
  va_end (values);
  g_string_append (text, xml);
}

static char *
describe (const char *column)
{
  GString *qml = g_string_new (NULL);

  add_xml (qml,
           "<qgis version='3.22' styleCategories='Symbology'><renderer-v2 type='categorizedSymbol' "
           "attr='%s'><categories>",
           column);
  for (int k = 0; k < RW_N_STATUSES; k++)
    add_xml (qml, "<category value='%s' label='%s' symbol='%d' render='true'/>", rw_status_names[k],
             rw_status_get_label (k), k);
  /* An empty value takes all others, so that a road drawn in QGIS shows. */
  add_xml (qml, "<category value='' label='' symbol='%d' render='true'/></categories><symbols>",
           RW_N_STATUSES);
  for (int k = 0; k <= RW_N_STATUSES; k++) {
    int like = k < RW_N_STATUSES ? k : RW_STATUS_ADDED;
    add_xml (qml,
             "<symbol type='line' name='%d'><layer class='SimpleLine'><prop k='line_color' "
             "v='%s'/><prop k='line_width' v='%s'/><prop k='line_style' v='%s'/></layer></symbol>",
             k, SYMBOLS[like].colour, SYMBOLS[like].millimetres, SYMBOLS[like].pattern);
  }
  g_string_append (qml, "</symbols></renderer-v2></qgis>");
  return g_string_free (qml, FALSE);
}

gboolean
rw_style_add (GDALDatasetH package, const OGRLayerH *layers, const char *column)
{
  static const char *const names[] = {
    "f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column",
    "styleName",       "styleQML",       "useAsDefault", "styleSLD",
    "description",     "owner",          "ui",           "update_time"
  };
  OGRLayerH table = GDALDatasetCreateLayer (package, "layer_styles", NULL, wkbNone,
                                            (char *[]){ (char *) "FID=id", NULL });
  g_autofree char *qml = describe (column);
  gboolean done = table != NULL;

  for (guint i = 0; done && i < G_N_ELEMENTS (names); i++) {
    gboolean is_flag = g_str_equal (names[i], "useAsDefault");
    done = rw_layer_add_field (table,
                               &(RwField){ .type = is_flag ? OFTInteger : OFTString,
                                           .subtype = is_flag ? OFSTBoolean : OFSTNone },
                               names[i]);
  }
  for (; done && *layers; layers++) {
    const char *values[] = {
      "", "", OGR_L_GetName (*layers), OGR_L_GetGeometryColumn (*layers), "Roadwright", qml, "1"
    };
    g_auto (OGRFeatureH) row = OGR_F_Create (OGR_L_GetLayerDefn (table));
    for (guint i = 0; i < G_N_ELEMENTS (values); i++)
      OGR_F_SetFieldString (row, (int) i, values[i]);
    done = OGR_L_CreateFeature (table, row) == OGRERR_NONE;
  }
  return done;
}
