/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-osm-writer.h"

#include "rw-output.h"
#include "rw-road.h"

#include <glib/gi18n.h>

enum {
  LONGEST_VALUE = 255, /* characters, and */
  MOST_NODES = 2000    /* of a way: OpenStreetMap's limits */
};

typedef struct {
  const RwSource *source;
  GString *nodes, *ways;
  GHashTable *ids; /* RwPoint → its node, counted from 1 */
  int n_ways;
} Writer;

static const char *
get_value (const Writer *self, const RwRoad *road, const char *name)
{
  int field = rw_fields_find (self->source->fields, name);
  return field < 0 ? NULL : rw_road_get_value (road, field);
}

static void
add_tag (Writer *self, const char *key, const char *value)
{
  if (!value || !*value)
    return;

  g_autofree char *text =
      g_utf8_substring (value, 0, MIN (g_utf8_strlen (value, -1), LONGEST_VALUE));
  for (char *c = text; *c; c++)
    if (g_ascii_iscntrl (*c)) /* XML has no way to write most of these */
      *c = ' ';
  g_autofree char *tag = g_markup_printf_escaped ("    <tag k='%s' v='%s'/>\n", key, text);
  g_string_append (self->ways, tag);
}

static int
node_at (Writer *self, RwPoint *ground, RwPoint degrees)
{
  char latitude[G_ASCII_DTOSTR_BUF_SIZE], longitude[G_ASCII_DTOSTR_BUF_SIZE];
  int id = GPOINTER_TO_INT (g_hash_table_lookup (self->ids, ground));

  if (id)
    return id;
  id = (int) g_hash_table_size (self->ids) + 1;
  g_hash_table_insert (self->ids, ground, GINT_TO_POINTER (id));
  g_string_append_printf (self->nodes,
                          "  <node id='-%d' action='modify' visible='true' lat='%s' lon='%s'/>\n",
                          id, g_ascii_formatd (latitude, sizeof latitude, "%.8f", degrees.y),
                          g_ascii_formatd (longitude, sizeof longitude, "%.8f", degrees.x));
  return id;
}

static void
add_road (Writer *self, const RwRoad *road, const RwLine *degrees)
{
  const char *class = get_value (self, road, "highway");
  char width[G_ASCII_DTOSTR_BUF_SIZE];

  for (int first = 0; first < degrees->n - 1; first += MOST_NODES - 1) {
    g_string_append_printf (self->ways, "  <way id='-%d' action='modify' visible='true'>\n",
                            ++self->n_ways);
    for (int i = first; i < MIN (first + MOST_NODES, degrees->n); i++)
      g_string_append_printf (self->ways, "    <nd ref='-%d'/>\n",
                              node_at (self, &road->line->p[i], degrees->p[i]));
    add_tag (self, "highway", class && *class ? class : "road");
    add_tag (self, "name", get_value (self, road, "name"));
    add_tag (self, "est_width",
             road->width > 0 ? g_ascii_formatd (width, sizeof width, "%.1f", road->width) : NULL);
    add_tag (self, "oneway", road->traffic.travel == RW_TRAVEL_FORWARD ? "yes" : NULL);
    g_string_append (self->ways, "  </way>\n");
  }
}

gboolean
rw_osm_write (const char *path, gboolean overwrite, const RwSource *source, const GPtrArray *roads,
              GPtrArray *notes, GError **error)
{
  /* JOSM warns before it uploads a file that says upload='false'. */
  g_autoptr (GString) text =
      g_string_new ("<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6' upload='false' "
                    "generator='Roadwright'>\n");
  g_autoptr (GString) ways = g_string_new (NULL);
  g_autoptr (GHashTable) ids = g_hash_table_new (rw_point_hash, rw_point_equal);
  g_autoptr (RwTransform) to_degrees = rw_transform_new (source->crs, RW_CRS_WGS84, path, error);
  Writer self = { .source = source, .nodes = text, .ways = ways, .ids = ids };

  if (!to_degrees)
    return FALSE;
  for (guint i = 0; i < roads->len; i++) {
    const RwRoad *road = roads->pdata[i];
    g_autoptr (RwLine) degrees =
        road->status == RW_STATUS_ADDED ? rw_line_copy (road->native) : NULL;
    if (degrees && (!source->crs || !rw_transform_points (to_degrees, degrees->p, degrees->n)))
      return rw_fail (
          error, RW_ERROR_OUTPUT,
          _ ("%s: the map has no coordinate system, so it cannot be converted to another"), path);
    if (degrees)
      add_road (&self, road, degrees);
  }
  if (!self.n_ways)
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: an .osm file holds the new roads, and the map has none"), path);

  g_ptr_array_add (notes,
                   g_strdup (_ ("Only the new roads were written, with their class, name and "
                                "width. Join them to OpenStreetMap’s own ways in JOSM.")));
  g_string_append_printf (text, "%s</osm>\n", ways->str);
  g_autoptr (GBytes) bytes = g_bytes_new_static (text->str, text->len);
  return rw_output_write_bytes (path, bytes, overwrite, error);
}
