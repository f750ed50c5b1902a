/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Deletes the chosen vertex, or else the selected roads. */
#include "edits/rw-edits.h"
#include "rw-operations.h"
#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

static gboolean
applies (const RwEditor *editor)
{
  return rw_operation_has_roads (editor) || rw_selection_get_vertex (editor->selection, NULL);
}

static void
delete_from_suggestion (const RwEditor *editor, RwVertex vertex)
{
  g_autoptr (RwLine) line = rw_line_copy (rw_selection_get_suggestion (editor->selection)->line);

  rw_line_remove (line, vertex.index);
  if (line->n < 2 || rw_line_length (line) == 0)
    return;
  rw_review_reshape (rw_document_begin (editor->document), vertex.suggestion,
                     g_steal_pointer (&line));
  rw_document_commit (editor->document, _ ("Edit Suggestion"));
}

static void
delete_roads (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  RwMap *map = rw_document_begin (editor->document);

  for (guint i = 0; i < roads->len; i++)
    rw_edit_delete_road (map, ((const RwRoad *) roads->pdata[i])->id);
  if (rw_document_commit_by_hand (editor->document, _ ("Delete")))
    rw_document_say (editor->document, RW_NOTICE_STATUS,
                     ngettext ("Deleted %u road. Undo brings it back.",
                               "Deleted %u roads. Undo brings them back.", roads->len),
                     roads->len);
}

static void
edit (const RwEditor *editor)
{
  RwVertex vertex;

  if (!rw_selection_get_vertex (editor->selection, &vertex)) {
    delete_roads (editor);
  } else if (vertex.suggestion) {
    delete_from_suggestion (editor, vertex);
  } else {
    rw_edit_delete_vertex (rw_document_begin (editor->document), vertex.road, vertex.index);
    rw_document_commit_by_hand (editor->document, _ ("Delete Vertex"));
  }
}

const RwOperation rw_operation_delete = {
  .name = "delete",
  .label = N_ ("Delete"),
  .key = "Delete",
  .advice = N_ ("To delete a road or a vertex, select it first."),
  .is_canvas_key = TRUE,
  .applies = applies,
  .edit = edit,
};
