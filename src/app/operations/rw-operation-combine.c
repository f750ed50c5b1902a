/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes one road of the selected ones. */
#include "edits/rw-edits.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static gboolean
applies (const RwEditor *editor)
{
  return rw_selection_count (editor->selection) >= 2;
}

/* Combines @first with any of @others that shares an end with it, and takes that one out. */
static gint64
combine_one (RwMap *map, gint64 first, GPtrArray *others, GError **error)
{
  for (guint i = 0; i < others->len; i++) {
    gint64 id = rw_edit_combine (map, first, ((const RwRoad *) others->pdata[i])->id,
                                 i == others->len - 1 ? error : NULL);
    if (id) {
      g_ptr_array_remove_index (others, i);
      return id;
    }
  }
  return 0;
}

static void
edit (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  g_autoptr (GError) error = NULL;
  RwMap *map = rw_document_begin (editor->document);
  gint64 id = ((const RwRoad *) roads->pdata[0])->id;

  g_ptr_array_remove_index (roads, 0);
  while (!error && roads->len)
    id = combine_one (map, id, roads, &error);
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
