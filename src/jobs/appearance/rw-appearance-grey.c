/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The papers' own image models. Each method learns a road's look from the grey levels itself, so
 * this appearance gives no evidence. */
#include "appearance/rw-evidence.h"
#include "rw-appearance.h"

static RwPlane *
compute (const RwAppearance *self, RwImagery *imagery, const RwGrid *cells, GError **error)
{
  return rw_plane_new (*cells, RW_EVIDENCE_CHANNELS);
}

static char *
digest (const RwAppearance *self)
{
  return g_strdup ("grey");
}

RwAppearance *
rw_appearance_get_grey (void)
{
  static const RwAppearanceClass class = { .image_model = RW_IMAGE_MODEL_GREY,
                                           .compute = compute,
                                           .digest = digest };
  static RwAppearance *grey;

  if (g_once_init_enter (&grey))
    g_once_init_leave (&grey, rw_appearance_alloc (&class, sizeof (RwAppearance)));
  return grey;
}
