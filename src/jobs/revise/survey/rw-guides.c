/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-guides.h"

#include "revise/rw-digest.h"
#include "rw-territory.h"

#define SPACING_M 4.0

RwGuides *
rw_guides_load (const RwGuideFiles *files, const RwMap *map, RwImagery *imagery, GError **error)
{
  g_autoptr (RwGuides) self = g_new0 (RwGuides, 1);

  self->avoid = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_overlay_free);
  if (files->area &&
      !(self->area = rw_overlay_load (files->area, RW_OVERLAY_POLYGONS, imagery, error)))
    return NULL;
  if (files->candidates &&
      !(self->candidates = rw_overlay_load (files->candidates, RW_OVERLAY_LINES, imagery, error)))
    return NULL;
  for (const char *const *name = files->avoid; name && *name; name++) {
    RwOverlay *layer =
        rw_overlay_load (*name, RW_OVERLAY_POLYGONS | RW_OVERLAY_LINES, imagery, error);
    if (!layer)
      return NULL;
    g_ptr_array_add (self->avoid, layer);
  }
  if (!self->area)
    self->territory = rw_territory_new (map, imagery);
  return g_steal_pointer (&self);
}

void
rw_guides_free (RwGuides *self)
{
  g_clear_pointer (&self->area, rw_overlay_free);
  g_clear_pointer (&self->candidates, rw_overlay_free);
  g_ptr_array_unref (self->avoid);
  rw_plane_unref (self->territory);
  g_free (self);
}

RwBox
rw_guides_get_bounds (const RwGuides *self)
{
  RwBox bounds = self->area ? RW_BOX_EMPTY : RW_BOX_ALL;

  for (guint i = 0; self->area && i < self->area->polygons->len; i++)
    bounds = rw_box_union (bounds, ((const RwPolygon *) self->area->polygons->pdata[i])->bounds);
  return bounds;
}

gboolean
rw_guides_is_within (const RwGuides *self, RwPoint point)
{
  return !self->area || rw_overlay_contains (self->area, point);
}

gboolean
rw_guides_is_territory (const RwGuides *self, RwPoint point)
{
  return !self->territory || rw_plane_sample (self->territory, point, 0) > 0.5;
}

static double
find_share (const RwGuides *self, const RwLine *line, gboolean (*holds) (const RwGuides *, RwPoint))
{
  g_autoptr (RwLine) points = rw_line_resample (line, SPACING_M);
  int count = 0;

  for (int i = 0; i < points->n; i++)
    count += holds (self, points->p[i]);
  return (double) count / points->n;
}

double
rw_guides_share_within (const RwGuides *self, const RwLine *line)
{
  return self->area ? find_share (self, line, rw_guides_is_within) : 1;
}

double
rw_guides_share_in_territory (const RwGuides *self, const RwLine *line)
{
  return find_share (self, line, rw_guides_is_territory);
}

static void
digest_overlay (GChecksum *sum, const RwOverlay *overlay)
{
  rw_digest_number (sum, overlay ? overlay->polygons->len + 1 : 0);
  for (guint i = 0; overlay && i < overlay->polygons->len; i++) {
    const GPtrArray *rings = ((const RwPolygon *) overlay->polygons->pdata[i])->rings;
    for (guint k = 0; k < rings->len; k++)
      rw_digest_line (sum, rings->pdata[k]);
  }
  for (guint i = 0; overlay && i < overlay->lines->len; i++) {
    const RwOverlayLine *line = overlay->lines->pdata[i];
    rw_digest_line (sum, line->line);
    for (char **text = line->values; text && *text; text++)
      g_checksum_update (sum, (const guchar *) *text, -1);
  }
}

char *
rw_guides_digest (const RwGuides *self)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);

  digest_overlay (sum, self->area);
  digest_overlay (sum, self->candidates);
  for (guint i = 0; i < self->avoid->len; i++)
    digest_overlay (sum, self->avoid->pdata[i]);
  return g_strdup (g_checksum_get_string (sum));
}
