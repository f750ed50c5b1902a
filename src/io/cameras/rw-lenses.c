/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-lenses.h"

#include <glib/gi18n.h>
#include <yaml.h>

#define SHAPE_TOLERANCE 0.01
#define LARGEST_PIXELS 1e9 /* of a side or a focal length */
#define LARGEST_TERM 1e6   /* of the distortion, or of the centre's offset */

/* Aliases multiply the work of a YAML file, and libyaml's time grows with the square of its depth.
 */
enum {
  MOST_BYTES = 256 << 10,
  MOST_DEPTH = 32,
  MOST_CAMERAS = 1000,
  MOST_KEYS = 100,
  MOST_ITEMS = 3 /* of a list that are kept: one more than any of ours has */
};

GHashTable *
rw_lenses_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

/* What both formats share. @focal is in pixels, and the centre's offset in longer sides. */
static gboolean
add_lens (GHashTable *lenses, const char *id, JsonObject *values, const char *type, RwPoint size,
          RwPoint focal, const char *const centre_keys[2], const char *name, GError **error)
{
  static const char *const types[] = { "pinhole", "brown", "opencv", "perspective", NULL };
  RwInterior interior = { { .focal = focal }, size.x, size.y };
  RwLens *lens = &interior.lens;
  const struct {
    const char *key;
    double *value;
  } optional[] = { { centre_keys[0], &lens->centre.x },
                   { centre_keys[1], &lens->centre.y },
                   { "k1", &lens->k1 },
                   { "k2", &lens->k2 },
                   { "k3", &lens->k3 },
                   { "p1", &lens->p1 },
                   { "p2", &lens->p2 } };
  g_autofree char *lower = g_ascii_strdown (type ? type : "brown", -1);
  double k4 = 0;

  if (!g_strv_contains (types, lower) || (rw_json_get_numbers (values, "k4", 1, &k4) && k4 != 0))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: the camera “%s” has a lens model other than pinhole or Brown’s"), name,
                    id);
  if (!(size.x >= 1 && size.y >= 1 && focal.x > 0 && focal.y > 0))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: the camera “%s” lacks its image size or its focal length"), name, id);
  if (size.x + size.y + focal.x + focal.y > LARGEST_PIXELS)
    return rw_fail (
        error, RW_ERROR_INPUT,
        _ ("%s: the camera “%s” has an impossible image size, sensor size or focal length"), name,
        id);
  for (guint i = 0; i < G_N_ELEMENTS (optional); i++)
    if (json_object_has_member (values, optional[i].key) &&
        !(rw_json_get_numbers (values, optional[i].key, 1, optional[i].value) &&
          fabs (*optional[i].value) < LARGEST_TERM))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: “%s” of the camera “%s” is not a number, or far too large"), name,
                      optional[i].key, id);

  lens->centre =
      rw_step (rw_point ((size.x - 1) / 2, (size.y - 1) / 2), lens->centre, fmax (size.x, size.y));
  g_hash_table_insert (lenses, g_strdup (id), g_memdup2 (&interior, sizeof interior));
  return TRUE;
}

gboolean
rw_lenses_add_odm (GHashTable *lenses, JsonObject *cameras, const char *name, GError **error)
{
  g_autoptr (GList) ids = cameras ? json_object_get_members (cameras) : NULL;

  for (const GList *id = ids; id; id = id->next) {
    JsonObject *values = rw_json_get_object (cameras, id->data);
    RwPoint size = { 0, 0 }, focal = { 0, 0 };

    rw_json_get_numbers (values, "width", 1, &size.x);
    rw_json_get_numbers (values, "height", 1, &size.y);
    if (!rw_json_get_numbers (values, "focal_x", 1, &focal.x))
      rw_json_get_numbers (values, "focal", 1, &focal.x);
    if (!rw_json_get_numbers (values, "focal_y", 1, &focal.y))
      focal.y = focal.x;
    if (!add_lens (lenses, id->data, values, rw_json_get_string (values, "projection_type"), size,
                   rw_scale (focal, fmax (size.x, size.y)), (const char *const[]){ "c_x", "c_y" },
                   name, error))
      return FALSE;
  }
  return TRUE;
}

static const char *
scalar_text (const yaml_node_t *node)
{
  return node->type == YAML_SCALAR_NODE ? (const char *) node->data.scalar.value : "";
}

static JsonNode *
convert_scalar (const yaml_node_t *node)
{
  const char *text = scalar_text (node);
  char *end;
  double number = g_ascii_strtod (text, &end);

  return *text && !*end ? json_node_init_double (json_node_alloc (), number)
                        : json_node_init_string (json_node_alloc (), text);
}

/* One camera's mapping, whose values are scalars or lists of them. Keys become like focal_len. */
static JsonObject *
convert_mapping (yaml_document_t *document, const yaml_node_t *mapping)
{
  JsonObject *object = json_object_new ();

  for (const yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
       pair < mapping->data.mapping.pairs.top; pair++) {
    g_autofree char *key = g_strdelimit (
        g_ascii_strdown (scalar_text (yaml_document_get_node (document, pair->key)), -1), " -",
        '_');
    const yaml_node_t *value = yaml_document_get_node (document, pair->value);
    if (value->type != YAML_SEQUENCE_NODE) {
      json_object_set_member (object, key, convert_scalar (value));
      continue;
    }
    JsonArray *list = json_array_new ();
    for (const yaml_node_item_t *item = value->data.sequence.items.start;
         item < value->data.sequence.items.top && json_array_get_length (list) < MOST_ITEMS; item++)
      json_array_add_element (list, convert_scalar (yaml_document_get_node (document, *item)));
    json_object_set_array_member (object, key, list);
  }
  return object;
}

/* Without a sensor size, the focal length counts longer sides. */
static gboolean
add_yaml_camera (GHashTable *lenses, const char *id, JsonObject *values, const char *name,
                 GError **error)
{
  double size[2] = { 0 }, focal[2] = { 0 }, sensor[2] = { 0 };

  rw_json_get_numbers (values, "im_size", 2, size);
  if (!rw_json_get_numbers (values, "focal_len", 2, focal) &&
      rw_json_get_numbers (values, "focal_len", 1, focal))
    focal[1] = focal[0];
  gboolean has_sensor = json_object_has_member (values, "sensor_size");
  rw_json_get_numbers (values, "sensor_size", 2, sensor);
  for (int k = 0; k < 2; k++)
    focal[k] *= has_sensor ? size[k] / sensor[k] : fmax (size[0], size[1]);
  return add_lens (lenses, id, values, rw_json_get_string (values, "type"),
                   rw_point (size[0], size[1]), rw_point (focal[0], focal[1]),
                   (const char *const[]){ "cx", "cy" }, name, error);
}

static gboolean
check_camera (yaml_document_t *document, const yaml_node_t *mapping, const char *name,
              GError **error)
{
  const yaml_node_pair_t *start = mapping->data.mapping.pairs.start,
                         *top = mapping->data.mapping.pairs.top;

  if (top - start > MOST_KEYS)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: a camera has more than %d keys"), name,
                    MOST_KEYS);
  for (const yaml_node_pair_t *pair = start; pair < top; pair++)
    if (g_str_equal (scalar_text (yaml_document_get_node (document, pair->key)), "<<"))
      return rw_fail (error, RW_ERROR_INPUT,
                      _ ("%s: “<<” is not read; give each camera all its values"), name);
  return TRUE;
}

static gboolean
add_document (GHashTable *lenses, yaml_document_t *document, const char *name, GError **error)
{
  const yaml_node_t *root = yaml_document_get_root_node (document);

  if (!root || root->type != YAML_MAPPING_NODE)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: this YAML file describes no camera"), name);
  if (root->data.mapping.pairs.top - root->data.mapping.pairs.start > MOST_CAMERAS)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: there are more than %d cameras"), name,
                    MOST_CAMERAS);
  for (const yaml_node_pair_t *pair = root->data.mapping.pairs.start;
       pair < root->data.mapping.pairs.top; pair++) {
    const yaml_node_t *value = yaml_document_get_node (document, pair->value);
    gboolean unnamed = value->type != YAML_MAPPING_NODE;
    if (!check_camera (document, unnamed ? root : value, name, error))
      return FALSE;
    g_autoptr (JsonObject) values = convert_mapping (document, unnamed ? root : value);
    gboolean added = add_yaml_camera (
        lenses, unnamed ? "" : scalar_text (yaml_document_get_node (document, pair->key)), values,
        name, error);
    if (unnamed || !added)
      return added;
  }
  return TRUE;
}

static gboolean
is_too_deep (const char *text)
{
  yaml_parser_t parser;
  yaml_event_t event;
  int depth = 0;

  yaml_parser_initialize (&parser);
  yaml_parser_set_input_string (&parser, (const unsigned char *) text, strlen (text));
  while (depth <= MOST_DEPTH && yaml_parser_parse (&parser, &event) &&
         event.type != YAML_NO_EVENT) {
    depth += event.type == YAML_SEQUENCE_START_EVENT || event.type == YAML_MAPPING_START_EVENT;
    depth -= event.type == YAML_SEQUENCE_END_EVENT || event.type == YAML_MAPPING_END_EVENT;
    yaml_event_delete (&event);
  }
  yaml_parser_delete (&parser);
  return depth > MOST_DEPTH;
}

gboolean
rw_lenses_add_yaml (GHashTable *lenses, const char *text, const char *name, GError **error)
{
  yaml_parser_t parser;
  yaml_document_t document;
  gboolean done;

  if (strlen (text) > MOST_BYTES)
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: the interior file is larger than %d kB"), name,
                    MOST_BYTES >> 10);
  if (is_too_deep (text))
    return rw_fail (error, RW_ERROR_INPUT, _ ("%s: it is nested more than %d deep"), name,
                    MOST_DEPTH);
  yaml_parser_initialize (&parser);
  yaml_parser_set_input_string (&parser, (const unsigned char *) text, strlen (text));
  if (yaml_parser_load (&parser, &document)) {
    done = add_document (lenses, &document, name, error);
    yaml_document_delete (&document);
  } else {
    done = rw_fail (error, RW_ERROR_INPUT, _ ("%s: line %d is not YAML (%s)"), name,
                    (int) parser.problem_mark.line + 1, parser.problem);
  }
  yaml_parser_delete (&parser);
  return done;
}

gboolean
rw_interior_fit (const RwInterior *self, int width, int height, RwLens *lens)
{
  RwPoint scale = { width / self->width, height / self->height };

  *lens = self->lens;
  lens->focal = rw_point (scale.x * lens->focal.x, scale.y * lens->focal.y);
  lens->centre =
      rw_point (scale.x * (lens->centre.x + 0.5) - 0.5, scale.y * (lens->centre.y + 0.5) - 0.5);
  return fabs (scale.x / scale.y - 1) < SHAPE_TOLERANCE;
}
