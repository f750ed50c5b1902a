/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies the line under the pointer from a reference layer into the map, with the values that the
 * map has fields for. */
#include "edits/rw-conflate.h"
#include "rw-operations.h"
#include "workspace/rw-presets.h"

#include <glib/gi18n.h>

#define JOIN_REACH_M 3.0

static const RwLine *
find_line (const RwEditor *editor, const RwReference **owner)
{
  const GPtrArray *references = rw_document_get_workspace (editor->document)->references;
  double least = rw_editor_metres (editor, RW_REACH_PX);
  const RwLine *nearest = NULL;
  RwPoint at;

  for (guint i = 0; rw_display_get_pointer (editor->display, &at) && i < references->len; i++) {
    const RwReference *reference = references->pdata[i];
    g_autoptr (GPtrArray) lines = rw_index_query (reference->index, rw_box_around (at, least));
    for (guint k = 0;
         rw_display_get_look (editor->display, RW_N_LAYERS + i).visible && k < lines->len; k++) {
      double distance = rw_line_nearest (lines->pdata[k], at).distance;
      if (distance < least && rw_line_length (lines->pdata[k]) > 0) {
        least = distance;
        nearest = lines->pdata[k];
        *owner = reference;
      }
    }
  }
  return nearest;
}

static gboolean
applies (const RwEditor *editor)
{
  const RwReference *reference;
  return find_line (editor, &reference) != NULL;
}

static void
edit (const RwEditor *editor)
{
  const GPtrArray *fields =
      rw_project_get_source (rw_document_get_project (editor->document))->fields;
  const RwReference *reference = NULL;
  const RwLine *line = find_line (editor, &reference);
  g_auto (GStrv) values = rw_reference_get_values (reference, line);
  g_autoptr (GPtrArray) kept = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  RwRoad *road = rw_road_new (rw_line_copy (line), RW_ORIGIN_HAND);

  for (char **pair = values; *pair; pair += 2)
    if (rw_fields_find (fields, pair[0]) >= 0 && !rw_presets_is_own_field (pair[0])) {
      g_ptr_array_add (kept, pair[0]);
      g_ptr_array_add (kept, pair[1]);
    }

  RwMap *map = rw_document_begin (editor->document);
  rw_schema_fill (rw_map_get_schema (map), road, (const char *const *) kept->pdata);
  gint64 id = rw_conflate_add (map, road, JOIN_REACH_M);
  if (rw_document_commit_by_hand (editor->document, _ ("Copy from the Reference")))
    rw_selection_set_road (editor->selection, id, FALSE);
}

const RwOperation rw_operation_copy = {
  .name = "copy",
  .label = N_ ("Copy from the Reference"),
  .key = "<Shift>c",
  .advice = N_ ("To copy a line of a reference layer, point at it and press Shift+C."),
  .applies = applies,
  .edit = edit,
};
