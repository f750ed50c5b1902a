/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-classes.h"

#include "vector/rw-fields.h"

enum {
  MOST_SAMPLES = 500
};

int
rw_classes_find_field (const GPtrArray *roads)
{
  g_return_val_if_fail (roads, -1);

  g_autoptr (GArray) known = g_array_new (FALSE, TRUE, sizeof (int));
  int samples = 0, best = -1, most = 0;

  for (guint i = 0; i < roads->len; i += roads->len / MOST_SAMPLES + 1) {
    const RwRoad *road = roads->pdata[i];
    if (!road->values || road->source == 0)
      continue;
    samples++;
    g_array_set_size (known, MAX (known->len, road->values->len));
    for (guint f = 0; f < road->values->len; f++)
      g_array_index (known, int, f) += rw_classes_get_kind (road, (int) f) != RW_WAY_UNKNOWN;
  }
  for (guint f = 0; f < known->len; f++)
    if (g_array_index (known, int, f) > MAX (most, samples / 2)) {
      most = g_array_index (known, int, f);
      best = (int) f;
    }
  return best;
}

RwWayKind
rw_classes_get_kind (const RwRoad *road, int field)
{
  return field < 0 ? RW_WAY_UNKNOWN : rw_way_kind_from_class (rw_road_get_value (road, field));
}

gboolean
rw_classes_is_covered (const RwRoad *road, const GPtrArray *fields)
{
  static const char *const names[] = { "tunnel", "covered" };
  static const char *const noes[] = { "", "no", "n", "false", "f", "0", NULL };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    int field = rw_fields_find (fields, names[i]);
    const char *value = field < 0 ? NULL : rw_road_get_value (road, field);
    g_autofree char *word = g_ascii_strdown (value ? value : "", -1);

    if (!g_strv_contains (noes, word))
      return TRUE;
  }
  return FALSE;
}
