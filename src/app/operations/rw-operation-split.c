/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Splits a road at the chosen vertex, or else at the pointer. */
#include "edits/rw-edits.h"
#include "rw-operations.h"
#include "rw-snap.h"

#include <glib/gi18n.h>

static RwSnap
find_place (const RwEditor *editor)
{
  double reach = rw_editor_metres (editor, RW_REACH_PX);
  RwVertex vertex;
  RwPoint at;

  if (rw_selection_get_vertex (editor->selection, &vertex))
    return (RwSnap){ .road = vertex.road, .point = vertex.at };
  if (!rw_display_get_pointer (editor->display, &at) ||
      !rw_display_get_look (editor->display, RW_LAYER_MAP).visible)
    return (RwSnap){ 0 };
  return rw_snap (rw_document_get_map (editor->document), at, reach, reach, NULL);
}

static gboolean
applies (const RwEditor *editor)
{
  RwSnap place = find_place (editor);
  const RwRoad *road = rw_map_get_road (rw_document_get_map (editor->document), place.road);

  return road && !rw_same (place.point, road->line->p[0]) &&
         !rw_same (place.point, rw_line_last (road->line));
}

static void
edit (const RwEditor *editor)
{
  RwSnap place = find_place (editor);
  gint64 second = rw_edit_split (rw_document_begin (editor->document), place.road, place.point);

  if (rw_document_commit_by_hand (editor->document, _ ("Split")) && second)
    rw_selection_set_road (editor->selection, second, FALSE);
}

const RwOperation rw_operation_split = {
  .name = "split",
  .label = N_ ("Split"),
  .key = "x",
  .advice = N_ ("To split a road, point at a place between its ends and press X."),
  .applies = applies,
  .edit = edit,
};
