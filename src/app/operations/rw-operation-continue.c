/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives the selected new roads, or else the newest, the values of the road that each continues. */
#include "rw-operations.h"
#include "workspace/rw-presets.h"

#include <glib/gi18n.h>

static GPtrArray *
find_continuing (const RwEditor *editor)
{
  const RwProject *project = rw_document_get_project (editor->document);
  const RwMap *map = rw_project_get_map (project);
  GPtrArray *roads = rw_selection_get_roads (editor->selection);

  for (guint i = roads->len; i-- > 0;)
    if (!rw_presets_find_continued (project, ((const RwRoad *) roads->pdata[i])->id))
      g_ptr_array_remove_index (roads, i);
  if (roads->len == 0 && rw_presets_find_continued (project, rw_map_get_last_id (map)))
    g_ptr_array_add (roads, rw_road_ref (rw_map_get_road (map, rw_map_get_last_id (map))));
  return roads;
}

static gboolean
applies (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = find_continuing (editor);
  return roads->len > 0;
}

static void
edit (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = find_continuing (editor);

  rw_document_begin (editor->document);
  for (guint i = 0; i < roads->len; i++)
    rw_presets_continue (rw_document_get_project (editor->document),
                         ((const RwRoad *) roads->pdata[i])->id);
  rw_document_commit (editor->document, _ ("Edit Field"));
}

const RwOperation rw_operation_continue = {
  .name = "continue",
  .label = N_ ("Continue the Joined Road"),
  .key = "i",
  .advice = N_ ("Select a new road that runs straight on from a road with values."),
  .keeps_tool = TRUE,
  .applies = applies,
  .edit = edit,
};
