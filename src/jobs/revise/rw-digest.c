/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-digest.h"

#include "workspace/rw-classes.h"

enum {
  SAMPLES_ACROSS = 4,
  SAMPLE_SIDE = 8
};

void
rw_digest_number (GChecksum *sum, double number)
{
  gint64 rounded = GINT64_TO_LE (llround (1024 * number));
  g_checksum_update (sum, (const guchar *) &rounded, sizeof rounded);
}

void
rw_digest_box (GChecksum *sum, RwBox box)
{
  const double sides[] = { box.x0, box.y0, box.x1, box.y1 };

  for (guint i = 0; i < G_N_ELEMENTS (sides); i++)
    rw_digest_number (sum, sides[i]);
}

void
rw_digest_line (GChecksum *sum, const RwLine *line)
{
  for (int k = 0; k < line->n; k++) {
    rw_digest_number (sum, line->p[k].x);
    rw_digest_number (sum, line->p[k].y);
  }
}

/* Of what Revise heeds of each road. */
char *
rw_digest_map (const RwMap *map)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autoptr (GPtrArray) roads = rw_map_get_roads (map, RW_BOX_ALL);
  int class_field = rw_classes_find_field (roads);

  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];

    rw_digest_number (sum, (double) road->id);
    rw_digest_number (sum, (road->status == RW_STATUS_ADDED) +
                               2 * rw_map_is_off_ground (map, road) +
                               4 * rw_classes_get_kind (road, class_field));
    rw_digest_line (sum, road->line);
  }
  return g_strdup (g_checksum_get_string (sum));
}

char *
rw_digest_imagery (RwImagery *imagery, GError **error)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  RwBox bounds = rw_imagery_get_bounds (imagery);

  rw_digest_box (sum, bounds);
  for (int j = 0; j < SAMPLES_ACROSS; j++)
    for (int i = 0; i < SAMPLES_ACROSS; i++) {
      RwGrid grid = { .left =
                          round (bounds.x0 + (i + 0.5) / SAMPLES_ACROSS * (bounds.x1 - bounds.x0)),
                      .top =
                          round (bounds.y0 + (j + 0.5) / SAMPLES_ACROSS * (bounds.y1 - bounds.y0)),
                      .step = 1,
                      .width = SAMPLE_SIDE,
                      .height = SAMPLE_SIDE };
      g_autoptr (RwPlane) colour = rw_imagery_read (imagery, &grid, NULL, error);
      if (!colour)
        return NULL;
      for (gsize k = 0; k < rw_grid_cells (&grid) * colour->channels; k++)
        rw_digest_number (sum, colour->data[k] / 8);
    }
  return g_strdup (g_checksum_get_string (sum));
}
