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
  return rw_selection_count (editor->selection) > 0;
}
