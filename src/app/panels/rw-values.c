/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-values.h"

#include "edits/rw-edits.h"

#include <glib/gi18n.h>

#define WIDEST_M 500.0

static gboolean
parse_width (const char *typed, double *width, GError **error)
{
  return (rw_parse_typed_number (typed, width) && *width >= 0 && *width <= WIDEST_M) ||
         rw_fail (error, RW_ERROR_INPUT, _ ("“%s” is not a width in metres."), typed);
}

gboolean
rw_values_store (RwDocument *document, const GPtrArray *roads, guint column, const char *typed)
{
  const GPtrArray *fields = rw_project_get_source (rw_document_get_project (document))->fields;
  gboolean is_width = column == fields->len;
  g_autoptr (GError) error = NULL;
  g_autofree char *value = NULL;
  double width = 0;

  if (!(is_width ? parse_width (typed, &width, &error)
                 : rw_field_parse (fields->pdata[column], typed, &value, &error))) {
    rw_document_report (document, error);
    return FALSE;
  }
  RwMap *map = rw_document_begin (document);
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = rw_map_get_road (map, ((const RwRoad *) roads->pdata[i])->id);
    if (!road || road->status == RW_STATUS_REMOVED)
      continue;
    if (is_width)
      rw_edit_set_width (map, road->id, width);
    else
      rw_edit_set_value (map, road->id, (int) column, value);
  }
  return rw_document_commit (document, _ ("Edit Field"));
}
