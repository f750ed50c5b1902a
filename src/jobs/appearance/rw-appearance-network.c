/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-appearance-network.h"

#include "appearance/rw-evidence.h"
#include "rw-starter-resources.h"

#include <glib/gi18n.h>

typedef struct {
  RwAppearance base;
  RwModel *model;
  char *digest; /* once it has been asked for */
} Network;

static RwPlane *
compute (const RwAppearance *self, RwImagery *imagery, const RwGrid *cells, GError **error)
{
  const RwModel *model = rw_appearance_get_model (self);
  RwGrid input = rw_evidence_input_grid_for (cells, model, rw_imagery_get_resolution (imagery));
  g_autoptr (RwPlane) colour = rw_imagery_read (imagery, &input, NULL, error);

  return colour ? rw_evidence_compute (model, colour, cells) : NULL;
}

static GBytes *
to_bytes (const RwAppearance *self)
{
  return rw_model_to_bytes (rw_appearance_get_model (self));
}

static char *
digest (const RwAppearance *self)
{
  Network *network = (Network *) self;

  if (g_once_init_enter (&network->digest)) {
    g_autoptr (GBytes) bytes = to_bytes (self);
    g_once_init_leave (&network->digest, g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes));
  }
  return g_strdup (network->digest);
}

static void
clear (RwAppearance *self)
{
  rw_model_unref (rw_appearance_get_model (self));
  g_free (((Network *) self)->digest);
}

static const RwAppearanceClass CLASS = { .image_model = RW_IMAGE_MODEL_EVIDENCE,
                                         .compute = compute,
                                         .digest = digest,
                                         .to_bytes = to_bytes,
                                         .clear = clear };

RwAppearance *
rw_appearance_new_for_model (RwModel *model)
{
  g_return_val_if_fail (model, NULL);

  Network *self = rw_appearance_alloc (&CLASS, sizeof (Network));
  self->base.has_kinds = rw_model_has_kinds (model);
  self->model = rw_model_ref (model);
  return &self->base;
}

RwModel *
rw_appearance_get_model (const RwAppearance *self)
{
  return self->class == &CLASS ? ((const Network *) self)->model : NULL;
}

RwAppearance *
rw_appearance_new_from_bytes (GBytes *bytes, const char *name, GError **error)
{
  g_autoptr (RwModel) model = rw_model_new_from_bytes (bytes, name, error);
  return model ? rw_appearance_new_for_model (model) : NULL;
}

RwModel *
rw_model_load (const char *path, GError **error)
{
  g_return_val_if_fail (path, NULL);

  g_autoptr (GError) cause = NULL;
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, &cause);

  if (!file) {
    g_set_error (error, RW_ERROR, RW_ERROR_INPUT, "%s: %s", path,
                 g_file_test (path, G_FILE_TEST_EXISTS) ? cause->message
                                                        : _ ("there is no such file"));
    return NULL;
  }
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
  return rw_model_new_from_bytes (bytes, path, error);
}

RwAppearance *
rw_appearance_open_network (const char *path, GError **error)
{
  g_autoptr (RwModel) model = rw_model_load (path, error);
  return model ? rw_appearance_new_for_model (model) : NULL;
}

RwAppearance *
rw_appearance_get_starter (void)
{
  static RwAppearance *starter;

  if (g_once_init_enter (&starter)) {
    g_autoptr (GBytes) bytes = g_resource_lookup_data (
        rw_starter_get_resource (), "/org/roadwright/Roadwright/starter.model", 0, NULL);
    g_once_init_leave (&starter, rw_appearance_new_from_bytes (bytes, "starter.model", NULL));
  }
  return starter;
}

RwModel *
rw_starter_model (void)
{
  return rw_appearance_get_model (rw_appearance_get_starter ());
}
