/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes out the vertices that the selected roads can do without. */
#include "edits/rw-shapes.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

#define TOLERANCE_M 0.5

static gboolean
simplify (RwMap *map, gint64 id)
{
  rw_shape_simplify (map, id, TOLERANCE_M);
  return TRUE;
}

static void
edit (const RwEditor *editor)
{
  rw_operation_edit_each (editor, simplify, _ ("Simplify"), NULL);
}

const RwOperation rw_operation_simplify = {
  .name = "simplify",
  .label = N_ ("Simplify"),
  .key = "<Shift>y",
  .advice = N_ ("Select a road first."),
  .is_shape = TRUE,
  .applies = rw_operation_has_roads,
  .edit = edit,
};
