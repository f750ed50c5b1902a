/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes each selected road a circular arc through its ends and its middle. */
#include "edits/rw-shapes.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static void
edit (const RwEditor *editor)
{
  rw_operation_edit_each (
      editor, rw_shape_make_arc, _ ("Make an Arc"),
      _ ("A closed road cannot take this shape, nor one whose junctions would pass each other."));
}

const RwOperation rw_operation_arc = {
  .name = "arc",
  .label = N_ ("Make an Arc"),
  .key = "<Shift>o",
  .advice = N_ ("Select a road first."),
  .is_shape = TRUE,
  .applies = rw_operation_has_roads,
  .edit = edit,
};
