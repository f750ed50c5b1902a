/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-job-settings.h"

#define SETTING_KINDS "kinds"

static char *
key_of (RwGuideLayer layer, int index)
{
  static const char *const names[RW_N_GUIDES] = {
    [RW_GUIDE_AREA] = "area", [RW_GUIDE_AVOID] = "avoid", [RW_GUIDE_CANDIDATES] = "candidates"
  };
  return g_strdup_printf ("%s-%d", names[layer], index + 1);
}

static GStrv
load_paths (const RwProject *project, RwGuideLayer layer)
{
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();

  for (int i = 0;; i++) {
    g_autofree char *key = key_of (layer, i);
    g_autofree char *path = rw_project_get_file (project, key);
    if (!path)
      return g_strv_builder_end (paths);
    g_strv_builder_add (paths, path);
  }
}

RwJobSettings
rw_job_settings_load (const RwProject *project)
{
  const char *kinds = rw_project_get (project, SETTING_KINDS);
  RwJobSettings self = { 0 };

  if (kinds && !rw_way_kinds_parse (kinds, &self.kinds, NULL))
    self.kinds = 0;
  for (RwGuideLayer layer = 0; layer < RW_N_GUIDES; layer++)
    self.paths[layer] = load_paths (project, layer);
  return self;
}

void
rw_job_settings_clear (RwJobSettings *self)
{
  for (RwGuideLayer layer = 0; layer < RW_N_GUIDES; layer++)
    g_clear_pointer (&self->paths[layer], g_strfreev);
}

gboolean
rw_job_settings_store_kinds (RwProject *project, RwWayKinds kinds, GError **error)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (RwWayKind kind = 0; kind < RW_N_WAY_KINDS; kind++)
    if (kinds & RW_WAY_BIT (kind))
      g_string_append_printf (list, "%s%s", list->len ? "," : "", rw_way_kind_names[kind]);
  return rw_project_set (project, SETTING_KINDS, kinds ? list->str : NULL, error);
}

gboolean
rw_job_settings_store_paths (RwProject *project, RwGuideLayer layer, const char *const *paths,
                             GError **error)
{
  for (int i = 0;; i++) {
    g_autofree char *key = key_of (layer, i);
    const char *path = paths && *paths ? *paths++ : NULL;
    if (!path && !rw_project_get (project, key))
      return TRUE;
    if (!rw_project_set_file (project, key, path, error))
      return FALSE;
  }
}
