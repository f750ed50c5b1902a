/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-loan.h"

#include "rw-project-private.h"

struct RwLoan {
  RwProject *lender;
  RwProject *borrower; /* without settings */
};

RwLoan *
rw_loan_new (RwProject *project, GError **error)
{
  g_return_val_if_fail (project, NULL);

  if (!rw_project_check_writable (project, error))
    return NULL;

  RwLoan *self = g_new (RwLoan, 1);
  RwContents *contents = g_new (RwContents, 1);
  *contents = (RwContents){ .source = rw_source_ref (project->contents->source),
                            .ground_crs = g_strdup (project->contents->ground_crs),
                            .map = rw_map_fork (project->contents->map),
                            .settings = g_hash_table_new (g_str_hash, g_str_equal) };
  *self = (RwLoan){ .lender = project, .borrower = rw_project_new_from_contents (contents) };
  self->borrower->store = g_steal_pointer (&project->store);
  project->unwritten = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return self;
}

RwMap *
rw_loan_open_map (RwLoan *self)
{
  g_return_val_if_fail (self, NULL);

  RwContents *contents = self->borrower->contents;
  if (!contents->native) /* the lender's changes only with an edit */
    contents->native =
        rw_native_copy (self->lender->contents->native, contents->source, contents->ground_crs);
  return contents->map;
}

gboolean
rw_loan_is_orphaned (const RwLoan *self)
{
  return self->lender->is_freed;
}

static gboolean
write_settings (RwProject *project, GError **error)
{
  g_autoptr (GHashTable) keys = g_steal_pointer (&project->unwritten);
  GHashTableIter iter;

  g_hash_table_iter_init (&iter, keys);
  for (gpointer key; project->store && g_hash_table_iter_next (&iter, &key, NULL);)
    if (!rw_store_write_setting (project->store, key, rw_project_get (project, key), error))
      return FALSE;
  return TRUE;
}

gboolean
rw_loan_end (RwLoan *self, GError **error)
{
  g_return_val_if_fail (self, FALSE);

  RwProject *project = self->lender;
  RwContents *borrowed = self->borrower->contents;

  project->store = g_steal_pointer (&self->borrower->store);
  if (borrowed->native)
    rw_native_take_over (project->contents->native, borrowed->native);

  gboolean done = write_settings (project, error);
  if (project->is_freed)
    rw_project_free (project);
  else
    rw_map_join (project->contents->map, g_steal_pointer (&borrowed->map));
  rw_project_free (self->borrower);
  g_free (self);
  return done;
}

gboolean
rw_project_is_lent (const RwProject *self)
{
  return self->unwritten != NULL;
}
