/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the selected roads run the other way. Their values say the same of the ground as before. */
#include "edits/rw-edits.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static void
edit (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  g_autoptr (GError) error = NULL;
  RwMap *map = rw_document_begin (editor->document);
  RwLook arrows = rw_display_get_look (editor->display, RW_LAYER_DIRECTIONS);

  for (guint i = 0; i < roads->len; i++)
    if (!rw_edit_reverse (map, ((const RwRoad *) roads->pdata[i])->id, &error)) {
      rw_map_abandon (map);
      rw_document_report (editor->document, error);
      return;
    }
  arrows.visible |= rw_document_commit_by_hand (editor->document, _ ("Reverse"));
  rw_display_set_look (editor->display, RW_LAYER_DIRECTIONS, arrows); /* or nothing would show */
}

const RwOperation rw_operation_reverse = {
  .name = "reverse",
  .label = N_ ("Reverse"),
  .key = "<Shift>r",
  .advice = N_ ("Select a road first."),
  .applies = rw_operation_has_roads,
  .edit = edit,
};
