/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-appearance.h"

#include "rw-appearance-network.h"

#include <glib/gi18n.h>

RwAppearance *
rw_appearance_choose (const RwAppearanceChoice *choice, RwImagery *imagery, GError **error)
{
  g_return_val_if_fail (imagery, NULL);

  if (choice && choice->evidence_path) {
    if (!choice->classic && !choice->model_path)
      return rw_appearance_open_raster (choice->evidence_path, imagery, error);
    g_set_error_literal (error, RW_ERROR, RW_ERROR_USAGE,
                         _ ("--evidence takes the place of --model and of --classic"));
    return NULL;
  }

  /* A model that cannot be read is an error even where it would not be used. */
  g_autoptr (RwAppearance) network = choice && choice->model_path
                                         ? rw_appearance_open_network (choice->model_path, error)
                                         : rw_appearance_ref (rw_appearance_get_starter ());
  if (network && choice && choice->classic)
    return rw_appearance_ref (rw_appearance_get_grey ());
  return g_steal_pointer (&network);
}

GBytes *
rw_appearance_to_bytes (const RwAppearance *self)
{
  g_return_val_if_fail (self, NULL);

  return self->class->to_bytes ? self->class->to_bytes (self) : NULL;
}

char *
rw_appearance_digest (const RwAppearance *self)
{
  g_return_val_if_fail (self, NULL);

  return self->class->digest (self);
}

gpointer
rw_appearance_alloc (const RwAppearanceClass *class, gsize size)
{
  RwAppearance *self = g_atomic_rc_box_alloc0 (size);

  self->class = class;
  return self;
}

RwAppearance *
rw_appearance_ref (RwAppearance *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
appearance_clear (gpointer data)
{
  RwAppearance *self = data;

  if (self->class->clear)
    self->class->clear (self);
}

void
rw_appearance_unref (RwAppearance *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, appearance_clear);
}
