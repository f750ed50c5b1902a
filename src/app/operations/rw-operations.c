/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-operations.h"

#include <glib/gi18n.h>

#define ADDRESS(name) &rw_operation_##name,
const RwOperation *const rw_operations[] = { RW_OPERATIONS (ADDRESS) NULL };

void
rw_operation_run (const RwOperation *self, const RwEditor *editor)
{
  g_return_if_fail (rw_document_get_map (editor->document) != NULL);

  if (self->applies (editor))
    self->edit (editor);
  else
    rw_document_say (editor->document, RW_NOTICE_STATUS, "%s", _ (self->advice));
  rw_display_refresh (editor->display);
}

gboolean
rw_operation_has_roads (const RwEditor *editor)
{
  return rw_selection_count (editor->selection) > 0 &&
         rw_display_get_look (editor->display, RW_LAYER_MAP).visible;
}

void
rw_operation_edit_each (const RwEditor *editor, gboolean (*change) (RwMap *map, gint64 id),
                        const char *label, const char *refusal)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  RwMap *map = rw_document_begin (editor->document);

  for (guint i = 0; i < roads->len; i++)
    if (!change (map, ((const RwRoad *) roads->pdata[i])->id)) {
      rw_map_abandon (map);
      rw_document_say (editor->document, RW_NOTICE_STATUS, "%s", refusal);
      return;
    }
  if (rw_map_get_pending (map)->len == 0)
    rw_document_say (editor->document, RW_NOTICE_STATUS, _ ("%s: there is nothing to change."),
                     label);
  rw_document_commit_by_hand (editor->document, label);
}
