/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rounds the corners of the selected roads. */
#include "edits/rw-shapes.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static gboolean
smooth (RwMap *map, gint64 id)
{
  rw_shape_smooth (map, id);
  return TRUE;
}

static void
edit (const RwEditor *editor)
{
  rw_operation_edit_each (editor, smooth, _ ("Smooth"), NULL);
}

const RwOperation rw_operation_smooth = {
  .name = "smooth",
  .label = N_ ("Smooth"),
  .key = "<Shift>s",
  .advice = N_ ("Select a road first."),
  .is_shape = TRUE,
  .applies = rw_operation_has_roads,
  .edit = edit,
};
