/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a circle of a closed road, or of the roads that form a ring. */
#include "edits/rw-shapes.h"
#include "rw-operations.h"

#include <glib/gi18n.h>

static gboolean
applies (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);
  return rw_shape_is_ring (roads);
}

static void
edit (const RwEditor *editor)
{
  g_autoptr (GPtrArray) roads = rw_selection_get_roads (editor->selection);

  if (!rw_shape_make_circle (rw_document_begin (editor->document), roads))
    rw_document_say (editor->document, RW_NOTICE_STATUS, "%s",
                     _ ("This ring is too far from a circle."));
  rw_document_commit_by_hand (editor->document, _ ("Make a Circle"));
}

const RwOperation rw_operation_circle = {
  .name = "circle",
  .label = N_ ("Make a Circle"),
  .key = "o",
  .advice = N_ ("To make a circle, select a closed road, or all the roads of a ring."),
  .is_shape = TRUE,
  .applies = applies,
  .edit = edit,
};
