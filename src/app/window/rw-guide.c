/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-guide.h"

#include "document/rw-files.h"
#include "suggestions/rw-review.h"

#include <glib/gi18n.h>

const char *
rw_guide_get_step (RwDocument *document)
{
  RwProject *project = rw_document_get_project (document);
  if (!project || !rw_project_get (project, RW_SETTING_DEMO))
    return NULL;

  const RwMap *map = rw_project_get_map (project);
  g_autoptr (GPtrArray) all = rw_map_get_suggestions (map, RW_BOX_ALL);
  g_autoptr (GPtrArray) open = rw_review_get_open (map);

  if (open->len)
    return _ ("Step 3 of 4: N shows the next suggestion. A accepts it, D dismisses it.");
  if (all->len)
    return _ (
        "Step 4 of 4: press V and drag any vertex to correct it. Ctrl+E exports the revised map.");
  if (rw_map_count (map, RW_STATUS_ADDED))
    return _ ("Step 2 of 4: press Revise, at the top, to find everything else that has changed.");
  return _ ("Step 1 of 4: the yellow map lacks three roads. Press T, and click twice along the "
            "start of one.");
}
