/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-presets.h"

#include "edits/rw-edits.h"

#define HEADING_BASE_M 15.0
#define SHARPEST_TURN (40 * RW_DEGREE)
/* Fields that describe one feature, not its road. */
#define OWN_FIELD "(?i)(id|key|^km|_len.*|leng.*|^fid_.*|^status|^origin|^confidence|^rw_.*)$"

enum {
  MOST_CLASSES = 20
};

int
rw_presets_find_class_field (const RwProject *project)
{
  static const char *const names[] = { "highway",    "fclass",   "class", "roadclass",
                                       "road_class", "rd_class", "mtfcc", "klasse",
                                       "classe",     "category", "type",  "kind" };
  int field = -1;

  for (guint i = 0; i < G_N_ELEMENTS (names) && field < 0; i++)
    field = rw_fields_find (rw_project_get_source (project)->fields, names[i]);
  return field;
}

static int
compare_counts (gconstpointer a, gconstpointer b, gpointer counts)
{
  int more = GPOINTER_TO_INT (g_hash_table_lookup (counts, b)) -
             GPOINTER_TO_INT (g_hash_table_lookup (counts, a));
  return more ? more : strcmp (a, b);
}

GStrv
rw_presets_get_classes (const RwProject *project)
{
  static const char *const usual[] = { "primary",     "secondary", "tertiary", "unclassified",
                                       "residential", "service",   "track",    "path" };
  g_autoptr (GPtrArray) roads =
      rw_map_collect (rw_project_get_map (project), RW_ITEM_ROAD, RW_BOX_ALL);
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GStrvBuilder) classes = g_strv_builder_new ();
  int field = rw_presets_find_class_field (project), n = 0;

  for (guint i = 0; i < G_N_ELEMENTS (usual) &&
                    rw_fields_find (rw_project_get_source (project)->fields, "highway") >= 0;
       i++)
    g_hash_table_insert (counts, (gpointer) usual[i], NULL);
  for (guint i = 0; i < roads->len && field >= 0; i++) {
    const char *value = rw_road_get_value (roads->pdata[i], field);
    if (value && *value)
      g_hash_table_insert (
          counts, (gpointer) value,
          GINT_TO_POINTER (GPOINTER_TO_INT (g_hash_table_lookup (counts, value)) + 1));
  }

  g_autoptr (GList) values =
      g_list_sort_with_data (g_hash_table_get_keys (counts), compare_counts, counts);
  for (const GList *value = values; value && n < MOST_CLASSES; value = value->next, n++)
    g_strv_builder_add (classes, value->data);
  return g_strv_builder_end (classes);
}

gboolean
rw_presets_is_own_field (const char *name)
{
  return g_regex_match_simple (OWN_FIELD, name, 0, 0);
}

static gboolean
passes_on (const RwProject *project, const RwRoad *from, const RwRoad *to, guint field)
{
  const RwField *about = rw_project_get_source (project)->fields->pdata[field];

  return rw_road_get_value (from, (int) field) && !rw_road_get_value (to, (int) field) &&
         !rw_presets_is_own_field (about->name);
}

const RwRoad *
rw_presets_find_continued (const RwProject *project, gint64 id)
{
  const RwMap *map = rw_project_get_map (project);
  const RwRoad *road = rw_map_get_road (map, id), *best = NULL;
  double straightest = cos (SHARPEST_TURN);

  for (int end = 0; end < 2 && road && road->status == RW_STATUS_ADDED; end++) {
    RwPoint at = rw_line_end (road->line, end),
            out = rw_line_outward (road->line, end, HEADING_BASE_M);
    g_autoptr (GPtrArray) others = rw_map_get_roads_at (map, at);

    for (guint k = 0; k < 2 * others->len; k++) {
      const RwRoad *other = others->pdata[k / 2];
      double straight = -rw_dot (out, rw_line_outward (other->line, (int) (k % 2), HEADING_BASE_M));
      gboolean gives = FALSE;
      for (guint field = 0; field < rw_project_get_source (project)->fields->len && !gives; field++)
        gives = passes_on (project, other, road, field);
      if (gives && rw_same (rw_line_end (other->line, (int) (k % 2)), at) &&
          straight > straightest) {
        straightest = straight;
        best = other;
      }
    }
  }
  return best;
}

void
rw_presets_continue (RwProject *project, gint64 id)
{
  RwMap *map = rw_project_get_map (project);
  const RwRoad *from = rw_presets_find_continued (project, id);

  for (guint field = 0; from && field < rw_project_get_source (project)->fields->len; field++)
    if (passes_on (project, from, rw_map_get_road (map, id), field))
      rw_edit_set_value (map, id, (int) field, rw_road_get_value (from, (int) field));
}
