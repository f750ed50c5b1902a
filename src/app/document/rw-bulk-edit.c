/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-bulk-edit.h"

#include "project/rw-loan.h"

#include <glib/gi18n.h>

/* Where @document keeps the Undo or Redo that waits for an edit to be saved. */
static RwActivity **
get_postponed (RwDocument *document)
{
  static const char key[] = "rw-postponed";

  if (!g_object_get_data (G_OBJECT (document), key))
    g_object_set_data_full (G_OBJECT (document), key, g_new0 (RwActivity *, 1), g_free);
  return g_object_get_data (G_OBJECT (document), key);
}

typedef struct {
  RwDocument *document;
  const RwBulkEditClass *class;
  char *label;
  gpointer data;
  RwLoan *loan;
} Edit;

static void
edit_free (gpointer data)
{
  g_autofree Edit *self = data;

  self->class->free (self->data);
  g_free (self->label);
  g_object_unref (self->document);
}

static gboolean
make (const Edit *self, RwMap *map, const RwProgress *progress, GError **error)
{
  if (self->class->commits_itself)
    return self->class->make (map, self->data, progress, error);

  rw_map_begin (map);
  if (self->class->make (map, self->data, progress, error) && rw_progress_check (progress, error))
    return rw_map_commit (map, self->label, error);
  rw_map_abandon (map);
  return FALSE;
}

static void
finish (const Edit *self, const GError *error)
{
  if (!error && self->class->done)
    self->class->done (self->document, self->data);
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
      !rw_document_report (self->document, error))
    g_signal_emit_by_name (self->document, "refused");
}

static gboolean
make_on_worker (gpointer data, const RwProgress *progress, GError **error)
{
  const Edit *self = data;
  return make (self, rw_loan_open_map (self->loan), progress, error);
}

static gboolean
on_made (gpointer data, const GError *error)
{
  Edit *self = data;
  gboolean is_orphaned = rw_loan_is_orphaned (self->loan);
  g_autoptr (GError) settings_error = NULL;

  if (error) /* a waiting Undo was meant for this edit, not for the one before */
    rw_activity_abandon (*get_postponed (self->document));
  rw_loan_end (g_steal_pointer (&self->loan), &settings_error);
  if (!is_orphaned)
    finish (self, error);
  rw_document_report (self->document, settings_error);
  return !is_orphaned;
}

gboolean
rw_bulk_edit_start (RwDocument *document, const RwBulkEditClass *class, const char *label,
                    gboolean is_large, gpointer data)
{
  static const RwActivityClass activity = { .work = make_on_worker,
                                            .done = on_made,
                                            .free = edit_free,
                                            .always_finishes = TRUE,
                                            .is_exclusive = TRUE,
                                            .gives_way = TRUE };

  g_return_val_if_fail (RW_IS_DOCUMENT (document) && rw_document_get_map (document) && class,
                        FALSE);

  g_autoptr (GError) error = NULL;
  Edit *self = g_new (Edit, 1);
  *self = (Edit){
    .document = g_object_ref (document), .class = class, .label = g_strdup (label), .data = data
  };
  if (is_large)
    self->loan = rw_loan_new (rw_document_get_project (document), &error);
  else
    make (self, rw_document_get_map (document), NULL, &error);

  if (self->loan) {
    rw_activities_start (rw_document_get_activities (document), &activity, label, self, NULL);
  } else {
    finish (self, error);
    edit_free (self);
  }
  return error == NULL;
}

typedef struct {
  gboolean back;
  int steps;
  char *label; /* of the last that was taken */
} Journey;

static void
journey_free (gpointer data)
{
  g_autofree Journey *self = data;
  g_free (self->label);
}

static gboolean
travel (RwMap *map, gpointer data, const RwProgress *progress, GError **error)
{
  Journey *self = data;

  for (int done = 0; done < self->steps; done++) {
    const char *label = self->back ? rw_map_get_undo_label (map) : rw_map_get_redo_label (map);
    if (!label)
      break;
    g_free (self->label);
    self->label = g_strdup (label);
    if (!rw_progress_report (progress, (double) done / self->steps, error) ||
        !(self->back ? rw_map_undo (map, error) : rw_map_redo (map, error)))
      return FALSE;
  }
  return TRUE;
}

static void
on_travelled (RwDocument *document, gpointer data)
{
  const Journey *self = data;

  if (self->label)
    rw_document_say (document, RW_NOTICE_STATUS, self->back ? _ ("Undone: %s") : _ ("Redone: %s"),
                     self->label);
  else
    rw_document_say (document, RW_NOTICE_STATUS, "%s",
                     self->back ? _ ("There is nothing to undo.")
                                : _ ("There is nothing to redo."));
}

typedef struct {
  RwDocument *document;
  int steps;
} Postponed;

static gboolean
only_wait (gpointer data, const RwProgress *progress, GError **error)
{
  return TRUE;
}

static gboolean
on_turn (gpointer data, const GError *error)
{
  const Postponed *self = data;

  rw_bulk_edit_go_back (self->document, self->steps);
  return TRUE;
}

static void
postponed_free (gpointer data)
{
  g_autofree Postponed *self = data;

  g_object_unref (self->document);
}

/* Until the edit that is being saved has ended. Only one waits, as the key may be held. */
static void
postpone (RwDocument *document, int steps)
{
  static const RwActivityClass class = { .work = only_wait,
                                         .done = on_turn,
                                         .free = postponed_free };

  if (*get_postponed (document))
    return;

  Postponed *self = g_memdup2 (&(Postponed){ g_object_ref (document), steps }, sizeof *self);
  rw_activities_start (rw_document_get_activities (document), &class, NULL, self,
                       get_postponed (document));
}

void
rw_bulk_edit_go_back (RwDocument *document, int steps)
{
  static const RwBulkEditClass class = {
    .make = travel, .done = on_travelled, .free = journey_free, .commits_itself = TRUE
  };

  g_return_if_fail (RW_IS_DOCUMENT (document) && rw_document_get_map (document));

  if (steps == 0)
    return;
  if (rw_project_is_lent (rw_document_get_project (document))) {
    postpone (document, steps);
    return;
  }

  Journey *self = g_new (Journey, 1);
  *self = (Journey){ .back = steps > 0, .steps = abs (steps) };
  gboolean is_large =
      rw_map_count_step_changes (rw_document_get_map (document), self->back ? RW_UNDO : RW_REDO,
                                 self->steps) > RW_MOST_CHANGED_AT_ONCE;
  rw_bulk_edit_start (document, &class, self->back ? _ ("Undo") : _ ("Redo"), is_large, self);
}
