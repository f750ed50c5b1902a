/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes one road of the selected ones. */
#include "edits/rw-combine.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static gboolean
applies (const RwEditor *editor)
{
  return rw_selection_count (editor->selection) >= 2;
}

static void
edit (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  g_autoptr (GError) error = NULL;
  RwMap *map = rw_document_begin (editor->document);
  gint64 id = rw_combine (map, roads, NULL, &error);

  if (error) {
    rw_map_abandon (map);
    rw_document_say (editor->document, RW_NOTICE_STATUS, "%s", error->message);
  } else if (rw_document_commit_by_hand (editor->document, _ ("Combine"))) {
    rw_selection_set_road (editor->selection, id, FALSE);
  }
}

const RwOperation rw_operation_combine = {
  .name = "combine",
  .label = N_ ("Combine"),
  .key = "c",
  .advice = N_ ("To combine roads, select them with Shift and press C."),
  .applies = applies,
  .edit = edit,
};
