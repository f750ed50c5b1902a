/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes each selected road a straight line between its ends. */
#include "edits/rw-shapes.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static void
edit (const RwEditor *editor)
{
  rw_operation_edit_each (
      editor, rw_shape_straighten, _ ("Straighten"),
      _ ("A closed road cannot take this shape, nor one whose junctions would pass each other."));
}

const RwOperation rw_operation_straighten = {
  .name = "straighten",
  .label = N_ ("Straighten"),
  .key = "<Shift>l",
  .advice = N_ ("Select a road first."),
  .is_shape = TRUE,
  .applies = rw_operation_has_roads,
  .edit = edit,
};
