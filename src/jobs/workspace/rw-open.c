/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-open.h"

#include <glib/gi18n.h>

#define SETTING_MODEL "scene-model"

RwSource *
rw_open_layer (const char *path, RwImagery *imagery, GError **error)
{
  g_return_val_if_fail (path, NULL);

  g_autoptr (RwSource) source = rw_source_open (path, error);

  if (!source || !imagery)
    return g_steal_pointer (&source);

  /* A layer without a CRS is taken to have the imagery's, if it then lies on the imagery. */
  gboolean assumed = !source->crs;
  if (assumed)
    source->crs = g_strdup (rw_imagery_get_crs (imagery));
  if (rw_source_check_overlap (source, rw_imagery_get_ground_crs (imagery),
                               rw_imagery_get_bounds (imagery), assumed ? NULL : error))
    return g_steal_pointer (&source);
  if (assumed)
    g_set_error (error, RW_ERROR, RW_ERROR_NEEDS_MAP_CRS,
                 _ ("%s: it names no coordinate system, and in the imagery’s it does not overlap "
                    "the imagery"),
                 path);
  return NULL;
}

RwProject *
rw_open_project_for (RwImagery *imagery, RwSource *source, GError **error)
{
  g_return_val_if_fail (imagery || source, NULL);

  g_autofree char *ground = imagery || !source
                                ? g_strdup (rw_imagery_get_ground_crs (imagery))
                                : rw_crs_ground_for (source->crs, rw_source_get_centre (source));
  RwProject *project =
      rw_project_new (source, imagery ? rw_imagery_get_crs (imagery) : NULL, ground, error);

  if (project && imagery)
    rw_project_set_file (project, RW_SETTING_IMAGERY, rw_imagery_get_path (imagery), NULL);
  return project;
}

RwProject *
rw_open_new_project (RwImagery *imagery, const char *path, GError **error)
{
  g_autoptr (RwSource) source = path ? rw_open_layer (path, imagery, error) : NULL;
  return source || !path ? rw_open_project_for (imagery, source, error) : NULL;
}

RwProject *
rw_open_map (const char *path, GError **error)
{
  g_return_val_if_fail (path, NULL);

  RwFileKind kind;

  if (!rw_file_identify (path, &kind, error))
    return NULL;
  return kind == RW_FILE_PROJECT ? rw_project_open (path, FALSE, error)
                                 : rw_open_new_project (NULL, path, error);
}

gboolean
rw_project_get_model (const RwProject *project, RwAppearance **model, GError **error)
{
  g_return_val_if_fail (project && model, FALSE);

  const char *text = rw_project_get (project, SETTING_MODEL);
  gsize size = 0;
  guchar *data = text ? g_base64_decode (text, &size) : NULL;
  g_autoptr (GBytes) bytes = g_bytes_new_take (data, size);

  *model = text ? rw_appearance_new_from_bytes (bytes, rw_project_get_path (project), error) : NULL;
  return *model || !text;
}

gboolean
rw_project_set_model (RwProject *project, const RwAppearance *model, GError **error)
{
  g_return_val_if_fail (project, FALSE);

  g_autoptr (GBytes) bytes = model ? rw_appearance_to_bytes (model) : NULL;
  g_autofree char *text =
      bytes ? g_base64_encode (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes)) : NULL;
  return rw_project_set (project, SETTING_MODEL, text, error);
}

void
rw_open_adopt_status (RwProject *project)
{
  const GPtrArray *fields = rw_project_get_source (project)->fields;
  int field =
      rw_fields_find (fields, rw_fields_find (fields, "rw_status") >= 0 ? "rw_status" : "status");
  g_autoptr (GPtrArray) roads = rw_map_get_roads (rw_project_get_map (project), RW_BOX_ALL);

  for (guint i = 0; i < roads->len && field >= 0 && !rw_project_get_path (project); i++) {
    RwStatus status = rw_names_find (rw_status_names, rw_road_get_value (roads->pdata[i], field),
                                     RW_STATUS_UNCHANGED);
    if (status != RW_STATUS_UNCHANGED)
      rw_map_put_road (rw_project_get_map (project), rw_road_copy (roads->pdata[i], status));
  }
}
