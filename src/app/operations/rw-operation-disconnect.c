/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes the selected road out of the junction at the chosen vertex. */
#include "edits/rw-edits.h"
#include "edits/rw-shapes.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static gboolean
applies (const RwEditor *editor)
{
  RwVertex vertex;

  return rw_selection_get_vertex (editor->selection, &vertex) && vertex.road &&
         rw_is_junction (rw_document_get_map (editor->document), vertex.at);
}

static void
edit (const RwEditor *editor)
{
  RwVertex vertex;

  rw_selection_get_vertex (editor->selection, &vertex);
  vertex.at = rw_shape_disconnect (rw_document_begin (editor->document), vertex.road, vertex.index);
  if (!rw_document_commit_by_hand (editor->document, _ ("Disconnect")))
    return;
  rw_selection_set_road (editor->selection, vertex.road, FALSE);
  rw_selection_set_vertex (editor->selection, &vertex);
  rw_document_say (editor->document, RW_NOTICE_STATUS, "%s",
                   _ ("This road’s vertex has left the junction. Drag it to where it belongs."));
}

const RwOperation rw_operation_disconnect = {
  .name = "disconnect",
  .label = N_ ("Disconnect"),
  .key = "g",
  .advice = N_ ("To disconnect a road, select it, click its vertex at the junction and press G."),
  .applies = applies,
  .edit = edit,
};
