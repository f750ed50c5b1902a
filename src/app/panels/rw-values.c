/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-values.h"

#include "document/rw-bulk-edit.h"
#include "edits/rw-edits.h"

#include <glib/gi18n.h>

#define WIDEST_M 500.0

static gboolean
parse_width (const char *typed, double *width, GError **error)
{
  return (rw_parse_typed_number (typed, width) && *width >= 0 && *width <= WIDEST_M) ||
         rw_fail (error, RW_ERROR_INPUT, _ ("“%s” is not a width in metres."), typed);
}

typedef struct {
  GPtrArray *roads;
  int field; /* or -1 for the width */
  char *value;
  double width;
} Setting;

static void
setting_free (gpointer data)
{
  g_autofree Setting *self = data;

  g_ptr_array_unref (self->roads);
  g_free (self->value);
}

static gboolean
set_all (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  const Setting *self = data;

  for (guint i = 0; i < self->roads->len; i++) {
    const RwRoad *road = rw_map_get_road (map, ((const RwRoad *) self->roads->pdata[i])->id);
    if (!road || road->status == RW_STATUS_REMOVED)
      continue;
    if (self->field < 0)
      rw_edit_set_width (map, road->id, self->width);
    else
      rw_edit_set_value (map, road->id, self->field, self->value);
  }
  return TRUE;
}

gboolean
rw_values_store (RwDocument *document, const GPtrArray *roads, guint column, const char *typed)
{
  static const RwBulkEditClass class = { .make = set_all, .free = setting_free };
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

  Setting *setting = g_new (Setting, 1);
  *setting = (Setting){ .roads = rw_roads_new (),
                        .field = is_width ? -1 : (int) column,
                        .value = g_steal_pointer (&value),
                        .width = width };
  for (guint i = 0; i < roads->len; i++)
    g_ptr_array_add (setting->roads, rw_road_ref (roads->pdata[i]));
  return rw_bulk_edit_start (document, &class, _ ("Edit Field"),
                             roads->len > RW_MOST_CHANGED_AT_ONCE, setting);
}
